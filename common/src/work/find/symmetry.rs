//! The symmetries that the search prescribes: of words, and of syndromes.

use super::graph::{MAX_LISTED_DIMENSION, Vertex};
use serde::{Deserialize, Serialize};
use std::hash::Hash;

/// An element of a group that acts on the vertices of a graph.
pub trait Symmetry: Copy + Ord + Hash {
    const IDENTITY: Self;

    /// The symmetry that applies `first`, and then this one.
    fn after(&self, first: &Self) -> Self;
}

/// The statement that coordinate i has the value b, as the number 2i + b.
pub type Literal = u8;

/// An isometry of a cube with at most `N` coordinates, as a permutation of the literals: entry i is
/// the image of literal 2i. By default it has room for a listed word and its parity bit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(bound(serialize = "[Literal; N]: Serialize"))]
#[serde(bound(deserialize = "[Literal; N]: Deserialize<'de>"))]
pub struct SignedPermutation<const N: usize = { MAX_LISTED_DIMENSION + 1 }>(pub [Literal; N]);

impl<const N: usize> SignedPermutation<N> {
    #[inline]
    pub fn image(&self, literal: Literal) -> Literal {
        self.0[usize::from(literal / 2)] ^ (literal & 1)
    }

    /// Whether it takes even words to even words.
    pub fn is_even(&self) -> bool {
        self.0.iter().fold(0, |sum, image| sum ^ image) & 1 == 0
    }
}

impl<const N: usize> Symmetry for SignedPermutation<N> {
    const IDENTITY: Self = {
        let mut images = [0; N];
        let mut place = 0;
        while place < N {
            images[place] = 2 * place as Literal;
            place += 1;
        }
        Self(images)
    };

    #[inline]
    fn after(&self, first: &Self) -> Self {
        Self(first.0.map(|literal| self.image(literal)))
    }
}

/// The most bits of a syndrome in a search.
pub const MAX_SYNDROME_BITS: usize = 14;

/// A linear map of the syndromes, followed by a translation. It fixes the bits that are not in use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct AffineMap {
    /// The image of each bit under the linear map.
    pub linear: [Vertex; MAX_SYNDROME_BITS],
    pub translation: Vertex,
}

impl AffineMap {
    #[inline]
    pub fn linear_image(&self, syndrome: Vertex) -> Vertex {
        let terms =
            self.linear.iter().enumerate().map(|(bit, image)| image * (syndrome >> bit & 1));
        terms.fold(0, |sum, term| sum ^ term)
    }
}

impl Symmetry for AffineMap {
    const IDENTITY: Self = {
        let mut linear = [0; MAX_SYNDROME_BITS];
        let mut bit = 0;
        while bit < MAX_SYNDROME_BITS {
            linear[bit] = 1 << bit;
            bit += 1;
        }
        Self { linear, translation: 0 }
    };

    #[inline]
    fn after(&self, first: &Self) -> Self {
        // The bits are the outer loop, so that the inner one becomes a few vector instructions.
        let mut linear = [0; MAX_SYNDROME_BITS];
        for (bit, &image) in self.linear.iter().enumerate() {
            for (sum, earlier) in linear.iter_mut().zip(first.linear) {
                *sum ^= image & (earlier >> bit & 1).wrapping_neg();
            }
        }
        Self { linear, translation: self.linear_image(first.translation) ^ self.translation }
    }
}
