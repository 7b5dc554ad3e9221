//! The stages that go through the classes that the search has found.

use super::{Stage, StageError, StageRecord, Task, search, tasks_of};
use qcolor_common::case::Case;
use qcolor_common::class::ColoringClass;
use qcolor_common::code::Partition;
use qcolor_common::work::{AugmentUnit, Branches, ExtendUnit, TriplesUnit, Unit};
use std::collections::BTreeSet;

pub(crate) const DOUBLE_COUNT: &str = "double count";
pub(crate) const AUGMENTATION: &str = "augmentation";
pub(crate) const EXTENSION: &str = "extension";

const CLASSES_PER_TASK: usize = 16;

/// The classes that the search has found so far, in one case or in all.
pub(crate) fn found(stages: &[StageRecord], case: Option<usize>) -> BTreeSet<&ColoringClass> {
    let in_case = |unit: &Unit| matches!(unit, Unit::Search(unit) if case.is_none_or(|case| case == unit.case_number));
    let tasks = tasks_of(stages, search::SEARCH).iter().filter(|task| in_case(&task.unit));
    tasks.flat_map(|task| task.findings.colorings()).collect()
}

/// The classes that augmentation has reached and the search has not.
pub(crate) fn augmented(stages: &[StageRecord]) -> BTreeSet<&ColoringClass> {
    let found = found(stages, None);
    let reached = tasks_of(stages, AUGMENTATION).iter().flat_map(|task| task.findings.colorings());
    reached.filter(|class| !found.contains(class)).collect()
}

fn in_batches(
    classes: BTreeSet<&ColoringClass>,
    unit: impl Fn(Vec<Partition>) -> Unit,
) -> Vec<Task> {
    let partitions: Vec<Partition> =
        classes.into_iter().map(|class| class.partition.clone()).collect();
    let task =
        |batch: &[Partition]| Task { unit: unit(batch.to_vec()), weight: batch.len() as f64 };
    partitions.chunks(CLASSES_PER_TASK).map(task).collect()
}

pub(super) struct CountTriples(pub Vec<Case>);

impl Stage for CountTriples {
    fn name(&self) -> String {
        DOUBLE_COUNT.into()
    }

    fn weight(&self) -> f64 {
        0.05
    }

    fn tasks(&self, earlier: &[StageRecord]) -> Result<Vec<Task>, StageError> {
        let of_case = |(case_number, case): (usize, &Case)| {
            let unit = |partitions| {
                Unit::Triples(TriplesUnit { case_number, case: case.clone(), partitions })
            };
            in_batches(found(earlier, Some(case_number)), unit)
        };
        Ok(self.0.iter().enumerate().flat_map(of_case).collect())
    }
}

pub(super) struct Augment;

impl Stage for Augment {
    fn name(&self) -> String {
        AUGMENTATION.into()
    }

    fn weight(&self) -> f64 {
        0.1
    }

    fn tasks(&self, earlier: &[StageRecord]) -> Result<Vec<Task>, StageError> {
        Ok(in_batches(found(earlier, None), |partitions| Unit::Augment(AugmentUnit { partitions })))
    }
}

pub(super) struct Extend;

impl Stage for Extend {
    fn name(&self) -> String {
        EXTENSION.into()
    }

    fn weight(&self) -> f64 {
        1.0
    }

    fn tasks(&self, earlier: &[StageRecord]) -> Result<Vec<Task>, StageError> {
        let task = |class: &ColoringClass| {
            let unit = ExtendUnit {
                partition: class.partition.clone(),
                count_all: false,
                branches: Branches::ALL,
            };
            Task { unit: Unit::Extend(unit), weight: 1.0 }
        };
        Ok(found(earlier, None).into_iter().chain(augmented(earlier)).map(task).collect())
    }
}
