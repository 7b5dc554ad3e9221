//! The form of a file: what a caller may prescribe, and what the reader found.

use serde::Serialize;
use std::fmt;

/// One fact about the form of an input: its layout, the base of its words, or their length.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Format {
    /// Layout: one code a line.
    Text,
    /// Layout: the JSON that `qcolor export` writes.
    Json,
    /// Layout: codes in brackets, as in LaTeX, GAP or Python, with or without generators.
    Sets,
    /// Layout: a word and its color in each row.
    Table,
    /// Layout: one color for each vertex, in order.
    Colors,
    /// Layout: DIMACS, with an `n VERTEX COLOR` or `l VERTEX COLOR` line for each vertex.
    Dimacs,
    /// Layout: the graph6 that `qcolor export` writes.
    Graph6,
    /// Base: words are binary, and may have lost leading zeros.
    Binary,
    /// Base: words are decimal numbers.
    Decimal,
    /// Length: words have length n.
    Words,
    /// Length: words are even, of length n + 1.
    Even,
    /// Base: words are hexadecimal numbers.
    Hex,
    /// Layout: a column for each coordinate, and a color for each syndrome.
    Syndromes,
    /// Layout, for single codes: the rows of a generator matrix.
    Generator,
    /// Layout, for single codes: the rows of a parity-check matrix.
    ParityCheck,
}

impl Format {
    pub(crate) fn is_matrix(self) -> bool {
        matches!(self, Self::Generator | Self::ParityCheck)
    }
}

/// Its name as a value of `--format`.
impl fmt::Display for Format {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&format!("{self:?}").replace("Check", "-check").to_lowercase())
    }
}

/// How a coloring or a code was read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub struct Form {
    /// One of the layouts of [`Format`].
    pub layout: Format,
    /// One of its bases. If words are known by their places, as in a list of colors, it is decimal.
    pub base: Format,
    /// The length of the words in the file.
    pub length: usize,
    /// Whether the last coordinate was taken for a parity bit.
    pub even: bool,
    /// The number that stands for the zero word: 0 or 1.
    pub first: u32,
}

impl fmt::Display for Form {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Self { layout, base, length, even, first } = self;
        let words = if *even { "even words" } else { "words" };
        write!(out, "layout {layout}, base {base}, {words} of length {length}")?;
        if *first != 0 {
            write!(out, ", numbered from {first}")?;
        }
        Ok(())
    }
}
