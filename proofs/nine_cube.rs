//! # The square of the 9-cube has no 13-coloring
//!
//! Build this file with `rustc --edition 2024 -O`. With no argument the program runs the whole
//! proof. With the argument I/N it runs a part: every N-th root of the search, from the I-th.
//! The exit status is 0 if the claim is confirmed, 1 if a 13-coloring is found or a check fails,
//! and 2 for bad arguments. The parts 1/N to N/N together make the proof, and the counts that they
//! print after the word `sum` add up to those of a whole run.
//!
//! The program reads no file and takes no result from elsewhere. Section 2 shows that every code
//! of 39 words or more lies in a code of 40, and sections 3 and 4 list those and their pairs.
//! Section 5 shows that a 13-coloring has seven such codes that are nearly disjoint. Sections 6 and
//! 7 find all such sevens, and section 8 shows that none can be completed. Section 9 has controls.
//!
//! It shares no code with qcolor. It shares the sunflowers of section 5 and these pruning rules:
//! the larger half and the cover by cliques (section 2), the holes and giving up on a list that is
//! too short (section 6), and the ranks of pairs (section 7). It uses neither the group of a pair
//! nor canonical labeling, and it finishes all cases in one way, where qcolor has six kinds.

#![forbid(unsafe_code)]

use std::collections::{BTreeMap, HashMap, HashSet};
use std::ops::{BitAnd, BitOr, Not};
use std::{array::from_fn, cell::OnceCell, process::exit, sync::LazyLock};

/// Ends the run with status 1 unless a fact holds.
fn require(holds: bool, fact: &str) {
    if !holds {
        println!("REFUTED: it is false that {fact}.");
        exit(1);
    }
}

// ## 1. Words, codes and isometries
//
// A word is a vertex of the n-cube, written as a number below 2^n. A code is a set of words at
// mutual distance 3 or more. A k-coloring of the square of the 9-cube is a partition of its 512
// words into k codes, some of which may be empty. The ball of a word consists of the word and its
// neighbors. A code has at most one word in a ball, and a hole of the code is a ball in which it
// has none. We name a ball by its center.

type Word = u16;

/// A set of words of length 9 or less, with one bit for each.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Set([u64; 8]);

impl BitAnd for Set {
    type Output = Set;
    fn bitand(self, other: Set) -> Set {
        Set(from_fn(|i| self.0[i] & other.0[i]))
    }
}

impl BitOr for Set {
    type Output = Set;
    fn bitor(self, other: Set) -> Set {
        Set(from_fn(|i| self.0[i] | other.0[i]))
    }
}

impl Not for Set {
    type Output = Set;
    fn not(self) -> Set {
        Set(self.0.map(|bits| !bits))
    }
}

impl Set {
    const EMPTY: Set = Set([0; 8]);

    fn of(words: impl IntoIterator<Item = Word>) -> Set {
        let mut set = Set::EMPTY;
        words.into_iter().for_each(|word| set.insert(word));
        set
    }

    fn insert(&mut self, word: Word) {
        self.0[word as usize / 64] |= 1 << (word % 64);
    }

    fn has(&self, word: Word) -> bool {
        self.0[word as usize / 64] >> (word % 64) & 1 == 1
    }

    fn len(self) -> usize {
        self.0.iter().map(|bits| bits.count_ones() as usize).sum()
    }

    fn is_empty(self) -> bool {
        self.0.iter().fold(0, |any, bits| any | bits) == 0
    }

    /// This is `len() <= 1`, but much faster.
    fn at_most_one(self) -> bool {
        let (once, twice) = self.0.iter().fold((0u64, 0), |(a, b), x| (a | x, b | (a & x)));
        twice | (once & once.wrapping_sub(1)) == 0
    }

    /// The words in ascending order.
    fn iter(self) -> impl Iterator<Item = Word> {
        let (mut i, mut bits) = (0, self.0[0]);
        std::iter::from_fn(move || {
            while bits == 0 {
                i += 1;
                bits = *self.0.get(i)?;
            }
            let word = 64 * i as Word + bits.trailing_zeros() as Word;
            bits &= bits - 1;
            Some(word)
        })
    }
}

/// For each word, the words within a given distance of it.
fn within(distance: u32) -> [Set; 512] {
    from_fn(|v| Set::of((0..512).filter(|w| (v as Word ^ w).count_ones() <= distance)))
}

static BALL: LazyLock<[Set; 512]> = LazyLock::new(|| within(1));
static CLOSE: LazyLock<[Set; 512]> = LazyLock::new(|| within(2));

