//! The search for colorings of the square of the 9-cube. docs/nine-cube.md has the argument.
//!
//! A search starts from a class of pairs of Best codes (`classes`, `root`), takes a third, packs
//! more (`graph`, `pack`), and then adds codes of size 39 and colors the rest (`finish`).
//! `classify` and `recount` count some things a second time, to show that it has lost nothing.

pub(crate) mod classes;
mod classify;
mod columns;
mod finish;
mod graph;
mod near;
mod opposite;
#[cfg(feature = "hooks")]
pub(crate) mod outline;
mod pack;
mod partners;
mod recount;
mod root;
mod space;
mod survey;
mod thresholds;

use crate::support::context::Context;
use crate::support::error::UnitError;
use crate::support::run::Run;
use classes::Classes;
use qcolor_common::work::Item;
use qcolor_common::work::nine_cube::{NineCubeItem, NineCubeUnit};

pub(crate) fn run(unit: &NineCubeUnit, context: &Context, run: &mut Run) -> Result<(), UnitError> {
    let item = match unit {
        NineCubeUnit::Survey { best } => NineCubeItem::Survey(survey::survey(best)?),
        NineCubeUnit::Pairs { best, overlap } => {
            NineCubeItem::Pairs(Classes::of(best, *overlap, context)?.census())
        }
        NineCubeUnit::Pack(unit) => return pack::search(unit, context, run),
    };
    run.findings().items.insert(Item::NineCube(item));
    Ok(())
}
