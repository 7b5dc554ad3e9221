//! The search of one pair (C, H): it packs orbits of the largest codes, and colors what is left.
//! C may be empty, and the sizes may be given or free. `docs/algorithm.md` has the arguments, and
//! `docs/glossary.md` the terms.
//!
//! ```text
//! search(C, H, sizes):                                            the folder for the step
//!     points     = the H-orbits of the words outside C                       problem/
//!     candidates = the H-orbits of large codes that are disjoint from C      candidates/
//!     endings    = the numbers of large codes that a solution can have       endings/
//!     if 0 is an ending: finish(no codes)
//!     for each pass, which takes the solutions with some numbers of long orbits:
//!         for one root from each orbit of the normalizer of H:               roots/
//!             visit(the root, the candidates that go with it)
//!             drop the whole orbit of the root from the candidates
//!
//! visit(pack, list):                                                         pack.rs
//!     if the number of codes in the pack is an ending: finish(pack)
//!     members = some of the list, of which every solution has one            branching/
//!     for each member:
//!         survivors = the candidates of the list that go with the member     filtering/
//!         if enough of the survivors may go together:                        look_ahead/
//!             visit(pack and member, survivors)
//!         strike the member from the list
//!
//! finish(pack):                                                              finishing/
//!     report every coloring of the other points by small codes that H permutes
//! ```
//!
//! `setup.rs` holds the results of the first three steps, and `prepared.rs` keeps them for all the
//! units of a pair. `order.rs` has the constants that decide the order of the search.
//!
//! Everything is generic over `W`, the number of 64-bit limbs in a set of points, and `P`, the
//! number of planes in which the holes of a candidate are counted.

mod branching;
pub(crate) mod candidates;
mod endings;
pub(crate) mod filtering;
mod finishing;
mod look_ahead;
mod order;
mod pack;
pub(crate) mod prepared;
mod problem;
mod roots;
mod setup;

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
