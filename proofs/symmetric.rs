//! A second proof that an export has every class of symmetric 13-colorings of Q_8².
//!
//!     rustc --edition 2024 -O -C target-cpu=native proofs/symmetric.rs
//!     ./symmetric EXPORT CASE [I/N]
//!
//! EXPORT is a text file from `qcolor export`, and CASE is one of the 19 cases of section 3. With
//! I/N, only every N-th root from the I-th is checked, so the parts 1/N to N/N make up the case.
//! The exit status is 0 if the export is confirmed, 1 if it is refuted, and 2 for bad input. The
//! option `-C target-cpu=native` changes nothing but the speed.
//!
//! A *word* is one of the 256 binary words of length 9 and even weight. Two words are *adjacent* if
//! their distance is 2, a *code* is a set of words of which no two are adjacent, and a *coloring*
//! is a partition of all words into 13 codes. An *isometry* permutes the coordinates and then adds
//! a word. A *class* holds the colorings that isometries map to each other. Each case names an
//! isometry h of prime order p, and the program checks this claim:
//!
//!     Every coloring that h preserves is in the class of exactly one coloring of the export.
//!
//! No code has more than 20 words (section 2). Call a code *large* if it has 20, and otherwise
//! *small*. The codes of a coloring fall short of 20 by 13 · 20 − 256 = 4 words in all, so at least
//! nine are large. The search packs the large codes (sections 4 to 6), and colors the rest with
//! small ones (section 7). What it finds must be just what the export predicts (sections 8 and 9).
//!
//! The program shares no code with qcolor, and takes no classification or count from elsewhere. It
//! does share that plan, building codes from halves, and filtering lists by bit columns. Of the
//! pruning rules in docs/algorithm.md it shares `Normalizer` (section 4), `Holes`, `Rivals` and one
//! case of `FewTakers` (section 5), and one case of `SizeBound` (at most two small orbits).

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::{array::from_fn, io::Read, io::Write, process::ExitCode};

const LENGTH: usize = 9;
const COLORS: usize = 13;
const LARGE: usize = 20;
const MAX_SMALL_CODES: usize = COLORS * LARGE - 256;
const MIN_PACKED: usize = (COLORS - MAX_SMALL_CODES) * LARGE; // The words of nine large codes.

// 1. Words, sets and isometries

/// A word is a number below 256. That leaves out coordinate 0, which is the parity of the others.
type Word = usize;

fn with_parity(word: Word) -> u64 {
    ((word as u64) << 1) | u64::from(word.count_ones() % 2)
}

fn adjacent(a: Word, b: Word) -> bool {
    with_parity(a ^ b).count_ones() == 2
}

/// The positions of the ones of a number, in ascending order.
fn ones(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let position = (bits != 0).then_some(bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        position
    })
}

/// A set of numbers below 64 N. The compiler turns its operations into vector instructions.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Set<const N: usize>([u64; N]);
type Words = Set<4>;
type Coloring = BTreeSet<Words>;

impl<const N: usize> Set<N> {
    const EMPTY: Self = Set([0; N]);
    fn of(members: impl IntoIterator<Item = usize>) -> Self {
        let mut set = Self::EMPTY;
        members.into_iter().for_each(|i| set.0[i / 64] |= 1 << (i % 64));
        set
    }
    fn such_that(test: impl Fn(usize) -> bool) -> Self {
        Self::of((0..64 * N).filter(|&i| test(i)))
    }
    fn iter(self) -> impl Iterator<Item = usize> {
        (0..N).flat_map(move |k| ones(self.0[k]).map(move |bit| 64 * k + bit))
    }
    fn has(&self, i: usize) -> bool {
        (self.0[i / 64] >> (i % 64)) & 1 == 1
    }
    fn len(self) -> usize {
        self.0.iter().map(|bits| bits.count_ones() as usize).sum()
    }
    fn is_empty(self) -> bool {
        self.0.iter().fold(0, |any, bits| any | bits) == 0
    }
    fn and(self, other: Self) -> Self {
        Set(from_fn(|k| self.0[k] & other.0[k]))
    }
    fn or(self, other: Self) -> Self {
        Set(from_fn(|k| self.0[k] | other.0[k]))
    }
    fn minus(self, other: Self) -> Self {
        Set(from_fn(|k| self.0[k] & !other.0[k]))
    }
    fn image(self, g: &Isometry) -> Self {
        Self::of(self.iter().map(|word| g[word]))
    }
    /// The members below 128. Those words have 0 in the last coordinate.
    fn lower_half(self) -> u128 {
        u128::from(self.0[0]) | (u128::from(self.0[1]) << 64)
    }
}

/// An isometry is stored as the image of each word. It is affine, so those of `BASIS` determine it.
type Isometry = [Word; 256];
const BASIS: [Word; 9] = [0, 1, 2, 4, 8, 16, 32, 64, 128];

