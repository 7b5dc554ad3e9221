//! The stages that go through the classes that the search has found.

use super::search::SEARCH;
use crate::stage::{Results, Stage, StageId};
use qcolor_common::case::Case;
use qcolor_common::class::ColoringClass;
use qcolor_common::code::Partition;
use qcolor_common::plan::{StageError, Task};
use qcolor_common::work::{AugmentUnit, Branches, ExtendUnit, TriplesUnit};
use std::collections::BTreeSet;

pub(super) const DOUBLE_COUNT: StageId<TriplesUnit> = StageId::new("double count", "double count");
pub(super) const AUGMENTATION: StageId<AugmentUnit> = StageId::new("augmentation", "augmentation");
pub(super) const EXTENSION: StageId<ExtendUnit> = StageId::new("extension", "extension");

const CLASSES_PER_TASK: usize = 16;

/// The classes that the search has found, in one case or in all.
pub(super) fn found(results: Results<'_>, case: Option<usize>) -> BTreeSet<&ColoringClass> {
    let tasks = results.of(&SEARCH).tasks.into_iter();
    let in_case = tasks.filter(|task| case.is_none_or(|case| case == task.unit.case_number));
    in_case.flat_map(|task| task.items()).collect()
}

/// The classes that augmentation has reached and the search has not.
pub(super) fn augmented(results: Results<'_>) -> BTreeSet<&ColoringClass> {
    let found = found(results, None);
    results.of(&AUGMENTATION).items().filter(|class| !found.contains(class)).collect()
}

pub(super) fn found_or_augmented(results: Results<'_>) -> BTreeSet<&ColoringClass> {
    found(results, None).into_iter().chain(results.of(&AUGMENTATION).items()).collect()
}

pub(super) fn in_batches<U>(
    classes: BTreeSet<&ColoringClass>,
    batch_size: usize,
    unit: impl Fn(Vec<Partition>) -> U,
) -> Vec<Task<U>> {
    let partitions: Vec<Partition> =
        classes.into_iter().map(|class| class.partition.clone()).collect();
    let task =
        |batch: &[Partition]| Task { unit: unit(batch.to_vec()), weight: batch.len() as f64 };
    partitions.chunks(batch_size).map(task).collect()
}

pub(super) struct CountTriples(pub Vec<Case>);

impl Stage for CountTriples {
    type Unit = TriplesUnit;

    fn id(&self) -> StageId<TriplesUnit> {
        DOUBLE_COUNT
    }

    fn weight(&self) -> f64 {
        0.05
    }

    fn tasks(&self, earlier: Results) -> Result<Vec<Task<TriplesUnit>>, StageError> {
        let of_case = |(case_number, case): (usize, &Case)| {
            let unit = |partitions| TriplesUnit { case_number, case: case.clone(), partitions };
            in_batches(found(earlier, Some(case_number)), CLASSES_PER_TASK, unit)
        };
        Ok(self.0.iter().enumerate().flat_map(of_case).collect())
    }
}

pub(super) struct Augment;

impl Stage for Augment {
    type Unit = AugmentUnit;

    fn id(&self) -> StageId<AugmentUnit> {
        AUGMENTATION
    }

    fn weight(&self) -> f64 {
        0.1
    }

    fn tasks(&self, earlier: Results) -> Result<Vec<Task<AugmentUnit>>, StageError> {
        Ok(in_batches(found(earlier, None), CLASSES_PER_TASK, |partitions| AugmentUnit {
            partitions,
        }))
    }
}

pub(super) struct Extend;

impl Stage for Extend {
    type Unit = ExtendUnit;

    fn id(&self) -> StageId<ExtendUnit> {
        EXTENSION
    }

    fn weight(&self) -> f64 {
        1.0
    }

    fn tasks(&self, earlier: Results) -> Result<Vec<Task<ExtendUnit>>, StageError> {
        let task = |class: &ColoringClass| {
            let partition = class.partition.clone();
            let unit = ExtendUnit { partition, count_all: false, branches: Branches::ALL };
            Task { unit, weight: 1.0 }
        };
        Ok(found(earlier, None).into_iter().chain(augmented(earlier)).map(task).collect())
    }
}
