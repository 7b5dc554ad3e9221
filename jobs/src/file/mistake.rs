//! A mistake at some place in a job file.

use crate::error::JobError;
use std::ops::Range;
use toml::Spanned;

const MAX_SHOWN_CHARACTERS: usize = 120;

/// What is wrong and how to mend it, and where in the file.
#[derive(Clone, Debug)]
pub(crate) struct Mistake {
    span: Range<usize>,
    message: String,
}

/// Places a message at a value of the file.
pub(crate) fn at<T>(value: &Spanned<T>, message: impl ToString) -> Mistake {
    Mistake { span: value.span(), message: message.to_string() }
}

impl From<toml::de::Error> for Mistake {
    fn from(error: toml::de::Error) -> Self {
        let cause = error.message().trim();
        let message = format!("{cause}; `qcolor jobs paper` prints a job file to compare with");
        Self { span: error.span().unwrap_or(0..0), message }
    }
}

impl Mistake {
    pub fn adding(self, sentence: &str) -> Self {
        Self { message: format!("{}. {sentence}", self.message), ..self }
    }

    /// The mistake with its line of `text`.
    pub fn quoting(self, text: &str) -> JobError {
        let before = &text.as_bytes()[..self.span.start.min(text.len())];
        let lines_before = before.iter().filter(|&&byte| byte == b'\n').count();
        let line = text.lines().nth(lines_before).unwrap_or_default();
        let value = text.get(self.span.clone()).unwrap_or_default();
        let message = odd_space(line).or_else(|| quoted_number(value, &self.message));
        let line = line.chars().filter(|c| !c.is_control()).take(MAX_SHOWN_CHARACTERS).collect();
        JobError::Mistake {
            number: lines_before + 1,
            line,
            message: message.unwrap_or(self.message),
        }
    }
}

/// Text from a web page or a PDF has characters that look like a space, so the quoted line would
/// not show what is wrong with it.
fn odd_space(line: &str) -> Option<String> {
    let is_odd =
        |c: char| !c.is_ascii() && c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}');
    let (space, column) =
        line.chars().take_while(|&c| c != '#').zip(1..).find(|&(c, _)| is_odd(c))?;
    let name = if matches!(space, '\u{a0}' | '\u{202f}') { "a no-break" } else { "an unusual" };
    let code = u32::from(space);
    Some(format!("column {column} holds {name} space (U+{code:04X}): type a plain space instead"))
}

/// The remedy for a number in quotes, where the message shows that no string was wanted.
fn quoted_number(value: &str, message: &str) -> Option<String> {
    let number = value.strip_prefix(['"', '\''])?.strip_suffix(['"', '\''])?.trim();
    let signs = ["invalid type: string", "as a number", "the number of"];
    let wants_number = signs.iter().any(|sign| message.contains(sign));
    (wants_number && number.parse::<f64>().is_ok())
        .then(|| format!("{value} is in quotes, which make it text: write {number} without them"))
}
