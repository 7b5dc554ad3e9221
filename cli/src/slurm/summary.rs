//! The submitted workers of a directory, for `status`.

use super::listing::State;
use super::worker_jobs::WorkerJobs;
use anyhow::Context;
use serde::Serialize;
use std::collections::BTreeMap;
use std::time::Duration;

const ANSWER_TIME: Duration = Duration::from_secs(10);

/// It serializes as the key `slurm` in the JSON of `status`.
#[derive(Default, Serialize)]
pub struct Summary {
    pub pending: usize,
    pub held: usize,
    pub running: usize,
    pub suspended: usize,
    /// The other users who have submitted workers. The numbers include theirs, if SLURM shows them.
    pub other_users: Vec<String>,
    /// SLURM's reasons why workers are pending or held, each with how many.
    pub reasons: BTreeMap<String, usize>,
    /// Why the last attempt to submit a worker came to nothing.
    pub last_error: Option<String>,
    /// Why SLURM could not be asked. The numbers then say nothing.
    pub query_error: Option<String>,
}

impl Summary {
    /// Asks SLURM, unless no worker was ever submitted for the directory.
    pub async fn of(jobs: &WorkerJobs) -> Option<Self> {
        let (colleagues, last_error) = (jobs.of_colleagues(), jobs.records.last_error());
        let has_records = !jobs.recorded().is_empty() || !colleagues.is_empty();
        if !has_records && last_error.is_none() && !jobs.log_folder().exists() {
            return None;
        }
        let other_users = colleagues.iter().map(|theirs| theirs.user.to_string()).collect();
        let mut summary = Self { last_error, other_users, ..Self::default() };
        for jobs in [jobs].into_iter().chain(&colleagues) {
            let answer = tokio::time::timeout(ANSWER_TIME, jobs.list(&jobs.recorded())).await;
            match answer.context("`squeue` does not answer").flatten() {
                Ok(listed) => listed.into_iter().for_each(|job| summary.add(job.state, job.reason)),
                Err(error) => summary.query_error = Some(format!("{error:#}")),
            }
        }
        Some(summary)
    }

    fn add(&mut self, state: State, reason: String) {
        match state {
            State::Pending => self.pending += 1,
            State::Held | State::HeldAfterFailure => self.held += 1,
            State::Running => return self.running += 1,
            State::Suspended => return self.suspended += 1,
            State::Completing | State::Ended => return,
        }
        if reason != "None" {
            *self.reasons.entry(reason).or_default() += 1;
        }
    }
}