/// The isometry that moves each coordinate i to `moves[i]`, and then adds `shift`.
fn isometry(moves: [usize; LENGTH], shift: Word) -> Isometry {
    let mut g = [shift; 256];
    for (i, &unit) in BASIS.iter().enumerate().skip(1) {
        let moved = ((1 << moves[0]) | (1 << moves[i])) >> 1;
        (0..unit).for_each(|word| g[unit + word] = g[word] ^ moved);
    }
    g
}

fn inverse(g: &Isometry) -> Isometry {
    let mut inverse = [0; 256];
    (0..256).for_each(|word| inverse[g[word]] = word);
    inverse
}

/// All permutations of the coordinates. The digits of a number in the factorial base choose one.
fn permutations() -> impl Iterator<Item = Isometry> {
    (0..(1..=LENGTH).product()).map(|mut number: usize| {
        let mut moves = from_fn(|i| i);
        for i in 1..LENGTH {
            moves.swap(i, number % (i + 1));
            number /= i + 1;
        }
        isometry(moves, 0)
    })
}

// 2. The large codes

/// The *shape* of a code stands for all its translates. It is the least of those that hold 0.
fn shape(code: Words) -> Words {
    let words: Vec<Word> = code.iter().collect();
    words.iter().map(|t| Words::of(words.iter().map(|word| word ^ t))).min().unwrap()
}

/// Lists every code of at least `size` words that consists of `code` and some words of `open`.
fn extend(code: Words, open: &[Word], size: usize, codes: &mut Vec<Words>) {
    if code.len() >= size {
        codes.push(code);
    }
    for (i, &word) in open.iter().enumerate() {
        let later: Vec<_> = open[i + 1..].iter().copied().filter(|&w| !adjacent(word, w)).collect();
        if code.len() + 1 + later.len() >= size {
            extend(code.or(Words::of([word])), &later, size, codes);
        }
    }
}

/// Returns the shapes of all codes with 20 words or more, and asserts that none has more.
///
/// A code of length n with at least m words has at least m/2 that agree in the last coordinate.
/// After a translation that coordinate is 0, and they form a code of length n − 1. So it is enough
/// to extend one such code from each class in every way, by words whose last coordinate is 1.
fn large_shapes() -> HashSet<Words> {
    let (mut classes, mut shapes) = (vec![Words::of([0])], HashSet::new());
    for n in 2..=LENGTH {
        let mut codes = Vec::new();
        for half in classes.drain(..) {
            let upper = 1 << (n - 2)..1 << (n - 1);
            let open: Vec<Word> = upper.filter(|&a| half.iter().all(|b| !adjacent(a, b))).collect();
            extend(half, &open, LARGE.div_ceil(1 << (LENGTH - n)), &mut codes);
        }
        // A code with a new shape starts a class. A swap and a cycle of the coordinates generate
        // all permutations, so they lead to the other shapes of the class.
        let steps = [2, n].map(|k| isometry(from_fn(|i| if i < k { (i + 1) % k } else { i }), 0));
        shapes.clear();
        for code in codes {
            if !shapes.contains(&shape(code)) {
                classes.push(code);
            }
            let mut pending = vec![code];
            while let Some(code) = pending.pop() {
                if shapes.insert(shape(code)) {
                    pending.extend(steps.iter().map(|step| code.image(step)));
                }
            }
        }
    }
    assert!(shapes.iter().all(|code| code.len() == LARGE), "a code has more than 20 words");
    shapes
}

// 3. The cases
//
// A coloring with a symmetry has one of prime order p, and conjugate isometries preserve the same
// classes. Let h permute the coordinates by π and then add t. As h^p is the identity, the cycles of
// π have length 1 or p, and t has even weight on those of length p. Conjugation by a translation s
// adds s + πs to t, which can clear t on all those cycles. We can take s to be even, since some
// cycle of π has odd length, and flipping s on it does not change s + πs. If p is odd, t is also 0
// on the coordinates that π fixes. If p is 2, t flips an even number of them. So up to conjugacy h
// is one of 19 isometries, which are named `orderP-cyclesK` and `swapT-flipF`.

struct Case {
    name: String,
    p: usize,
    h: Isometry,
    /// Whether h flips coordinates. It is then an involution, and fixes no word.
    flips: bool,
}

/// The flips take the last coordinates, and the cycles take those before them.
fn cases() -> Vec<Case> {
    let mut cases = Vec::new();
    for p in [7, 5, 3, 2] {
        for cycles in 0..=LENGTH / p {
            let max_flips = if p == 2 { LENGTH - 2 * cycles } else { 0 };
            for flips in (0..=max_flips).step_by(2).filter(|flips| cycles + flips > 0) {
                let mut moves = from_fn(|i| i);
                let moved = &mut moves[LENGTH - flips - p * cycles..LENGTH - flips];
                moved.chunks_mut(p).for_each(|cycle| cycle.rotate_left(1));
                let name = match p {
                    2 => format!("swap{cycles}-flip{flips}"),
                    _ => format!("order{p}-cycles{cycles}"),
                };
                let h = isometry(moves, 256 - (256 >> flips));
                cases.push(Case { name, p, h, flips: flips > 0 });
            }
        }
    }
    cases
}

