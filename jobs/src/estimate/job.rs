//! Estimates a job: runs its cheap stages in full, and samples the tasks of the others.

use super::task::{Cost, TaskSample, TimedEngine};
use crate::job::Job;
use qcolor_common::cpu_time::thread_cpu_time;
use qcolor_common::isometry::Isometry;
use qcolor_common::plan::{Plan, StageError, StageRecord, Task, TaskRecord};
use qcolor_common::work::{SearchUnit, Unit, VariantOf};
use qcolor_engine::{AtPoll, Backend, Engine, UnitError};
use std::collections::BTreeSet;

/// A stage that guesses its own time below this is run in full, since later stages need its results.
const CHEAP_SECONDS: f64 = 5.0;

/// How long a cheap stage may really take. It is sampled after all if it takes longer.
const PATIENCE_SECONDS: f64 = 6.0;

#[derive(Default)]
pub struct JobEstimate {
    pub seconds: f64,
    variance: f64,
    /// The stages whose tasks could not be known.
    pub left_out: Vec<String>,
    /// A stage that repeats until it succeeds, and whose time therefore no sample tells.
    pub open_ended: Option<String>,
}

impl JobEstimate {
    /// Two standard errors either way, as a factor, and a margin for the noise of timing.
    pub fn interval(&self) -> (f64, f64) {
        let factor = 1.2 + 2.0 * self.variance.sqrt() / self.seconds.max(f64::MIN_POSITIVE);
        (self.seconds / factor, self.seconds * factor)
    }

    fn add(&mut self, cost: Cost) {
        self.seconds += cost.seconds;
        self.variance += cost.variance;
    }
}

/// Spends about `budget` CPU seconds.
pub fn estimate(job: &Job, budget: f64) -> Result<JobEstimate, StageError> {
    let clock = &|| thread_cpu_time().as_secs_f64();
    estimate_by(&TimedEngine { engine: Engine::new(Backend::detect()), clock }, &job.plan(), budget)
}

pub(super) fn estimate_by(
    timed: &TimedEngine,
    plan: &Plan,
    budget: f64,
) -> Result<JobEstimate, StageError> {
    let deadline = timed.now() + budget;
    let stages = &plan.stages;
    let mut estimate = JobEstimate::default();
    let mut records: Vec<StageRecord> = Vec::new();
    for (number, stage) in stages.iter().enumerate() {
        if stage.repeats() {
            estimate.open_ended = Some(stage.name().title);
            break;
        }
        let tasks = stage.tasks(&records);
        if records.iter().any(|record| !record.complete)
            && !tasks.as_ref().is_ok_and(|tasks| !tasks.is_empty())
        {
            estimate.left_out.push(stage.name().title);
            continue;
        }
        let (tasks, start) = (tasks?, timed.now());
        let patience = PATIENCE_SECONDS.max(budget / 2.0);
        let finished = if stage.weight() < CHEAP_SECONDS {
            run_in_full(timed, &tasks, start + patience)?
        } else {
            None
        };
        if finished.is_some() {
            estimate.seconds += timed.now() - start;
        } else {
            let still_to_come: f64 =
                stages[number..].iter().map(|stage| stage.weight().sqrt()).sum();
            let share = stage.weight().sqrt() / still_to_come;
            estimate.add(sample(
                timed,
                &tasks,
                ((deadline - timed.now()) * share).max(budget / 8.0),
            )?);
        }
        records.push(StageRecord {
            name: stage.name().stored,
            complete: finished.is_some(),
            tasks: finished.unwrap_or_default(),
        });
    }
    Ok(estimate)
}

fn run_in_full(
    timed: &TimedEngine,
    tasks: &[Task],
    deadline: f64,
) -> Result<Option<Vec<TaskRecord>>, UnitError> {
    let mut records = Vec::new();
    for task in tasks {
        if timed.now() > deadline {
            return Ok(None);
        }
        let at_poll = |_| if timed.now() > deadline { AtPoll::GiveUp } else { AtPoll::GoOn };
        let Some(findings) = timed.engine.run_to_end(&task.unit, at_poll)? else { return Ok(None) };
        records.push(TaskRecord {
            unit: task.unit.clone(),
            complete: true,
            findings,
            cpu_seconds: 0.0,
        });
    }
    Ok(Some(records))
}

/// Priority sampling: tasks go in order of weight over a random number, while the time lasts. Given
/// the first priority left out, a task was taken with probability min(1, weight / that priority).
fn sample(timed: &TimedEngine, tasks: &[Task], budget: f64) -> Result<Cost, UnitError> {
    let deadline = timed.now() + budget;
    let mut random = fastrand::Rng::with_seed(tasks.len() as u64);
    let mut order: Vec<(f64, &Task)> =
        tasks.iter().map(|task| (task.weight / (1.0 - random.f64()), task)).collect();
    order.sort_by(|a, b| b.0.total_cmp(&a.0));

    let mut weight_left: f64 = tasks.iter().map(|task| task.weight).sum();
    let mut tables = SharedTables::default();
    let mut samples = Vec::new();
    for (_, task) in &order {
        if samples.len() >= 2 && timed.now() > deadline {
            break;
        }
        tables.prepare(timed, &task.unit)?;
        // Half the time is held back, so that every task of a short list gets its turn.
        let allowance = (deadline - timed.now()) * (task.weight / weight_left).min(1.0) / 2.0;
        samples.push(TaskSample::start(timed, &task.unit, allowance, &mut random)?);
        weight_left -= task.weight;
    }

    // The time that is left goes to the tasks in proportion to their cost.
    let mut cost_left: f64 = samples.iter().map(|sample| sample.cost().seconds).sum();
    for sample in &mut samples {
        let seconds = sample.cost().seconds;
        sample.refine(
            timed,
            timed.now() + (deadline - timed.now()) * (seconds / cost_left).min(1.0),
        )?;
        cost_left -= seconds;
    }

    let threshold = order.get(samples.len()).map_or(0.0, |(priority, _)| *priority);
    let mut total = Cost { seconds: tables.seconds_for(tasks), variance: 0.0 };
    for (cost, (_, task)) in samples.iter().map(TaskSample::cost).zip(&order) {
        let stands_for = (threshold / task.weight).max(1.0);
        total.seconds += stands_for * cost.seconds;
        total.variance += stands_for * ((stands_for - 1.0) * cost.seconds.powi(2) + cost.variance);
    }
    Ok(total)
}

/// A run builds the tables for each H once, however many pairs have it. So they are timed apart.
#[derive(Default)]
struct SharedTables<'a> {
    timed: BTreeSet<&'a [Isometry]>,
    seconds: f64,
}

impl<'a> SharedTables<'a> {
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

    fn seconds_for(&self, tasks: &[Task]) -> f64 {
        let searches = tasks.iter().filter_map(|task| SearchUnit::within(&task.unit));
        let groups: BTreeSet<_> = searches.map(|unit| &unit.pair.generators).collect();
        self.seconds * groups.len() as f64 / self.timed.len().max(1) as f64
    }
}
