//! Colors a set of words, with codes of the words' own choosing or from given lists.

use crate::Backend;
use crate::orbits::WordSet;
use crate::walk::Walk;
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

/// What to do with the colorings that a [`Colorer`] builds.
pub(crate) trait Goal {
    /// Whether colors with no words yet are alike, so that only the first of them need be tried.
    const COLORS_ARE_ALIKE: bool;

    /// Whether a color may take one more word.
    fn has_room(&self, colors: &[Color], color: usize) -> bool;

    fn found(&mut self, colors: &[Color], walk: &mut Walk);
}

pub(crate) struct Colorer<'a, G> {
    pub adjacency: &'a [WordSet],
    pub backend: Backend,
    pub colors: &'a mut [Color],
    pub goal: G,
}

impl<G: Goal> Colorer<'_, G> {
    /// Visits every coloring of `uncolored`, always taking a word that has few colors left.
    pub fn color(&mut self, mut uncolored: WordSet, walk: &mut Walk) {
        self.backend.vectorize(
            #[inline(always)]
            || {
                let Some(word) = self.most_constrained(uncolored) else {
                    return self.goal.found(self.colors, walk);
                };
                walk.spend(40);
                uncolored.remove(word);
                let mut options = WordSet::EMPTY;
                for (number, color) in self.colors.iter().enumerate() {
                    if color.open.contains(word) && self.goal.has_room(self.colors, number) {
                        options.insert(number);
                    }
                    if G::COLORS_ARE_ALIKE && color.words.is_empty() {
                        break;
                    }
                }
                let range = walk.open(options.len());
                for number in options.iter().take(range.end).skip(range.start) {
                    let before = self.colors[number];
                    self.colors[number].words.insert(word);
                    self.colors[number].open &= !self.adjacency[word];
                    self.color(uncolored, walk);
                    self.colors[number] = before;
                    if !walk.advance() {
                        break;
                    }
                }
                walk.close();
            },
        )
    }

    /// A word with the fewest open colors, where more than three count as four.
    #[inline(always)]
    fn most_constrained(&self, uncolored: WordSet) -> Option<usize> {
        let mut more_than = [WordSet::EMPTY; 4];
        for color in self.colors.iter() {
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
}
