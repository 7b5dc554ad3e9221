//! The search for colorings of the square of the 9-cube. docs/nine-cube.md has the argument.
//!
//! A search starts from a class of pairs of Best codes (`classes`, `root`), takes a third, packs
//! more (`graph`, `pack`), and then adds codes of size 39 and colors the rest (`finish`).

mod classes;
mod color;
mod columns;
mod finish;
mod graph;
mod near;
mod opposite;
mod pack;
mod partners;
mod plan;
mod root;
mod space;
mod survey;
mod tables;

pub(crate) use tables::Tables;

use crate::run::Run;
use crate::{Backend, Engine, UnitError, validate};
use plan::Plan;
use qcolor_common::code::Code;
use qcolor_common::work::Item;
use qcolor_common::work::nine_cube::{FULL_SIZE, NineCubeItem, NineCubeUnit, PackUnit};
use space::{LENGTH, code_of};

pub(crate) fn run(
    unit: &NineCubeUnit,
    tables: &Tables,
    backend: Backend,
    run: &mut Run,
) -> Result<(), UnitError> {
    let item = match unit {
        NineCubeUnit::Survey { best } => NineCubeItem::Survey(survey::survey(checked(best)?)),
        NineCubeUnit::Pairs { best, overlap } => {
            NineCubeItem::Pairs(tables.classes(checked(best)?, *overlap, backend)?.census())
        }
        NineCubeUnit::Pack(unit) => {
            checked(&unit.best)?;
            let plan = Plan::new(unit)?;
            pack::search(unit, &plan, &*tables.root(unit, backend)?, backend, run);
            return Ok(());
        }
    };
    run.findings().items.insert(Item::NineCube(item));
    Ok(())
}

fn checked(best: &Code) -> Result<&Code, UnitError> {
    validate::require(best.size() == FULL_SIZE, "the Best code does not have 40 words")?;
    validate::code(LENGTH, best)?;
    Ok(best)
}

/// The top of a unit's search tree, so that a test can search below it by other means.
pub struct Outline {
    /// The first two codes. Only the first keeps the center, if there is one.
    pub pair: [Code; 2],
    /// Each third code, without the center, and the first of the candidates that may join it.
    pub thirds: Vec<(Code, usize)>,
    pub candidates: Vec<Code>,
}

impl Outline {
    pub fn of(unit: &PackUnit, engine: &Engine) -> Result<Self, UnitError> {
        checked(&unit.best)?;
        let root = engine.nine_cube.root(unit, engine.backend)?;
        let thirds = root.thirds.iter();
        Ok(Self {
            pair: root.pair.each_ref().map(code_of),
            thirds: thirds.map(|third| (code_of(&third.code.set), third.first_candidate)).collect(),
            candidates: root.candidates.iter().map(|code| code_of(&code.set)).collect(),
        })
    }
}
