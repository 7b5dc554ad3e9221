//! The results of tries, and which of them are worth keeping.

use super::graph::{CubePower, Graph};
use super::partial::PartialColoring;
use super::symmetry::SignedPermutation;
use serde::{Deserialize, Serialize};

/// How far below another a promise may be, and still count as about as good.
const NEARLY_PER_MILLE: usize = 25;

/// To color a graph with at most some number of colors.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Problem<G = CubePower> {
    pub graph: G,
    pub colors: usize,
}

impl<G: Graph> Problem<G> {
    /// The average size of a code, rounded up. Every solution has a code that large.
    pub fn large_size(self) -> usize {
        self.graph.vertex_count().div_ceil(self.colors)
    }

    /// How good a partial coloring of this shape may become under a smaller group.
    pub fn promise(self, shape: &[OrbitShape]) -> usize {
        promise(self.large_size(), shape.iter().map(|orbit| (orbit.colors(), orbit.size())))
    }

    /// The least promise at which a partial coloring is about as good as one of this shape.
    pub fn bar(self, shape: &[OrbitShape]) -> usize {
        // That of a complete coloring with codes of one size.
        let full = 3 * self.graph.vertex_count();
        self.promise(shape).min(full) * (1000 - NEARLY_PER_MILLE) / 1000
    }
}

/// The promise of some orbits of codes, each given by its number of colors and the size of a code.
///
/// It ranks partial colorings by what they may become under a smaller group. A large group often
/// leaves its last few codes nearly empty, and those fill up once it is relaxed. So this mostly
/// counts a small code as if it had four fifths of the average size.
pub(super) fn promise(large_size: usize, codes: impl Iterator<Item = (usize, usize)>) -> usize {
    let expected = large_size * 4 / 5;
    codes.map(|(colors, size)| colors * (2 * size.max(expected) + size)).sum()
}

/// An orbit of codes: how many words each has, and how many they are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct OrbitShape {
    pub size: u16,
    pub colors: u16,
}

impl OrbitShape {
    pub fn size(self) -> usize {
        self.size.into()
    }

    pub fn colors(self) -> usize {
        self.colors.into()
    }
}

/// A partial coloring that a try found, with what the choice of the next tries goes by.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Candidate<S = SignedPermutation> {
    /// The number of the try within its task.
    pub found_by: u32,
    pub group_order: u16,
    /// Equal for conjugate groups, and seldom for others.
    pub group_invariant: u64,
    /// In descending order.
    pub shape: Vec<OrbitShape>,
    pub coloring: PartialColoring<S>,
}

impl<S> Candidate<S> {
    pub fn covered(&self) -> usize {
        self.shape.iter().map(|orbit| orbit.colors() * orbit.size()).sum()
    }

    pub fn largest_size(&self) -> usize {
        self.shape.first().map_or(0, |orbit| orbit.size())
    }
}

/// A result of a try, as far as it takes to choose which ones a task keeps.
pub trait Ranked: Ord {
    /// The part of the words that it colors, from 0 to 1. The denominator is a power of two, so the
    /// number is exact.
    fn coverage(&self, problem: Problem) -> f64;

    /// How good it may become under a smaller group.
    fn promise(&self, problem: Problem) -> usize;

    fn group_invariant(&self) -> u64;

    fn solves(&self, problem: Problem) -> bool {
        self.coverage(problem) == 1.0
    }
}

impl Ranked for Candidate {
    fn coverage(&self, problem: Problem) -> f64 {
        self.covered() as f64 / problem.graph.vertex_count() as f64
    }

    fn promise(&self, problem: Problem) -> usize {
        problem.promise(&self.shape)
    }

    fn group_invariant(&self) -> u64 {
        self.group_invariant
    }
}
