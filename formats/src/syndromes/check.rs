//! Whether a coloring by syndromes is proper. This judges the searches, so it shares no code with
//! them.
//!
//! Two words are adjacent if their sum, the *error*, has a weight from 1 to p. Their syndromes then
//! differ by the syndrome of the error. So the coloring is proper just if every syndrome has a
//! color, no such error has the syndrome 0, and none joins two syndromes of one color.

use super::{SyndromeColoring, SyndromeError};
use crate::check::Fault;
use crate::error::Result;

/// The most pairs of syndromes that a check compares. That takes a few seconds. Every coloring of a
/// square is within it.
pub(super) const MAX_STEPS: usize = 1 << 30;

/// Marks a syndrome that no word has. No word has 64 ones.
const NO_WORD: u64 = u64::MAX;

impl SyndromeColoring {
    /// A sentence on a word that has no color, or else on two that clash, or `None` if the coloring
    /// is proper. Fails if the check would take too long.
    pub fn fault(&self) -> Result<Option<String>> {
        let words = LightestWords::of(self);
        match words.by_weight.iter().find(|&&syndrome| self.color(syndrome).is_none()) {
            Some(&bare) => {
                Ok(Some(Fault::Missing(self.spell(words.of_syndrome(bare))).to_string()))
            }
            None => self.find_clash(&words),
        }
    }

    /// A sentence on two adjacent words of one color, even if other words have no color. Fails if
    /// the check would take too long.
    pub fn clash(&self) -> Result<Option<String>> {
        self.find_clash(&LightestWords::of(self))
    }

    fn find_clash(&self, words: &LightestWords) -> Result<Option<String>> {
        let mut colored: Vec<u32> = words.by_weight.clone();
        colored.retain(|&syndrome| self.color(syndrome).is_some());
        if let Some((&syndrome, error)) = colored.first().zip(words.unnoticed_error) {
            return Ok(Some(self.explain_clash(words, syndrome, error)));
        }
        colored.sort_by_key(|&syndrome| self.color(syndrome));
        let codes = || colored.chunk_by(|&a, &b| self.color(a) == self.color(b));

        let mut close = CloseSyndromes::new(words, self.power);
        let steps = codes().map(|code| close.steps(code.len()).0).sum();
        if steps > MAX_STEPS {
            return Err(SyndromeError::TooSlowToCheck(steps).into());
        }
        let pair = codes().find_map(|code| close.find(code));
        Ok(pair.map(|(a, b)| self.explain_clash(words, a, words.of_syndrome(a ^ b))))
    }

    fn explain_clash(&self, words: &LightestWords, syndrome: u32, error: u64) -> String {
        let word = words.of_syndrome(syndrome);
        let [a, b] = [word.min(word ^ error), word.max(word ^ error)].map(|word| self.spell(word));
        let color = self.color(syndrome).expect("only syndromes with a color are compared");
        format!("{} (distance {}, color `{color}`)", Fault::Clash(a, b), error.count_ones())
    }

    fn spell(&self, word: u64) -> String {
        format!("{word:0length$b}", length = self.dimension())
    }
}

/// A word of least weight for each syndrome, from a breadth-first search.
struct LightestWords {
    words: Vec<u64>,
    /// The syndromes that words have, by the weights of their lightest words.
    by_weight: Vec<u32>,
    /// An error of weight 1 to p with the syndrome 0, if there is one.
    unnoticed_error: Option<u64>,
}

impl LightestWords {
    /// The search meets every word that is one bit heavier than a word that it keeps. If the
    /// lightest error with the syndrome 0 has the weight d, it keeps all words lighter than d/2. So
    /// it meets both halves of that error, and one of them differs from the word kept for their
    /// syndrome, in at most d places.
    fn of(coloring: &SyndromeColoring) -> Self {
        let mut words = vec![NO_WORD; coloring.colors.len()];
        let (mut by_weight, mut unnoticed_error) = (vec![0u32], None);
        words[0] = 0;
        let mut next = 0;
        while let Some(&syndrome) = by_weight.get(next) {
            let lighter = words[syndrome as usize];
            if by_weight.len() == words.len() && 2 * lighter.count_ones() as usize >= coloring.power
            {
                break;
            }
            for (bit, column) in coloring.columns.iter().rev().enumerate() {
                let (word, kept) = (lighter ^ 1 << bit, &mut words[(syndrome ^ column) as usize]);
                if *kept == NO_WORD {
                    *kept = word;
                    by_weight.push(syndrome ^ column);
                } else if *kept != word && (*kept ^ word).count_ones() as usize <= coloring.power {
                    unnoticed_error.get_or_insert(*kept ^ word);
                }
            }
            next += 1;
        }
        Self { words, by_weight, unnoticed_error }
    }

    fn of_syndrome(&self, syndrome: u32) -> u64 {
        self.words[syndrome as usize]
    }

    fn weight(&self, syndrome: u32) -> usize {
        self.of_syndrome(syndrome).count_ones() as usize
    }

    /// The syndromes of the words of at most some weight.
    fn ball(&self, radius: usize) -> &[u32] {
        &self.by_weight[..self.by_weight.partition_point(|&s| self.weight(s) <= radius)]
    }
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Method {
    Pairs,
    Balls,
}

/// Looks for two syndromes of one color that differ by an error of weight p or less.
struct CloseSyndromes<'a> {
    words: &'a LightestWords,
    power: usize,
    /// The balls of the radii ⌊p/2⌋ and ⌈p/2⌉.
    inner: &'a [u32],
    outer: &'a [u32],
    /// For each syndrome, 1 + the number of the last one whose inner ball held it. They are numbered
    /// through all colors, so the table need not be cleared between those.
    owners: Vec<u32>,
    numbered: u32,
}

impl<'a> CloseSyndromes<'a> {
    fn new(words: &'a LightestWords, power: usize) -> Self {
        let (inner, outer) = (words.ball(power / 2), words.ball(power.div_ceil(2)));
        Self { words, power, inner, outer, owners: vec![0; words.words.len()], numbered: 0 }
    }

    /// The most steps that the quicker method takes on a color with this many syndromes. Both
    /// methods stop at the first clash, and there is one as soon as the inner balls must overlap.
    fn steps(&self, size: usize) -> (usize, Method) {
        let size = size.min(self.words.by_weight.len() / self.inner.len() + 1);
        let by_balls = size * (self.inner.len() + self.outer.len());
        (size * size / 2, Method::Pairs).min((by_balls, Method::Balls))
    }

    fn find(&mut self, code: &[u32]) -> Option<(u32, u32)> {
        match self.steps(code.len()).1 {
            Method::Pairs => self.by_pairs(code),
            Method::Balls => self.by_balls(code),
        }
    }

    fn by_pairs(&self, code: &[u32]) -> Option<(u32, u32)> {
        code.iter().enumerate().find_map(|(place, &later)| {
            let is_close = |&&earlier: &&u32| self.words.weight(earlier ^ later) <= self.power;
            Some((*code[..place].iter().find(is_close)?, later))
        })
    }

    /// An error of weight p or less is the sum of one from the inner ball and one from the outer.
    fn by_balls(&mut self, code: &[u32]) -> Option<(u32, u32)> {
        let before = self.numbered;
        for &later in code {
            let mut owners = self.outer.iter().map(|step| self.owners[(later ^ step) as usize]);
            if let Some(owner) = owners.find(|&owner| owner > before) {
                return Some((code[(owner - before - 1) as usize], later));
            }
            self.numbered += 1;
            self.inner.iter().for_each(|step| self.owners[(later ^ step) as usize] = self.numbered);
        }
        None
    }
}
