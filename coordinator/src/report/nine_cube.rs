//! What the nine-cube stages have shown.

use crate::stages::StageRecord;
use qcolor_common::class::ColoringClass;
use serde::Serialize;

/// Its fields are top-level keys of the report's JSON, and it displays as its part of the text.
#[derive(Clone, Debug, Default, Serialize)]
pub struct NineCubeReport {
    /// Known only once every branch is complete and every check agrees.
    pub chromatic_number: Option<usize>,
    pub pair_classes: Option<u64>,
    /// The coloring with the fewest colors.
    #[serde(skip)]
    pub best_coloring: Option<ColoringClass>,
    /// The checks that came out wrong, each as a sentence.
    #[serde(skip)]
    pub failed_checks: Vec<String>,
}

impl NineCubeReport {
    /// Sums up the stages that have begun, complete or not.
    pub fn of(_stages: &[StageRecord]) -> Self {
        Self::default()
    }
}

impl std::fmt::Display for NineCubeReport {
    fn fmt(&self, _: &mut std::fmt::Formatter) -> std::fmt::Result {
        Ok(())
    }
}