fn holes(code: Set) -> Set {
    !code.iter().fold(Set::EMPTY, |met, word| met | BALL[word as usize])
}

// A parity bit turns the words of length n into the even words of length n + 1, and distance 3 or
// more into distance 4 or more. So permuting the n + 1 coordinates and adding an even word maps
// codes to codes, and colorings to colorings. We call these 2^n (n + 1)! maps isometries. A class
// consists of all the images of one object, and each of them is a labeled object.

/// Appends the parity bit. Halving the result removes it again.
fn even(word: Word) -> Word {
    2 * word + word.count_ones() as Word % 2
}

fn number_of_isometries(n: usize) -> u64 {
    (1..=n as u64 + 1).product::<u64>() << n
}

/// The image of each word under an isometry.
type Map = Vec<Word>;

/// A function that is given one thing after another, until it returns true.
type Until<'a, T> = &'a mut dyn FnMut(&T) -> bool;

/// Gives `visit` each isometry that maps one nonempty code of length n onto another, and says
/// whether it returned true. Such an isometry takes the first word of `from` to some word of `to`.
/// If both are moved to zero, what remains is a permutation of the coordinates.
fn isometries(n: usize, from: Set, to: Set, visit: Until<Map>) -> bool {
    let moved = |code: Set, by: Word| code.iter().map(|word| even(word ^ by)).collect::<Vec<_>>();
    let first = from.iter().next().expect("the code is not empty");
    to.iter().any(|target| {
        permute(n, &moved(from, first), &moved(to, target), &[], &mut |order| {
            visit(&(0..1 << n).map(|word| (read(even(word ^ first), order) / 2) ^ target).collect())
        })
    })
}

/// The word whose i-th bit is the bit of `word` at `order[i]`.
fn read(word: Word, order: &[usize]) -> Word {
    order.iter().enumerate().map(|(i, &place)| (word >> place & 1) << i).sum()
}

/// Completes `order` in every way in which the words of `from`, read in that order, are those of
/// `to`. The bits that have been placed so far must already agree.
fn permute(n: usize, from: &[Word], to: &[Word], order: &[usize], visit: Until<[usize]>) -> bool {
    let have = sorted(from.iter().map(|&word| read(word, order)));
    let agree = have == sorted(to.iter().map(|word| word % (1 << order.len())));
    if !agree || order.len() == n + 1 {
        return agree && visit(order);
    }
    let mut unused = (0..=n).filter(|place| !order.contains(place));
    unused.any(|place| permute(n, from, to, &[order, &[place]].concat(), visit))
}

fn sorted<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.collect();
    items.sort_unstable();
    items
}

/// The isometries that map a code to itself.
fn group(n: usize, code: Set) -> Vec<Map> {
    let mut maps = Vec::new();
    isometries(n, code, code, &mut |map| {
        maps.push(map.clone());
        false
    });
    maps
}

// ## 2. The codes of 39 words or more
//
// The highest coordinate splits a code of length n into two halves, which are codes of length
// n - 1. After a translation the lower half is at least as large as the upper. An isometry of the
// lower half extends to length n, so we may take that half from a list of classes. The upper half
// is then a code that consists of holes of the lower.

/// One code from each class of length n with `least` words or more, and how many labeled codes the
/// class has. As a check, the labeled codes are also counted from their halves.
fn classify(n: usize, least: usize) -> Vec<(Set, u64)> {
    if n == 0 {
        return vec![(Set::of([0]), 1)];
    }
    let (mut classes, mut from_halves) = (Vec::new(), 0);
    let mut by_distances: HashMap<_, Vec<Set>> = HashMap::new();
    for (lower, labeled) in classify(n - 1, least.div_ceil(2)) {
        let open = holes(lower) & Set::of(0..1 << (n - 1));
        subcodes(Set::EMPTY, open, least.saturating_sub(lower.len()), &mut |upper| {
            if upper.len() > lower.len() {
                return;
            }
            from_halves += if upper.len() < lower.len() { 2 * labeled } else { labeled };
            let code = lower | Set::of(upper.iter().map(|word| word + (1 << (n - 1))));
            // Only codes with the same distances need to be compared.
            let distances = |v| sorted(code.iter().map(|w| even(v ^ w).count_ones()));
            let known = by_distances.entry(sorted(code.iter().map(distances))).or_default();
            if !known.iter().any(|&other| isometries(n, code, other, &mut |_| true)) {
                known.push(code);
                classes.push((code, number_of_isometries(n) / group(n, code).len() as u64));
            }
        });
    }
    let labeled: u64 = classes.iter().map(|class| class.1).sum();
    require(labeled == from_halves, "both counts of the labeled codes agree");
    if n >= 7 {
        println!("length {n}, {least} words or more: {} classes, {labeled} codes", classes.len());
    }
    classes
}