/// The union of a set and its images under the powers of h.
fn closure(case: &Case, set: Words) -> Words {
    (1..case.p).fold(set, |union, _| set.or(union.image(&case.h)))
}

/// The isometries that commute with h, as permutations and the words that may be added after each.
type Centralizer = Vec<(Isometry, Vec<Word>)>;

fn centralizer(h: &Isometry) -> Centralizer {
    let commutes = |g: &Isometry, t: Word| BASIS.iter().all(|&w| g[h[w]] ^ t == h[g[w] ^ t]);
    let all = permutations().map(|g| (g, Vec::from_iter((0..256).filter(|&t| commutes(&g, t)))));
    all.filter(|(_, shifts)| !shifts.is_empty()).collect()
}

fn members(group: &Centralizer) -> impl Iterator<Item = Isometry> {
    group.iter().flat_map(|(g, shifts)| shifts.iter().map(|t| from_fn(|word| g[word] ^ t)))
}

// 4. Blocks and roots
//
// In a coloring that h preserves, a code is either *fixed* by h or one of p disjoint codes that h
// permutes in a cycle. A *block* is the set of words of such an orbit of large codes, so it has 20
// or 20p words. The centralizer permutes the blocks, and the colorings that h preserves. We number
// its orbits on the blocks, and choose one block from each as its *root*. A coloring *belongs* to
// the first orbit in which it has a block. The centralizer maps it to a coloring that has the root
// itself as a block, and still belongs to that orbit. So it is enough to search, for each root, for
// the colorings that have this block and none from an earlier orbit.

/// Returns the orbits of blocks, each with its root first, and the number of each block's orbit.
fn orbits(case: &Case, group: &Centralizer) -> (Vec<Vec<Block>>, HashMap<Words, usize>) {
    let mut sets = Vec::new();
    for shape in large_shapes() {
        let words: Vec<Word> = shape.iter().collect();
        for t in 0..256 {
            // The translate by t can be in a block only if h keeps all its words in it, or none.
            let kept = words.iter().filter(|&word| shape.has(case.h[word ^ t] ^ t)).count();
            if kept == 0 || kept == LARGE {
                let set = closure(case, Words::of(words.iter().map(|word| word ^ t)));
                sets.extend([LARGE, LARGE * case.p].contains(&set.len()).then_some(set));
            }
        }
    }
    // The fixed codes come last, and so first in the lists of section 6. The rest is for speed.
    let close = Words::such_that(|word| adjacent(word, case.h[word]));
    sets.sort_unstable_by_key(|&set| (set.len() == LARGE, close.minus(set).len(), set));
    sets.dedup();
    let odd_neighbors = from_fn(|w| Words::such_that(|u| (u ^ w).count_ones() < 2).lower_half());
    let (mut orbits, mut orbit_of) = (Vec::new(), HashMap::with_capacity(sets.len()));
    for root in sets {
        if !orbit_of.contains_key(&root) {
            let images = std::iter::once(root).chain(members(group).map(|g| root.image(&g)));
            let new = images.filter(|&set| orbit_of.insert(set, orbits.len()).is_none());
            orbits.push(new.map(|set| block(set, &odd_neighbors)).collect());
        }
    }
    (orbits, orbit_of)
}

// 5. Holes and rivals
//
// The nine neighbors of a word of odd weight are adjacent to each other, so in a coloring they lie
// in nine different codes. The odd word is a *hole* of each code that has none of them, and thus of
// exactly four codes. Odd words too are numbered without coordinate 0. We track those below 128.

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Block {
    words: Words,
    /// The odd words that are holes of at least one of the block's codes, and of at least two.
    holes: [u128; 2],
}

fn block(words: Words, odd_neighbors: &[u128; 256]) -> Block {
    // `met[k]` has the odd words with k or more neighbors in the block, each in another code.
    let (codes, mut met) = (words.len() / LARGE, [!0, 0, 0, 0, 0, 0, 0, 0]);
    for word in words.iter() {
        (1..=codes).rev().for_each(|k| met[k] |= met[k - 1] & odd_neighbors[word]);
    }
    Block { words, holes: [!met[codes], !met[codes - 1]] }
}

/// A *pack* is a set of disjoint blocks. It is stored as one block more than its parent.
struct Pack<'a> {
    parent: Option<&'a Pack<'a>>,
    words: Words,
    /// The odd words in `holes[k]` are holes of more than k of the pack's codes.
    holes: [u128; 4],
}

impl Pack<'_> {
    /// A block fits if it is disjoint from the pack, and makes no odd word a hole of five codes.
    fn fits(&self, block: &Block) -> bool {
        let fifth_holes = (self.holes[3] & block.holes[0]) | (self.holes[2] & block.holes[1]);
        self.words.and(block.words).is_empty() & (fifth_holes == 0)
    }

    fn with(&self, block: &Block) -> Pack<'_> {
        let ([a, b, c, d], [x, y]) = (self.holes, block.holes);
        let holes = [a | x, b | (a & x) | y, c | (b & x) | (a & y), d | (c & x) | (b & y)];
        Pack { parent: Some(self), words: self.words.or(block.words), holes }
    }
}

