//! The stage that looks for a coloring, round after round.

use super::answer::{Answer, Best};
use super::history::{self, ROUND, finished_tasks};
use super::rounds::next_tasks;
use super::strategy::Strategy;
use crate::report::grouped;
use crate::stage::{Results, Stage, StageId};
use qcolor_common::plan::{RoundProgress, StageError, Task};
use qcolor_common::work::find::{FindUnit, Graph, Problem};

/// What a search that succeeds is taken to cost, for the display of progress.
const TYPICAL_SECONDS: f64 = 20.0;

/// What a try is taken to cost before one has been timed. It is the most that one does.
const FIRST_TRY_SECONDS: f64 = 0.5;

/// Tries can grow several times as slow during a search. So the latest tasks, one in this many, also
/// tell how many more fit in the time.
const TASKS_PER_LATEST: usize = 9;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Search {
    pub problem: Problem,
    pub seed: u64,
    /// The CPU time after which it gives up, if any.
    pub seconds: Option<f64>,
    /// Whether it searches even where a known bound says that there is no coloring.
    pub ignores_bounds: bool,
}

impl Search {
    /// The coloring that covers the most so far. Once one is complete it never changes.
    pub(crate) fn best(&self, results: Results) -> Option<Best> {
        Answer::of(self.problem, &self.strategy(), &finished_tasks(results)).best
    }

    pub(super) fn strategy(&self) -> Strategy {
        Strategy::of(self.problem, self.ignores_bounds)
    }
}

impl Stage for Search {
    type Unit = FindUnit;

    fn id(&self) -> StageId<FindUnit> {
        ROUND
    }

    fn weight(&self) -> f64 {
        TYPICAL_SECONDS
    }

    fn repeats(&self) -> bool {
        true
    }

    fn tasks(&self, earlier: Results) -> Result<Vec<Task<FindUnit>>, StageError> {
        let Strategy::Search(approaches) = self.strategy() else { return Ok(Vec::new()) };
        let finished = finished_tasks(earlier);
        let spent = history::cpu_seconds(&finished);
        let mut seconds_left = self.seconds.unwrap_or(f64::INFINITY) - spent;
        if finished.iter().any(|task| task.coverage() == 1.0)
            || (seconds_left <= 0.0 && !finished.is_empty())
        {
            return Ok(Vec::new());
        }
        let try_seconds = match finished.len() {
            0 | 1 => FIRST_TRY_SECONDS,
            count => {
                let latest = &finished[count - count.div_ceil(TASKS_PER_LATEST)..];
                let pace =
                    |tasks| history::cpu_seconds(tasks) / history::tries(tasks).max(1) as f64;
                pace(latest).max(pace(&finished[1..]))
            }
        };
        let mut tasks = Vec::new();
        for unit in next_tasks(&approaches, self.seed, &finished) {
            seconds_left -= try_seconds * unit.tries.len() as f64;
            tasks.push(Task { unit, weight: 1.0 });
            if seconds_left <= 0.0 {
                break;
            }
        }
        Ok(tasks)
    }

    /// A search that ran out of time goes on if it has since been given more.
    fn has_more_rounds(&self, earlier: Results) -> bool {
        self.seconds.is_some() && self.tasks(earlier).is_ok_and(|tasks| !tasks.is_empty())
    }

    fn round_progress(&self, earlier: Results) -> Option<RoundProgress> {
        let finished = finished_tasks(earlier);
        let spent = history::cpu_seconds(&finished);
        let fraction = spent / self.seconds.unwrap_or(spent + TYPICAL_SECONDS).max(f64::EPSILON);
        let fullest = history::fullest(&finished);
        let all = fullest.map_or(self.problem, |task| task.unit.problem).graph.vertex_count();
        let covered = fullest.map_or(0.0, |task| task.coverage()) * all as f64;
        let note = format!("{} of {} words covered", grouped(covered as usize), grouped(all));
        Some(RoundProgress { fraction: fraction.min(1.0), note })
    }
}
