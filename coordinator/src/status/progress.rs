//! The progress of each stage and of the job. The rounds of a stage that repeats count as one stage.

use super::evidence::Evidence;
use crate::state::{JobState, StageLedger};
use qcolor_common::plan::{Plan, RoundProgress};

/// Only a complete job shows more.
const MAX_PROGRESS: f64 = 0.999;

/// What the stage that repeats last said of its rounds. It may take long to say, so it is asked
/// once a round.
#[derive(Default)]
pub(crate) struct Rounds {
    /// How many complete records it was given.
    records: Option<usize>,
    progress: Option<RoundProgress>,
}

impl Rounds {
    pub fn of(plan: &Plan, state: &JobState) -> Self {
        let mut rounds = Self::default();
        rounds.refresh(plan, state);
        rounds
    }

    /// Asks again if a round has ended, or has been taken back.
    pub fn refresh(&mut self, plan: &Plan, state: &JobState) {
        let complete = state.complete_stages();
        if self.records.replace(complete.len()) == Some(complete.len()) {
            return;
        }
        let have_begun = first_round(plan).is_some_and(|first| first <= complete.len());
        let stage = plan.stages.last().filter(|_| have_begun);
        self.progress = stage.and_then(|stage| stage.round_progress(complete));
    }

    pub fn note(&self) -> Option<String> {
        self.progress.as_ref().map(|progress| progress.note.clone())
    }

    fn fraction(&self) -> f64 {
        let fraction = self.progress.as_ref().map(|progress| progress.fraction);
        fraction.filter(|fraction| !fraction.is_nan()).unwrap_or(0.0).clamp(0.0, 1.0)
    }
}

/// The place of the first round among the records, if the plan has a stage that repeats.
fn first_round(plan: &Plan) -> Option<usize> {
    plan.stages.last().filter(|stage| stage.repeats()).map(|_| plan.stages.len() - 1)
}

/// A stage that has begun, as users see it.
pub(super) struct BegunStage<'a> {
    /// Its stored name, or `None` for the rounds.
    name: Option<&'a str>,
    pub tasks: usize,
    pub tasks_done: usize,
    pub progress: f64,
    pub cpu_seconds: f64,
    /// `None` for the rounds, which have one each.
    pub ledger: Option<&'a StageLedger>,
}

impl BegunStage<'_> {
    pub fn title(&self, plan: &Plan) -> String {
        match self.name {
            Some(name) => plan.title_of(name),
            None => plan.stages[plan.stages.len() - 1].name().title,
        }
    }
}

pub(super) fn begun_stages<'a>(
    plan: &Plan,
    state: &'a JobState,
    rounds: &Rounds,
) -> impl Iterator<Item = BegunStage<'a>> {
    let first_round = first_round(plan).unwrap_or(usize::MAX).min(state.stages().len());
    let (single, repeated) = state.ledgers().split_at(first_round);
    let single = state.stages().iter().zip(single).map(|(record, ledger)| BegunStage {
        name: Some(&record.name),
        tasks: ledger.task_count(),
        tasks_done: ledger.tasks_done,
        progress: ledger.progress(),
        cpu_seconds: ledger.cpu_seconds,
        ledger: Some(ledger),
    });
    let folded = repeated.last().map(|last| BegunStage {
        name: None,
        tasks: repeated.iter().map(|round| round.task_count()).sum(),
        tasks_done: repeated.iter().map(|round| round.tasks_done).sum(),
        // A round with no task is the last.
        progress: if last.task_count() == 0 { 1.0 } else { rounds.fraction() },
        cpu_seconds: repeated.iter().map(|round| round.cpu_seconds).sum(),
        ledger: None,
    });
    single.chain(folded)
}

/// The job's progress, which is 1 only once it is complete. With measured weights it is never less
/// than it has been.
pub(crate) fn progress(plan: &Plan, state: &JobState, rounds: &Rounds) -> f64 {
    if state.is_complete() {
        return 1.0;
    }
    if !plan.has_measured_weights {
        let shown = state.header.progress;
        let evidence = Evidence::of(plan, state);
        return evidence.map_or(shown, |it| it.progress_after(shown).min(MAX_PROGRESS));
    }
    let weights = || plan.stages.iter().map(|stage| stage.weight());
    let stages = weights().zip(begun_stages(plan, state, rounds));
    let done: f64 = stages.map(|(weight, stage)| weight * stage.progress).sum();
    let fraction = done / weights().sum::<f64>();
    if fraction > state.header.progress {
        fraction.min(MAX_PROGRESS)
    } else {
        state.header.progress
    }
}