/// Visits every code that consists of `code` and at least `need` words of `open`.
fn subcodes(code: Set, mut open: Set, need: usize, visit: &mut dyn FnMut(Set)) {
    if need == 0 {
        visit(code);
    }
    // A code has at most one word in a clique, which is a set of words at distance 2 or less from
    // each other. So if we set `need - 1` cliques aside, it must take one of the other words.
    let mut others = open;
    for _ in 1..need {
        let mut fits = others;
        while let Some(word) = fits.iter().next() {
            others = others & !Set::of([word]);
            fits = fits & others & CLOSE[word as usize];
        }
    }
    for word in others.iter() {
        let single = Set::of([word]);
        subcodes(code | single, open & !CLOSE[word as usize], need.saturating_sub(1), visit);
        open = open & !single;
    }
}

/// **Lemma 1.** No code of length 9 has more than 40 words. Those of 40 words form one class, the
/// Best codes. Every code of 39 words lies in a Best code.
/// This function proves it, and returns one Best code, which we call the base.
fn lemma_1() -> Set {
    let codes = classify(9, 39).into_iter().map(|class| class.0);
    let (short, full): (Vec<Set>, Vec<Set>) = codes.partition(|code| code.len() == 39);
    require(full.len() == 1 && full[0].len() == 40, "one class has 40 words, and none has more");
    let grows = |&code: &Set| CLOSE.iter().any(|&close| (close & code).is_empty());
    require(short.iter().all(grows), "every code of 39 words can take another word");
    full[0]
}

// ## 3. The Best codes
//
// Every Best code is a translate of a shape, which is the base with its coordinates permuted. The
// search always begins with the base, and then needs only its partners: the Best codes that share
// at most one word with it.

struct Shape {
    words: [Word; 40],
    /// An isometry that maps the shape to the base.
    to_base: Map,
}

/// A Best code. Its name is the number of its shape, and the shift that is added to each word of
/// that. Lists of Best codes are always in the order of their names.
#[derive(Clone, Copy)]
struct Best {
    words: Set,
    name: (usize, Word),
}

/// One shape from each set of translates, with the base first. Swaps of adjacent coordinates
/// generate all permutations, so we apply them until nothing new appears.
fn shapes(base: Set) -> Vec<Shape> {
    let least_translate = |words: &[Word; 40]| {
        words.iter().map(|by| Set::of(words.iter().map(|word| word ^ by)).0).min()
    };
    let words: Vec<Word> = base.iter().collect();
    let mut shapes = vec![Shape { words: from_fn(|i| words[i]), to_base: (0..512).collect() }];
    let mut seen = HashSet::from([least_translate(&shapes[0].words)]);
    let mut done = 0;
    while done < shapes.len() {
        for i in 0..9 {
            let mut order: [usize; 10] = from_fn(|place| place);
            order.swap(i, i + 1);
            let swap = |word: Word| read(even(word), &order) / 2;
            let words = shapes[done].words.map(swap);
            if seen.insert(least_translate(&words)) {
                let to_base = (0..512).map(|w| shapes[done].to_base[swap(w) as usize]).collect();
                shapes.push(Shape { words, to_base });
            }
        }
        done += 1;
    }
    shapes
}

/// A translate of a shape has as many words of the base as there are ways to write its shift as a
/// word of the shape plus a word of the base.
fn partners(base: Set, shapes: &[Shape]) -> Vec<Best> {
    let mut partners = Vec::new();
    for (shape, Shape { words, .. }) in shapes.iter().enumerate() {
        let mut shared = [0; 512];
        base.iter().for_each(|v| words.iter().for_each(|w| shared[(v ^ w) as usize] += 1));
        for shift in (0..512).filter(|&shift| shared[shift as usize] <= 1) {
            partners.push(Best { words: Set::of(words.map(|w| w ^ shift)), name: (shape, shift) });
        }
    }
    partners
}

// ## 4. The classes of pairs
//
// Consider the unordered pairs of Best codes that share at most one word. Each class of them has a
// pair that consists of the base and a partner. We choose one, and call it a root. The rank of a
// pair is the place of the root of its class in the list of roots.

