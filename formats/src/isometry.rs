//! Isometries as users see them.

use crate::coloring::even_word;
use qcolor_common::isometry;
use qcolor_common::word::Word;
use std::fmt;

/// An automorphism of Q_n^p. For an even power, such as 2, it is an isometry of the even words of
/// length n + 1. For an odd power it is one of the words of length n.
///
/// It displays as a pair such as `((23)(47)(68),100100101)`: move each coordinate i to π(i), then
/// add the word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Isometry {
    /// Without a parity bit, it leaves the coordinates past `dimension` in place.
    pub(crate) map: isometry::Isometry,
    pub(crate) dimension: usize,
    pub(crate) has_parity_bit: bool,
}

impl Isometry {
    /// The image of a vertex. Bits past the n lowest are ignored.
    pub fn apply(&self, vertex: u32) -> u32 {
        let word = word_of(vertex % (1 << self.dimension), self.dimension);
        vertex_of(self.map.apply(word), self.dimension)
    }
}

impl fmt::Display for Isometry {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let length = self.dimension + usize::from(self.has_parity_bit);
        let gap = if length > 9 { " " } else { "" };
        let cycle_text =
            |cycle: &Vec<usize>| Vec::from_iter(cycle.iter().map(usize::to_string)).join(gap);
        let cycles: Vec<String> = self.map.cycles().iter().map(cycle_text).collect();
        write!(
            out,
            "(({}),{:0length$b})",
            cycles.join(")("),
            mirrored(self.map.shift().into(), length)
        )
    }
}

/// As the text that it displays.
impl serde::Serialize for Isometry {
    fn serialize<S: serde::Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.collect_str(self)
    }
}

/// Files put coordinate 1 in the highest bit, and the mathematics puts it in the lowest.
pub(crate) fn mirrored(word: u32, length: usize) -> u32 {
    word.reverse_bits() >> (32 - length)
}

/// The even word of a vertex of Q_n, as the mathematics has it.
pub(crate) fn word_of(vertex: u32, dimension: usize) -> Word {
    mirrored(even_word(vertex), dimension + 1) as Word
}

/// The vertex of Q_n that the first n coordinates of a word make.
pub(crate) fn vertex_of(word: Word, dimension: usize) -> u32 {
    mirrored(word.into(), dimension)
}