/// Returns sets of words, each of which meets a block of every coloring that h preserves.
///
/// Let h flip coordinates. Then it fixes no word, and a fixed code has even size. So each orbit of
/// small codes, be it one code or two, takes at least 2 of the shortfall of 4, and there are at
/// most two such orbits. Words x and y are *rivals* if x is adjacent to both y and hy. The code of
/// x then has neither, so its orbit does not hold y. Hence one of any three rivals lies in a block.
///
/// Let h also fix no large code. It fixes some code, as 13 is odd, and a fixed code has no word
/// that is adjacent to its own image. Hence one of any two rivals of that kind lies in a block.
fn rival_sets(h: &Isometry) -> Vec<Words> {
    let rivals = |x: Word, y: Word| adjacent(x, y) && adjacent(x, h[y]);
    let mut sets = Vec::new();
    let pairs = (0..128).flat_map(|x| (0..x).map(move |y| (x, y)));
    for (x, y) in pairs.filter(|&(x, y)| rivals(x, y)) {
        if adjacent(x, h[x]) && adjacent(y, h[y]) {
            sets.push(Words::of([x, y]));
        } else {
            let thirds = (0..y).filter(|&z| rivals(x, z) && rivals(y, z));
            sets.extend(thirds.map(|z| Words::of([x, y, z])));
        }
    }
    sets
}

// 6. Packing the blocks
//
// A node of the search has a pack and a list of blocks, in which fixed codes come before cycles. It
// must find every coloring whose blocks are those of the pack and some of the list. It first looks
// for those with no block of the list. Each of the others has a last block in the list. So each
// block gives a child, which adds it to the pack, and whose list has the earlier blocks that fit.

/// A *table* stands for 512 blocks of a list. It has a *column* for each word below 128, each hole,
/// and each hole of two codes, which is the set of those blocks that have it. The columns come in
/// six groups of 64, and each group ends with an empty one.
#[derive(Clone)]
#[repr(align(64))]
struct Table([[Set<8>; 65]; 6]);

fn groups(sets: [u128; 3]) -> [u64; 6] {
    from_fn(|group| (sets[group / 2] >> (64 * (group % 2))) as u64)
}

fn fill(table: &mut Table, blocks: &[Block]) {
    for (i, block) in blocks.iter().enumerate() {
        let rows = groups([block.words.lower_half(), block.holes[0], block.holes[1]]);
        (0..6).for_each(|group| table.0[group][i % 64].0[i / 64] = rows[group]);
    }
    // Transpose each square of 64 by 64 bits, by exchanging ever smaller corners.
    for group in &mut table.0 {
        for width in [32, 16, 8, 4, 2, 1] {
            let mask = u64::MAX / ((1 << width) + 1);
            for i in (0..32).map(|i| i + (i & !(width - 1))) {
                let (a, b) = (group[i].0, group[i + width].0);
                let change: [u64; 8] = from_fn(|k| ((a[k] >> width) ^ b[k]) & mask);
                group[i] = Set(from_fn(|k| a[k] ^ (change[k] << width)));
                group[i + width] = Set(from_fn(|k| b[k] ^ change[k]));
            }
        }
    }
}

/// Picks columns whose blocks do not fit a pack once `block` is added to it. The columns only save
/// time, so some may be left out. It is fastest to take a fixed number from each group.
fn clashing_columns(pack: &Pack, block: &Block) -> [u16; 32] {
    const ENDS: [usize; 7] = [0, 10, 20, 22, 24, 28, 32];
    let (old, new, mut columns) = (pack.holes, pack.with(block).holes, [0; 32]);
    let sets = groups([block.words.lower_half(), new[3] & !old[3], new[2] & !old[2] & !new[3]]);
    for (group, mut set) in sets.into_iter().enumerate() {
        for column in &mut columns[ENDS[group]..ENDS[group + 1]] {
            // An empty set has 64 trailing zeros, which picks the empty column.
            *column = 65 * group as u16 + set.trailing_zeros() as u16;
            set &= set.wrapping_sub(1);
        }
    }
    columns
}

struct Search<'a> {
    painter: Painter<'a>,
    rival_sets: Vec<Words>,
    packs: u64,
    found: Vec<Coloring>,
}

