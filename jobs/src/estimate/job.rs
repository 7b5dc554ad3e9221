//! Estimates a job: runs its cheap stages in full, and samples the tasks of the others.

use super::run::StageRun;
use super::stage::StageSample;
use super::task::{Cost, TimedEngine};
use crate::job::Job;
use qcolor_common::cpu_time::thread_cpu_time;
use qcolor_common::plan::{MIN_SEARCH_WEIGHT, Plan, StageError, StageRecord};
use qcolor_engine::{Backend, Engine, UnitError};

/// A stage that guesses its own time below this is run in full, since later stages need its results.
const CHEAP_SECONDS: f64 = 5.0;
/// How long a cheap stage may really take. The rest of it is sampled if it takes longer.
const PATIENCE_SECONDS: f64 = 6.0;
/// With a larger standard error, as a part of the sum, a few paths carry the sum. The error that is
/// computed from them then says nothing.
const MAX_RELATIVE_ERROR: f64 = 0.3;
/// Even then the estimate stands if it is within this factor of the time that was measured for the job.
const MAX_FACTOR_FROM_MEASURED: f64 = 3.0;
/// While it is unreliable, the sample grows for up to this many budgets in all.
const MAX_BUDGETS: f64 = 3.0;
/// By Markov's inequality, an unbiased estimate is this many times too high at most once in as many.
const UNRELIABLE_FACTOR: f64 = 10.0;

#[derive(Default)]
pub struct JobEstimate {
    pub seconds: f64,
    variance: f64,
    /// The part of `seconds` that was really run.
    certain: f64,
    /// What the same stages took when their weights were measured, or 0 if they never were.
    measured: f64,
    /// A search is left out whose weight nobody has measured, so it may be nearly all of the job.
    lacks_a_search: bool,
    /// The stages whose tasks could not be known.
    pub left_out: Vec<String>,
    /// A stage that repeats until it succeeds, and whose time therefore no sample tells.
    pub open_ended: Option<String>,
}

impl JobEstimate {
    /// Whether the sample supports the interval. If it does not, only the lower end is a bound.
    pub fn is_reliable(&self) -> bool {
        let is_as_measured =
            (self.seconds / self.measured).ln().abs() <= MAX_FACTOR_FROM_MEASURED.ln();
        is_as_measured || !self.lacks_a_search && self.relative_error() <= MAX_RELATIVE_ERROR
    }

    /// Two standard errors either way, as a factor, and a margin for the noise of timing.
    pub fn interval(&self) -> (f64, f64) {
        const NOISE: f64 = 1.2;
        // Starting threads and filling their caches takes about this long, however short the job.
        const NOISE_SECONDS: f64 = 0.1;
        let factor = match self.is_reliable() {
            true => NOISE + 2.0 * self.relative_error(),
            false => UNRELIABLE_FACTOR,
        };
        let low = (self.seconds / factor).max(self.certain / NOISE);
        ((low - NOISE_SECONDS).max(0.0), self.seconds * factor + NOISE_SECONDS)
    }

    fn relative_error(&self) -> f64 {
        self.variance.sqrt() / self.seconds.max(f64::MIN_POSITIVE)
    }

    /// As far as its reliability goes, the estimate with one more cost.
    fn with(&self, cost: Cost) -> Self {
        Self {
            seconds: self.seconds + cost.seconds,
            variance: self.variance + cost.variance,
            measured: self.measured,
            ..Self::default()
        }
    }
}

/// Spends about `budget` CPU seconds, and up to three times as much if the sample is unreliable.
pub fn estimate(job: &Job, budget: f64) -> Result<JobEstimate, StageError> {
    let clock = &|| thread_cpu_time().as_secs_f64();
    let (engine, plan) = (Engine::new(Backend::detect()), job.plan());
    let timed = TimedEngine { engine, clock, trusts_shares: plan.has_measured_weights };
    estimate_by(&timed, &plan, budget)
}

pub(super) fn estimate_by(
    timed: &TimedEngine,
    plan: &Plan,
    budget: f64,
) -> Result<JobEstimate, StageError> {
    let (deadline, last_deadline) = (timed.now() + budget, timed.now() + MAX_BUDGETS * budget);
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
            estimate.lacks_a_search |=
                !plan.has_measured_weights && stage.weight() >= MIN_SEARCH_WEIGHT;
            continue;
        }
        let tasks = tasks?;
        if plan.has_measured_weights {
            estimate.measured += stage.weight();
        }
        let mut run = StageRun::new(&tasks);
        if stage.weight() < CHEAP_SECONDS {
            run.go_on(timed, timed.now() + PATIENCE_SECONDS.max(budget / 2.0))?;
        }
        let still_to_come: f64 = stages[number..].iter().map(|stage| stage.weight().sqrt()).sum();
        let share = stage.weight().sqrt() / still_to_come;
        let seconds = ((deadline - timed.now()) * share).max(budget / 8.0);
        let sampling = Sampling {
            timed,
            seconds,
            deadline: timed.now() + seconds.max((last_deadline - timed.now()) * share),
            may_run: !plan.has_measured_weights,
        };
        let rest = sampling.cost_of_rest(&mut run, &estimate)?;
        estimate.certain += run.seconds;
        estimate.seconds += run.seconds + rest.seconds;
        estimate.variance += rest.variance;
        let (name, complete) = (stage.name().stored, run.is_complete());
        records.push(StageRecord { name, complete, tasks: run.into_records() });
    }
    Ok(estimate)
}

/// The time that there is for one stage.
struct Sampling<'a> {
    timed: &'a TimedEngine<'a>,
    /// For the first sample.
    seconds: f64,
    /// For all that follows it.
    deadline: f64,
    /// Whether to test a sample that calls the stage short by running the stage.
    may_run: bool,
}

impl Sampling<'_> {
    /// The cost of what `run` has not done when this returns.
    fn cost_of_rest(&self, run: &mut StageRun, before: &JobEstimate) -> Result<Cost, UnitError> {
        let timed = self.timed;
        if run.is_complete() {
            return Ok(Cost::default());
        }
        let so_far = before.with(Cost { seconds: run.seconds, variance: 0.0 });
        let time_left = || self.deadline - timed.now();
        let is_short = |cost: Cost| self.may_run && cost.seconds < time_left();
        // The sample has an engine of its own. The run would find its tables built, and not count them.
        let sampler = &TimedEngine { engine: Engine::new(timed.engine.backend()), ..*timed };
        let mut sample = StageSample::new(run.rest());
        sample.grow(sampler, self.seconds)?;
        while !is_short(sample.cost())
            && !so_far.with(sample.cost()).is_reliable()
            && time_left() > 0.0
        {
            sample.grow(sampler, self.seconds.max(time_left() / 2.0).min(time_left()))?;
        }
        let cost = sample.cost();
        if !is_short(cost) {
            return Ok(cost);
        }
        let before_run = run.seconds;
        run.go_on(timed, self.deadline)?;
        if run.is_complete() {
            return Ok(Cost::default());
        }
        // The run has refuted the sample, so nothing is known of the rest. It counts as that run again.
        Ok(Cost { seconds: run.seconds - before_run, variance: f64::INFINITY })
    }
}
