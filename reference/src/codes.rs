//! Two plain ways to list labeled codes.

use qcolor_common::code::Code;
use qcolor_common::isometry::Isometry;
use qcolor_common::word::{Length, Word, distance};
use std::collections::BTreeSet;

/// The codes gC′ of the paper's FindOrbits, for all g in G_n and all given C′.
pub struct Images {
    length: Length,
    /// The permuted codes, less those that are translates of others.
    permuted: BTreeSet<Code>,
}

impl Images {
    pub fn of(length: Length, representatives: &[Code]) -> Self {
        let mut permuted = BTreeSet::new();
        for_each_permutation(&mut (0..length.get() as u8).collect::<Vec<_>>(), 0, &mut |targets| {
            for code in representatives.iter().map(|code| code.image(&Isometry::new(targets, 0))) {
                let through = |&origin: &Word| {
                    code.words().iter().map(|word| word ^ origin).collect::<Code>()
                };
                // A word with the least sum of sums with the others serves as the origin.
                let spread = |origin: &Word| {
                    code.words().iter().map(|word| u32::from(word ^ origin).pow(2)).sum::<u32>()
                };
                let least = code.words().iter().map(spread).min();
                permuted.extend(
                    code.words()
                        .iter()
                        .filter(|origin| Some(spread(origin)) == least)
                        .map(through)
                        .min(),
                );
            }
        });
        Self { length, permuted }
    }

    /// Visits those within `free`, some more than once.
    pub fn for_each_within(&self, free: &[Word], mut visit: impl FnMut(Code)) {
        let mut is_free = vec![false; 1 << self.length.get()];
        free.iter().for_each(|&word| is_free[usize::from(word)] = true);
        for code in &self.permuted {
            // Each code holds 0, so its translation is one of its words.
            for &shift in free {
                if code.words().iter().all(|word| is_free[usize::from(word ^ shift)]) {
                    visit(code.words().iter().map(|word| word ^ shift).collect());
                }
            }
        }
    }
}

pub fn for_each_permutation(targets: &mut [u8], settled: usize, visit: &mut impl FnMut(&[u8])) {
    if settled == targets.len() {
        return visit(targets);
    }
    for other in settled..targets.len() {
        targets.swap(settled, other);
        for_each_permutation(targets, settled + 1, visit);
        targets.swap(settled, other);
    }
}

/// Every element of G_n.
pub fn whole_group(length: Length) -> Vec<Isometry> {
    let mut group = Vec::new();
    for_each_permutation(&mut (0..length.get() as u8).collect::<Vec<_>>(), 0, &mut |targets| {
        group.extend(length.even_words().map(|shift| Isometry::new(targets, shift)));
    });
    group
}

/// Every code of a size within some words of one parity, by backtracking.
pub fn codes_within(words: &[Word], size: usize) -> Vec<Code> {
    fn grow(code: &mut Vec<Word>, open: &[Word], size: usize, codes: &mut Vec<Code>) {
        if code.len() == size {
            return codes.push(code.clone().into());
        }
        // The first few groups of mutually adjacent words cannot supply all the missing words.
        let mut groups: Vec<Vec<Word>> = Vec::new();
        for &word in open {
            match groups
                .iter_mut()
                .find(|group| group.iter().all(|&other| distance(word, other) == 2))
            {
                Some(group) => group.push(word),
                None => groups.push(vec![word]),
            }
        }
        let mut open = open.to_vec();
        for &word in groups.iter().skip(size - code.len() - 1).rev().flatten() {
            open.retain(|&other| other != word);
            let far: Vec<Word> =
                open.iter().copied().filter(|&other| distance(word, other) >= 4).collect();
            code.push(word);
            grow(code, &far, size, codes);
            code.pop();
        }
    }
    let mut codes = Vec::new();
    grow(&mut Vec::new(), words, size, &mut codes);
    codes
}
