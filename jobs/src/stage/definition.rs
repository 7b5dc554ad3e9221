//! What a kind writes for each of its stages, and how the coordinator gets to see that.

use super::id::StageId;
use super::outcome::{CheckedUnit, check_outcome};
use super::results::Results;
use qcolor_common::plan::{
    AnyStage, InvalidOutcome, RoundProgress, StageError, StageName, StageRecord, Task,
};
use qcolor_common::work::{Outcome, Unit};

pub(crate) trait Stage: Send + Sync + 'static {
    type Unit: CheckedUnit;

    fn id(&self) -> StageId<Self::Unit>;

    /// As [`AnyStage::is_outdated`]. `results` holds this stage alone.
    fn is_outdated(&self, _results: Results) -> bool {
        false
    }

    /// A positive guess at its CPU seconds, which weighs it in the job's progress.
    fn weight(&self) -> f64;

    /// The tasks, perhaps none, in the order to start them. A pure function of the findings of the
    /// earlier stages, which are all complete.
    fn tasks(&self, earlier: Results) -> Result<Vec<Task<Self::Unit>>, StageError>;

    /// Whether it runs in rounds until it gives no task. Round n is found under `id().numbered(n)`,
    /// from 1. Only the last stage of a job may.
    fn repeats(&self) -> bool {
        false
    }

    /// As [`AnyStage::has_more_rounds`].
    fn has_more_rounds(&self, _earlier: Results) -> bool {
        false
    }

    /// How far the rounds have come.
    fn round_progress(&self, _earlier: Results) -> Option<RoundProgress> {
        None
    }
}

pub(crate) type Stages = Vec<Box<dyn AnyStage>>;

/// A stage as an entry of [`Stages`].
pub(crate) fn boxed(stage: impl Stage) -> Box<dyn AnyStage> {
    Box::new(Untyped(stage))
}

struct Untyped<S>(S);

impl<S: Stage> AnyStage for Untyped<S> {
    fn name(&self) -> StageName {
        self.0.id().name()
    }

    fn is_outdated(&self, record: &StageRecord) -> bool {
        self.0.is_outdated(Results::new(std::slice::from_ref(record)))
    }

    fn weight(&self) -> f64 {
        self.0.weight()
    }

    fn tasks(&self, earlier: &[StageRecord]) -> Result<Vec<Task>, StageError> {
        let tasks = self.0.tasks(Results::new(earlier))?.into_iter();
        Ok(tasks.map(|Task { unit, weight }| Task { unit: unit.into(), weight }).collect())
    }

    fn check(&self, unit: &Unit, outcome: &Outcome) -> Result<(), InvalidOutcome> {
        check_outcome::<S::Unit>(unit, outcome)
    }

    fn repeats(&self) -> bool {
        self.0.repeats()
    }

    fn has_more_rounds(&self, earlier: &[StageRecord]) -> bool {
        self.0.has_more_rounds(Results::new(earlier))
    }

    fn round_progress(&self, earlier: &[StageRecord]) -> Option<RoundProgress> {
        self.0.round_progress(Results::new(earlier))
    }
}
