//! Estimates one task by following random paths through the units that it splits into.
//!
//! This is Knuth's estimate of a search tree, with short runs of the real engine as its nodes: a
//! remainder that is chosen with probability p counts 1/p times.

use qcolor_common::plan::Task;
use qcolor_common::work::{Remainder, Unit};
use qcolor_engine::{Engine, UnitError};

/// How long each step of a path runs.
const STEP_SECONDS: f64 = 0.01;

const MAX_STEPS: usize = 60;

/// Where the shares of units were never measured, this part of the picks ignores them. A unit deep
/// in the tree has a tiny share, and yet may hold most of the work: the step has just run out in it.
const BLIND_PICKS: f64 = 0.5;

/// There, a task is not called short on the word of fewer paths, while there is time for more.
const MIN_PATHS: usize = 16;

/// An engine, and the clock by which its work is measured.
pub(super) struct TimedEngine<'a> {
    pub engine: Engine,
    /// In CPU seconds. A test counts work instead.
    pub clock: &'a dyn Fn() -> f64,
    /// Whether the job is one on which the shares of units were measured.
    pub trusts_shares: bool,
}

impl TimedEngine<'_> {
    pub fn now(&self) -> f64 {
        (self.clock)()
    }
}

/// A random quantity: CPU seconds, and the variance of that estimate.
#[derive(Clone, Copy, Default)]
pub(super) struct Cost {
    pub seconds: f64,
    pub variance: f64,
}

/// A short run of a unit.
struct Step {
    pub remaining: Vec<Remainder>,
    pub seconds: f64,
    /// The time taken to get going, which a real run spends once in seconds and a path at each step.
    pub start_up: Option<f64>,
}

/// Runs a unit for about `seconds` after it has got going.
fn step(timed: &TimedEngine, unit: &Unit, seconds: f64) -> Result<Step, UnitError> {
    let start = timed.now();
    let mut first_poll = None;
    let (mut polls, mut last_poll) = (0, start);
    let outcome = timed.engine.run(unit, &mut |poll| {
        (polls, last_poll) = (poll, timed.now());
        last_poll - *first_poll.get_or_insert(last_poll) > seconds
    })?;
    // The time to the first poll holds as much real work as that between any two.
    let start_up = first_poll
        .filter(|_| polls > 1)
        .map(|first| (first - start - (last_poll - first) / (polls - 1) as f64).max(0.0));
    Ok(Step { remaining: outcome.remaining, seconds: timed.now() - start, start_up })
}

/// Enough of some numbers for their mean and variance.
#[derive(Default)]
struct Sums {
    count: usize,
    sum: f64,
    squares: f64,
}

impl Sums {
    fn add(&mut self, value: f64) {
        self.count += 1;
        self.sum += value;
        self.squares += value * value;
    }
}

/// What is known of one task: its first step, and paths through what that left undone.
pub(super) struct TaskSample {
    first: Step,
    paths: Sums,
    position: f64,
    /// The CPU seconds that the paths have taken.
    spent: f64,
}

impl TaskSample {
    /// Spends about `allowance` seconds, or half as long again as the task's set-up takes.
    pub fn start(
        timed: &TimedEngine,
        unit: &Unit,
        allowance: f64,
        random: &mut fastrand::Rng,
    ) -> Result<Self, UnitError> {
        let first = step(timed, unit, (allowance / 5.0).clamp(STEP_SECONDS, 0.2))?;
        let seconds = (allowance - first.seconds).max(first.start_up.unwrap_or(0.0) / 2.0);
        let mut sample = Self { first, paths: Sums::default(), position: random.f64(), spent: 0.0 };
        sample.refine(timed, timed.now() + seconds)?;
        Ok(sample)
    }

    /// The sample of a task that has left these units, with no path yet.
    pub fn of_units(units: &[Task]) -> Self {
        let weight: f64 = units.iter().map(|task| task.weight).sum();
        let remainder = |task: &Task| Remainder {
            unit: task.unit.clone(),
            share: task.weight / weight.max(f64::MIN_POSITIVE),
        };
        let first =
            Step { remaining: units.iter().map(remainder).collect(), seconds: 0.0, start_up: None };
        Self { first, paths: Sums::default(), position: 0.5, spent: 0.0 }
    }

