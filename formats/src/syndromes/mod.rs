//! Colorings by syndromes, which color cubes that are too large to list.
//!
//! Each coordinate has a *column*, a number below 2^m. The *syndrome* of a word is the exclusive or
//! of the columns at its ones. A table gives each syndrome a color, and so colors the words.

mod any;
mod check;
mod constructions;
mod error;

pub use any::AnyColoring;
pub(crate) use error::SyndromeError;

use crate::coloring::Coloring;
use crate::error::{Cause, Result};
use std::collections::BTreeMap;
use std::fmt;

/// The first line of the format, up to its version.
pub(crate) const BANNER: &str = "qcolor coloring by syndromes, version ";
pub(crate) const VERSION: u64 = 1;

/// What the format has in place of a color, in a partial coloring.
pub(crate) const NO_COLOR: &str = "-";

const ENTRIES_PER_LINE: usize = 32;

/// A coloring of Q_n^p by syndromes, proper or not, and perhaps partial. It displays in its format.
///
/// If the columns do not span all m bits, some entries of the table belong to no word. Those are
/// ignored.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyndromeColoring {
    power: usize,
    columns: Vec<u32>,
    colors: Vec<Option<u32>>,
}

impl SyndromeColoring {
    /// The largest n.
    pub const MAX_DIMENSION: usize = 63;

    /// The largest m: a table has at most 2^m entries.
    pub const MAX_BITS: u32 = 20;

    /// The coloring with these columns, from the leftmost coordinate on, and this table. Fails past
    /// a limit, or unless the table has 2^m entries and every column is below 2^m.
    pub fn new(power: usize, columns: Vec<u32>, colors: Vec<Option<u32>>) -> Result<Self> {
        let entries = colors.len();
        if power == 0 {
            return Err(Cause::ZeroPower.into());
        }
        if !(1..=Self::MAX_DIMENSION).contains(&columns.len()) {
            return Err(SyndromeError::ColumnCount(columns.len()).into());
        }
        if entries > 1 << Self::MAX_BITS {
            return Err(SyndromeError::TableTooLarge.into());
        }
        if !entries.is_power_of_two() {
            return Err(SyndromeError::TableLength(entries).into());
        }
        if let Some(&column) = columns.iter().find(|&&column| column as usize >= entries) {
            return Err(SyndromeError::ColumnTooLarge { column, entries }.into());
        }
        Ok(Self { power, columns, colors })
    }

    /// The n of Q_n^p.
    pub fn dimension(&self) -> usize {
        self.columns.len()
    }

    /// The p of Q_n^p.
    pub fn power(&self) -> usize {
        self.power
    }

    /// The column of each coordinate, from the left.
    pub fn columns(&self) -> &[u32] {
        &self.columns
    }

    /// The color of each syndrome, or `None` where it has none.
    pub fn colors(&self) -> &[Option<u32>] {
        &self.colors
    }

    /// The number of words of each color, ascending.
    pub fn sizes(&self) -> Vec<usize> {
        let syndromes = self.syndromes();
        let words_per_syndrome = (1 << self.dimension()) / syndromes.len();
        let mut sizes = BTreeMap::new();
        for color in syndromes.iter().filter_map(|&syndrome| self.color(syndrome)) {
            *sizes.entry(color).or_insert(0) += words_per_syndrome;
        }
        let mut sizes: Vec<usize> = sizes.into_values().collect();
        sizes.sort_unstable();
        sizes
    }

    /// The same coloring as lists of words, in the order of their first words. Fails for n above
    /// [`Coloring::MAX_DIMENSION`].
    pub fn expand(&self) -> Result<Coloring> {
        if self.dimension() > Coloring::MAX_DIMENSION {
            return Err(SyndromeError::TooLongToList(self.dimension()).into());
        }
        let mut syndromes = vec![0];
        for column in self.columns.iter().rev() {
            let with_bit: Vec<u32> = syndromes.iter().map(|syndrome| syndrome ^ column).collect();
            syndromes.extend(with_bit);
        }
        let mut codes: BTreeMap<u32, Vec<u32>> = BTreeMap::new();
        for (syndrome, vertex) in syndromes.into_iter().zip(0..) {
            if let Some(color) = self.color(syndrome) {
                codes.entry(color).or_default().push(vertex);
            }
        }
        let mut codes: Vec<Vec<u32>> = codes.into_values().collect();
        codes.sort_unstable();
        Coloring::new(self.dimension(), codes)?.with_power(self.power)
    }

    fn color(&self, syndrome: u32) -> Option<u32> {
        self.colors[syndrome as usize]
    }

    /// The syndromes that words have. The sum of those at the places i and j is at the place i ^ j.
    fn syndromes(&self) -> Vec<u32> {
        let mut is_listed = vec![false; self.colors.len()];
        let mut span = vec![0];
        is_listed[0] = true;
        for &column in &self.columns {
            if !is_listed[column as usize] {
                let coset: Vec<u32> = span.iter().map(|syndrome| syndrome ^ column).collect();
                coset.iter().for_each(|&syndrome| is_listed[syndrome as usize] = true);
                span.extend(coset);
            }
        }
        span
    }

    /// The coloring with the keys that it has in the JSON of `qcolor find`.
    pub fn to_json(&self) -> serde_json::Value {
        serde_json::json!({
            "version": crate::version::VERSION,
            "power": self.power,
            "columns": self.columns,
            "syndrome_colors": self.colors,
        })
    }

    /// The file, with some comments below its power.
    pub fn with_comments(&self, comments: &[String]) -> String {
        let mut lines = vec![format!("# {BANNER}{VERSION}"), format!("# power {}", self.power)];
        lines.extend(comments.iter().map(|comment| format!("# {comment}")));
        let columns: Vec<String> = self.columns.iter().map(u32::to_string).collect();
        lines.push(format!("columns {}", columns.join(" ")));
        let entry = |color: &Option<u32>| color.map_or(NO_COLOR.to_owned(), |c| c.to_string());
        for (place, row) in self.colors.chunks(ENTRIES_PER_LINE).enumerate() {
            let key = if place == 0 { "colors " } else { "" };
            lines.push(format!("{key}{}", Vec::from_iter(row.iter().map(entry)).join(" ")));
        }
        lines.join("\n") + "\n"
    }
}

impl fmt::Display for SyndromeColoring {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.with_comments(&[]))
    }
}