impl Search<'_> {
    fn node(&mut self, pack: &Pack, mut list: Vec<Block>) {
        self.finish(pack);
        list.retain(|block| pack.fits(block));
        let children = self.children(pack, &mut list);
        let mut tables = vec![Table([[Set::EMPTY; 65]; 6]); list.len().div_ceil(512)];
        tables.iter_mut().zip(list.chunks(512)).for_each(|(table, blocks)| fill(table, blocks));
        let (mut kept, mut rest) = (Vec::new(), Vec::new());
        for batch in children.chunks(64) {
            // These children go through each table together, while it is in the cache. Each gets a
            // row of `kept`, with a bit for every block that is in none of its clashing columns.
            let picks: Vec<_> = batch.iter().map(|c| clashing_columns(pack, &list[c.0])).collect();
            let width = 1 + batch[batch.len() - 1].1 / 512;
            kept.resize(batch.len() * width, [0; 8]);
            for (t, table) in tables[..width].iter().enumerate() {
                for (picks, row) in picks.iter().zip(kept.chunks_mut(width)) {
                    let columns = picks.iter().map(|&i| table.0.as_flattened()[usize::from(i)]);
                    row[t] = columns.fold(Set([!0; 8]), Set::minus).0;
                }
            }
            for (&(i, end), row) in batch.iter().zip(kept.chunks(width)) {
                rest.clear();
                for (part, bits) in row.as_flattened().chunks(64).enumerate() {
                    for k in ones((0..bits.len()).map(|k| u64::from(bits[k] != 0) << k).sum()) {
                        let places = ones(bits[k]).map(|bit| 64 * (64 * part + k) + bit);
                        places.take_while(|&j| j < end).for_each(|j| rest.push(&list[j]));
                    }
                }
                if rest.len() < 64 {
                    self.short_node(&pack.with(&list[i]), &rest);
                } else {
                    self.node(&pack.with(&list[i]), rest.iter().map(|&&block| block).collect());
                }
            }
        }
    }

    /// Returns the place of each child's block and the end of the child's list, in ascending order.
    ///
    /// If the pack misses a set of rivals, we sort the list by the rival that each block has, with
    /// none first. The last block of a coloring then has a rival, and its others do not have that
    /// one. Any such set will do, and we take the one that a sample of the list meets least often.
    fn children(&self, pack: &Pack, list: &mut [Block]) -> Vec<(usize, usize)> {
        let missed = self.rival_sets.iter().filter(|set| set.and(pack.words).is_empty());
        if missed.clone().next().is_none() {
            return (0..list.len()).map(|i| (i, i)).collect();
        }
        let mut counts = [0; 256];
        for block in list.iter().step_by(1 + list.len() / 128) {
            block.words.iter().take(LARGE).for_each(|word| counts[word] += 1);
        }
        let set = missed.min_by_key(|set| set.iter().map(|w| counts[w]).sum::<u32>()).unwrap();
        let rival = |block: &Block| block.words.and(*set).lower_half();
        list.sort_unstable_by_key(rival);
        let (mut children, mut end) = (Vec::new(), 0);
        for group in list.chunk_by(|a, b| rival(a) == rival(b)) {
            if rival(&group[0]) != 0 {
                children.extend((end..end + group.len()).map(|i| (i, end)));
            }
            end += group.len();
        }
        children
    }

    /// A short list needs no tables. It may have blocks that do not fit, and its last is a largest.
    fn short_node(&mut self, pack: &Pack, list: &[&Block]) {
        if pack.words.len() + list.len() * list.last().map_or(0, |b| b.words.len()) < MIN_PACKED {
            return;
        }
        // For each block, note the earlier ones with which it shares no word below 128.
        let mut apart = [[0; 8]; 8];
        for (c, rows) in apart.iter_mut().enumerate().take(list.len().div_ceil(8)) {
            let bits = |i: usize| from_fn(|k| list[(8 * c + k).min(list.len() - 1)].words.0[i]);
            let [low, high]: [[u64; 8]; 2] = [bits(0), bits(1)];
            for (j, Block { words: Set(other), .. }) in list.iter().enumerate().take(8 * c + 7) {
                let is_apart = |k: usize| (low[k] & other[0]) | (high[k] & other[1]) == 0;
                *rows = from_fn(|k| rows[k] | (u64::from(is_apart(k)) << j));
            }
        }
        self.sublist_node(pack, list, apart.as_flattened(), (1 << list.len()) - 1);
    }

    /// A node whose list is the part of a short list at the ones of `open`.
    fn sublist_node(&mut self, pack: &Pack, list: &[&Block], apart: &[u64], open: u64) {
        self.finish(pack);
        let lacking = MIN_PACKED.saturating_sub(pack.words.len());
        for i in ones(open) {
            // No earlier block is larger than this one, which bounds the words that they can add.
            let (block, rest) = (list[i], open & apart[i] & ((1 << i) - 1));
            if block.words.len() * (1 + rest.count_ones() as usize) >= lacking && pack.fits(block) {
                self.sublist_node(&pack.with(block), list, apart, rest);
            }
        }
    }

    /// Finds the colorings whose large codes make up the pack.
    fn finish(&mut self, pack: &Pack) {
        if pack.words.len() >= MIN_PACKED {
            self.packs += 1;
            self.found.extend(self.painter.complete(pack));
        }
    }
}

// 7. Coloring the rest

