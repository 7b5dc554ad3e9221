//! What the reader says about a file that it has read all the same.

use crate::error::Quote;

/// A doubt about a reading. It displays as a sentence.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[allow(missing_docs, reason = "each message says it")]
pub enum Warning {
    #[error("{quote} states {stated}, but what was read has {held}")]
    Contradicted { quote: Quote, stated: String, held: String },
    #[error(
        "{0} was passed over, as it is no part of the data and no title above it. \
         If it is a comment, start it with `#`"
    )]
    PassedOver(Quote),
    #[error("{0} was taken for the numbers of the columns, as pandas writes them")]
    ColumnNumbers(Quote),
    #[error("{0} is the label of line {1} too, so both have one color")]
    SharedLabel(Quote, u32),
    #[error(
        "{0} is the label of line {1} too, but there are too few labels for them to be colors, \
         so each code has its own"
    )]
    FewLabels(Quote, u32),
    #[error("{0} was taken for a label, but it is unlike those of the other codes")]
    OddLabel(Quote),
    #[error("{0} has no label, unlike the other codes, and was given a color of its own")]
    NoLabel(Quote),
    #[error("{0} is a label, but none has the number {1}. Is a code or its label lost?")]
    SkippedLabel(Quote, usize),
    #[error("each word has its own color. If it is a table, its colors are lost.")]
    OwnColors,
    #[error(
        "many codes fit together with the next. If lines were wrapped, each was read as a code: \
         join them, or put each code in brackets."
    )]
    Wrapped,
    #[error(
        "{0} begins lines that fit together, so they were read as one code. \
         If each line is a code, give `--format text`"
    )]
    Joined(Quote),
    #[error(
        "the words have no leading zeros, so their length is taken from the largest. \
         If they are longer, write `# length N` above them"
    )]
    GuessedLength,
    #[error(
        "the numbers were taken to count from {}. If they count from {other}, \
         write `# numbered from {other}` above them", .0, other = 1 - .0
    )]
    GuessedFirst(u32),
    #[error(
        "{0} begins rows that were taken for all the words of a code, but they may be a matrix: \
         give `--format generator`, `--format parity-check` or `--format words`"
    )]
    MayBeMatrix(Quote),
    #[error("there are {0} more warnings")]
    More(usize),
}