struct Root {
    partner: Best,
    /// The number of labeled pairs in the class.
    pairs: u64,
}

struct Tables {
    base: Best,
    shapes: Vec<Shape>,
    partners: Vec<Best>,
    roots: Vec<Root>,
    /// The rank of the pair that each partner forms with the base.
    ranks: HashMap<Set, usize>,
}

/// The image of `other` under an isometry that maps `code` to the base.
fn seen_from(shapes: &[Shape], code: &Best, other: &Best) -> Set {
    let (shape, shift) = code.name;
    Set::of(other.words.iter().map(|word| shapes[shape].to_base[(word ^ shift) as usize]))
}

impl Tables {
    fn new(words: Set) -> Tables {
        let base = Best { words, name: (0, 0) };
        let (shapes, group) = (shapes(words), group(9, words));
        let codes = 512 * shapes.len() as u64;
        println!("Best codes: {codes}, each with a group of order {}", group.len());
        require(codes * group.len() as u64 == number_of_isometries(9), "the group fits the count");
        let partners = partners(words, &shapes);

        // An isometry that maps a pair to one with the base takes either of its codes to the base,
        // and is determined by that up to the group of the base.
        let (mut ranks, mut roots) = (HashMap::with_capacity(partners.len()), Vec::new());
        for &partner in &partners {
            if !ranks.contains_key(&partner.words) {
                let before = ranks.len();
                for other in [partner.words, seen_from(&shapes, &partner, &base)] {
                    let image = |map: &Map| Set::of(other.iter().map(|word| map[word as usize]));
                    ranks.extend(group.iter().map(|map| (image(map), roots.len())));
                }
                let pairs = codes * (ranks.len() - before) as u64 / 2;
                roots.push((roots.len(), Root { partner, pairs }));
            }
        }
        require(ranks.len() == partners.len(), "the classes of pairs hold just the partners");
        println!("classes of pairs, and so roots: {}", roots.len());

        // Any order of the roots is correct. It is fast to begin with large classes that leave room
        // for few other codes, and a sample of the partners is enough to judge that.
        let sample = partners.iter().step_by(13).map(|code| code.words);
        let sample: Vec<Set> = sample.filter(|&code| (code & words).is_empty()).collect();
        roots.sort_by_cached_key(|(_, Root { partner, pairs })| {
            let room = sample.iter().filter(|&&code| (code & partner.words).is_empty()).count();
            ((partner.words & words).len(), room as u64 * (number_of_isometries(9) / pairs))
        });
        let place: HashMap<usize, usize> = roots.iter().map(|root| root.0).zip(0..).collect();
        ranks.values_mut().for_each(|rank| *rank = place[rank]);
        let roots = roots.into_iter().map(|root| root.1).collect();
        Tables { base, shapes, partners, roots, ranks }
    }

    fn rank(&self, code: &Best, other: &Best) -> usize {
        self.ranks[&seen_from(&self.shapes, code, other)]
    }
}

// ## 5. What a 13-coloring must contain
//
// Suppose that a 13-coloring exists. Call a code full if it has 40 words, and large if it has 39 or
// 40. Take a 13-coloring in which the number f of full codes is greatest. Complete each of its
// codes of 39 words to a Best code by Lemma 1, and say that it lacks the word that was added.
//
// **Lemma 2.** If f <= 6, then f >= 5 and at least twelve codes are large.
//
// Proof. The codes fall short of 40 words by 13 * 40 - 512 = 8 in all. Each of the 13 - f codes
// that are not full accounts for one of these, and each code that is not large for one more. So at
// most f - 5 codes are not large.
//
// **Lemma 3.** Every lacked word lies in a full code, and no full code has two such words.
//
// Proof. Otherwise we could raise f. If a lacked word lies in a code that is not full, move it to a
// code that lacks it. If a full code has two, move both, which spoils one full code and makes two.
//
// A sunflower consists of a full code and the completions of the codes that lack a word of it. By
// Lemma 3 there are f sunflowers, and each large code belongs to one. The Best codes of one
// sunflower share one word, and are otherwise disjoint. Those of different sunflowers are disjoint.
//
// **Lemma 4.** One of the following holds.
//
//   (a) There are at least seven sunflowers.
//   (b) There are six sunflowers, and each has exactly two codes.
//   (c) Some sunflower has at least three codes, and there are at least four other sunflowers.
//
// Proof. If (a) fails, then at least twelve codes lie in five or six sunflowers. If none of these
// has three codes, then (b) holds.

