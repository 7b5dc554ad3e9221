//! The graphs that the search colors, and the first of them: Q_n^p itself.
//!
//! Its words go far past [`crate::word::Length`], and have no canonical forms.

use super::symmetry::{SignedPermutation, Symmetry};
use serde::{Deserialize, Serialize};
use std::ops::RangeInclusive;

/// The largest n of a Q_n^p.
pub const MAX_DIMENSION: usize = 63;

/// The largest n for which the search lists the words of Q_n^p.
pub const MAX_LISTED_DIMENSION: usize = 16;

/// A listed word, in which bit i is coordinate i, or a syndrome.
pub type Vertex = u16;

/// A graph on the numbers below a power of two, in which it depends only on the exclusive or of two
/// vertices whether they are joined. Its symmetries are affine maps.
pub trait Graph: Copy {
    type Symmetry: Symmetry;

    fn vertex_count(self) -> usize;

    /// Whether two vertices with this exclusive or are equal or joined.
    fn is_short(self, difference: Vertex) -> bool;

    /// A measure of how far apart two vertices are, which every symmetry keeps.
    fn distance(self, a: Vertex, b: Vertex) -> u32;

    /// Whether a symmetry is an automorphism of this graph.
    fn admits(self, symmetry: &Self::Symmetry) -> bool;

    /// The image of a vertex under a symmetry that the graph admits.
    fn image(self, symmetry: &Self::Symmetry, vertex: Vertex) -> Vertex;

    fn vertices(self) -> RangeInclusive<Vertex> {
        0..=Vertex::try_from(self.vertex_count() - 1).expect("only a small graph is listed")
    }

    /// The neighbors of 0. Adding them to a vertex gives its neighbors.
    fn differences(self) -> Vec<Vertex> {
        self.vertices().skip(1).filter(|&vertex| self.is_short(vertex)).collect()
    }

    /// The image of each vertex, in order.
    fn images(self, symmetry: &Self::Symmetry) -> Vec<Vertex> {
        let mut images = Vec::with_capacity(self.vertex_count());
        images.push(self.image(symmetry, 0));
        // A symmetry is affine, so setting a bit always changes the image in the same way.
        for place in 0..self.vertex_count().ilog2() {
            let change = self.image(symmetry, 1 << place) ^ images[0];
            images.extend_from_within(..);
            images[1 << place..].iter_mut().for_each(|image| *image ^= change);
        }
        images
    }
}

/// Why two numbers name no graph that can be searched.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum GraphError {
    #[error("the dimension is {0}, but it must be from 1 to {MAX_DIMENSION}")]
    Dimension(usize),
    #[error("the power is 0, but it must be at least 1")]
    Power,
}

/// Q_n^p: the binary words of length n, joined at distance p or less.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "(usize, usize)", into = "(usize, usize)")]
pub struct CubePower {
    dimension: usize,
    power: usize,
}

impl CubePower {
    pub fn new(dimension: usize, power: usize) -> Result<Self, GraphError> {
        if !(1..=MAX_DIMENSION).contains(&dimension) {
            return Err(GraphError::Dimension(dimension));
        }
        if power == 0 {
            return Err(GraphError::Power);
        }
        Ok(Self { dimension, power })
    }

    pub fn dimension(self) -> usize {
        self.dimension
    }

    pub fn power(self) -> usize {
        self.power
    }

    /// Whether its words fit in a [`Vertex`]. If not, it has a vertex count, and nothing else of a
    /// [`Graph`] applies to it.
    pub fn is_listed(self) -> bool {
        self.dimension <= MAX_LISTED_DIMENSION
    }

    /// Whether isometries may move a parity bit too. It rounds each distance up to an even number,
    /// which leaves the graph as it is if the power is even.
    pub fn has_parity_bit(self) -> bool {
        self.power.is_multiple_of(2)
    }

    /// The coordinates that isometries move. The parity bit is the last.
    pub fn coordinates(self) -> usize {
        self.dimension + usize::from(self.has_parity_bit())
    }
}

impl Graph for CubePower {
    type Symmetry = SignedPermutation;

    #[inline]
    fn vertex_count(self) -> usize {
        1 << self.dimension
    }

    #[inline]
    fn is_short(self, difference: Vertex) -> bool {
        difference.count_ones() as usize <= self.power
    }

    /// The distance of the words, which counts the parity bit if there is one.
    #[inline]
    fn distance(self, a: Vertex, b: Vertex) -> u32 {
        let distance = (a ^ b).count_ones();
        distance + (distance & u32::from(self.has_parity_bit()))
    }

    fn admits(self, isometry: &SignedPermutation) -> bool {
        let (moved, fixed) = isometry.0.split_at(self.coordinates());
        let mut targets: Vec<usize> = moved.iter().map(|&image| usize::from(image / 2)).collect();
        targets.sort_unstable();
        targets.into_iter().eq(0..moved.len())
            && *fixed == Self::Symmetry::IDENTITY.0[moved.len()..]
            && (!self.has_parity_bit() || isometry.is_even())
    }

    fn image(self, isometry: &SignedPermutation, vertex: Vertex) -> Vertex {
        let word = u32::from(vertex) | (vertex.count_ones() % 2) << self.dimension;
        let bits = isometry.0[..self.coordinates()]
            .iter()
            .enumerate()
            .map(|(place, &image)| ((word >> place ^ u32::from(image)) & 1) << (image / 2));
        (bits.sum::<u32>() as usize % self.vertex_count()) as Vertex
    }
}

impl TryFrom<(usize, usize)> for CubePower {
    type Error = GraphError;

    fn try_from((dimension, power): (usize, usize)) -> Result<Self, GraphError> {
        Self::new(dimension, power)
    }
}

impl From<CubePower> for (usize, usize) {
    fn from(graph: CubePower) -> Self {
        (graph.dimension, graph.power)
    }
}