/// Splits a set of words, which h preserves, into codes that h permutes.
struct Painter<'a> {
    case: &'a Case,
    /// Each word alone, and the words that are adjacent to it.
    alone: [Words; 256],
    neighbors: [Words; 256],
    /// A code in a cycle has no word that h fixes.
    for_cycles: Words,
    /// A fixed code has no word that is adjacent to one of its images.
    for_fixed: Words,
    /// For each code, its image under h, and the first code of the next orbit.
    next: [(usize, usize); 7],
    code_of: [usize; 256],
    ways: Vec<[usize; 256]>,
}

impl Painter<'_> {
    fn new(case: &Case) -> Painter<'_> {
        let images = |word: Word| closure(case, Words::of([word]));
        let alone = from_fn(|word| Words::of([word]));
        let neighbors = from_fn(|word| Words::such_that(|other| adjacent(word, other)));
        let for_cycles = Words::such_that(|word| images(word).len() > 1);
        let for_fixed = Words::such_that(|word| images(word).and(neighbors[word]).is_empty());
        let (next, code_of, ways) = ([(0, 0); 7], [0; 256], Vec::new());
        Painter { case, alone, neighbors, for_cycles, for_fixed, next, code_of, ways }
    }

    /// Lists the colorings that arise by splitting each block of a pack, and the other words.
    fn complete(&mut self, mut pack: &Pack) -> Vec<Coloring> {
        let rest = Set([!0; 4]).minus(pack.words);
        let mut colorings = self.split::<MAX_SMALL_CODES>(rest, COLORS - pack.words.len() / LARGE);
        while let Some(parent) = pack.parent.filter(|_| !colorings.is_empty()) {
            let block = pack.words.minus(parent.words);
            let ways = self.split::<7>(block, block.len() / LARGE);
            colorings = colorings.iter().flat_map(|a| ways.iter().map(move |b| a | b)).collect();
            pack = parent;
        }
        colorings
    }

    /// Lists the ways to split a set into `count` codes, for `count` up to K. Cycles come first.
    fn split<const K: usize>(&mut self, set: Words, count: usize) -> Vec<Coloring> {
        let p = self.case.p;
        for cycles in 0..=count / p {
            // If h flips coordinates, the small codes form at most two orbits (section 5).
            if self.case.flips && count - cycles > 2 {
                continue;
            }
            let mut open = [Words::EMPTY; K];
            open[..cycles * p].fill(self.for_cycles);
            open[cycles * p..count].fill(self.for_fixed);
            self.next = from_fn(|code| (code, code + 1));
            for first in (0..cycles).map(|cycle| cycle * p) {
                (first..first + p).for_each(|code| self.next[code] = (code + 1, first + p));
                self.next[first + p - 1].0 = first;
            }
            self.paint(set, open, 1 | (1 << (cycles * p)));
        }
        let code = |way: &[usize; 256], i| set.and(Words::such_that(|word| way[word] == i));
        self.ways.drain(..).map(|way| (0..count).map(|i| code(&way, i)).collect()).collect()
    }

    /// Gives one of the words that are left to each code in turn, and its images to the images of
    /// that code. `open` has the words that each code may still take. The empty codes of cycles are
    /// all alike, and so are the empty fixed codes. So `allowed` has only the first of either kind.
    fn paint<const K: usize>(&mut self, left: Words, open: [Words; K], allowed: u64) {
        // The words in `over[k]` are open to more than k codes.
        let mut over = [Words::EMPTY; 4];
        for set in open {
            over = from_fn(|k| over[k].or(if k == 0 { set } else { over[k - 1].and(set) }));
        }
        if left.is_empty() {
            return self.ways.push(self.code_of);
        } else if !left.minus(over[0]).is_empty() {
            return;
        }
        // Any word will do. It is fastest to take one with the fewest choices, and among those one
        // with the most neighbors. We look below 128 first, as the others are mostly their images.
        let mut word = left.minus(over[1]).lower_half().trailing_zeros() as usize;
        if word == 128 {
            let set = over.iter().map(|&o| left.minus(o)).find(|s| !s.is_empty()).unwrap_or(left);
            let rated = |word: Word| 256 * self.neighbors[word].and(set).len() + word;
            let lower = ones(set.0[0]).chain(ones(set.0[1]).map(|bit| 64 + bit));
            word = lower.map(rated).fold(set.iter().next().unwrap(), usize::max) % 256;
        }
        for code in ones(allowed & (0..K).map(|i| u64::from(open[i].has(word)) << i).sum::<u64>()) {
            let (mut left, mut open, mut word, mut code) = (left, open, word, code);
            for _ in 0..self.case.p {
                self.code_of[word] = code;
                left = left.minus(self.alone[word]);
                open[code] = open[code].minus(self.neighbors[word]);
                (word, code) = (self.case.h[word], self.next[code].0);
            }
            self.paint(left, open, allowed | ((2 << self.next[code].1) - (1 << code)));
        }
    }
}

// 8. What the export predicts

