//! What the searches that color words one at a time share.

use crate::orbits::WordSet;

use qcolor_common::word::{Length, distance};
use std::sync::OnceLock;

/// For each even word by index, those at distance 2. It serves the odd words as well: flipping the
/// last coordinate keeps both indices and distances.
pub(crate) fn adjacency(length: Length) -> &'static [WordSet] {
    static TABLES: [OnceLock<Vec<WordSet>>; Length::MAX.get() + 1] = [const { OnceLock::new() }; _];
    let near = |word| length.even_words().filter(move |&other| distance(word, other) == 2);
    let row = |word| near(word).map(|other| length.index(other)).collect();
    TABLES[length.get()].get_or_init(|| length.even_words().map(row).collect())
}

/// A code under construction.
#[derive(Clone, Copy)]
pub(crate) struct Color {
    pub words: WordSet,
    /// The words that it may still take.
    pub open: WordSet,
}

/// A word of `uncolored` that is open to the fewest colors, where more than three count as four.
#[inline(always)]
pub(crate) fn most_constrained(colors: &[Color], uncolored: WordSet) -> Option<usize> {
    let mut more_than = [WordSet::EMPTY; 4];
    for color in colors {
        for count in (1..4).rev() {
            more_than[count] |= more_than[count - 1] & color.open;
        }
        more_than[0] |= color.open;
    }
    for more in more_than {
        if !(uncolored & !more).is_empty() {
            return (uncolored & !more).first();
        }
    }
    uncolored.first()
}
