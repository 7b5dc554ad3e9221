//! How much CPU time a job with measured weights still needs.
//!
//! The weights of stages and tasks, and the shares of units, are guesses. They are scaled by all the
//! CPU time that the job has used, which makes the forecast steady and lets it survive a restart.
//! A stage or a task that is under way soon outweighs the rest as evidence of its own cost.

use super::progress::{Rounds, begun_stages};
use crate::state::{JobState, Pace, StageLedger};
use qcolor_common::plan::Plan;

/// How much the cost of other work counts as evidence, beside a stage's or a task's own.
const OTHER_EVIDENCE: f64 = 0.1;

/// CPU seconds.
#[derive(Clone, Copy)]
pub(super) struct Forecast {
    pub used: f64,
    pub left: f64,
}

impl Forecast {
    /// `None` until some work is done.
    pub fn of(plan: &Plan, state: &JobState, rounds: &Rounds) -> Option<Self> {
        let stages: Vec<_> = begun_stages(plan, state, rounds).collect();
        let (current, earlier) = stages.split_last()?;
        let weights: Vec<f64> = plan.stages.iter().map(|stage| stage.weight()).collect();
        let (earlier_weights, weights) = weights.split_at_checked(earlier.len())?;
        let (&weight, later_weights) = weights.split_first()?;
        let earlier_weight: f64 = earlier_weights.iter().sum();
        let earlier_seconds: f64 = earlier.iter().map(|stage| stage.cpu_seconds).sum();

        let stage_seconds = weight * (current.cpu_seconds + OTHER_EVIDENCE * earlier_seconds)
            / (weight * current.progress + OTHER_EVIDENCE * earlier_weight);
        let correction =
            current.ledger.map_or(0.0, |ledger| correction(state, ledger, stage_seconds));
        let left_in_stage = stage_seconds * (1.0 - current.progress) + correction;

        let used = earlier_seconds + current.cpu_seconds;
        let seconds_per_weight = (used + left_in_stage) / (earlier_weight + weight);
        let left = left_in_stage + seconds_per_weight * later_weights.iter().sum::<f64>();
        (used > 0.0 && left.is_finite()).then_some(Self { used, left: left.max(0.0) })
    }

    pub fn fraction_used(self) -> f64 {
        self.used / (self.used + self.left)
    }
}

/// How much more the tasks under way need, going by their own cost, than their weights say in a
/// stage that takes `stage_seconds`.
fn correction(state: &JobState, ledger: &StageLedger, stage_seconds: f64) -> f64 {
    let tasks = state.stages().last().map_or(&[][..], |stage| &stage.tasks);
    let of_task = |(task, pace): (usize, &Pace)| {
        let done = pace.done();
        let by_weight = stage_seconds * ledger.share_of(task);
        let by_cost =
            (tasks[task].cpu_seconds + OTHER_EVIDENCE * by_weight) / (done + OTHER_EVIDENCE);
        (by_cost - by_weight) * (1.0 - done)
    };
    ledger.under_way().map(of_task).sum()
}
