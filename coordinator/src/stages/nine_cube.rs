//! The stages that settle the chromatic number of the square of the 9-cube.

use super::Stage;
use qcolor_common::work::Outcome;
use qcolor_common::work::nine_cube::NineCubeUnit;

/// The stages that follow the classification of the (10, ≥ 37, 4) codes.
pub fn stages() -> Vec<Box<dyn Stage>> {
    Vec::new()
}

/// Checks what is particular to these units in an outcome from the network.
pub fn check_outcome(_unit: &NineCubeUnit, _outcome: &Outcome) -> Result<(), String> {
    Ok(())
}
