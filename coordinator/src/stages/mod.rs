//! A job as a list of stages. Each turns the results before it into tasks.
//!
//! The queue knows nothing of what a stage computes. It runs the stages in order, and merges the
//! findings of all the units that descend from a task into that task's record.

mod check;
pub(crate) mod classes;
pub(crate) mod codes;
pub mod nine_cube;
pub(crate) mod search;
mod work_guess;

pub use check::check_outcome;

use qcolor_common::job::{Goal, Job};
use qcolor_common::work::{Findings, Unit};

/// The first unit of a piece of work whose findings are kept together, such as one (C, H) pair.
#[derive(Clone, Debug, PartialEq)]
pub struct Task {
    pub unit: Unit,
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
    pub name: String,
    pub complete: bool,
    /// In the order that [`Stage::tasks`] gave.
    pub tasks: Vec<TaskRecord>,
}

/// The results so far cannot be taken further. The job stops with this message.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct StageError(pub String);

pub trait Stage: Send + Sync {
    /// Unique within the job, and fit to show to a user.
    fn name(&self) -> String;

    /// A positive guess at its CPU seconds, which weighs it in the job's progress.
    fn weight(&self) -> f64;

    /// The tasks, perhaps none, in the order to start them. A pure function of the findings of the
    /// earlier stages, which are all complete.
    fn tasks(&self, earlier: &[StageRecord]) -> Result<Vec<Task>, StageError>;
}

/// The stages of a job, in order.
pub fn stages_of(job: &Job) -> Vec<Box<dyn Stage>> {
    let mut stages = codes::stages(job);
    match &job.goal {
        Goal::Codes { .. } => {}
        Goal::NineCube => stages.extend(nine_cube::stages()),
        Goal::Colorings { cases, augment, extend } => {
            stages.push(Box::new(search::ListPairs(cases.clone())));
            stages.push(Box::new(search::SearchPairs {
                cases: cases.clone(),
                part: job.source.part,
            }));
            // A part lacks the other parts' pairs, so its two sums need not agree.
            if job.source.part.is_none() {
                stages.push(Box::new(classes::CountTriples(cases.clone())));
            }
            if *augment {
                stages.push(Box::new(classes::Augment));
            }
            if *extend {
                stages.push(Box::new(classes::Extend));
            }
        }
    }
    stages
}

/// The tasks of the stage with this name; none if it has not begun.
pub(crate) fn tasks_of<'a>(stages: &'a [StageRecord], name: &str) -> &'a [TaskRecord] {
    stages.iter().find(|stage| stage.name == name).map_or(&[], |stage| &stage.tasks)
}
