//! The units that classify colorings, and the counters that they add to.

use super::branches::Branches;
use super::counter::{NoCounter, counters};
use super::unit_type::UnitType;
use crate::case::Case;
use crate::code::{Code, Partition};
use crate::isometry::Isometry;
use crate::word::Length;
use serde::{Deserialize, Serialize};
use std::ops::RangeInclusive;

/// Lists the pairs (C, H) of some codes C, one H from each conjugacy class.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PairsUnit {
    /// The case's place in the job.
    pub case_number: usize,
    pub case: Case,
    pub codes: Vec<Code>,
}

impl UnitType for PairsUnit {
    type Counter = NoCounter;
}

/// A fixed code C and a subgroup H of its group. C is empty where H need fix no code.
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
    /// The sizes of the codes other than C, ascending; or [`SearchUnit::ANY_SIZE`] for each.
    pub sizes: Vec<usize>,
    /// One code from each class of the largest of those sizes, or of the greatest size there is.
    pub large_codes: Vec<Code>,
    /// The prefix is the partial pack: each step picks an orbit from candidates in a fixed order.
    pub branches: Branches,
}

impl SearchUnit {
    pub const ANY_SIZE: usize = crate::case::ANY_SIZE;
}

counters! {
    pub enum SearchCounter {
        /// The unit's share of N(C,H).
        Partitions = "partitions",
        /// The nodes visited. A split unit visits its prefix again, so this only measures work.
        Nodes = "nodes",
    }
}

impl UnitType for SearchUnit {
    type Counter = SearchCounter;

    fn branches_mut(&mut self) -> Option<&mut Branches> {
        Some(&mut self.branches)
    }
}

/// Counts the triples (partition, C, H) of a case from the groups of its classes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TriplesUnit {
    pub case_number: usize,
    pub case: Case,
    /// One partition from each class.
    pub partitions: Vec<Partition>,
}

counters! {
    pub enum TriplesCounter {
        Triples = "triples",
    }
}

impl UnitType for TriplesUnit {
    type Counter = TriplesCounter;
}

/// Finds the other classes that moving words between codes reaches from each partition.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct AugmentUnit {
    pub partitions: Vec<Partition>,
}

counters! {
    pub enum AugmentCounter {
        /// The given partitions in which a word can move. A word that is alone in its code cannot,
        /// so there may be more with a code that is not maximal.
        WithMoves = "not maximal",
    }
}

impl UnitType for AugmentUnit {
    type Counter = AugmentCounter;
}

/// Finds the other classes that result if some codes of a partition are recolored. The words of those
/// codes are shared out again among as many codes, none of them empty.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RecolorUnit {
    /// The most codes that are recolored together.
    pub codes: usize,
    /// The canonical forms of some classes.
    pub partitions: Vec<Partition>,
    pub branches: Branches,
}

impl RecolorUnit {
    /// With more codes than this, one coloring of Q_8² takes too long.
    pub const CODES: RangeInclusive<usize> = 2..=5;
}

impl UnitType for RecolorUnit {
    type Counter = NoCounter;

    fn branches_mut(&mut self) -> Option<&mut Branches> {
        Some(&mut self.branches)
    }
}

/// Extends a partition to the next length, with the same number of codes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ExtendUnit {
    pub partition: Partition,
    /// Whether to go on after the first extension.
    pub count_all: bool,
    pub branches: Branches,
}

counters! {
    pub enum ExtendCounter {
        Extensions = "extensions",
    }
}

impl UnitType for ExtendUnit {
    type Counter = ExtendCounter;

    fn branches_mut(&mut self) -> Option<&mut Branches> {
        Some(&mut self.branches)
    }
}
