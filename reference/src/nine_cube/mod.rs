//! Plain searches for packings of Best codes: lists, loops and no symmetry.

use qcolor_common::code::Code;
use qcolor_common::word::{Length, Word, distance};
use std::collections::{BTreeSet, HashSet};

const LENGTH: Length = Length::TEN;

/// Disjoint codes, sorted.
pub type Packing = Vec<Code>;

/// Every labeled copy of a code, as the translates of one code from each class of translates.
pub struct Copies(Vec<Vec<Word>>);

impl Copies {
    pub fn of(code: &Code) -> Self {
        // A rotation and an exchange generate all permutations of the coordinates.
        let rotate = |word: Word| (word << 1 | word >> 9) & 0x3ff;
        let exchange = |word: Word| word & !3 | (word & 1) << 1 | (word >> 1 & 1);
        let least_translate = |words: Vec<Word>| {
            let translates = words.iter().map(|by| words.iter().map(|word| word ^ by).collect());
            translates.min().unwrap_or_default()
        };
        let mut seen: HashSet<Code> = HashSet::new();
        let mut waiting = vec![code.words().to_vec()];
        let mut classes = Vec::new();
        while let Some(words) = waiting.pop() {
            if seen.insert(least_translate(words.clone())) {
                waiting.push(words.iter().copied().map(rotate).collect());
                waiting.push(words.iter().copied().map(exchange).collect());
                classes.push(words);
            }
        }
        Self(classes)
    }

    /// The copies that hold exactly `shared` of the words of `codes`.
    pub fn meeting(&self, codes: &[Code], shared: usize) -> Vec<Code> {
        let covered = covered_by(codes);
        let mut found = Vec::new();
        for words in &self.0 {
            for by in LENGTH.even_words() {
                let translate = words.iter().map(|word| word ^ by);
                let common = translate.clone().filter(|&word| covered[usize::from(word)]);
                if common.take(shared + 1).count() == shared {
                    found.push(translate.collect());
                }
            }
        }
        found
    }
}

fn covered_by(codes: &[Code]) -> [bool; 1024] {
    let mut covered = [false; 1024];
    for &word in codes.iter().flat_map(Code::words) {
        covered[usize::from(word)] = true;
    }
    covered
}

/// The words of `code` that lie in one of `codes`.
pub fn shared(code: &Code, codes: &[Code]) -> Vec<Word> {
    code.words().iter().copied().filter(|&word| codes.iter().any(|c| c.contains(word))).collect()
}

/// `code` without the words of `codes`.
pub fn without(code: &Code, codes: &[Code]) -> Code {
    code.words().iter().copied().filter(|&word| !codes.iter().any(|c| c.contains(word))).collect()
}

/// Whether no odd word is a hole of more codes than a coloring with this many colors allows.
pub fn holes_allow(codes: &[Code], colors: usize) -> bool {
    let mut meeting = [0; 1024];
    for odd in codes.iter().flat_map(Code::words).flat_map(|&word| LENGTH.neighbors(word)) {
        meeting[usize::from(odd)] += 1;
    }
    LENGTH.odd_words().all(|odd| codes.len() - meeting[usize::from(odd)] <= colors - LENGTH.get())
}

/// The candidates that are disjoint from `codes` and whose holes allow them to join.
pub fn joining<'a>(codes: &[Code], candidates: &[&'a Code], colors: usize) -> Vec<&'a Code> {
    let covered = covered_by(codes);
    let disjoint = |code: &&Code| code.words().iter().all(|&word| !covered[usize::from(word)]);
    let allowed = |code: &&Code| holes_allow(&[codes, &[(*code).clone()]].concat(), colors);
    candidates.iter().copied().filter(disjoint).filter(allowed).collect()
}

/// Every way to add `count` of the candidates to `codes`. Each keeps the order of the candidates.
pub fn extensions(
    codes: &[Code],
    candidates: &[&Code],
    count: usize,
    colors: usize,
) -> Vec<Vec<Code>> {
    if count == 0 {
        return vec![codes.to_vec()];
    }
    let candidates = joining(codes, candidates, colors);
    let mut found = Vec::new();
    for (place, &code) in candidates.iter().enumerate() {
        let more = [codes, std::slice::from_ref(code)].concat();
        found.extend(extensions(&more, &candidates[place + 1..], count - 1, colors));
    }
    found
}

/// Forgets the order of the codes, and of the packings.
pub fn unordered(packings: impl IntoIterator<Item = Vec<Code>>) -> BTreeSet<Packing> {
    let sorted = |mut codes: Vec<Code>| {
        codes.sort();
        codes
    };
    packings.into_iter().map(sorted).collect()
}

/// Whether the words split into at most `colors` codes, by trying each color for each word in turn.
pub fn is_colorable(words: &[Word], colors: usize) -> bool {
    fn place(words: &[Word], codes: &mut [Vec<Word>]) -> bool {
        let Some((&word, rest)) = words.split_first() else { return true };
        (0..codes.len()).any(|color| {
            if codes[color].iter().any(|&other| distance(word, other) < 4) {
                return false;
            }
            codes[color].push(word);
            let placed = place(rest, codes);
            codes[color].pop();
            placed
        })
    }
    place(words, &mut vec![Vec::new(); colors])
}