// ## 6. Packings
//
// A packing is a sequence of Best codes, each of which takes those of its words that no earlier one
// has taken. The other words are free. A packing is good if the sets that its codes take are codes
// of a 13-coloring. If the Best codes contain different codes of a 13-coloring, then the packing is
// good, since we may move the words that they take to those codes.
//
// **Lemma 5.** In a 13-coloring, every ball is a hole of exactly three codes.
//
// Proof. Its ten words lie in ten different codes.
//
// So no ball is a hole of four of the sets that a good packing takes. The number of colors is a
// variable only for the sake of the control in section 9, where it is 14.

/// A packing, as its last code and the packing before that.
struct Packing<'a> {
    before: Option<&'a Packing<'a>>,
    last: Best,
    size: usize,
    colors: usize,
    free: Set,
    /// For each i, the balls that can be a hole of at most i further codes.
    spare: [Set; 5],
    joiners: OnceCell<Vec<Best>>,
}

impl Packing<'_> {
    /// The packing that consists of the base alone. Each ball is a hole of `colors - 10` codes.
    fn start(tables: &Tables, colors: usize) -> Packing<'static> {
        let last = tables.base;
        let mut spare = [Set::EMPTY; 5];
        spare[colors - 11] = holes(last.words);
        spare[colors - 10..].fill(!Set::EMPTY);
        let joiners = OnceCell::from(tables.partners.clone());
        Packing { before: None, last, size: 1, colors, free: !last.words, spare, joiners }
    }

    /// This packing with one more code, unless that breaks Lemma 5.
    fn with(&self, code: &Best) -> Option<Packing<'_>> {
        let holes = holes(code.words & self.free);
        (holes & self.spare[0]).is_empty().then(|| Packing {
            before: Some(self),
            last: *code,
            size: self.size + 1,
            colors: self.colors,
            free: self.free & !code.words,
            spare: from_fn(|i| self.spare[i] | (holes & self.spare[(i + 1).min(4)])),
            joiners: OnceCell::new(),
        })
    }

    fn codes(&self) -> Vec<Best> {
        let mut codes = self.before.map_or(Vec::new(), Packing::codes);
        codes.push(self.last);
        codes
    }

    /// All Best codes with at least 39 free words. They are listed when they are first asked for.
    fn joiners(&self) -> &[Best] {
        self.joiners.get_or_init(|| {
            let earlier = self.before.expect("the first packing has its list").joiners();
            earlier.iter().filter(|code| (code.words & !self.free).at_most_one()).copied().collect()
        })
    }
}

type Visit<'a> = &'a mut dyn FnMut(&Packing);

/// Visits every packing of `size` codes that obeys Lemma 5 and continues the given one with codes
/// of the list, in the order of the list. All their words must be free at the start. They must be
/// disjoint, except that the sixth and the seventh code of the packing may share one word.
fn pack(packing: &Packing, list: &[Best], size: usize, visit: Visit) {
    if packing.size == size {
        return visit(packing);
    }
    for (i, code) in list.iter().enumerate() {
        let Some(next) = packing.with(code) else { continue };
        let fits = |other: &Best| (code.words & other.words).len() <= usize::from(next.size == 6);
        let later: Vec<Best> = list[i + 1..].iter().copied().filter(fits).collect();
        pack(&next, &later, size, visit);
    }
}

/// A Best code whose words and holes have been listed in advance.
struct Candidate {
    code: Best,
    words: [Word; 40],
    holes: Set,
}

