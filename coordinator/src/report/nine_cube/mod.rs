//! What the nine-cube stages have shown.

mod branch;
mod checks;
mod text;

pub use branch::{BranchReport, OppositeCenters, TargetReport};
pub use checks::Check;

use crate::stages::StageRecord;
use crate::stages::nine_cube::goals::FEWEST_COLORS;
use crate::stages::nine_cube::records::{CODES, census, finished, stage};
use crate::stages::nine_cube::{ONE_MORE_COLOR, OVERLAPS, PAIRS, branch_name};
use qcolor_common::class::ColoringClass;
use qcolor_common::work::nine_cube::Overlap;
use serde::Serialize;

/// Its fields are top-level keys of the report's JSON, and it displays as its part of the text.
#[derive(Clone, Debug, Default, Serialize)]
pub struct NineCubeReport {
    /// Known only once every branch is complete and every check agrees.
    pub chromatic_number: Option<usize>,
    /// The classes of unordered pairs of disjoint Best codes.
    pub pair_classes: Option<u64>,
    pub branches: Vec<BranchReport>,
    /// The checks that the finished stages allow.
    pub checks: Vec<Check>,
    /// The coloring with the fewest colors.
    #[serde(skip)]
    pub best_coloring: Option<ColoringClass>,
    /// The checks that came out wrong, each as a sentence.
    #[serde(skip)]
    pub failed_checks: Vec<String>,
}

impl NineCubeReport {
    /// Sums up the stages that have begun, complete or not.
    pub fn of(stages: &[StageRecord]) -> Self {
        let [disjoint, one_word] = OVERLAPS.map(branch_name);
        let searches = [ONE_MORE_COLOR, disjoint, one_word];
        let tasks = searches.iter().filter_map(|name| stage(stages, name)).flat_map(|s| &s.tasks);
        let colorings = tasks.flat_map(|task| task.findings.colorings());
        let best_coloring = colorings.min_by_key(|class| (class.partition.codes().len(), *class));

        let branches: Vec<_> =
            OVERLAPS.iter().filter_map(|&o| BranchReport::of(stages, o)).collect();
        let checks = checks::all(stages, &branches, best_coloring);
        let failed = checks.iter().filter(|check| !check.holds);
        let failed_checks: Vec<_> = failed.map(Check::as_failure).collect();

        // No coloring has fewer than 13 colors, and the branches miss none with 13.
        let all_finished =
            [CODES, PAIRS].iter().chain(&searches).all(|name| finished(stages, name).is_some());
        let chromatic_number = best_coloring
            .map(|class| class.partition.codes().len())
            .filter(|&colors| colors <= FEWEST_COLORS + 1)
            .filter(|_| all_finished && failed_checks.is_empty());
        Self {
            chromatic_number,
            pair_classes: census(stages, Overlap::Disjoint).ok().map(|c| c.classes.len() as u64),
            branches,
            checks,
            best_coloring: best_coloring.cloned(),
            failed_checks,
        }
    }
}
