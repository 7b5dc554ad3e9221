//! `qcolor run`: a coordinator and a worker in one process.

use super::host::{Host, Hosted, say_how_to_resume};
use super::logging::Logging;
use super::options::{self, Serving};
use super::runtime::{self, Stop, Stops};
use super::worker;
use crate::search;
use anyhow::{Context, bail};
use qcolor_common::job::{Job, Part};
use qcolor_coordinator::driver::Handle;
use qcolor_coordinator::report::Report;
use qcolor_coordinator::stages::StageRecord;
use qcolor_worker::{Exit, InProcess, Worker, allocation};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

/// Run a job on this machine and print its report
///
/// The results are kept in a directory as they come. Running the same command again resumes the
/// job, or prints the report if it is complete.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  qcolor run 2x18+11x20
  qcolor run paper --dir paper --threads 4 --json
  qcolor run order-2 --part 1/100")]
pub struct Run {
    /// A built-in job (see `qcolor jobs`), or the path of a job file
    job: String,
    /// The job directory [default: qcolor-runs/JOB]
    #[arg(long)]
    dir: Option<PathBuf>,
    /// How many threads search [default: all that this process may use]
    #[arg(long, value_name = "N", value_parser = options::threads)]
    threads: Option<NonZeroUsize>,
    /// Do only part I of N of the job's pairs
    #[arg(long, value_name = "I/N")]
    part: Option<Part>,
    /// Print the report as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    serving: Serving,
    #[command(flatten)]
    logging: Logging,
}

impl Run {
    pub fn run(self) -> anyhow::Result<ExitCode> {
        self.logging.start();
        let job = Job::load(&self.job, self.part)?;
        let dir = self.dir.unwrap_or_else(|| default_directory(&job));
        match runtime::block_on(host_and_work(&job, &dir, self.threads, &self.serving, true))? {
            Hosted::Complete(results) => {
                search::print_report(&Report::of(&job, &results), self.json)
            }
            Hosted::Stopped(stop) => {
                say_how_to_resume();
                Ok(stop.exit_code())
            }
            Hosted::Failed(code) => Ok(code),
        }
    }
}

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

async fn host_and_work(
    job: &Job,
    dir: &Path,
    threads: Option<NonZeroUsize>,
    serving: &Serving,
    is_announced: bool,
) -> anyhow::Result<Hosted> {
    let mut stops = Stops::listen()?;
    let worker = worker::with_engine(threads.unwrap_or_else(allocation::threads), Duration::ZERO)?;
    let host = match Host::start(job, dir, serving, &mut stops).await? {
        Ok(host) => host,
        Err(ended) => return Ok(ended),
    };
    let handle = host.handle();
    host.serve(async {
        if is_announced {
            tokio::select! {
                () = announce(job, dir, worker.threads.get(), &handle) => {}
                stop = stops.next() => return Ok(stop),
            }
        }
        work_until_stopped(worker, job, &handle, &mut stops).await
    })
    .await
}

async fn announce(job: &Job, dir: &Path, threads: usize, handle: &Handle) {
    let Some(status) = handle.status().await.filter(|status| !status.complete) else { return };
    let verb = if status.units.done == 0 { "running" } else { "resuming" };
    tracing::info!(threads, "{verb} {} in {}", job.name, dir.display());
    let job = job.clone();
    let _ = tokio::task::spawn_blocking(move || search::warn_if_long(&job, threads)).await;
}

/// Returns only if the worker stops before the job ends.
async fn work_until_stopped(
    worker: Worker,
    job: &Job,
    handle: &Handle,
    stops: &mut Stops,
) -> anyhow::Result<Stop> {
    let dial = InProcess::new(handle.link(), job.fingerprint());
    match worker::work_until(worker, dial, stops).await {
        (_, Some(stop)) => Ok(stop),
        (Exit::Refused(why), None) => bail!(why),
        // The coordinator is ending, and will say why.
        (_, None) => Ok(stops.next().await),
    }
}

fn default_directory(job: &Job) -> PathBuf {
    let is_safe = |c: char| c.is_alphanumeric() || "+-_".contains(c);
    let name: String =
        job.name.chars().take(50).map(|c| if is_safe(c) { c } else { '_' }).collect();
    let part = job.source.part.map(|part| format!("-part-{}-of-{}", part.index, part.count));
    let name = if name.is_empty() { "job" } else { &name };
    Path::new("qcolor-runs").join(format!("{name}{}", part.unwrap_or_default()))
}
