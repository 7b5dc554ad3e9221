//! The paper's notation for isometries, and GAP's for permutations.

use crate::isometry::Isometry;
use crate::word::{Length, Word, is_even};

/// Why text is not an element of G_n in the paper's notation.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum NotationError {
    #[error("it is neither cycles alone, nor cycles, a comma and a word")]
    MissingComma,
    #[error("a `(` is missing")]
    MissingParenthesis,
    #[error("`{0}` is not a binary word of length {1}")]
    NotAWord(String, Length),
    #[error("its word has odd weight, so it maps even words to odd ones")]
    OddWord,
    #[error("`{0}` is not a cycle in parentheses")]
    NotACycle(String),
    #[error("`{0}` is not a coordinate from 1 to {1}")]
    NotACoordinate(String, Length),
    #[error("coordinate {0} occurs twice")]
    RepeatedCoordinate(u8),
}

impl Isometry {
    /// The paper's notation, such as `((23)(47)(68),100100101)`. From length 10 on, cycles need
    /// spaces.
    pub fn notation(&self, length: Length) -> String {
        let gap = if length > Length::NINE { " " } else { "" };
        let cycle_text = |cycle: &Vec<usize>| {
            format!("({})", cycle.iter().map(usize::to_string).collect::<Vec<_>>().join(gap))
        };
        let cycles: String = self.cycles().iter().map(cycle_text).collect();
        let cycles = if cycles.is_empty() { "()" } else { &cycles };
        format!("({cycles},{})", length.format_word(self.shift()))
    }

    /// Reads the paper's notation. The outer parentheses are optional, and the coordinates of a
    /// cycle may be separated by spaces or commas. Cycles without a word, as in GAP's
    /// `(1,2,3)(4,5,6)`, are a permutation alone.
    pub fn parse(text: &str, length: Length) -> Result<Self, NotationError> {
        let text = text.trim();
        // A comma that follows a coordinate is within a cycle.
        let ends_cycles = |cycles: &str| !cycles.trim_end().ends_with(|c: char| c.is_ascii_digit());
        let (cycles, shift) = match text.rsplit_once(',') {
            Some((cycles, word)) if ends_cycles(cycles) => parse_word(cycles, word, length)?,
            _ if text.ends_with(')') && !text.starts_with("((") => (text, 0),
            _ => return Err(NotationError::MissingComma),
        };
        let mut targets: Vec<u8> = (0..length.into()).collect();
        let mut moved: Word = 0;
        for cycle in cycles.trim().split_inclusive(')') {
            let cycle = parse_cycle(cycle.trim(), length)?;
            for (place, &coordinate) in cycle.iter().enumerate() {
                if moved >> coordinate & 1 == 1 {
                    return Err(NotationError::RepeatedCoordinate(coordinate + 1));
                }
                moved |= 1 << coordinate;
                targets[usize::from(coordinate)] = cycle[(place + 1) % cycle.len()];
            }
        }
        Ok(Self::new(&targets, shift))
    }
}

/// Reads the word of a pair, and takes the outer parenthesis off its cycles.
fn parse_word<'a>(
    cycles: &'a str,
    word: &str,
    length: Length,
) -> Result<(&'a str, Word), NotationError> {
    let (cycles, word) = match word.strip_suffix(')') {
        Some(word) => (cycles.strip_prefix('(').ok_or(NotationError::MissingParenthesis)?, word),
        None => (cycles, word),
    };
    match length.parse_word(word.trim()) {
        Some(word) if is_even(word) => Ok((cycles, word)),
        Some(_) => Err(NotationError::OddWord),
        None => Err(NotationError::NotAWord(word.trim().into(), length)),
    }
}

/// Reads `(1857)` or `(1 8 10)` into coordinates from 0.
fn parse_cycle(text: &str, length: Length) -> Result<Vec<u8>, NotationError> {
    let inner = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    let inner = inner.ok_or_else(|| NotationError::NotACycle(text.into()))?.trim();
    let names: Vec<&str> = if inner.contains([' ', ',']) {
        inner.split([' ', ',']).filter(|name| !name.is_empty()).collect()
    } else {
        inner.split_inclusive(|_| true).collect()
    };
    let coordinate = |name: &str| match name.parse::<u8>() {
        Ok(number) if (1..=length.get()).contains(&number.into()) => Ok(number - 1),
        _ => Err(NotationError::NotACoordinate(name.into(), length)),
    };
    names.into_iter().map(coordinate).collect()
}