/// Does what `pack` does for a packing of three codes, but finds the next two much faster. It is
/// the innermost loop of the proof, and section 9 compares the two.
fn pack_quickly(triple: &Packing, list: &[&Candidate], size: usize, visit: Visit) {
    let list: Vec<&Candidate> =
        list.iter().filter(|c| (c.holes & triple.spare[0]).is_empty()).copied().collect();

    // Two candidates clash if they share a word, or a hole that only one more code can have. We
    // call both marks, and number the holes from 512.
    let (mut marks, mut ends) = (Vec::with_capacity(64 * list.len()), vec![0]);
    for candidate in &list {
        marks.extend_from_slice(&candidate.words);
        marks.extend((candidate.holes & triple.spare[1]).iter().map(|hole| 512 + hole));
        ends.push(marks.len());
    }
    let marks = |i: usize| marks[ends[i]..ends[i + 1]].iter().map(|&mark| mark as usize % 1024);

    // We treat a block of 512 candidates at once, as the members of a set. The set `fits[b][i]` has
    // the candidates of block b that come after candidate i and do not clash with it.
    let mut fits: Vec<Vec<Set>> = Vec::new();
    for start in (0..list.len()).step_by(512) {
        let (mut holders, mut later) = ([Set::EMPTY; 1024], Set::EMPTY);
        let mut rows = vec![Set::EMPTY; list.len().min(start + 512)];
        for (i, row) in rows.iter_mut().enumerate().rev() {
            *row = later & !marks(i).fold(Set::EMPTY, |clash, mark| clash | holders[mark]);
            if i >= start {
                marks(i).for_each(|mark| holders[mark].insert((i - start) as Word));
                later.insert((i - start) as Word);
            }
        }
        fits.push(rows);
    }

    // Candidate i is the fourth code, and candidate j the fifth.
    let mut next = Vec::new();
    for i in 0..list.len() {
        next.clear();
        for (block, rows) in fits.iter().enumerate().skip(i / 512) {
            next.extend(rows[i].iter().map(|j| 512 * block + j as usize));
        }
        for (place, &j) in next.iter().enumerate() {
            let rest = next[place + 1..].iter().filter(|&k| fits[k / 512][j].has(*k as Word % 512));
            if 5 + rest.clone().count() >= size
                && let Some(four) = triple.with(&list[i].code)
                && let Some(five) = four.with(&list[j].code)
            {
                pack(&five, &rest.map(|&k| list[k].code).collect::<Vec<_>>(), size, visit);
            }
        }
    }
}

// ## 7. The search for seven codes
//
// In each case of Lemma 4 we find a packing of seven Best codes that begins with a root. They all
// come from the sunflowers, so the packing is good.
//
// In cases (a) and (b), consider all pairs of Best codes from different sunflowers, and take one of
// the least rank. After an isometry it is a root. Every Best code of the other sunflowers is then
// disjoint from the root, and forms no pair of lower rank with either of its codes. List all Best
// codes with these properties. From each of the other sunflowers take the code that is first in the
// list, and put these in the order of the list. In case (a), add the first five to the root. In
// case (b) there are four. Add them, and then the other code of the last sunflower. It comes later
// in the list, shares one word with the code before it, and is disjoint from the rest.
//
// In case (c), take three codes of one sunflower, and among their three pairs one of the least
// rank. After an isometry it is a root. The third code meets both codes of the root in just their
// common word, and forms no pair of lower rank with either. Four other sunflowers give four codes
// that are disjoint from these three and from each other. Their ranks can be anything.

/// What the search has counted. No count guides the search.
type Counts = BTreeMap<&'static str, u64>;

fn add(counts: &mut Counts, name: &'static str, amount: u64) {
    *counts.entry(name).or_default() += amount;
}

/// Searches below one root, and returns a coloring if it finds one.
fn search(tables: &Tables, start: &Packing, rank: usize, counts: &mut Counts) -> Option<Vec<Set>> {
    let Root { partner, pairs } = &tables.roots[rank];
    let common = tables.base.words & partner.words;
    let pair = start.with(partner).expect("two codes cannot break Lemma 5");
    let meeting_in = |set| pair.joiners().iter().filter(move |code| code.words & !pair.free == set);
    add(counts, "roots", 1);
    add(counts, "labeled-pairs", *pairs);

    // A labeled triple is counted in equal shares from its three pairs. As a check of the ranks, it
    // is counted again from just its pairs of least rank. The two counts agree over all roots.
    let mut thirds = Vec::new();
    for code in meeting_in(common) {
        add(counts, "labeled-triples", pairs / 3);
        let ranks = [rank, tables.ranks[&code.words], tables.rank(partner, code)];
        if ranks.iter().all(|&other| other >= rank) {
            let ties = ranks.iter().filter(|&&other| other == rank).count();
            add(counts, "labeled-triples-by-rank", pairs / ties as u64);
            thirds.push(*code);
        }
    }

    let case_c = !common.is_empty();
    let others = if case_c { meeting_in(Set::EMPTY).copied().collect() } else { thirds.clone() };
    let words: Vec<Set> = others.iter().map(|code| code.words).collect();
    let candidate = |code: Best| {
        let words = tables.shapes[code.name.0].words.map(|word| word ^ code.name.1);
        Candidate { code, words, holes: holes(code.words) }
    };
    let candidates: Vec<Candidate> = others.into_iter().map(candidate).collect();

    let (mut coloring, mut nines) = (None, Vec::new());
    for (i, third) in thirds.iter().enumerate() {
        let Some(triple) = pair.with(third) else { continue };
        add(counts, "triples", 1);
        let allowed = words.iter().zip(&candidates).skip(if case_c { 0 } else { i + 1 });
        let disjoint = allowed.filter(|(words, _)| (**words & third.words).is_empty());
        let list: Vec<&Candidate> = disjoint.map(|(_, candidate)| candidate).collect();
        if i == 0 {
            add(counts, "compared-with-plain", compare_with_plain_search(&triple, &list));
        }
        pack_quickly(&triple, &list, 7, &mut |seven| {
            add(counts, "sevens", 1);
            coloring = coloring.take().or_else(|| finish(seven, counts, &mut nines));
        });
        if coloring.is_some() {
            return coloring;
        }
    }
    add(counts, "labeled-nines", labeled_nines(tables, rank, &nines));
    None
}

