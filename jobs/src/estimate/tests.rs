//! Estimates against counted work. The clock advances with each poll of the engine, and the units
//! are sums, which poll once for each number. So the true cost is known exactly.

use super::job::{JobEstimate, estimate_by};
use super::task::TimedEngine;
use qcolor_common::plan::{
    AnyStage, InvalidOutcome, Plan, StageError, StageName, StageRecord, Task,
};
use qcolor_common::work::{Outcome, RangeSumUnit, Unit};
use qcolor_engine::{Backend, Engine};
use std::cell::Cell;

const SECONDS_PER_POLL: f64 = 1e-4;

struct Sums(Vec<Task>);

impl AnyStage for Sums {
    fn name(&self) -> StageName {
        StageName { stored: "sums".into(), title: "sums".into() }
    }

    fn weight(&self) -> f64 {
        1000.0
    }

    fn tasks(&self, _: &[StageRecord]) -> Result<Vec<Task>, StageError> {
        Ok(self.0.clone())
    }

    fn check(&self, _: &Unit, _: &Outcome) -> Result<(), InvalidOutcome> {
        Ok(())
    }
}

/// The estimate and the true cost of 1,000 tasks of very different lengths, whose weights are off by
/// a factor of up to 4 either way.
fn estimate_and_cost(seed: u64) -> (JobEstimate, f64) {
    let mut random = fastrand::Rng::with_seed(seed);
    let lengths: Vec<u64> = (0..1000).map(|_| 100 << random.u32(..12)).collect();
    let task = |&end: &u64| Task {
        unit: RangeSumUnit { start: 0, end }.into(),
        weight: end as f64 * 4f64.powf(2.0 * random.f64() - 1.0),
    };
    let (estimate, spent) = estimate_of(lengths.iter().map(task).collect());
    let cost = lengths.iter().sum::<u64>() as f64 * SECONDS_PER_POLL;
    assert!(spent < cost / 100.0, "it must sample, but spent {spent} of {cost}");
    (estimate, cost)
}

/// The estimate of a job of one stage, from a budget of 4 seconds, and the seconds that it took.
fn estimate_of(tasks: Vec<Task>) -> (JobEstimate, f64) {
    let (name, fingerprint) = ("sums".into(), "sums".into());
    let stages = vec![Box::new(Sums(tasks)) as _];
    let plan = Plan { name, fingerprint, stages, has_measured_weights: false };
    let time = Cell::new(0.0);
    let clock = &|| time.replace(time.get() + SECONDS_PER_POLL);
    let timed = TimedEngine { engine: Engine::new(Backend::detect()), clock, trusts_shares: false };
    (estimate_by(&timed, &plan, 4.0).unwrap(), time.get())
}

fn alike(lengths: impl Iterator<Item = u64>) -> Vec<Task> {
    lengths.map(|end| Task { unit: RangeSumUnit { start: 0, end }.into(), weight: 1.0 }).collect()
}

#[test]
fn a_sum_that_a_few_tasks_carry_is_sampled_more_and_then_called_unreliable() {
    let mut random = fastrand::Rng::with_seed(1);
    // Each further factor of 16 in length is half as frequent.
    let lengths =
        Vec::from_iter((0..100_000).map(|_| 200 << (4 * random.u32(1..4096).leading_zeros() - 80)));
    let (estimate, spent) = estimate_of(alike(lengths.iter().copied()));
    assert!(!estimate.is_reliable() && (10.0..14.0).contains(&spent), "{spent}");
    assert!(estimate.interval().0 < lengths.iter().sum::<u64>() as f64 * SECONDS_PER_POLL);
}

#[test]
fn a_job_that_seems_short_is_run_which_confirms_or_refutes_that() {
    let (short, _) = estimate_of(alike([10_000; 3].into_iter()));
    assert!(short.is_reliable() && (3.0..3.1).contains(&short.seconds), "{}", short.seconds);

    // The sample has no time for all these tasks, and misses the first.
    let mut tasks = alike([100_000_000].into_iter().chain([1; 20_000]));
    tasks[0].weight = 1e-9;
    let (long, _) = estimate_of(tasks);
    assert!(!long.is_reliable() && long.interval().0 > 5.0, "{:?}", long.interval());
}

#[test]
fn an_estimate_has_the_counted_work_in_its_interval() {
    let mut misses = 0;
    for seed in 0..20 {
        let (estimate, cost) = estimate_and_cost(seed);
        let (low, high) = estimate.interval();
        assert!((0.5..2.0).contains(&(estimate.seconds / cost)), "{} for {cost}", estimate.seconds);
        assert!(estimate.is_reliable() && high < 4.0 * low, "{low} to {high} says too little");
        misses += usize::from(!(low..high).contains(&cost));
    }
    assert!(misses <= 1, "{misses} of 20 intervals miss");
}
