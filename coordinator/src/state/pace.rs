//! How fast a task under way gets through the guessed shares of its units.
//!
//! The shares are guesses, and a quick first branch can carry most of them. A unit that keeps
//! splitting without ending then takes much time for hardly any share. That shows in the recent
//! results at once, and in the average over all of them never.

/// The recent results hold at least this part of the task's CPU time, unless a restart has lost them.
const RECENT_PART: f64 = 1.0 / 3.0;
/// Below this, what is left of a task is lost in the rounding of what is done.
const MIN_SHARE_LEFT: f64 = 1e-12;
/// Stands for a share of 0, so that every forecast is finite.
const MIN_SHARE_DONE: f64 = 1e-30;
/// Ordinary results differ in pace too, so the typical one counts only beyond this factor.
const USUAL_SPREAD: f64 = 30.0;

/// Some results in a row.
#[derive(Clone, Copy, Default)]
struct Stretch {
    cpu_seconds: f64,
    share: f64,
    /// The sum of the logarithms of their seconds per share, each weighted by its seconds.
    log_paces: f64,
}

#[derive(Default)]
pub(crate) struct Pace {
    /// The guessed part of the task that is done.
    pub(super) done: f64,
    /// The recent results: a full stretch, and one that is growing. They are kept in memory only.
    full: Stretch,
    growing: Stretch,
    /// How many stretches have been filled.
    stretches: u32,
}

impl Pace {
    /// The pace of a task whose results are no longer known one by one.
    pub(super) fn from_done(done: f64) -> Self {
        Self { done, ..Self::default() }
    }

    /// A result has done `share` of the task in `cpu_seconds`. `task_seconds` includes those.
    pub(super) fn note(&mut self, share: f64, cpu_seconds: f64, task_seconds: f64) {
        self.done += share;
        self.growing.share += share;
        self.growing.cpu_seconds += cpu_seconds;
        if cpu_seconds > 0.0 {
            self.growing.log_paces += cpu_seconds * (cpu_seconds / share.max(MIN_SHARE_DONE)).ln();
        }
        if self.growing.cpu_seconds >= RECENT_PART * task_seconds {
            self.full = std::mem::take(&mut self.growing);
            self.stretches += 1;
        }
    }

    pub fn done(&self) -> f64 {
        self.done.clamp(0.0, 1.0)
    }

    /// Whether the recent results are others than the first, so that the two can be compared.
    pub fn has_history(&self) -> bool {
        self.stretches > 1
    }

    /// The CPU seconds that the rest needs at the task's average pace, and at its recent one.
    pub fn seconds_left(&self, task_seconds: f64) -> [f64; 2] {
        let left = (1.0 - self.done).max(MIN_SHARE_LEFT);
        let recent_seconds = self.full.cpu_seconds + self.growing.cpu_seconds;
        let recent_share = self.full.share + self.growing.share;
        // Units from high in the tree, which threads take side by side, each begin with a quick branch.
        // Those swell the recent share, but not the pace at which most of the time is spent.
        let typical = ((self.full.log_paces + self.growing.log_paces) / recent_seconds).exp();
        let recent =
            (recent_seconds / recent_share.max(MIN_SHARE_DONE)).max(typical / USUAL_SPREAD);
        // The first few results after a restart are weak evidence, so they count for less.
        let evidence = (recent_seconds / (RECENT_PART * task_seconds)).min(1.0);
        [left * task_seconds / self.done.max(MIN_SHARE_DONE), left * recent * evidence]
    }
}