// ## 8. From seven codes to a coloring
//
// A good packing of seven leaves at least 232 free words to six codes, and one of eight leaves at
// least 192 to five. As 232 > 6 * 38 and 192 > 5 * 38, one of these codes is large. By Lemma 1 it
// lies in a Best code, which is a joiner, and with that joiner the packing is still good. We try
// every joiner, whatever its ranks. The free words of a good packing of nine can be colored with
// four colors, and we try that by backtracking. If it always fails, no 13-coloring exists.

/// Completes a packing to a coloring, if that can be done with large codes and then four others.
/// A word has the color of the first code of the result that holds it. The packings of nine
/// disjoint codes that are in the order of their names are added to `nines`, for section 9.
fn finish(packing: &Packing, counts: &mut Counts, nines: &mut Vec<Vec<Best>>) -> Option<Vec<Set>> {
    if packing.size + 4 < packing.colors {
        return packing.joiners().iter().find_map(|code| {
            let next = packing.with(code)?;
            add(counts, "joiners-of-39", u64::from((code.words & packing.free).len() == 39));
            finish(&next, counts, nines)
        });
    }
    add(counts, "nines", 1);
    if packing.free.len() == 512 - 9 * 40 && packing.codes()[2..].is_sorted_by_key(|c| c.name) {
        nines.push(packing.codes());
    }
    let rest = four_color(packing.free, [packing.free; 4], 0, &mut [0; 512])?;
    Some(packing.codes().iter().map(|code| code.words).chain(rest).collect())
}

/// Divides the words `left` among four codes, of which the i-th may take the words `open[i]`. Only
/// the first `used` codes have words yet. The others are alike, so we try only one of them.
fn four_color(left: Set, open: [Set; 4], used: usize, fails: &mut [u64]) -> Option<[Set; 4]> {
    // Any word could come next. We take one that has at most one code open to it, or else the one
    // that has failed most often for its number of open codes.
    let [a, b, c, d] = open;
    let forced = left & !(((a | b) & (c | d)) | (a & b) | (c & d));
    let choices = |word| open.iter().filter(|set| set.has(word)).count();
    let urgency = |&word: &Word| (1 + fails[word as usize]) * [0, 0, 6, 4, 3][choices(word)];
    let Some(word) = forced.iter().next().or_else(|| left.iter().max_by_key(urgency)) else {
        return Some([Set::EMPTY; 4]);
    };
    for i in (0..4.min(used + 1)).filter(|&i| open[i].has(word)) {
        let mut open = open;
        open[i] = open[i] & !CLOSE[word as usize];
        if let Some(mut codes) = four_color(left & !Set::of([word]), open, used.max(i + 1), fails) {
            codes[i].insert(word);
            return Some(codes);
        }
    }
    fails[word as usize] += 1;
    None
}

// ## 9. Controls
//
// The proof is complete without this section. But a search that finds nothing looks just like a
// broken one, so we let it find things that exist, and compare those with other counts.

/// Counts the labeled sets of nine disjoint Best codes that obey Lemma 5 and whose least rank is
/// that of the root, for comparison with qcolor. Each is shared among its pairs of that rank.
fn labeled_nines(tables: &Tables, rank: usize, nines: &[Vec<Best>]) -> u64 {
    let mut by_ties = [0; 37];
    for codes in nines {
        let pairs = (0..9).flat_map(|i| (0..i).map(move |j| (i, j)));
        let ranks = sorted(pairs.map(|(i, j)| tables.rank(&codes[i], &codes[j])));
        if ranks[0] == rank {
            by_ties[ranks.partition_point(|&other| other == rank)] += tables.roots[rank].pairs;
        }
    }
    (1..=36).map(|ties| by_ties[ties] / ties as u64).sum()
}

