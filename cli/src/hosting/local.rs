//! A coordinator and a worker in one process.

use super::host::{Host, Hosted, say_how_to_resume};
use super::logging::Logging;
use super::long_job;
use super::options::Serving;
use super::runtime::{self, Stop, Stops};
use super::work;
use anyhow::{Context, bail};
use qcolor_common::plan::StageRecord;
use qcolor_coordinator::driver::Handle;
use qcolor_jobs::Job;
use qcolor_worker::{Exit, InProcess, Worker, allocation};
use std::num::NonZeroUsize;
use std::path::Path;
use std::process::ExitCode;
use std::time::Duration;

/// Runs a job on this machine, as `run` does, and returns its complete results; or the status to
/// exit with, if it was interrupted. Without `dir` it uses a temporary directory and removes it.
pub fn run_locally(
    job: &Job,
    dir: Option<&Path>,
    threads: Option<NonZeroUsize>,
) -> anyhow::Result<Result<Vec<StageRecord>, ExitCode>> {
    Logging::default().start();
    let temporary;
    let place = match dir {
        Some(dir) => dir,
        None => {
            temporary = tempfile::tempdir().context("cannot make a temporary directory")?;
            temporary.path()
        }
    };
    Ok(match runtime::block_on(host_and_work(job, place, threads, &Serving::default(), false))? {
        Hosted::Complete(results) => Ok(results),
        Hosted::Stopped(stop) => {
            match dir {
                Some(_) => say_how_to_resume(),
                None => tracing::warn!("stopped; with --dir the work is kept, and can be resumed"),
            }
            Err(stop.exit_code())
        }
        Hosted::Failed(code) => Err(code),
    })
}

pub async fn host_and_work(
    job: &Job,
    dir: &Path,
    threads: Option<NonZeroUsize>,
    serving: &Serving,
    is_announced: bool,
) -> anyhow::Result<Hosted> {
    let mut stops = Stops::listen()?;
    let worker = work::with_engine(threads.unwrap_or_else(allocation::threads), Duration::ZERO)?;
    let host = match Host::start(job, dir, serving, &mut stops).await? {
        Ok(host) => host,
        Err(ended) => return Ok(ended),
    };
    let handle = host.handle();
    host.serve(async {
        let threads = worker.threads.get();
        if is_announced && announce(job, dir, threads, &handle).await {
            tokio::spawn(long_job::warn(job.clone(), Some(threads), handle.clone()));
        }
        work_until_stopped(worker, job, &handle, &mut stops).await
    })
    .await
}

/// Says what is about to run. Returns whether there is anything.
async fn announce(job: &Job, dir: &Path, threads: usize, handle: &Handle) -> bool {
    let Some(status) = handle.status().await.filter(|status| !status.complete) else {
        return false;
    };
    let verb = if status.units.done == 0 { "running" } else { "resuming" };
    tracing::info!(threads, "{verb} {} in {}", job.name, dir.display());
    true
}

/// Returns only if the worker stops before the job ends.
async fn work_until_stopped(
    worker: Worker,
    job: &Job,
    handle: &Handle,
    stops: &mut Stops,
) -> anyhow::Result<Stop> {
    let dial = InProcess::new(handle.link(), job.fingerprint());
    match work::work_until(worker, dial, stops).await {
        (_, Some(stop)) => Ok(stop),
        (Exit::Refused(why), None) => bail!(why),
        // The coordinator is ending, and will say why.
        (_, None) => Ok(stops.next().await),
    }
}
