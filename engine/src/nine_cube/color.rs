//! Coloring the words that the large codes leave, by backtracking on the word with the fewest colors.

use super::space::{NEIGHBORS, Set, neighbors_of};
use crate::Backend;
use std::sync::LazyLock;

/// For each word, itself and the words at distance 2.
static CLASHES: LazyLock<Vec<Set>> = LazyLock::new(|| NEIGHBORS.iter().map(neighbors_of).collect());

/// A color: its words so far, and the words that clash with none of them.
#[derive(Clone, Copy)]
struct Color {
    words: Set,
    open: Set,
}

/// Splits `words` into `colors` codes, some perhaps empty, if that can be done.
pub(super) fn color(words: Set, colors: usize, backend: Backend) -> Option<Vec<Set>> {
    let colors = vec![Color { words: Set::EMPTY, open: !Set::EMPTY }; colors];
    Some(extend(words, colors, backend)?.iter().map(|color| color.words).collect())
}

fn extend(mut left: Set, mut colors: Vec<Color>, backend: Backend) -> Option<Vec<Color>> {
    let next = backend.vectorize(
        #[inline(always)]
        || color_forced_words(&mut left, &mut colors),
    )?;
    let Some(word) = next else { return Some(colors) };
    left.remove(word);
    // Unused colors are interchangeable, and they come last: only the first of them is tried.
    let used = colors.iter().filter(|color| !color.words.is_empty()).count();
    let mut choices = (0..colors.len().min(used + 1)).filter(|&c| colors[c].open.contains(word));
    choices.find_map(|choice| {
        let mut colors = colors.clone();
        colors[choice].give(word);
        extend(left, colors, backend)
    })
}

/// Colors the words that have one color left, and fails if one has none. Then gives the word to
/// branch on, if any is left: among those with the fewest colors, that with the most clashes.
#[inline(always)]
fn color_forced_words(left: &mut Set, colors: &mut [Color]) -> Option<Option<usize>> {
    loop {
        // `more_than[j]` holds the words with more than `j` colors open.
        let mut more_than = [Set::EMPTY; 4];
        for color in &*colors {
            for j in (1..more_than.len()).rev() {
                more_than[j] |= more_than[j - 1] & color.open;
            }
            more_than[0] |= color.open;
        }
        if left.meets(&!more_than[0]) {
            return None;
        }
        let Some(forced) = (*left & !more_than[1]).first() else {
            let fewest = [*left & !more_than[2], *left & !more_than[3], *left];
            let Some(fewest) = fewest.iter().find(|words| !words.is_empty()) else {
                return Some(None);
            };
            let clashes = &**CLASHES;
            return Some(fewest.iter().max_by_key(|&word| (clashes[word] & *left).len()));
        };
        left.remove(forced);
        colors.iter_mut().find(|color| color.open.contains(forced))?.give(forced);
    }
}

impl Color {
    #[inline(always)]
    fn give(&mut self, word: usize) {
        self.words.insert(word);
        self.open &= !CLASHES[word];
    }
}

#[cfg(test)]
mod tests {
    use super::super::space::{LENGTH, WORDS, code_of};
    use super::*;
    use qcolor_reference::nine_cube::is_colorable;

    #[test]
    fn colors_exactly_the_sets_that_a_plain_search_colors() {
        let mut random = fastrand::Rng::with_seed(9);
        let mut answers = [0; 2];
        for _ in 0..3000 {
            let colors = random.usize(0..=4);
            // Words of a small subcube clash often, so that both answers come up.
            let range = WORDS >> random.usize(2..=4);
            let words: Set =
                (0..random.usize(0..=6 * colors + 1)).map(|_| random.usize(..range)).collect();
            let found = color(words, colors, Backend::detect());
            assert_eq!(found, color(words, colors, Backend::PORTABLE));
            assert_eq!(found.is_some(), is_colorable(code_of(&words).words(), colors));
            answers[usize::from(found.is_some())] += 1;
            if let Some(codes) = found {
                assert!(codes.iter().all(|code| code_of(code).check(LENGTH).is_ok()));
                assert_eq!(codes.iter().fold(Set::EMPTY, |all, code| all | *code), words);
                assert_eq!(codes.iter().map(Set::len).sum::<usize>(), words.len());
            }
        }
        assert!(answers.iter().all(|&count| count > 500), "{answers:?}");
    }
}
