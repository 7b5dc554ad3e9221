//! Coloring the words that large codes leave, one word at a time.

use super::backend::Backend;
use super::simd::vectorized;
use super::words::WordSet;
use qcolor_common::bits::Bits;
use qcolor_common::word::{Length, distance};
use std::sync::OnceLock;

/// For each even word by index, the words at distance 2. It serves the odd words as well: flipping the
/// last coordinate keeps both indices and distances.
pub(crate) fn adjacency(length: Length) -> &'static [WordSet] {
    static TABLES: [OnceLock<Vec<WordSet>>; Length::TEN.get() + 1] = [const { OnceLock::new() }; _];
    let near = |word| length.even_words().filter(move |&other| distance(word, other) == 2);
    let row = |word| near(word).map(|other| length.index(other)).collect();
    TABLES[length.get()].get_or_init(|| length.even_words().map(row).collect())
}

/// A code under construction.
#[derive(Clone, Copy)]
pub(crate) struct Color<const LIMBS: usize = 8> {
    pub words: Bits<LIMBS>,
    /// The words that it may still take.
    pub open: Bits<LIMBS>,
}

impl Color {
    /// Makes a code that has no words yet, and that may take these.
    #[inline(always)]
    pub fn open_to(open: WordSet) -> Self {
        Self { words: WordSet::EMPTY, open }
    }

    #[inline(always)]
    pub fn take(&mut self, word: usize, adjacency: &[WordSet]) {
        debug_assert!(self.open.contains(word));
        self.words.insert(word);
        self.open &= !adjacency[word];
    }
}

/// For each count below `N`, the words that are open to more colors than that.
#[inline(always)]
pub(crate) fn open_to_more_than<const N: usize, const L: usize>(of: &[Color<L>]) -> [Bits<L>; N] {
    let mut more_than = [Bits::EMPTY; N];
    for color in of {
        for count in (1..N).rev() {
            more_than[count] |= more_than[count - 1] & color.open;
        }
        more_than[0] |= color.open;
    }
    more_than
}

/// The words of `uncolored` that are open to the fewest colors, where more than three count as four.
#[inline(always)]
pub(crate) fn most_constrained<const L: usize>(colors: &[Color<L>], uncolored: Bits<L>) -> Bits<L> {
    for more in open_to_more_than::<4, L>(colors) {
        if !(uncolored & !more).is_empty() {
            return uncolored & !more;
        }
    }
    uncolored
}

/// Picks the word of `uncolored` to color next: one with few options and many uncolored neighbors.
#[inline(always)]
pub(crate) fn next_word(
    colors: &[Color],
    uncolored: WordSet,
    adjacency: &[WordSet],
) -> Option<usize> {
    most_constrained(colors, uncolored).iter().max_by_key(|&w| (adjacency[w] & uncolored).len())
}

/// Splits `words` into `count` codes, of which some may be empty. Returns `None` if that is impossible.
pub(crate) fn find_coloring(
    length: Length,
    words: WordSet,
    count: usize,
    backend: Backend,
) -> Option<Vec<WordSet>> {
    let mut colors = vec![Color::open_to(words); count];
    let is_colored = complete(&mut colors, words, adjacency(length), backend);
    is_colored.then(|| colors.iter().map(|color| color.words).collect())
}

/// Gives each word of `uncolored` a color. If it cannot, it leaves the colors as they were.
fn complete(
    colors: &mut [Color],
    mut uncolored: WordSet,
    adjacency: &[WordSet],
    backend: Backend,
) -> bool {
    vectorized!(backend, || {
        let Some(word) = next_word(colors, uncolored, adjacency) else { return true };
        uncolored.remove(word);
        for choice in 0..colors.len() {
            let before = colors[choice];
            if before.open.contains(word) {
                colors[choice].take(word, adjacency);
                if complete(colors, uncolored, adjacency, backend) {
                    return true;
                }
                colors[choice] = before;
            }
            // Unused colors are interchangeable, and they come last: the first stands for all.
            if before.words.is_empty() {
                break;
            }
        }
        false
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use qcolor_common::code::Code;
    use qcolor_reference::nine_cube::is_colorable;

    #[test]
    fn colors_exactly_the_sets_that_a_plain_search_colors() {
        let length = Length::TEN;
        let code_of = |set: &WordSet| Code::from_bits(length, set);
        let mut random = fastrand::Rng::with_seed(9);
        let mut answers = [0; 2];
        for _ in 0..3000 {
            let colors = random.usize(0..=4);
            // Words of a small subcube clash often, so that both answers come up.
            let range = length.word_count() >> random.usize(2..=4);
            let words: WordSet =
                (0..random.usize(0..=6 * colors + 1)).map(|_| random.usize(..range)).collect();
            let found = find_coloring(length, words, colors, Backend::detect());
            assert_eq!(found, find_coloring(length, words, colors, Backend::PORTABLE));
            assert_eq!(found.is_some(), is_colorable(code_of(&words).words(), colors));
            answers[usize::from(found.is_some())] += 1;
            if let Some(codes) = found {
                assert!(codes.iter().all(|code| code_of(code).check(length).is_ok()));
                assert_eq!(codes.iter().fold(WordSet::EMPTY, |all, code| all | *code), words);
                assert_eq!(codes.iter().map(WordSet::len).sum::<usize>(), words.len());
            }
        }
        assert!(answers.iter().all(|&count| count > 500), "{answers:?}");
    }
}
