//! Sets of words of length 10, and their holes.

use crate::support::error::UnitError;
use crate::support::validate;
use crate::support::words::WordSet;
use qcolor_common::code::Code;
use qcolor_common::word::Length;
use qcolor_common::work::nine_cube::FULL_SIZE;
use std::sync::LazyLock;

pub(super) const LENGTH: Length = Length::TEN;
pub(super) const WORDS: usize = LENGTH.word_count();

/// For each index, the neighbors of the even word. They are also those of the odd word.
static NEIGHBORS: LazyLock<Vec<WordSet>> = LazyLock::new(|| {
    let neighbors = |word| LENGTH.neighbors(word).map(|near| LENGTH.index(near)).collect();
    LENGTH.even_words().map(neighbors).collect()
});

pub(super) fn validate_best(best: &Code) -> Result<(), UnitError> {
    validate::require(best.size() == FULL_SIZE, "the Best code does not have 40 words")?;
    validate::code(LENGTH, best)
}

pub(super) fn code_of(set: &WordSet) -> Code {
    Code::from_bits(LENGTH, set)
}

/// The odd words whose cliques a code misses.
#[inline(always)]
pub(super) fn holes_of(code: &WordSet) -> WordSet {
    let neighbors = &**NEIGHBORS;
    !code.iter().fold(WordSet::EMPTY, |all, index| all | neighbors[index])
}

/// The words that some disjoint codes cover, and how often each odd word is a hole of theirs.
///
/// The ten words of a clique lie in ten different codes of a coloring, so with k colors each odd
/// word is a hole of exactly k − 10 codes. A Best code has no hole that a part of it lacks, so the
/// limit also holds where a Best code stands in for a code of size 39.
#[derive(Clone, Copy)]
pub(super) struct Packed {
    pub covered: WordSet,
    /// `spare[j]` holds the odd words that may be a hole of at most `j` more codes.
    spare: [WordSet; 5],
}

impl Packed {
    /// Makes the empty packing for 13 or 14 colors. With `None`, holes are not limited.
    pub fn new(colors: Option<usize>) -> Self {
        let limit = colors.map_or(usize::MAX, |colors| colors - LENGTH.get());
        let spare =
            std::array::from_fn(|j| if j >= limit { !WordSet::EMPTY } else { WordSet::EMPTY });
        Self { covered: WordSet::EMPTY, spare }
    }

    /// Adds one more code, which has these holes.
    #[inline(always)]
    pub fn with(mut self, code: &WordSet, holes: &WordSet) -> Self {
        self.covered |= *code;
        for j in 0..self.spare.len() - 1 {
            self.spare[j] |= self.spare[j + 1] & *holes;
        }
        self
    }

    /// The odd words that no further code may have as a hole.
    #[inline(always)]
    pub fn spent(&self) -> WordSet {
        self.spare[0]
    }

    /// The odd words that just one further code may have as a hole.
    #[inline(always)]
    pub fn nearly_spent(&self) -> WordSet {
        self.spare[1] & !self.spare[0]
    }
}
