//! The top of a unit's search tree, as plain codes for tests.

use super::root::Root;
use super::space::code_of;
use crate::support::context::Context;
use crate::support::error::UnitError;
use qcolor_common::code::Code;
use qcolor_common::work::nine_cube::PackUnit;

pub struct Outline {
    /// The first two codes. Only the first keeps the center, if there is one.
    pub pair: [Code; 2],
    /// Each third code without the center, and the number of the first candidate that may join it.
    pub thirds: Vec<(Code, usize)>,
    pub candidates: Vec<Code>,
}

impl Outline {
    pub(crate) fn of(unit: &PackUnit, context: &Context) -> Result<Self, UnitError> {
        let root = Root::of(unit, context)?;
        let thirds = root.thirds.iter();
        Ok(Self {
            pair: root.pair.each_ref().map(code_of),
            thirds: thirds.map(|third| (code_of(&third.code.set), third.first_candidate)).collect(),
            candidates: root.candidates.iter().map(|code| code_of(&code.set)).collect(),
        })
    }
}
