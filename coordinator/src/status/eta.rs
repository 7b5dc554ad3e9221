//! When a job will end: the CPU time that it still needs, over what its workers give each second.

use super::evidence::{Evidence, MIN_KNOWN_PROGRESS};
use super::forecast::Forecast;
use super::progress::Rounds;
use crate::state::JobState;
use qcolor_common::plan::Plan;
use std::time::Duration;

/// The ETA appears once this part of the forecast CPU time is used. Before that, one branch of a
/// search can change it many times over.
const SHOW_FROM: f64 = 0.04;
/// It is withdrawn if the forecast grows until less than this part is used.
const WITHDRAW_BELOW: f64 = SHOW_FROM / 2.0;
/// Workers must have run this long. The short stages that open a job say little about the rest.
const WARM_UP: Duration = Duration::from_secs(3);
const FORECAST_EVERY: Duration = Duration::from_secs(1);
/// In this time the past loses a factor of e in weight. It is longer where results come so seldom
/// that it would span fewer than [`BUDGETS_REMEMBERED`] of them.
const MEMORY: Duration = Duration::from_secs(900);
const BUDGETS_REMEMBERED: u32 = 50;

#[derive(Default)]
pub(crate) struct Eta {
    /// A thread hands in its results at least this often.
    budget: Duration,
    /// The CPU seconds in recent results, and the seconds that connected threads had for them. The
    /// first is less where cores are shared, or audits take their part.
    delivered: f64,
    offered: f64,
    threads: usize,
    /// How long workers have been connected, and how much of that came before the last forecast.
    worked: Duration,
    forecast_at: Duration,
    /// Set only while it means something.
    forecast: Option<Forecast>,
}

impl Eta {
    pub fn new(budget: Duration) -> Self {
        Self { budget, ..Self::default() }
    }

    pub fn note_result(&mut self, cpu_seconds: f64) {
        self.delivered += cpu_seconds;
    }

    /// Time has passed with so many threads connected.
    pub fn note_time(&mut self, elapsed: Duration, threads: usize) {
        self.threads = threads;
        if threads > 0 {
            let memory = MEMORY.max(BUDGETS_REMEMBERED * self.budget);
            let kept = (-elapsed.div_duration_f64(memory)).exp();
            self.delivered *= kept;
            self.offered = self.offered * kept + threads as f64 * elapsed.as_secs_f64();
            self.worked += elapsed;
        }
    }

    /// Makes a new forecast, if one is due.
    pub fn refresh(&mut self, plan: &Plan, state: &JobState, rounds: &Rounds) {
        if self.worked < WARM_UP.max(self.forecast_at + FORECAST_EVERY) {
            return;
        }
        self.forecast_at = self.worked;
        let least = if self.forecast.is_some() { WITHDRAW_BELOW } else { SHOW_FROM };
        let forecast = if plan.has_measured_weights {
            Forecast::of(plan, state, rounds)
        } else {
            let is_known = state.header.progress >= MIN_KNOWN_PROGRESS;
            Evidence::of(plan, state).filter(|_| is_known).map(|evidence| evidence.forecast)
        };
        self.forecast = forecast.filter(|it| it.fraction_used() >= least);
    }

    pub fn seconds_left(&self) -> Option<u64> {
        let forecast = self.forecast.filter(|_| self.threads > 0)?;
        // Threads count as fully used until there has been time for results to say otherwise.
        let assumed = self.threads as f64 * self.budget.as_secs_f64();
        let efficiency = ((self.delivered + assumed) / (self.offered + assumed)).min(1.0);
        let seconds = forecast.left / (efficiency * self.threads as f64);
        seconds.is_finite().then(|| seconds.ceil() as u64)
    }
}
