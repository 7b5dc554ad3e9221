//! The search for colorings of the square of the 9-cube.

use crate::run::Run;
use crate::{Backend, UnitError};
use qcolor_common::work::nine_cube::NineCubeUnit;

/// What the units of one process share, built on first use.
#[derive(Default)]
pub(crate) struct Tables {}

pub(crate) fn run(
    unit: &NineCubeUnit,
    _: &Tables,
    _: Backend,
    _: &mut Run,
) -> Result<(), UnitError> {
    match *unit {}
}
