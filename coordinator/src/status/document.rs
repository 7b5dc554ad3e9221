//! [`Status`], which serializes as the JSON of `status`.

use super::evidence::{Evidence, MIN_KNOWN_PROGRESS};
use super::progress::{Rounds, begun_stages};
use crate::state::{Audit, JobState};
use qcolor_common::plan::Plan;
use serde::{Deserialize, Serialize};

/// A job with guessed weights must have used this many CPU seconds before it can be called long.
const MIN_SECONDS_FOR_OUTLOOK: f64 = 10.0;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Status {
    pub job: String,
    pub complete: bool,
    pub coordinator_running: bool,
    /// The estimated fraction of the work that is done. It goes back only in a job with guessed
    /// weights, when the search shows that it was more than twice too high.
    pub progress: f64,
    /// The results do not support any fraction yet, and `progress` is 0.
    pub progress_unknown: bool,
    /// A rough guess at the CPU time that is still needed. It tells hours from years, and no more.
    pub rough_cpu_seconds_left: Option<f64>,
    /// Withheld until enough of the job is done to tell, and while no worker is connected.
    pub eta_seconds: Option<u64>,
    /// What a stage that runs in rounds has reached, in a few words.
    pub note: Option<String>,
    pub units: Units,
    pub workers: Vec<WorkerStatus>,
    pub stages: Vec<StageStatus>,
    /// The classes that any stage has found.
    pub classes: usize,
    pub cpu_seconds: f64,
    pub audits: Audits,
    /// The units that kept crashing workers, each as a sentence.
    pub set_aside: Vec<String>,
    /// The hosts and the workers that gave wrong results, each as a sentence.
    pub dismissed: Vec<String>,
    /// The names of the hosts whose workers are refused, as those workers gave them.
    pub dismissed_hosts: Vec<String>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Units {
    pub done: u64,
    pub running: usize,
    pub queued: usize,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct WorkerStatus {
    pub name: String,
    pub threads: usize,
    pub units_done: u64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct StageStatus {
    pub name: String,
    /// Unknown until the stage begins.
    pub tasks: Option<usize>,
    pub tasks_done: usize,
    pub progress: f64,
    /// As for the job.
    #[serde(default)]
    pub progress_unknown: bool,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Audits {
    /// Another host got the same outcome.
    pub confirmed: u64,
    /// The only host there was got the same outcome again.
    pub repeated: u64,
    pub pending: usize,
    /// Those of the pending in which two hosts disagree.
    pub disputed: usize,
    /// Empty, unless an audit waits for a worker on a host that is none of these.
    pub needs_host_other_than: Vec<String>,
}

impl Status {
    /// The status of a job that no coordinator is serving.
    pub fn of(plan: &Plan, state: &JobState) -> Self {
        Self::with_progress(plan, state, &Rounds::of(plan, state), state.header.progress)
    }

    /// `progress` is one that has been stored.
    pub(crate) fn with_progress(
        plan: &Plan,
        state: &JobState,
        rounds: &Rounds,
        progress: f64,
    ) -> Self {
        let begun = begun_stages(plan, state, rounds).map(|stage| StageStatus {
            name: stage.title(plan),
            tasks: Some(stage.tasks),
            tasks_done: stage.tasks_done,
            progress: stage.progress,
            progress_unknown: false,
        });
        // A complete job of another release may lack a stage of this one's plan.
        let to_come =
            plan.stages.iter().skip(state.stages().len()).filter(|_| !state.is_complete());
        let to_come = to_come.map(|stage| StageStatus {
            name: stage.name().title,
            tasks: None,
            tasks_done: 0,
            progress: 0.0,
            progress_unknown: false,
        });
        let disputes = || state.audits().values().filter(|audit| audit.is_disputed());
        let dismissed = state.dismissed_hosts().values().chain(state.dismissed_workers().values());
        let (header, set_aside) = (&state.header, set_aside(state));
        let queued = (state.unit_count() + state.audits().len()).saturating_sub(set_aside.len());
        let weight: f64 = plan.stages.iter().map(|stage| stage.weight()).sum();
        let mut status = Self {
            job: plan.name.clone(),
            complete: header.complete,
            coordinator_running: false,
            progress,
            progress_unknown: false,
            rough_cpu_seconds_left: Some(weight * (1.0 - progress)),
            eta_seconds: header.complete.then_some(0),
            note: rounds.note(),
            units: Units { done: header.units_done, running: 0, queued },
            workers: Vec::new(),
            stages: begun.chain(to_come).collect(),
            classes: state.classes().distinct(),
            cpu_seconds: state.ledgers().iter().fold(0.0, |sum, ledger| sum + ledger.cpu_seconds),
            audits: Audits {
                confirmed: header.audits_confirmed,
                repeated: header.audits_repeated,
                pending: state.audits().len(),
                disputed: disputes().count(),
                needs_host_other_than: disputes().next().map(Audit::hosts).unwrap_or_default(),
            },
            set_aside,
            dismissed: dismissed.cloned().collect(),
            dismissed_hosts: state.dismissed_hosts().keys().cloned().collect(),
        };
        if !plan.has_measured_weights && !header.complete {
            status.keep_to(Evidence::of(plan, state));
        }
        status
    }

    /// Takes back the numbers that rest on guessed weights alone.
    fn keep_to(&mut self, evidence: Option<Evidence>) {
        // An earlier release stored its guess, whatever the search had shown.
        if let Some(evidence) = evidence.filter(|evidence| evidence.contradicts(self.progress)) {
            self.progress = evidence.progress_after(self.progress);
        }
        let has_outlook = self.progress > 0.0 && self.cpu_seconds >= MIN_SECONDS_FOR_OUTLOOK;
        self.rough_cpu_seconds_left =
            has_outlook.then(|| self.cpu_seconds * (1.0 - self.progress) / self.progress);
        self.progress_unknown = self.progress < MIN_KNOWN_PROGRESS;
        if self.progress_unknown {
            self.progress = 0.0;
        }
        let is_open = |stage: &&mut StageStatus| stage.tasks > Some(stage.tasks_done);
        if let Some(stage) = self.stages.iter_mut().find(is_open) {
            let progress = match evidence {
                Some(evidence) if self.progress_unknown => evidence.supported_stage_progress(),
                Some(evidence) => Some(evidence.corrected_stage_progress(stage.progress)),
                None => None,
            };
            (stage.progress, stage.progress_unknown) =
                (progress.unwrap_or(0.0), progress.is_none());
        }
    }

    /// The last stage that has begun.
    pub fn current_stage(&self) -> Option<&StageStatus> {
        self.stages.iter().rfind(|stage| stage.tasks.is_some())
    }
}

pub(crate) fn set_aside(state: &JobState) -> Vec<String> {
    let failures = state.failures().iter().filter(|(_, failures)| failures.set_aside);
    failures
        .map(|(&work, failures)| format!("{}: {}", state.describe(work), failures.last_cause))
        .collect()
}
