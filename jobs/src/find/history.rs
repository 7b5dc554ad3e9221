//! The tasks of a search that are done, in the one order that its seed gives.

use crate::stage::{Results, StageId};
use qcolor_common::work::find::{Candidate, FindUnit, Ranked, SyndromeCandidate};

pub(super) const ROUND: StageId<FindUnit> = StageId::new("find", "search for a coloring");

pub(super) struct FinishedTask<'a> {
    pub unit: &'a FindUnit,
    /// As [`FindUnit::best`] gives them: the same however the task was split.
    pub best: Vec<&'a Candidate>,
    /// The same, for a step on syndromes. One of the two lists is empty.
    pub best_on_syndromes: Vec<&'a SyndromeCandidate>,
    pub cpu_seconds: f64,
}

impl FinishedTask<'_> {
    /// The largest part of its own problem's words that one of its candidates claims to cover.
    pub fn coverage(&self) -> f64 {
        let on_words = self.best.first().map(|best| best.coverage(self.unit.problem));
        let on_syndromes = self.best_on_syndromes.first().map(|b| b.coverage(self.unit.problem));
        on_words.or(on_syndromes).unwrap_or(0.0)
    }
}

/// The tasks up to the first that is not complete. A later one may have a coloring already, but it
/// is not the answer while an earlier one may still find another.
pub(super) fn finished_tasks(results: Results<'_>) -> Vec<FinishedTask<'_>> {
    let tasks = results.rounds(ROUND).into_iter().flat_map(|round| round.tasks);
    let finished = tasks.take_while(|task| task.complete).map(|task| FinishedTask {
        unit: task.unit,
        best: task.unit.best(task.items()),
        best_on_syndromes: task.unit.best(task.items()),
        cpu_seconds: task.cpu_seconds,
    });
    finished.collect()
}

pub(super) fn cpu_seconds(tasks: &[FinishedTask]) -> f64 {
    tasks.iter().fold(0.0, |sum, task| sum + task.cpu_seconds)
}

pub(super) fn tries(tasks: &[FinishedTask]) -> usize {
    tasks.iter().map(|task| task.unit.tries.len()).sum()
}

/// The task that claims to cover the largest part of its words.
pub(super) fn fullest<'t, 'a>(tasks: &'t [FinishedTask<'a>]) -> Option<&'t FinishedTask<'a>> {
    tasks.iter().max_by(|a, b| a.coverage().total_cmp(&b.coverage()))
}
