//! Reading a job directory, whether or not a coordinator is running in it.

use super::logging::Logging;
use super::runtime;
use anyhow::Context;
use qcolor_common::plan::StageRecord;
use qcolor_coordinator::directory::Directory;
use qcolor_coordinator::status::Status;
use qcolor_jobs::Job;
use qcolor_jobs::report::{Detail, Report};
use qcolor_proto::access::{Access, State};
use qcolor_proto::client::{self, Client};
use qcolor_proto::wire::{SnapshotRequest, StatusRequest};
use std::path::Path;
use std::time::Duration;
use tokio::time::timeout;

/// Past this, a coordinator is taken to be stuck or out of reach, and its files are read instead.
const ANSWER_TIME: Duration = Duration::from_secs(3);
const SNAPSHOT_TIME: Duration = Duration::from_secs(30);

pub fn read_job(directory: &Directory) -> anyhow::Result<Job> {
    Job::parse(directory.job_source()?)
        .with_context(|| format!("{} holds a job that does not parse", directory.path().display()))
}

/// The results of the job in a directory, complete or not.
pub fn read_report(dir: &Path, detail: Detail) -> anyhow::Result<Report> {
    Logging::default().start();
    let directory = Directory::new(dir);
    let job = read_job(&directory)?;
    let refresh = async {
        let mut client = reach(&directory).await?;
        timeout(SNAPSHOT_TIME, client.snapshot(SnapshotRequest {})).await.ok()?.ok()?;
        directory.read_snapshot()
    };
    let state = match runtime::block_on(async { Ok(refresh.await) })? {
        Some(state) => state,
        None => directory.read_state()?,
    };
    Ok(report_in(dir, &job, &state.into_results(), detail))
}

/// A job's report, with hints that name its directory.
pub fn report_in(dir: &Path, job: &Job, results: &[StageRecord], detail: Detail) -> Report {
    let mut report = job.report(results, detail);
    report.directory = Some(dir.to_owned());
    report
}

pub fn read_status(dir: &Path) -> anyhow::Result<Status> {
    let directory = Directory::new(dir);
    let job = read_job(&directory)?;
    let ask = async {
        let mut client = reach(&directory).await?;
        let reply = timeout(ANSWER_TIME, client.status(StatusRequest {})).await.ok()?.ok()?;
        serde_json::from_str(&reply.into_inner().json).ok()
    };
    if let Some(status) = runtime::block_on(async { Ok(ask.await) })? {
        return Ok(status);
    }
    let status = Status::of(&job.plan(), &directory.read_state()?);
    Ok(Status { coordinator_running: directory.is_served(), ..status })
}

/// Whether a coordinator runs, by its owner file or by its answer.
pub async fn is_served(directory: &Directory) -> bool {
    directory.is_served() || reach(directory).await.is_some()
}

/// Tries even if the owner file looks stale, since this machine's clock may be wrong.
async fn reach(directory: &Directory) -> Option<Client> {
    let State::Serving(credentials) = Access::read(&directory.access_file()).ok()?.state else {
        return None;
    };
    let client = timeout(ANSWER_TIME, client::connect(&credentials)).await.ok()?.ok()?;
    // The access file in a copy of a directory leads to the coordinator of the original.
    directory.is_served_by_any_clock().then_some(client)
}
