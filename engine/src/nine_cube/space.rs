//! Sets of words of length 10, and their holes.

use qcolor_common::bits::Bits;
use qcolor_common::code::Code;
use qcolor_common::isometry::Isometry;
use qcolor_common::word::Length;
use qcolor_common::work::nine_cube::FULL_SIZE;
use std::sync::LazyLock;

pub(super) const LENGTH: Length = Length::TEN;
pub(super) const WORDS: usize = LENGTH.word_count();

/// A set of even words, or of odd words, by index. Adding two words adds their indices.
pub(super) type Set = Bits<8>;

/// The indices of the words of a Best code.
pub(super) type Words = [u16; FULL_SIZE];

/// For each index, the neighbors of the even word. They are also those of the odd word.
pub(super) static NEIGHBORS: LazyLock<Vec<Set>> = LazyLock::new(|| {
    let neighbors = |word| LENGTH.neighbors(word).map(|near| LENGTH.index(near)).collect();
    LENGTH.even_words().map(neighbors).collect()
});

pub(super) fn code_of(set: &Set) -> Code {
    Code::from_bits(LENGTH, set)
}

pub(super) fn words_of(set: &Set) -> Words {
    let mut words = [0; FULL_SIZE];
    for (slot, index) in words.iter_mut().zip(set.iter()) {
        *slot = index as u16;
    }
    words
}

pub(super) fn translate(words: &Words, by: u16) -> Set {
    words.iter().map(|&word| usize::from(word ^ by)).collect()
}

/// The words of the other parity that are next to a member.
#[inline(always)]
pub(super) fn neighbors_of(set: &Set) -> Set {
    let neighbors = &**NEIGHBORS;
    set.iter().fold(Set::EMPTY, |all, index| all | neighbors[index])
}

/// The odd words whose cliques a code misses.
#[inline(always)]
pub(super) fn holes_of(code: &Set) -> Set {
    !neighbors_of(code)
}

/// An isometry as a table of indices.
pub(super) struct Map([u16; WORDS]);

impl Map {
    pub fn new(isometry: &Isometry) -> Self {
        let image = |index| LENGTH.index(isometry.apply(LENGTH.even_word(index))) as u16;
        Self(std::array::from_fn(image))
    }

    pub fn apply(&self, set: &Set) -> Set {
        set.iter().map(|index| usize::from(self.0[index])).collect()
    }
}

/// Disjoint codes: the words that they cover, and how often each odd word is a hole.
///
/// The ten words of a clique lie in ten different codes of a coloring, so with k colors each odd
/// word is a hole of exactly k − 10 codes. A Best code has no hole that a part of it lacks, so the
/// limit also holds where a Best code stands in for a code of size 39.
#[derive(Clone, Copy)]
pub(super) struct Packed {
    pub covered: Set,
    /// `spare[j]` holds the odd words that may be a hole of at most `j` more codes.
    spare: [Set; 5],
}

impl Packed {
    /// No codes yet, for 13 or 14 colors. With `None`, holes are not limited.
    pub fn new(colors: Option<usize>) -> Self {
        let limit = colors.map_or(usize::MAX, |colors| colors - LENGTH.get());
        let spare = std::array::from_fn(|j| if j >= limit { !Set::EMPTY } else { Set::EMPTY });
        Self { covered: Set::EMPTY, spare }
    }

    /// With one more code, which has these holes.
    #[inline(always)]
    pub fn with(mut self, code: &Set, holes: &Set) -> Self {
        self.covered |= *code;
        for j in 0..self.spare.len() - 1 {
            self.spare[j] |= self.spare[j + 1] & *holes;
        }
        self
    }

    /// The odd words that no further code may have as a hole.
    #[inline(always)]
    pub fn spent(&self) -> Set {
        self.spare[0]
    }

    /// The odd words that just one further code may have as a hole.
    #[inline(always)]
    pub fn nearly_spent(&self) -> Set {
        self.spare[1] & !self.spare[0]
    }
}
