//! The colorings that need no search.

use qcolor_common::work::find::{CubePower, first_fit_columns};
use qcolor_formats::SyndromeColoring;

pub(super) enum Construction {
    /// The columns of first fit, from the lowest bit of a word up. Each syndrome is a color.
    FirstFit { power: usize, columns: Vec<u32> },
    /// The cosets of the octacode, which color Q_15⁴.
    Octacode,
}

impl Construction {
    /// Returns those that color a graph, or a longer one, with at most `max_bits` bits of syndrome.
    ///
    /// The next Z_4-linear code of this family has length 64. It would need 2^36 syndromes, and
    /// those of its shortenings that fit the format take more colors than first fit.
    pub fn all(graph: CubePower, max_bits: u32) -> Vec<Self> {
        let power = graph.power();
        let first_fit =
            first_fit_columns(graph, max_bits).map(|columns| Self::FirstFit { power, columns });
        let has_octacode = power == 4 && graph.dimension() <= OCTACODE_DIMENSION;
        first_fit.into_iter().chain(has_octacode.then_some(Self::Octacode)).collect()
    }

    pub fn colors(&self) -> usize {
        match self {
            Self::FirstFit { columns, .. } => 2 << columns.iter().fold(1, |all, c| all | c).ilog2(),
            Self::Octacode => 128,
        }
    }

    pub fn name(&self) -> &'static str {
        match self {
            Self::FirstFit { .. } => "first fit",
            Self::Octacode => "the cosets of the octacode",
        }
    }

    /// Its name, with the credit for it.
    pub fn source(&self) -> String {
        let credit = match self {
            Self::FirstFit { power: 2, .. } => " (Linial, Meshulam and Tarsi, 1988; Wan, 1997)",
            Self::FirstFit { .. } => "",
            Self::Octacode => " (Fu, Ling and Xing)",
        };
        format!("{}{credit}", self.name())
    }

    /// Returns the coloring, without the colors from `max_colors` on.
    pub fn coloring(&self, max_colors: usize) -> SyndromeColoring {
        let (power, columns, colors): (_, Vec<u32>, Vec<u32>) = match self {
            Self::FirstFit { power, columns } => (
                *power,
                columns.iter().rev().copied().collect(),
                (0..self.colors() as u32).collect(),
            ),
            Self::Octacode => {
                let colors = (0..1 << OCTACODE_DIMENSION).map(octacode_color).collect();
                (4, unit_columns(OCTACODE_DIMENSION), colors)
            }
        };
        let colors =
            colors.into_iter().map(|color| ((color as usize) < max_colors).then_some(color));
        SyndromeColoring::new(power, columns, colors.collect()).expect("it is within the limits")
    }
}

/// Returns the columns under which each word is its own syndrome.
pub(super) fn unit_columns(dimension: usize) -> Vec<u32> {
    (0..dimension).rev().map(|bit| 1 << bit).collect()
}

const OCTACODE_DIMENSION: usize = 15;

/// Returns the number of the coset of the octacode that a word is in, from 0 to 127.
///
/// The octacode is a linear code of length 8 over Z_4. The Gray map reads a word with its parity
/// bit as 8 digits, and takes each coset to a binary code of distance 6. The octacode is its own
/// dual, so its generators give the syndromes. They are the sum of all digits, which is even for an
/// even word, and three shifts of x³ + 2x² + x + 3.
fn octacode_color(vertex: u32) -> u32 {
    const FROM_GRAY: [u32; 4] = [0, 1, 3, 2];
    let word = vertex << 1 | vertex.count_ones() & 1;
    let digits: [u32; 8] =
        std::array::from_fn(|place| FROM_GRAY[(word >> (2 * place) & 3) as usize]);
    let check = |at: usize| 3 * digits[at] + digits[at + 1] + 2 * digits[at + 2] + digits[at + 3];
    let half_sum = digits.iter().sum::<u32>() / 2 % 2;
    (0..3).fold(half_sum, |color, at| 4 * color + (check(at) + digits[7]) % 4)
}
