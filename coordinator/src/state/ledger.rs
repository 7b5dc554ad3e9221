//! What the coordinator keeps of stages and tasks beside their findings.

use super::pace::Pace;
use super::records::WorkerId;
use std::collections::{BTreeMap, BTreeSet};

/// What the state knows of a stage beyond its record.
#[derive(Default)]
pub(crate) struct StageLedger {
    pub(super) tasks: Vec<TaskLedger>,
    pub(super) task_chunks: u64,
    pub(super) weight: f64,
    pub(super) weight_done: f64,
    /// The tasks that are partly done.
    pub(super) under_way: BTreeMap<u32, Pace>,
    pub tasks_done: usize,
    pub cpu_seconds: f64,
    /// The sum of the squares of the CPU seconds of the tasks that are done.
    pub squared_seconds: f64,
}

#[derive(Default)]
pub(super) struct TaskLedger {
    pub(super) weight: f64,
    /// Whose results are in the task's findings. Empty until its first unit is committed.
    pub(super) workers: BTreeSet<WorkerId>,
    pub(super) item_chunks: u64,
}

impl StageLedger {
    pub fn task_count(&self) -> usize {
        self.tasks.len()
    }

    /// A task's part of the stage's weight.
    pub fn share_of(&self, task: usize) -> f64 {
        self.tasks[task].weight / self.weight
    }

    pub fn under_way(&self) -> impl Iterator<Item = (usize, &Pace)> {
        self.under_way.iter().map(|(&task, pace)| (task as usize, pace))
    }

    /// The estimated fraction of the stage's work that is done.
    pub fn progress(&self) -> f64 {
        if self.tasks_done == self.tasks.len() {
            return 1.0;
        }
        (self.weight_done / self.weight).clamp(0.0, 1.0)
    }
}