    /// The part of its cost that rests on paths.
    pub fn open_seconds(&self) -> f64 {
        self.cost().seconds - self.first.seconds
    }

    /// Follows more paths until `deadline`. Most of the work may lie in a few branches, so a small
    /// spread is no reason to stop. Having spent more than the whole task seems to take is one.
    pub fn refine(&mut self, timed: &TimedEngine, deadline: f64) -> Result<(), UnitError> {
        let min_paths = if timed.trusts_shares { 1 } else { MIN_PATHS };
        let has_enough =
            |it: &Self| it.paths.count >= min_paths && it.spent >= 2.0 * it.cost().seconds;
        while !self.first.remaining.is_empty()
            && (self.paths.count == 0 || timed.now() < deadline && !has_enough(self))
        {
            let start = timed.now();
            self.paths.add(path(timed, &self.first, self.position)?);
            self.spent += timed.now() - start;
            // Steps of the golden ratio spread the paths evenly, however many there turn out to be.
            self.position = (self.position + 0.618_033_988_749_895).fract();
        }
        Ok(())
    }

    pub fn cost(&self) -> Cost {
        let count = self.paths.count.max(1) as f64;
        let mean = self.paths.sum / count;
        let spread = match self.paths.count {
            ..=1 => mean * mean,
            _ => (self.paths.squares - count * mean * mean).max(0.0) / (count - 1.0),
        };
        Cost { seconds: self.first.seconds + mean, variance: spread / count }
    }
}

/// Estimates what `first` left undone, along the path that `position` in 0..1 picks.
fn path(timed: &TimedEngine, first: &Step, mut position: f64) -> Result<f64, UnitError> {
    let (mut total, mut weight, mut start_up) = (0.0, 1.0, 0.0);
    let mut latest: Option<Step> = None;
    let blind = if timed.trusts_shares { 0.0 } else { BLIND_PICKS };
    for _ in 0..MAX_STEPS {
        let Some((unit, probability)) =
            pick(latest.as_ref().unwrap_or(first), blind, &mut position)
        else {
            break;
        };
        let step = step(timed, &unit, STEP_SECONDS)?;
        weight /= probability;
        start_up = step.start_up.unwrap_or(start_up);
        total += weight * (step.seconds - start_up).max(0.0);
        latest = Some(step);
    }
    Ok(total)
}

/// Picks a remainder by its share or, in the part `blind` of the picks, any one alike. Then picks a
/// stretch of its branches that takes about one step. What is left of `position` is again even in 0..1.
fn pick(step: &Step, blind: f64, position: &mut f64) -> Option<(Unit, f64)> {
    let share = |remainder: &Remainder| remainder.share.max(1e-9);
    let undone: f64 = step.remaining.iter().map(share).sum();
    let chance = |remainder: &Remainder| {
        (1.0 - blind) * share(remainder) / undone + blind / step.remaining.len() as f64
    };
    let mut offset = *position;
    let is_hit = |remainder: &&Remainder| {
        offset -= chance(remainder);
        offset < 0.0
    };
    let remainder = step.remaining.iter().find(is_hit).or(step.remaining.last())?;
    *position = (1.0 + offset / chance(remainder)).clamp(0.0, 1.0 - f64::EPSILON);
    let (mut unit, mut probability) = (remainder.unit.clone(), chance(remainder));

    if let Some(branches) = unit.branches_mut() {
        let working = step.seconds - step.start_up.unwrap_or(0.0);
        let expected = working / (1.0 - undone).max(1e-12) * share(remainder);
        let (from, width) = (u64::from(branches.from), u64::from(branches.to - branches.from));
        let stretches = ((2.0 * expected / STEP_SECONDS) as u64).clamp(1, width);
        let stretch = (*position * stretches as f64) as u64;
        *position = (*position * stretches as f64).fract();
        branches.from = (from + width * stretch / stretches) as u32;
        branches.to = (from + width * (stretch + 1) / stretches) as u32;
        probability /= stretches as f64;
    }
    Some((unit, probability))
}