/// Reads the colorings, each as 13 lines of words, and checks them. Comments are ignored.
fn read_export(path: &str) -> Result<Vec<Coloring>, String> {
    const MAX_BYTES: usize = 1 << 28;
    let mut text = String::new();
    let file = std::fs::File::open(path).map(|file| file.take(MAX_BYTES as u64));
    file.and_then(|mut file| file.read_to_string(&mut text)).map_err(|e| format!("{path}: {e}"))?;
    if text.trim().is_empty() || text.len() == MAX_BYTES {
        return Err(format!("{path} is empty, or has 256 MiB or more. Use qcolor export"));
    }
    let word_of: HashMap<_, _> = (0..256).map(|w| (format!("{:09b}", with_parity(w)), w)).collect();
    let (mut colorings, mut codes, mut used) = (Vec::new(), Coloring::new(), HashSet::new());
    for (number, line) in (1..).zip(text.lines()) {
        let fault = |what: &str| Err(format!("{path}, line {number}: {what}"));
        let mut code = Vec::new();
        for token in line.split_whitespace().take_while(|token| !token.starts_with('#')) {
            let Some(&word) = word_of.get(token) else {
                return fault("expected even words of 9 bits, as qcolor export writes them");
            };
            if !used.insert(word) || code.iter().any(|&other| adjacent(word, other)) {
                return fault(&format!("{token} is repeated, or adjacent to a word of its code"));
            }
            code.push(word);
        }
        codes.extend((!code.is_empty()).then(|| Words::of(code)));
        if codes.len() == COLORS {
            if used.drain().count() != 256 {
                return fault("the 13 codes that end here do not have all 256 words");
            }
            colorings.push(std::mem::take(&mut codes));
        }
    }
    if codes.is_empty() { Ok(colorings) } else { Err(format!("{path} ends inside a coloring")) }
}

fn image(coloring: &Coloring, g: &Isometry) -> Coloring {
    coloring.iter().map(|code| code.image(g)).collect()
}

/// Returns the *seeds*, each with its number in the export, and the number of conjugates of h.
///
/// An image gC of a coloring C is preserved by h just if C is preserved by the conjugate g⁻¹hg. We
/// take one g for each conjugate, and call gC a seed if h preserves it. Any other g with the same
/// conjugate differs by a member of the centralizer. So the images of the seeds under the
/// centralizer are exactly the colorings that h preserves in the classes of the export.
fn seeds(h: &Isometry, export: &[Coloring]) -> (Vec<(usize, Coloring)>, usize) {
    let code_of = |codes: &Coloring, word| codes.iter().take_while(|code| !code.has(word)).count();
    let colors: Vec<[u8; 256]> = export.iter().map(|c| from_fn(|w| code_of(c, w) as u8)).collect();
    let words_of = |codes: &Coloring| codes.iter().flat_map(|code| code.iter()).collect();
    let lists: Vec<Vec<Word>> = export.iter().map(words_of).collect();
    let (mut seeds, mut conjugates) = (Vec::new(), HashSet::new());
    for (forth, back) in permutations().map(|g| (g, inverse(&g))) {
        // Let g add t and then permute. If t = 0 gives a known conjugate, so does every t.
        let untranslated: Isometry = from_fn(|word| back[h[forth[word]]]);
        let conjugate = |t: Word, word: Word| untranslated[word ^ t] ^ t;
        let mut is_new = |&t: &Word| conjugates.insert(BASIS.map(|word| conjugate(t, word) as u8));
        if !is_new(&0) {
            continue;
        }
        let shifts: Vec<Word> = [0].into_iter().chain((1..256).filter(is_new)).collect();
        for (i, (color, list)) in colors.iter().zip(&lists).enumerate() {
            // The list has the words code by code, so it is enough to compare each with the next.
            let stay = |t: Word, w: &[Word]| color[conjugate(t, w[0])] == color[conjugate(t, w[1])];
            for &t in &shifts {
                if list.windows(2).all(|w| stay(t, w) || color[w[0]] != color[w[1]]) {
                    seeds.push((i + 1, image(&export[i], &from_fn(|word| forth[word ^ t]))));
                }
            }
        }
    }
    (seeds, conjugates.len())
}

// 9. The comparison

/// The counts if the export is confirmed, or else the first disagreement.
type Verdict = Result<String, String>;

/// Describes a disagreement. The coloring is written as in an export, so `qcolor verify` reads it.
fn refute(root: usize, why: String, coloring: &Coloring) -> Verdict {
    let line = |code: &Words| code.iter().map(|w| format!(" {:09b}", with_parity(w))).collect();
    let lines: Vec<String> = coloring.iter().map(line).collect();
    Err(format!("# Refuted at root {}: {why}\n{}", root + 1, lines.join("\n")))
}

