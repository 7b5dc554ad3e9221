//! A unit of any type, and what running it gives.

use super::branches::Branches;
use super::counter::Counter;
use super::findings::Findings;
use super::unit_type::UnitType;
use super::variant::variants;
use super::{codes, colorings, find, nine_cube, range_sum};
use serde::{Deserialize, Serialize};

/// The version of the search order. The rest of a stopped unit means something only to an engine
/// of the same version; the first unit of a task means the same in all.
pub const SEARCH_ORDER_VERSION: u32 = 4;

/// Declares [`Unit`], whose methods pass on to the [`UnitType`] of each variant.
macro_rules! units {
    ($($variant:ident($type:ty),)*) => {
        variants! {
            /// A piece of work that any worker can do with nothing else to go on.
            #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
            pub enum Unit {
                $($variant($type),)*
            }
        }

        impl Unit {
            /// The part of its search tree that the unit covers, if it walks one by [`Branches`].
            pub fn branches_mut(&mut self) -> Option<&mut Branches> {
                match self {
                    $(Self::$variant(unit) => unit.branches_mut(),)*
                }
            }

            /// The stored name of a counter in `findings` that this unit does not declare, if any.
            pub fn undeclared_counter<'a>(&self, findings: &'a Findings) -> Option<&'a str> {
                let is_declared = match self {
                    $(Self::$variant(_) => <$type as UnitType>::Counter::is_stored_name,)*
                };
                findings.counts.keys().map(String::as_str).find(|name| !is_declared(name))
            }
        }
    };
}

units! {
    RangeSum(range_sum::RangeSumUnit),
    NineCube(nine_cube::NineCubeUnit),
    Codes(codes::CodesUnit),
    Pairs(colorings::PairsUnit),
    Search(colorings::SearchUnit),
    Triples(colorings::TriplesUnit),
    Augment(colorings::AugmentUnit),
    Extend(colorings::ExtendUnit),
    Find(find::FindUnit),
    Recolor(colorings::RecolorUnit),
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
