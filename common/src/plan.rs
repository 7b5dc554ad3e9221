//! A job as the coordinator sees it: a list of stages, each of which turns the results before it
//! into tasks.
//!
//! The queue knows nothing of what a stage computes. It runs the stages in order, and merges the
//! findings of all the units that descend from a task into that task's record.

use crate::code::Defect;
use crate::work::{Findings, Outcome, Unit};

/// A stage with a smaller weight only lists or checks what the others find.
pub const MIN_SEARCH_WEIGHT: f64 = 1.0;

/// What to compute.
pub struct Plan {
    pub name: String,
    pub fingerprint: String,
    pub stages: Vec<Box<dyn AnyStage>>,
    /// Whether the weights of its stages and tasks were measured on this very job. If they were
    /// not, they can be wrong by any factor, and progress goes by what the search has shown.
    pub has_measured_weights: bool,
}

/// A stage, whatever its type of unit.
pub trait AnyStage: Send + Sync {
    fn name(&self) -> StageName;

    /// Whether an earlier release made this record of it, without something that is needed now. A
    /// job that resumes does such a stage again, and those after it. A complete job stays as it is.
    fn is_outdated(&self, _record: &StageRecord) -> bool {
        false
    }

    /// A positive guess at its CPU seconds, which weighs it in the job's progress.
    fn weight(&self) -> f64;

    /// The tasks, perhaps none, in the order to start them. A pure function of the findings of the
    /// earlier stages, which are all complete.
    fn tasks(&self, earlier: &[StageRecord]) -> Result<Vec<Task>, StageError>;

    /// Refuses an outcome of one of its units, if anything that is quick to see is wrong with it.
    fn check(&self, unit: &Unit, outcome: &Outcome) -> Result<(), InvalidOutcome>;

    /// Whether it runs in *rounds*, again and again until it gives no task. Each round has a record
    /// of its own, under a numbered name. Only the last stage of a plan may.
    fn repeats(&self) -> bool {
        false
    }

    /// Whether it goes on after a round with no task. It may if the job's definition has changed
    /// since that round, as when a search is given more time.
    fn has_more_rounds(&self, _earlier: &[StageRecord]) -> bool {
        false
    }

    /// How far the rounds have come, given the records of the complete stages and rounds.
    fn round_progress(&self, _earlier: &[StageRecord]) -> Option<RoundProgress> {
        None
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct RoundProgress {
    /// From 0 to 1.
    pub fraction: f64,
    /// A few words for a line of progress.
    pub note: String,
}

#[derive(Clone, Debug, PartialEq)]
pub struct StageName {
    /// What job directories know it by. It is unique within the job, and never changes.
    pub stored: String,
    /// What users read.
    pub title: String,
}

/// The first unit of a piece of work whose findings are kept together, such as one (C, H) pair.
#[derive(Clone, Debug, PartialEq)]
pub struct Task<U = Unit> {
    pub unit: U,
    /// A positive guess at its work, relative to the other tasks of its stage.
    pub weight: f64,
}

/// What has been committed for a task.
#[derive(Clone, Debug, PartialEq)]
pub struct TaskRecord {
    /// The task's first unit.
    pub unit: Unit,
    pub complete: bool,
    pub findings: Findings,
    pub cpu_seconds: f64,
}

/// What has been committed for a stage that has begun.
#[derive(Clone, Debug, PartialEq)]
pub struct StageRecord {
    /// The stored name.
    pub name: String,
    pub complete: bool,
    /// In the order that [`AnyStage::tasks`] gave.
    pub tasks: Vec<TaskRecord>,
}

/// Why the results cannot be taken further. The job stops with its message.
pub type StageError = Box<dyn std::error::Error + Send + Sync>;

/// Why an outcome from the network is not stored.
#[derive(Debug, PartialEq, thiserror::Error)]
pub enum InvalidOutcome {
    #[error("its unit belongs to another stage")]
    ForeignUnit,
    #[error("a unit that it hands back is no part of it")]
    ForeignRemainder,
    #[error("it holds an item that its unit cannot find")]
    ForeignItem,
    #[error("it has a counter `{0}` that its unit does not declare")]
    UndeclaredCounter(String),
    #[error("its counts are absurdly large")]
    CountsTooLarge,
    #[error("{what} is invalid: {defect}")]
    Defective { what: &'static str, defect: Defect },
    /// What no true result is like.
    #[error("{0}")]
    Impossible(&'static str),
}

impl StageName {
    /// One of a family, such as a round or the stage of one length.
    pub fn numbered(&self, number: usize) -> Self {
        let [stored, title] = [&self.stored, &self.title].map(|name| format!("{name} {number}"));
        Self { stored, title }
    }
}

impl Plan {
    /// The stage that the record at `place` belongs to, and that record's name.
    pub fn stage_at(&self, place: usize) -> Option<(&dyn AnyStage, StageName)> {
        let last = self.stages.len().checked_sub(1)?;
        let stage = &*self.stages[place.min(last)];
        match stage.repeats() {
            true => Some((stage, stage.name().numbered(place - last + 1))),
            false => (place <= last).then(|| (stage, stage.name())),
        }
    }

    /// The stage to begin after these complete ones, unless the job is done.
    pub fn next_stage(&self, records: &[StageRecord]) -> Option<(&dyn AnyStage, StageName)> {
        let ends_with_empty_round = records.len() >= self.stages.len()
            && records.last().is_some_and(|round| round.tasks.is_empty());
        self.stage_at(records.len())
            .filter(|(stage, _)| !ends_with_empty_round || stage.has_more_rounds(records))
    }

    /// Whether these are the records of all the stages, and are complete.
    pub fn is_complete(&self, records: &[StageRecord]) -> bool {
        let is_done = |(place, record): (usize, &StageRecord)| {
            record.complete && self.stage_at(place).is_some_and(|(_, n)| n.stored == record.name)
        };
        records.iter().enumerate().all(is_done) && self.next_stage(records).is_none()
    }

    /// What users read for the stage that is stored under a name.
    pub fn title_of(&self, stored: &str) -> String {
        let name = self.stages.iter().map(|stage| stage.name()).find(|name| name.stored == stored);
        name.map_or_else(|| stored.to_owned(), |name| name.title)
    }
}
