//! The graph on the syndromes of some columns, and what the search finds on it.

use super::candidate::{Candidate, Problem, Ranked, promise};
use super::columns::Weights;
use super::graph::{Graph, MAX_DIMENSION, Vertex};
use super::partial::MAX_GROUP_ORDER;
use super::symmetry::{AffineMap, MAX_SYNDROME_BITS, Symmetry};
use serde::{Deserialize, Serialize};

/// The syndromes of the words of Q_n^p, joined if adjacent words have them. Each coordinate has a
/// *column*, and the *syndrome* of a word is the exclusive or of the columns at its ones. A coloring
/// of this graph colors Q_n^p.
#[derive(Debug)]
pub struct SyndromeGraph {
    columns: Vec<Vertex>,
    weights: Weights,
}

impl SyndromeGraph {
    /// Returns `None` if two adjacent words have one syndrome, if the columns do not span all their
    /// bits, or if they are past a limit.
    pub fn new(columns: Vec<Vertex>, power: usize) -> Option<Self> {
        let bits = bits_of(&columns);
        if bits > MAX_SYNDROME_BITS as u32 || !(1..=MAX_DIMENSION).contains(&columns.len()) {
            return None;
        }
        let (mut weights, mut basis) = (Weights::new(power, bits), Vec::new());
        for &column in &columns {
            if !weights.allows(column.into()) {
                return None;
            }
            weights.add(column.into());
            let reduced = basis.iter().fold(column, |rest: Vertex, vector| rest.min(rest ^ vector));
            basis.extend((reduced != 0).then_some(reduced));
        }
        (basis.len() == bits as usize).then_some(Self { columns, weights })
    }

    pub fn columns(&self) -> &[Vertex] {
        &self.columns
    }
}

fn bits_of(columns: &[Vertex]) -> u32 {
    Vertex::BITS - columns.iter().fold(0, |all, column| all | column).leading_zeros()
}

impl Graph for &SyndromeGraph {
    type Symmetry = AffineMap;

    #[inline]
    fn vertex_count(self) -> usize {
        self.weights.syndrome_count()
    }

    #[inline]
    fn is_short(self, difference: Vertex) -> bool {
        self.weights.of(difference.into()).is_some()
    }

    /// It tells apart only vertices that are equal, joined, and neither.
    #[inline]
    fn distance(self, a: Vertex, b: Vertex) -> u32 {
        u32::from(a != b) + u32::from(!self.is_short(a ^ b))
    }

    /// The differences span the syndromes, so a linear map that permutes them is invertible.
    fn admits(self, map: &AffineMap) -> bool {
        let bits = self.vertex_count().ilog2() as usize;
        let differences = self.differences();
        let mut images: Vec<Vertex> = differences.iter().map(|&d| map.linear_image(d)).collect();
        images.sort_unstable();
        images == differences
            && usize::from(map.translation) < self.vertex_count()
            && map.linear[bits..] == AffineMap::IDENTITY.linear[bits..]
    }

    #[inline]
    fn image(self, map: &AffineMap, vertex: Vertex) -> Vertex {
        map.linear_image(vertex) ^ map.translation
    }

    fn differences(self) -> Vec<Vertex> {
        let mut differences: Vec<_> = self.weights.light()[1..].iter().map(|&d| d as _).collect();
        differences.sort_unstable();
        differences
    }
}

/// A group of permutations of the coordinates of the even words of some length.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct CoordinateGroup {
    pub length: usize,
    /// Each lists the images of the coordinates.
    pub generators: Vec<Vec<u8>>,
}

impl CoordinateGroup {
    pub fn trivial(length: usize) -> Self {
        Self { length, generators: Vec::new() }
    }

    /// Whether its generators are permutations of a length within the limit, and not too many.
    pub fn is_well_formed(&self) -> bool {
        let is_permutation = |images: &Vec<u8>| {
            images.len() == self.length && (0..self.length as u8).all(|c| images.contains(&c))
        };
        (2..=MAX_DIMENSION + 1).contains(&self.length)
            && self.generators.len() <= MAX_GROUP_ORDER.ilog2() as usize
            && self.generators.iter().all(is_permutation)
    }
}

/// A partial coloring of a [`SyndromeGraph`].
///
/// It may have more columns than the problem has coordinates, and is then shortened. With fewer it
/// is no answer, but its group may still be worth searching under again.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct SyndromeCandidate {
    pub candidate: Candidate<AffineMap>,
    pub columns: Vec<Vertex>,
    /// The group that its columns were drawn under.
    pub origin: CoordinateGroup,
}

impl SyndromeCandidate {
    pub fn bits(&self) -> u32 {
        bits_of(&self.columns)
    }

    /// The checks that need no graph, and so are quick.
    pub fn is_well_formed(&self) -> bool {
        self.bits() <= MAX_SYNDROME_BITS as u32
            && self.columns.len() <= MAX_DIMENSION
            && self.origin.is_well_formed()
            && self.candidate.covered() <= 1 << self.bits()
            && self.candidate.coloring.has_few_parts(1 << self.bits())
    }

    /// What a number of its syndromes comes to in a table of the largest size.
    fn scaled(&self, syndromes: usize) -> usize {
        (syndromes << MAX_SYNDROME_BITS) >> self.bits()
    }
}

impl Ranked for SyndromeCandidate {
    fn coverage(&self, problem: Problem) -> f64 {
        let is_long_enough = self.columns.len() >= problem.graph.dimension();
        let covered = if is_long_enough { self.candidate.covered() } else { 0 };
        covered as f64 / f64::from(1 << self.bits())
    }

    /// Tables of all sizes are ranked as if they had the largest. A smaller one wins a tie.
    fn promise(&self, problem: Problem) -> usize {
        let shape = self.candidate.shape.iter();
        let codes = shape.map(|orbit| (orbit.colors(), self.scaled(orbit.size())));
        let promise = promise((1usize << MAX_SYNDROME_BITS).div_ceil(problem.colors), codes);
        (promise + 1) * Vertex::BITS as usize - self.bits() as usize
    }

    fn group_invariant(&self) -> u64 {
        self.candidate.group_invariant
    }
}
