//! Estimates the tasks of a stage from a sample of them, which can grow.
//!
//! This is priority sampling: tasks go in order of weight over a random number, while the time lasts.
//! Given the first priority left out, a task was taken with probability min(1, weight / that priority).

use super::task::{Cost, TaskSample, TimedEngine};
use qcolor_common::isometry::Isometry;
use qcolor_common::plan::Task;
use qcolor_common::work::{SearchUnit, Unit, VariantOf};
use qcolor_engine::UnitError;
use std::collections::BTreeSet;

pub(super) struct StageSample<'a> {
    /// What is left of a task that has been run in part. It is always in the sample.
    under_way: TaskSample,
    /// The other tasks with their priorities, the highest first.
    order: Vec<(f64, &'a Task)>,
    /// Of the first of those.
    samples: Vec<TaskSample>,
    tables: SharedTables<'a>,
    random: fastrand::Rng,
}

impl<'a> StageSample<'a> {
    pub fn new((under_way, tasks): (&[Task], &'a [Task])) -> Self {
        let mut random = fastrand::Rng::with_seed(tasks.len() as u64);
        let mut order: Vec<(f64, &Task)> =
            tasks.iter().map(|task| (task.weight / (1.0 - random.f64()), task)).collect();
        order.sort_by(|a, b| b.0.total_cmp(&a.0));
        let under_way = TaskSample::of_units(under_way);
        Self { under_way, order, samples: Vec::new(), tables: SharedTables::of(tasks), random }
    }

    /// Spends about `seconds` on more tasks and more paths.
    pub fn grow(&mut self, timed: &TimedEngine, seconds: f64) -> Result<(), UnitError> {
        let deadline = timed.now() + seconds;
        self.under_way.refine(timed, timed.now() + seconds / 4.0)?;
        // The tasks that are in the sample already may need the time as much as new ones.
        let for_tasks = deadline - if self.samples.is_empty() { 0.0 } else { seconds / 2.0 };
        let waiting = &self.order[self.samples.len()..];
        let mut weight_left: f64 = waiting.iter().map(|(_, task)| task.weight).sum();
        for (_, task) in waiting {
            if self.samples.len() >= 2 && timed.now() > for_tasks {
                break;
            }
            self.tables.prepare(timed, &task.unit)?;
            // Half the time is held back, so that every task of a short list gets its turn.
            let allowance = (for_tasks - timed.now()) * (task.weight / weight_left).min(1.0) / 2.0;
            self.samples.push(TaskSample::start(timed, &task.unit, allowance, &mut self.random)?);
            weight_left -= task.weight;
        }

        // The time that is left goes to the tasks in proportion to what they add to the sum.
        let weights: Vec<f64> = self.stand_for().collect();
        let samples = self.samples.iter_mut().zip(weights).chain([(&mut self.under_way, 1.0)]);
        let parts: Vec<_> = samples.map(|(it, weight)| (weight * it.open_seconds(), it)).collect();
        let mut parts_left: f64 = parts.iter().map(|(part, _)| part).sum();
        for (part, sample) in parts {
            let seconds = (deadline - timed.now()) * (part / parts_left).min(1.0);
            sample.refine(timed, timed.now() + seconds)?;
            parts_left -= part;
        }
        Ok(())
    }

    /// For each task in the sample, how many it stands for.
    fn stand_for(&self) -> impl Iterator<Item = f64> {
        let threshold = self.order.get(self.samples.len()).map_or(0.0, |(priority, _)| *priority);
        let sampled = &self.order[..self.samples.len()];
        sampled.iter().map(move |(_, task)| (threshold / task.weight).max(1.0))
    }

    pub fn cost(&self) -> Cost {
        let mut total = self.under_way.cost();
        total.seconds += self.tables.seconds_for_all();
        for (cost, stands_for) in self.samples.iter().map(TaskSample::cost).zip(self.stand_for()) {
            total.seconds += stands_for * cost.seconds;
            total.variance +=
                stands_for * ((stands_for - 1.0) * cost.seconds.powi(2) + cost.variance);
        }
        total
    }
}

/// A run builds the tables for each H once, however many pairs have it. So they are timed apart.
struct SharedTables<'a> {
    /// How many groups H there are.
    count: usize,
    timed: BTreeSet<&'a [Isometry]>,
    seconds: f64,
}

impl<'a> SharedTables<'a> {
    fn of(tasks: &[Task]) -> Self {
        let searches = tasks.iter().filter_map(|task| SearchUnit::within(&task.unit));
        let groups: BTreeSet<_> = searches.map(|unit| &unit.pair.generators).collect();
        Self { count: groups.len(), timed: BTreeSet::new(), seconds: 0.0 }
    }

    fn prepare(&mut self, timed: &TimedEngine, unit: &'a Unit) -> Result<(), UnitError> {
        if let Some(unit) = SearchUnit::within(unit) {
            let start = timed.now();
            timed.engine.prepare_group(unit)?;
            if self.timed.insert(&unit.pair.generators) {
                self.seconds += timed.now() - start;
            }
        }
        Ok(())
    }

    fn seconds_for_all(&self) -> f64 {
        self.seconds * self.count as f64 / self.timed.len().max(1) as f64
    }
}
