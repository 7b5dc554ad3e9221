//! A coloring in either of its two forms.

use super::SyndromeColoring;
use crate::coloring::Coloring;
use crate::error::Result;

/// A coloring by lists of words, or by syndromes.
#[derive(Clone, Debug)]
pub enum AnyColoring {
    /// The words of each color.
    Words(Coloring),
    /// Columns and a table.
    Syndromes(SyndromeColoring),
}

impl AnyColoring {
    /// The n of Q_n^p.
    pub fn dimension(&self) -> usize {
        match self {
            Self::Words(coloring) => coloring.dimension(),
            Self::Syndromes(coloring) => coloring.dimension(),
        }
    }

    /// The number of words of each color, ascending.
    pub fn sizes(&self) -> Vec<usize> {
        match self {
            Self::Words(coloring) => coloring.sizes(),
            Self::Syndromes(coloring) => coloring.sizes(),
        }
    }

    /// The text of its file, with some comments at the top. A partial coloring gets one more, which
    /// says so.
    pub fn with_comments(&self, comments: &[String]) -> String {
        let covered: usize = self.sizes().iter().sum();
        let missing = (1usize << self.dimension()).saturating_sub(covered);
        let mut comments = comments.to_vec();
        comments.extend((missing > 0).then(|| format!("PARTIAL: {missing} words have no color")));
        match self {
            Self::Words(coloring) => {
                let head: String = comments.iter().map(|line| format!("# {line}\n")).collect();
                format!("{head}{coloring}")
            }
            Self::Syndromes(coloring) => coloring.with_comments(&comments),
        }
    }

    /// The coloring as lists of words. Fails for n above [`Coloring::MAX_DIMENSION`].
    pub fn into_words(self) -> Result<Coloring> {
        match self {
            Self::Words(coloring) => Ok(coloring),
            Self::Syndromes(coloring) => coloring.expand(),
        }
    }
}
