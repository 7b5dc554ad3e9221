//! Picks out the few children of a node that have room for the orbits still to come.
//!
//! Near the bottom of the tree a child has a handful of candidates, and nearly always they all clash.
//! Visiting such a child costs several mispredicted branches, which is more than its filter costs. So
//! this takes many children through one step after another, with hardly a branch that depends on the
//! data. It drops a child only if none of its candidates, alone or with others that go with it,
//! can be what every solution below it needs.
//!
//! Nothing here reports a solution or enters the walk. A child that is kept is searched as any other.

mod exact_cover;
mod few_rows;
mod need;
mod parent;
mod steps;
mod survivors;
mod swapped_pairs;
#[cfg(test)]
mod tests;
mod with_short_rows;

pub(super) use exact_cover::covers_rivals;
pub(super) use few_rows::{Graph, may_go_on};
pub(super) use need::Need;
pub(super) use parent::Parent;
pub(super) use steps::LookAhead;
pub(super) use survivors::ABREAST;
pub(super) use swapped_pairs::SwappedPairs;
