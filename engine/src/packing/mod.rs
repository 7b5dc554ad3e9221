//! The search of one pair (C, H): pack orbits of the largest codes, then color what is left.
//! C may be empty, and the sizes may be given or free.
//!
//! Everything is generic over `W`, the 64-bit limbs in a set of points, and `P`, the planes in
//! which the holes of a candidate are counted.

mod branch;
mod candidates;
mod cliques;
mod columns;
mod endings;
mod filter;
#[cfg(feature = "hooks")]
pub(crate) mod filter_rates;
mod finish;
mod holes;
mod level;
mod list;
mod long_lists;
mod look_ahead;
mod orbits;
mod pack;
mod passes;
mod points;
pub(crate) mod prepared;
mod problem;
mod report;
mod rivals;
mod roots;
mod rows;
mod setup;
mod sizes;
mod small_orbits;
mod symmetries;
mod tree;
mod undropped;

use crate::support::context::Context;
use crate::support::error::UnitError;
use crate::support::run::Run;
use prepared::{Prepared, orbits_of};
use problem::Problem;
use qcolor_common::work::{Branches, SearchUnit};

pub(crate) fn search(unit: &SearchUnit, context: &Context, run: &mut Run) -> Result<(), UnitError> {
    let whole = SearchUnit { branches: Branches::ALL, ..unit.clone() };
    context.cache.get(whole, || Prepared::new(unit, &[], context))?.search(unit, context, run);
    Ok(())
}

pub(crate) fn prepare_group(unit: &SearchUnit, context: &Context) -> Result<(), UnitError> {
    orbits_of(&Problem::new(unit, &[], context)?, unit, context).map(drop)
}
