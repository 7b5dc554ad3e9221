//! Algorithm 1 of Kokkala and Östergård: FindOrbits, Pack and Exact. It packs the small codes
//! first, and knows nothing of holes, points or normalizers.

use crate::codes::{Images, codes_within};
use qcolor_common::bits::Bits;
use qcolor_common::code::Code;
use qcolor_common::isometry::Isometry;
use qcolor_common::word::{Length, Word};
use std::collections::{BTreeMap, BTreeSet};

/// Even words, by index.
pub type Words = Bits<8>;

pub struct Orbit {
    pub codes: Vec<Code>,
    pub words: Words,
}

/// The search below one pair (C, H).
pub struct Search<'a> {
    pub length: Length,
    /// All the elements of H.
    pub group: &'a [Isometry],
    /// The codes of each size. Those of a size that is missing here are found by backtracking.
    pub images: &'a BTreeMap<usize, Images>,
}

impl Search<'_> {
    /// The words in none of `codes`.
    pub fn outside(&self, codes: &[Code]) -> Words {
        codes.iter().fold(Words::below(self.length.word_count()), |free, code| {
            free & !code.bits(self.length)
        })
    }

    /// The orbits of at most `most` disjoint codes of a size, within `free`.
    pub fn find_orbits(&self, free: Words, most: usize, size: usize) -> Vec<Orbit> {
        let mut orbits = BTreeSet::new();
        let mut consider = |code: Code| {
            let moves_off =
                |h: &Isometry| code.words().iter().all(|&word| !code.contains(h.apply(word)));
            if self.group.iter().all(|h| code.is_fixed_by(h) || moves_off(h)) {
                orbits.insert(self.group.iter().map(|h| code.image(h)).collect::<BTreeSet<Code>>());
            }
        };
        let free_words: Vec<Word> = free.iter().map(|index| self.length.even_word(index)).collect();
        match self.images.get(&size) {
            Some(images) => images.for_each_within(&free_words, consider),
            None => codes_within(&free_words, size).into_iter().for_each(&mut consider),
        }
        let orbit = |codes: BTreeSet<Code>| Orbit {
            words: codes.iter().fold(Words::EMPTY, |words, code| words | code.bits(self.length)),
            codes: codes.into_iter().collect(),
        };
        orbits.into_iter().filter(|codes| codes.len() <= most).map(orbit).collect()
    }

    /// The number of partitions into `placed` and codes of the ascending `sizes` that H preserves.
    pub fn count(&self, placed: &[Code], sizes: &[usize]) -> u64 {
        let free = self.outside(placed);
        let of_size =
            |equal: &[usize]| (equal.len(), self.find_orbits(free, equal.len(), equal[0]));
        count_from(free, &sizes.chunk_by(|a, b| a == b).map(of_size).collect::<Vec<_>>())
    }
}

/// Packs each size in turn, and covers the rest exactly with the last.
fn count_from(free: Words, sizes: &[(usize, Vec<Orbit>)]) -> u64 {
    let ((codes, orbits), larger) = sizes.split_first().expect("there is a size");
    let orbits: Vec<&Orbit> = orbits.iter().filter(|orbit| !orbit.words.meets(&!free)).collect();
    if larger.is_empty() {
        return exact(free, &orbits.iter().map(|orbit| orbit.words).collect::<Vec<_>>());
    }
    let mut count = 0;
    pack(free, &orbits, *codes, &mut |rest| count += count_from(rest, larger));
    count
}

/// Visits what each set of disjoint orbits with `codes` codes in all leaves of `free`.
fn pack(free: Words, orbits: &[&Orbit], codes: usize, visit: &mut dyn FnMut(Words)) {
    if codes == 0 {
        return visit(free);
    }
    for (place, orbit) in orbits.iter().enumerate().filter(|(_, orbit)| orbit.codes.len() <= codes)
    {
        let codes = codes - orbit.codes.len();
        let later = orbits[place + 1..].iter().take_while(|_| codes > 0);
        let clear: Vec<&Orbit> =
            later.copied().filter(|other| !other.words.meets(&orbit.words)).collect();
        pack(free & !orbit.words, &clear, codes, visit);
    }
}

/// The number of exact covers of `free`, by branching on the word that the fewest sets hold.
pub fn exact(free: Words, sets: &[Words]) -> u64 {
    let mut holders = [0u32; 512];
    sets.iter().flat_map(Words::iter).for_each(|word| holders[word] += 1);
    let Some(word) = free.iter().min_by_key(|&word| holders[word]) else { return 1 };
    let below = |chosen: &Words| {
        let clear: Vec<Words> = sets.iter().copied().filter(|set| !set.meets(chosen)).collect();
        exact(free & !*chosen, &clear)
    };
    sets.iter().filter(|set| set.contains(word)).map(below).sum()
}
