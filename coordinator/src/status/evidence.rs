//! How much CPU time a job still needs, by what its search has shown.
//!
//! This is for a job whose weights were never measured, and may be wrong by any factor. A task under
//! way is judged by its own pace, and those that wait by the ones that have begun. Of a stage that
//! has not begun nothing is known.

use super::forecast::Forecast;
use crate::state::JobState;
use qcolor_common::plan::{MIN_SEARCH_WEIGHT, Plan};

/// A smaller share counts as not known. A short search may show it too, in its first branch.
pub(super) const MIN_KNOWN_PROGRESS: f64 = 0.01;
/// Before a stage has used this many CPU seconds, its results say nothing of the rest.
const MIN_STAGE_SECONDS: f64 = 2.0;
/// The average and the recent pace support a forecast if they agree within this factor.
const MAX_DISAGREEMENT: f64 = 2.0;
/// The tasks that have begun speak for the others if their time is spread as over this many equal ones.
const MIN_EQUAL_TASKS: f64 = 8.0;
/// Progress goes back only when the evidence puts it below this part of what has been shown.
const MIN_PART_OF_SHOWN: f64 = 0.5;

#[derive(Clone, Copy)]
pub(super) struct Evidence {
    /// By the slower of the two paces.
    pub forecast: Forecast,
    /// The same for the current stage alone, and whether the results support it.
    in_stage: Forecast,
    is_supported: bool,
    has_searches_to_come: bool,
}

impl Evidence {
    /// `None` until a task of the current stage has a result.
    pub fn of(plan: &Plan, state: &JobState) -> Option<Self> {
        let (stage, ledger) = state.stages().last().zip(state.ledgers().last())?;
        let mut begun_weight = ledger.progress();
        let mut squared_seconds = ledger.squared_seconds;
        let (mut least, mut most) = (0.0, 0.0);
        for (task, pace) in ledger.under_way() {
            let seconds = stage.tasks[task].cpu_seconds;
            let [by_average, by_recent] = pace.seconds_left(seconds);
            let left = by_average.max(by_recent);
            least += if pace.has_history() { by_average.min(by_recent) } else { 0.0 };
            most += left;
            squared_seconds += (seconds + left).powi(2);
            begun_weight += (1.0 - pace.done()) * ledger.share_of(task);
        }
        let begun_seconds = ledger.cpu_seconds + most;
        let (waiting_seconds, are_typical) =
            match ledger.task_count() - ledger.tasks_done - ledger.under_way().count() {
                0 => (0.0, true),
                _ => (
                    begun_seconds * (1.0 - begun_weight).max(0.0) / begun_weight,
                    begun_seconds.powi(2) >= MIN_EQUAL_TASKS * squared_seconds,
                ),
            };
        // The tasks of one round say nothing of how many rounds will follow.
        let (current, _) = plan.stage_at(state.stages().len() - 1)?;
        let is_supported = !current.repeats()
            && ledger.cpu_seconds >= MIN_STAGE_SECONDS
            && are_typical
            && most + waiting_seconds <= MAX_DISAGREEMENT * (least + waiting_seconds);

        let in_stage = Forecast { used: ledger.cpu_seconds, left: most + waiting_seconds };
        let later = || plan.stages.iter().skip(state.stages().len()).map(|stage| stage.weight());
        let forecast = Forecast {
            used: state.ledgers().iter().map(|ledger| ledger.cpu_seconds).sum(),
            left: in_stage.left + later().sum::<f64>(),
        };
        forecast.fraction_used().is_finite().then(|| Self {
            forecast,
            in_stage,
            is_supported,
            has_searches_to_come: later().any(|weight| weight >= MIN_SEARCH_WEIGHT),
        })
    }

    /// The part of the current stage that is done, if the results support a number.
    pub fn supported_stage_progress(&self) -> Option<f64> {
        let fraction = self.in_stage.fraction_used();
        (self.is_supported && fraction >= MIN_KNOWN_PROGRESS).then_some(fraction)
    }

    /// The part that the weights give for the current stage, unless that is far too high.
    pub fn corrected_stage_progress(&self, by_weights: f64) -> f64 {
        let fraction = self.in_stage.fraction_used();
        if fraction < MIN_PART_OF_SHOWN * by_weights { fraction } else { by_weights }
    }

    /// Whether `shown` has turned out to be far too high.
    pub fn contradicts(&self, shown: f64) -> bool {
        self.forecast.fraction_used() < MIN_PART_OF_SHOWN * shown
    }

    /// The progress to store, after `shown`. A share too small to be known is stored all the same,
    /// since it tells that a stopped job is long.
    pub fn progress_after(&self, shown: f64) -> f64 {
        let fraction = self.forecast.fraction_used();
        let is_supported = self.is_supported && !self.has_searches_to_come;
        if shown >= MIN_KNOWN_PROGRESS && !self.contradicts(shown) {
            fraction.max(shown)
        } else if is_supported || fraction < MIN_KNOWN_PROGRESS {
            fraction
        } else {
            0.0
        }
    }
}
