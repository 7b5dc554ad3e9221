//! Even words, given by their indices. The sum of two words has the sum of their indices as its index.

use qcolor_common::bits::Bits;
use qcolor_common::isometry::Isometry;
use qcolor_common::word::Length;

/// A set of even words or of translations, by index, at any length.
pub(crate) type WordSet = Bits<8>;

pub(crate) const MAX_WORDS: usize = Length::TEN.word_count();

/// Where an isometry takes each even word, by index.
pub(crate) fn index_map(length: Length, isometry: &Isometry) -> Vec<u16> {
    length.even_words().map(|word| length.index(isometry.apply(word)) as u16).collect()
}

/// The image of a set under an [`index_map`].
pub(crate) fn image(set: &WordSet, map: &[u16]) -> WordSet {
    set.iter().map(|index| usize::from(map[index])).collect()
}

pub(crate) fn translate(words: &[u16], by: u16) -> WordSet {
    words.iter().map(|&word| usize::from(word ^ by)).collect()
}
