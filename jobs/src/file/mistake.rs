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
        let line = line.chars().filter(|c| !c.is_control()).take(MAX_SHOWN_CHARACTERS).collect();
        JobError::Mistake { number: lines_before + 1, line, message: self.message }
    }
}