/// Checks every n-th root from the i-th.
fn check(case: &Case, export: &[Coloring], i: usize, n: usize) -> Verdict {
    let group = centralizer(&case.h);
    let (orbits, orbit_of) = orbits(case, &group);
    // The blocks that a coloring has in the orbit to which it belongs.
    let first_blocks = |coloring: &Coloring| {
        let large = coloring.iter().filter(|code| code.len() == LARGE);
        let mut blocks: HashSet<Words> = large.map(|&code| closure(case, code)).collect();
        let first = blocks.iter().map(|block| orbit_of[block]).min();
        blocks.retain(|block| Some(orbit_of[block]) == first);
        blocks
    };
    let (seeds, conjugates) = seeds(&case.h, export);
    let mut seeds_with: HashMap<Words, Vec<_>> = HashMap::new();
    for seed in &seeds {
        first_blocks(&seed.1).iter().for_each(|&b| seeds_with.entry(b).or_default().push(seed));
    }
    let has_rivals = case.flips && orbits.iter().all(|orbit| orbit[0].words.len() > LARGE);
    let rival_sets = if has_rivals { rival_sets(&case.h) } else { Vec::new() };
    let mut search = Search { painter: Painter::new(case), rival_sets, packs: 0, found: vec![] };
    let (mut roots, mut colorings, mut labeled, mut classes) = (0, 0, 0.0, HashSet::<usize>::new());
    for (r, orbit) in orbits.iter().enumerate().skip(i - 1).step_by(n) {
        // If g maps the root to a block of a seed that belongs to this orbit, then g⁻¹ maps that
        // seed to a coloring that the search must find. All that the export predicts arise so.
        let (root, mut predicted) = (orbit[0].words, BTreeMap::new());
        for g in members(&group) {
            for (a, seed) in seeds_with.get(&root.image(&g)).into_iter().flatten() {
                let b = *predicted.entry(image(seed, &inverse(&g))).or_insert(a);
                if a != b {
                    return refute(r, format!("colorings {a} and {b} are in one class"), seed);
                }
            }
        }
        let empty = Pack { parent: None, words: Words::EMPTY, holes: [0; 4] };
        let pack = empty.with(&orbit[0]);
        let list = orbits[r..].iter().rev().flatten().filter(|block| pack.fits(block));
        search.node(&pack, list.copied().collect());
        // Section 7 may come upon a coloring twice, or upon one that belongs to another orbit.
        let is_ours = |coloring: &Coloring| first_blocks(coloring).contains(&root);
        let found: BTreeSet<Coloring> = search.found.drain(..).filter(is_ours).collect();
        let counts = format!("{} found, {} predicted", found.len(), predicted.len());
        if let Some(coloring) = found.iter().find(|c| !predicted.contains_key(*c)) {
            return refute(r, counts + ". The export lacks this class", coloring);
        } else if let Some(coloring) = predicted.keys().find(|c| !found.contains(*c)) {
            return refute(r, counts + ". The search missed this coloring", coloring);
        }
        // A coloring with m blocks in the orbit stands for (the orbit's size) / m that h preserves.
        let weight = |coloring| orbit.len() as f64 / first_blocks(coloring).len() as f64;
        labeled += found.iter().map(weight).sum::<f64>().round();
        (roots, colorings) = (roots + 1, colorings + found.len());
        classes.extend(predicted.into_values());
    }
    // This is the double count of docs/symmetric.md. A group of order p has p − 1 conjugates of h.
    let double_count = labeled as usize * conjugates / (case.p - 1);
    let scope = if n == 1 { "whole case".into() } else { format!("only part {i}/{n}") };
    let (name, all, packs, classes) = (&case.name, orbits.len(), search.packs, classes.len());
    Ok(format!(
        "{name} {scope} confirmed: {roots} of {all} roots, {packs} packs, {colorings} colorings, \
         {classes} classes, double count {double_count}"
    ))
}

/// Returns the verdict, or an error if the input is bad.
fn run(arguments: &[String]) -> Result<Verdict, String> {
    let (path, name, part) = match arguments {
        [path, name] => (path, name, "1/1"),
        [path, name, part] => (path, name, part.as_str()),
        _ => return Err("the arguments are EXPORT CASE [I/N]".into()),
    };
    let Some(case) = cases().into_iter().find(|case| case.name == *name) else {
        let names: Vec<String> = cases().into_iter().map(|case| case.name).collect();
        return Err(format!("there is no case {name}. The cases are {}", names.join(" ")));
    };
    match part.split_once('/').map(|(i, n)| (i.parse(), n.parse())) {
        Some((Ok(i), Ok(n))) if 1 <= i && i <= n => Ok(check(&case, &read_export(path)?, i, n)),
        _ => Err(format!("{part} is no part. Write I/N, with I from 1 to N")),
    }
}

fn main() -> ExitCode {
    let arguments = std::env::args_os().skip(1).map(|text| text.to_string_lossy().into_owned());
    // The exit status gives the verdict even if the output cannot be written.
    let (status, _) = match run(&arguments.collect::<Vec<_>>()) {
        Ok(Ok(counts)) => (0, writeln!(std::io::stdout(), "{counts}")),
        Ok(Err(refutation)) => (1, writeln!(std::io::stdout(), "{refutation}")),
        Err(message) => (2, writeln!(std::io::stderr(), "error: {message}")),
    };
    ExitCode::from(status)
}
