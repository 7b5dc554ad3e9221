//! The lower bound on the chromatic number of Q_n^p that rests on no table.

use crate::report::grouped;
use qcolor_common::work::find::{CubePower, Graph};

/// A ball of diameter p is a clique. Its translates by the words of a code are disjoint, which
/// bounds the size of the code, and so the number of codes that it takes to cover the cube.
#[derive(Clone, Copy)]
pub(super) struct SpherePacking {
    words: usize,
    clique: usize,
}

impl SpherePacking {
    pub fn of(graph: CubePower) -> Self {
        let (dimension, power, words) = (graph.dimension(), graph.power(), graph.vertex_count());
        // For an odd power the center of the ball is an edge, so one bit is not counted.
        let clique = match power < dimension {
            true => ball(dimension - power % 2, power / 2) << (power % 2),
            false => words,
        };
        Self { words, clique }
    }

    pub fn max_code_size(self) -> usize {
        self.words / self.clique
    }

    /// The fewest colors that it leaves possible.
    pub fn colors(self) -> usize {
        self.words.div_ceil(self.max_code_size())
    }

    /// Says why some number of colors is too few.
    pub fn argument(self, colors: usize) -> String {
        let [clique, size, words, needed] =
            [self.clique, self.max_code_size(), self.words, self.colors()].map(grouped);
        let packing = format!(
            "by sphere packing a code has at most {size} of its {words} words, so it needs at \
             least {needed} colors."
        );
        match colors < self.clique {
            true => format!("it has a clique of {clique} words, and {packing}"),
            false => packing,
        }
    }
}

/// Counts the words of a length that have at most `radius` ones.
pub(super) fn ball(length: usize, radius: usize) -> usize {
    let (mut sphere, mut ball) = (1u128, 1);
    for weight in 1..=radius.min(length) {
        sphere = sphere * (length + 1 - weight) as u128 / weight as u128;
        ball += sphere as usize;
    }
    ball
}

#[cfg(test)]
mod tests {
    use super::*;

    fn bound(dimension: usize, power: usize) -> usize {
        SpherePacking::of(CubePower::new(dimension, power).unwrap()).colors()
    }

    #[test]
    fn perfect_codes_meet_the_bound() {
        // The even words, the Hamming codes and their extensions, the Golay code, repetition
        // codes and single words.
        let exact = [
            (9, 1, 2),
            (7, 2, 8),
            (15, 2, 16),
            (63, 2, 64),
            (23, 6, 2048),
            (8, 3, 16),
            (16, 3, 32),
            (5, 4, 16),
            (6, 5, 32),
            (3, 3, 8),
            (3, 9, 8),
        ];
        for (dimension, power, colors) in exact {
            assert_eq!(bound(dimension, power), colors, "n = {dimension}, p = {power}");
        }
    }

    #[test]
    fn packing_says_more_than_the_clique() {
        assert_eq!([bound(4, 2), bound(8, 2), bound(11, 2), bound(9, 4)], [6, 10, 13, 47]);
    }
}
