//! Canonical forms and automorphism groups of codes and of sets of codes.
//!
//! An isometry is a permutation of the 2n *literals* (coordinate, value), so the usual search by
//! individualization and refinement needs to order those alone. Hashes only steer that search:
//! leaves are compared word by word, so a collision costs time and never changes a result.

mod refine;
mod search;

use crate::code::{Code, Partition};
use crate::isometry::Isometry;
use crate::word::{Length, Word};

/// The version of the labeling. Class names rest on it, so a change needs a migration.
pub const LABELING_VERSION: u32 = 1;

/// The canonical labeling of an object, and its automorphism group in G_n.
#[derive(Clone, Debug)]
pub struct Labeling {
    /// Maps the object to its canonical form.
    pub to_canonical: Isometry,
    /// Generators of the group of the object as it was given.
    pub generators: Vec<Isometry>,
    pub group_order: u64,
}

impl Labeling {
    /// Generators of the group of the canonical form.
    pub fn canonical_generators(&self) -> Vec<Isometry> {
        self.generators.iter().map(|generator| generator.conjugated(&self.to_canonical)).collect()
    }
}

/// Labels a nonempty set of distinct even words, given in any order.
pub fn label_code(length: Length, words: &[Word]) -> Labeling {
    search::label(length, &[words])
}

/// Labels a nonempty, unordered set of disjoint sets of even words. They need not cover the space.
pub fn label_partition(partition: &Partition) -> Labeling {
    let codes: Vec<&[Word]> = partition.codes().iter().map(Code::words).collect();
    search::label(partition.length(), &codes)
}
