//! Picks out the few children of a node that have room for the orbits still to come.
//!
//! Near the bottom of the tree a child has a handful of survivors, and nearly always they all clash.
//! Visiting such a child costs several mispredicted branches, which is more than its filter costs. So
//! `steps` takes many children through one step after another, with hardly a branch that depends on
//! the data. It drops a child only if its `survivors` cannot give what every solution below it would
//! `need`. `few_rows`, `swapped_pairs` and `exact_cover` are further tests of the same sort.
//!
//! Nothing here reports a solution or enters the walk. A child that is kept is searched as any other.

mod exact_cover;
pub(crate) mod few_rows;
mod need;
mod steps;
mod survivors;
mod swapped_pairs;
#[cfg(test)]
mod tests;
mod with_short_rows;

pub(crate) use exact_cover::covers_rivals;
pub(crate) use need::Need;
pub(crate) use steps::LookAhead;
pub(crate) use survivors::ABREAST;
pub(crate) use swapped_pairs::SwappedPairs;
