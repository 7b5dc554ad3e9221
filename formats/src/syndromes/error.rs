//! The reasons to refuse a coloring by syndromes, each with its remedy.

use super::SyndromeColoring;
use super::check::MAX_STEPS;
use crate::coloring::Coloring;
use crate::error::{Cause, Error, Quote};

#[derive(Debug, thiserror::Error)]
pub(crate) enum SyndromeError {
    #[error(
        "there are {0} columns: give one for each coordinate, from 1 to {max} of them",
        max = SyndromeColoring::MAX_DIMENSION
    )]
    ColumnCount(usize),
    #[error(
        "there are over {max} columns, which is the limit on n. Is the word `colors` missing?",
        max = SyndromeColoring::MAX_DIMENSION
    )]
    TooManyColumns,
    #[error(
        "the table of colors is past the limit of 2^{} entries: use fewer bits of syndrome",
        SyndromeColoring::MAX_BITS
    )]
    TableTooLarge,
    #[error(
        "the table has {0} colors, but one for each syndrome makes a power of two: \
         look for an entry that is missing or extra"
    )]
    TableLength(usize),
    #[error(
        "the column {column} is too large for a table of {entries} colors: \
         correct it, or see whether the table is cut short"
    )]
    ColumnTooLarge { column: u32, entries: usize },
    #[error("{0} is not a whole number below 2^32: correct it, or start a comment with `#`")]
    NotANumber(Quote),
    #[error(
        "{0} is out of place: a coloring by syndromes has `columns` and its numbers, and then \
         `colors` and its numbers. Start a comment with `#`"
    )]
    OutOfPlace(Quote),
    #[error("{0} stands below the last coloring, but is not its power: move it above `columns`")]
    LatePower(Quote),
    #[error("a coloring by syndromes needs `columns` and then `colors`: is the file cut short?")]
    Incomplete,
    #[error("the tables have over {0} entries in all: split the file")]
    TooManyEntries(usize),
    #[error("this is not the JSON that `qcolor find` writes: {0}")]
    OtherJson(serde_json::Error),
    #[error("its `columns` or `syndrome_colors` are null, so it holds no coloring")]
    NothingInJson,
    #[error(
        "this coloring by syndromes has n = {0}, and words are listed for n up to {max}: \
         only `qcolor verify` and `qcolor double` take a longer one",
        max = Coloring::MAX_DIMENSION
    )]
    TooLongToList(usize),
    #[error(
        "checking this coloring would take {0} steps, past the limit of 2^{limit}: \
         use fewer bits of syndrome, or fewer columns",
        limit = MAX_STEPS.ilog2()
    )]
    TooSlowToCheck(usize),
}

impl From<SyndromeError> for Error {
    fn from(error: SyndromeError) -> Self {
        Cause::Syndromes(error).into()
    }
}