/// Both ways to pack must find the same packings of seven, and of six, which are far more common.
/// This is done for the first triple below each root, and returns the number of packings.
fn compare_with_plain_search(triple: &Packing, list: &[&Candidate]) -> u64 {
    let names = |packing: &Packing| packing.codes().iter().map(|c| c.name).collect::<Vec<_>>();
    let codes: Vec<Best> = list.iter().map(|candidate| candidate.code).collect();
    let (mut quick, mut plain) = (Vec::new(), Vec::new());
    for size in [6, 7] {
        pack_quickly(triple, list, size, &mut |packing| quick.push(names(packing)));
        pack(triple, &codes, size, &mut |packing| plain.push(names(packing)));
    }
    require(quick == plain, "the quick search finds the same packings as the plain one");
    quick.len() as u64
}

/// The joiners of the first root must be those that a count over all Best codes finds.
fn check_joiners(tables: &Tables, start: &Packing) {
    let pair = start.with(&tables.roots[0].partner).expect("two codes cannot break Lemma 5");
    let mut plain = Vec::new();
    for (shape, Shape { words, .. }) in tables.shapes.iter().enumerate() {
        let free = |shift: &Word| words.iter().filter(|&w| pair.free.has(w ^ shift)).count() >= 39;
        plain.extend((0..512).filter(free).map(|shift| (shape, shift)));
    }
    require(pair.joiners().iter().map(|c| c.name).eq(plain), "both lists of joiners agree");
    println!("control: a plain count finds the same {} joiners of a root", pair.joiners().len());
}

/// With 14 colors the same search must find a coloring, which we check from the definition. The
/// last roots of disjoint codes are the quickest to search.
fn find_14_coloring(tables: &Tables) {
    let start = Packing::start(tables, 14);
    let disjoint = |&rank: &usize| (tables.roots[rank].partner.words & !start.free).is_empty();
    let mut ranks = (0..tables.roots.len()).rev().filter(disjoint).take(30);
    let found = ranks.find_map(|rank| search(tables, &start, rank, &mut Counts::new()));
    let codes = found.unwrap_or_default();
    let color = |word| codes.iter().position(|code| code.has(word));
    let differs = |v: Word| (0..v).all(|w| (v ^ w).count_ones() > 2 || color(v) != color(w));
    let proper = (0..512).all(|word| color(word).is_some() && differs(word));
    require(proper && codes.len() == 14, "the search finds a 14-coloring");
    println!("control: with 14 colors the same search finds a coloring");
}

// ## 10. The run

/// The numbers I and N of the part that the arguments ask for.
fn part() -> Option<(usize, usize)> {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let (i, n) = match &arguments[..] {
        [] => ("1", "1"),
        [part] => part.to_str()?.split_once('/')?,
        _ => return None,
    };
    Some((i.parse().ok()?, n.parse().ok()?)).filter(|&(i, n)| 1 <= i && i <= n)
}

fn main() {
    let Some((i, n)) = part() else {
        eprintln!("usage: nine_cube [I/N], with 1 <= I <= N, for every N-th root from the I-th");
        exit(2);
    };
    let tables = Tables::new(lemma_1());
    let start = Packing::start(&tables, 13);
    check_joiners(&tables, &start);
    find_14_coloring(&tables);

    let mut counts = [Counts::new(), Counts::new()];
    for (rank, root) in tables.roots.iter().enumerate().skip(i - 1).step_by(n) {
        let shared = (root.partner.words & tables.base.words).len();
        if let Some(codes) = search(&tables, &start, rank, &mut counts[shared]) {
            codes.iter().for_each(|code| println!("{:?}", sorted(code.iter())));
            require(false, "there is no 13-coloring");
        }
    }

    for (kind, counts) in ["disjoint", "one-word"].iter().zip(&counts) {
        counts.iter().for_each(|(name, count)| println!("sum {kind} {name} {count}"));
        let agree = counts.get("labeled-triples") == counts.get("labeled-triples-by-rank");
        require(agree || n > 1, "both counts of the labeled triples agree");
    }
    match n {
        1 => println!("CONFIRMED: the square of the 9-cube has no 13-coloring."),
        _ => println!("PART {i}/{n} CONFIRMED: its roots give no 13-coloring. It is only a part."),
    }
}
