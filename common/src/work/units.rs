//! The units that classify codes and colorings, and the counters that they add to.

use crate::case::Case;
use crate::code::{Code, Partition};
use crate::isometry::Isometry;
use crate::word::Length;
use serde::{Deserialize, Serialize};

/// A part of a search tree: follow `prefix` from the root, then take the branches `from..to`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Branches {
    pub prefix: Vec<u32>,
    pub from: u32,
    pub to: u32,
}

impl Branches {
    /// The whole tree.
    pub const ALL: Self = Self { prefix: Vec::new(), from: 0, to: u32::MAX };

    /// Whether every node of `other` lies in this part.
    pub fn contains(&self, other: &Self) -> bool {
        match other.prefix.strip_prefix(&self.prefix[..]) {
            Some([]) => self.from <= other.from && other.to <= self.to,
            Some([step, ..]) => (self.from..self.to).contains(step),
            None => false,
        }
    }
}

/// Classifies the codes whose canonical largest half is `half`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CodesUnit {
    pub length: Length,
    /// A code one shorter. The shortest length has none, and is classified directly.
    pub half: Option<Code>,
    pub min_size: usize,
    /// The classes to hand in as items. The others are only counted.
    pub keep: Vec<Keep>,
    pub branches: Branches,
}

/// The classes with a size in `min_size..=max_size` and a group of at least an order.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Keep {
    pub min_size: usize,
    pub max_size: usize,
    pub min_group_order: u64,
}

impl CodesUnit {
    /// Counts the classes of a size.
    pub fn classes_counter(size: usize) -> String {
        format!("classes {size}")
    }

    /// Counts the labeled codes of a size, from the groups of their classes.
    pub fn labeled_counter(size: usize) -> String {
        format!("labeled {size}")
    }

    /// Counts the labeled codes of all sizes again, from their halves and with no canonical form.
    pub const LABELED_BY_HALVES: &str = "labeled by halves";
}

/// Lists the pairs (C, H) of some codes C, one H from each conjugacy class.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PairsUnit {
    /// The case's place in the job.
    pub case_number: usize,
    pub case: Case,
    pub codes: Vec<Code>,
}

/// A fixed code C and a subgroup H of its group.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Pair {
    /// Generators of H. They come first, so that sorted pairs share the tables of their H.
    pub generators: Vec<Isometry>,
    pub code: Code,
    pub subgroup_order: usize,
    /// |Aut C|.
    pub code_group_order: u64,
    /// X(C,H): the number of conjugates of H in Aut(C).
    pub conjugates: u64,
}

/// Finds the partitions that hold C and that H preserves.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SearchUnit {
    pub case_number: usize,
    pub length: Length,
    pub pair: Pair,
    /// The sizes of the codes other than C, ascending.
    pub sizes: Vec<usize>,
    /// One code from each class of the largest of those sizes.
    pub large_codes: Vec<Code>,
    /// The prefix is the partial pack: each step picks an orbit from candidates in a fixed order.
    pub branches: Branches,
}

impl SearchUnit {
    /// The unit's share of N(C,H).
    pub const PARTITIONS: &str = "partitions";
    /// The nodes visited. A split unit visits its prefix again, so this is a measure of work only.
    pub const NODES: &str = "nodes";
}

/// Counts the triples (partition, C, H) of a case from the groups of its classes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TriplesUnit {
    pub case_number: usize,
    pub case: Case,
    /// One partition from each class.
    pub partitions: Vec<Partition>,
}

impl TriplesUnit {
    pub const TRIPLES: &str = "triples";
}

/// Finds the other classes that moving words between codes reaches from each partition.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct AugmentUnit {
    pub partitions: Vec<Partition>,
}

impl AugmentUnit {
    /// Counts the given partitions that hold a code that is not maximal.
    pub const NOT_MAXIMAL: &str = "not maximal";
}

/// Extends a partition to the next length, with the same number of codes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ExtendUnit {
    pub partition: Partition,
    /// Whether to go on after the first extension.
    pub count_all: bool,
    pub branches: Branches,
}

impl ExtendUnit {
    pub const EXTENSIONS: &str = "extensions";
}
