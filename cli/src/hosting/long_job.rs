//! The warning that a job will take more than a day.

use super::runtime;
use crate::render::quantity::{DAY, duration};
use qcolor_coordinator::driver::Handle;
use qcolor_coordinator::status::Status;
use qcolor_jobs::Job;
use qcolor_jobs::estimate::{estimate, how_to_shrink};
use qcolor_jobs::report::counted;
use std::time::Duration;
use tokio::time::sleep;

const LOOK_EVERY: Duration = Duration::from_secs(1);
const SAMPLING_SECONDS: f64 = 2.0;
/// A job that ends before this never pays for the sampling.
const QUICK_JOB_TIME: Duration = Duration::from_secs(30);

/// The warning, if the results so far say that the job needs more than a day on its present threads.
pub fn warning(job: &Job, status: &Status) -> Option<String> {
    let threads = status.workers.iter().map(|worker| worker.threads).sum::<usize>().max(1);
    let seconds = match status.eta_seconds {
        Some(seconds) => seconds as f64,
        None => status.rough_cpu_seconds_left? / threads as f64,
    };
    worded(job, seconds, threads)
}

fn worded(job: &Job, seconds: f64, threads: usize) -> Option<String> {
    (seconds >= DAY && !job.is_open_ended()).then(|| {
        format!(
            "this job will take more than a day on {}: what has been searched suggests {}. {}\
             `qcolor estimate` says how many workers it needs. You can stop and resume it at any time.",
            counted(threads, "thread", "threads"),
            duration(seconds),
            how_to_shrink(job).map(|advice| advice + " ").unwrap_or_default(),
        )
    })
}

/// Logs the warning once, as soon as there is cause. A process that has `own_threads` for searching
/// may also sample the search.
pub async fn warn(job: Job, own_threads: Option<usize>, handle: Handle) {
    let from_sample = async { warning_from_sample(&job, own_threads?, &handle).await };
    let warning = tokio::select! {
        Some(warning) = warning_from_results(&job, &handle) => warning,
        Some(warning) = from_sample => warning,
        else => return,
    };
    tracing::warn!("warning: {warning}");
}

/// Waits until the results of a job with workers call for the warning, and returns it.
async fn warning_from_results(job: &Job, handle: &Handle) -> Option<String> {
    loop {
        sleep(LOOK_EVERY).await;
        let status = handle.status().await?;
        if let Some(warning) = warning(job, &status).filter(|_| !status.workers.is_empty()) {
            return Some(warning);
        }
    }
}

/// The warning, if a sample of the search calls for it. A sample also sees the tasks that still wait.
async fn warning_from_sample(job: &Job, threads: usize, handle: &Handle) -> Option<String> {
    if job.plan().has_measured_weights {
        return None;
    }
    sleep(QUICK_JOB_TIME).await;
    let sampled = job.clone();
    // An error here comes up again in the run itself, which reports it.
    let estimate = runtime::on_a_thread(move || estimate(&sampled, SAMPLING_SECONDS)).await;
    let left = estimate.ok()?.ok()?.interval().0 - handle.status().await?.cpu_seconds;
    worded(job, left / threads as f64, threads)
}
