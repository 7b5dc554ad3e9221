//! Units of work and their outcomes, as plain data.
//!
//! These types are stored and sent in postcard's encoding, which goes by position: add enum
//! variants at the end, and change nothing else without a new format version.

mod count;
mod findings;
pub mod nine_cube;
mod units;

pub use count::Count;
pub use findings::{Findings, Item};
pub use units::*;

use serde::{Deserialize, Serialize};

/// The version of the search order. The rest of a stopped unit means something only to an engine
/// of the same version; the first unit of a task means the same in all.
pub const SEARCH_ORDER_VERSION: u32 = 1;

/// The counter in which a [`Unit::Probe`] sums its range.
pub const PROBE_SUM: &str = "sum";

/// A piece of work that any worker can do with nothing else to go on.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Unit {
    /// Sums the numbers in `start..end`, polling after each: work with a known answer, for testing
    /// and measuring the job system.
    Probe {
        start: u64,
        end: u64,
    },
    NineCube(nine_cube::NineCubeUnit),
    Codes(CodesUnit),
    Pairs(PairsUnit),
    Search(SearchUnit),
    Triples(TriplesUnit),
    Augment(AugmentUnit),
    Extend(ExtendUnit),
}

impl Unit {
    /// The part of its search tree that the unit covers, if it walks one by [`Branches`].
    pub fn branches_mut(&mut self) -> Option<&mut Branches> {
        match self {
            Self::Codes(unit) => Some(&mut unit.branches),
            Self::Search(unit) => Some(&mut unit.branches),
            Self::Extend(unit) => Some(&mut unit.branches),
            _ => None,
        }
    }
}

/// A unit that a stopped unit left undone.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Remainder {
    pub unit: Unit,
    /// A guess at its part of the stopped unit's work, from 0 to 1. It only steers progress displays.
    pub share: f64,
}

/// What running a unit gave. It is a function of the unit and `stopped_at` alone, on any machine.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Outcome {
    pub findings: Findings,
    /// What is left to do, in search order. Empty when the unit is finished.
    pub remaining: Vec<Remainder>,
    /// The poll, counted from 1, at which the unit was told to stop, if it was.
    pub stopped_at: Option<u64>,
    /// A hash of the course of the search, so that an audit sees a fault even where nothing is found.
    pub checksum: u64,
}
