//! Cancelling the workers of a directory. scancel succeeds when it matches nothing, so only
//! squeue can say what happened.

use super::listing::{Listed, State, jobs_of};
use super::records::Record;
use super::tool::call;
use super::worker_jobs::{WorkerJobs, ids_of};
use crate::output::quoted;
use crate::user::User;
use anyhow::{Context, bail};
use std::collections::BTreeMap;
use std::time::Duration;

/// How long to wait before each look at what is left.
const PAUSES: [Duration; 3] = [Duration::ZERO, Duration::from_secs(1), Duration::from_secs(3)];

/// Cancels all of this user's workers, and returns how many there were. It fails if those of a
/// colleague go on, or if there were none but a colleague's, which a site may hide.
pub async fn cancel_all(jobs: &WorkerJobs) -> anyhow::Result<usize> {
    let count = cancel_own(jobs).await?;
    for theirs in jobs.of_colleagues() {
        let active = list_active(&theirs, &theirs.recorded()).await;
        if count == 0 || !active.is_ok_and(|active| active.is_empty()) {
            bail!(
                "cancelled {count} of your own workers. The others were submitted by {0}, so they \
                 and their records are left alone. Ask {0} to run: qcolor slurm cancel --dir {1}",
                theirs.user,
                quoted(&jobs.dir)
            );
        }
    }
    jobs.records.set_last_error(None);
    Ok(count)
}

async fn list_active(jobs: &WorkerJobs, records: &[Record]) -> anyhow::Result<Vec<Listed>> {
    let mut listed = jobs.list(records).await?;
    listed.retain(|job| !matches!(job.state, State::Ended | State::Completing));
    Ok(listed)
}

/// Returns how many workers SLURM showed before and no longer shows.
async fn cancel_own(jobs: &WorkerJobs) -> anyhow::Result<usize> {
    let records = jobs.recorded();
    let list_active = async || list_active(jobs, &records).await;
    let before = list_active().await;
    let mut failure = None;
    let mut left = Vec::new();
    for pause in PAUSES {
        tokio::time::sleep(pause).await;
        failure = cancel_matching(jobs, &records, &[]).await.err();
        left = list_active().await.context("cannot tell whether the workers were cancelled")?;
        if left.is_empty() {
            break;
        }
    }
    let before = before.context("no worker is left, but how many there were is not known")?;
    if !left.is_empty() {
        let tasks: Vec<&str> = left.iter().map(|job| job.task.as_str()).collect();
        let cause = failure.map(|error| format!(" ({error:#})")).unwrap_or_default();
        bail!(
            "{} of {} workers are still in the queue{cause}: {}. If a coordinator keeps workers \
             submitted, stop it first",
            left.len(),
            before.len().max(left.len()),
            tasks.join(" ")
        );
    }
    records.iter().for_each(|record| jobs.records.remove(record));
    let is_unseen =
        |record: &&Record| record.is_hidden && before.iter().all(|job| job.id != record.id);
    let hidden = ids_of(records.iter().filter(is_unseen));
    if !hidden.is_empty() {
        bail!(
            "squeue does not show the jobs {hidden}. They were given to scancel, but whether \
             they have ended is not known: check that by hand"
        );
    }
    Ok(before.len())
}

/// Cancels the workers that have not started. The others end by themselves.
pub async fn withdraw_pending(jobs: &WorkerJobs) {
    if let Err(error) = cancel_matching(jobs, &jobs.recorded(), &["--state=PENDING"]).await {
        tracing::warn!("cannot withdraw the workers that wait: {error:#}");
    }
}

pub(super) async fn cancel_listed(job: &Listed) -> anyhow::Result<()> {
    scancel(&[], job.id.cluster.as_deref(), &job.name, std::slice::from_ref(&job.task)).await
}

pub(super) async fn cancel_recorded(record: &Record) -> anyhow::Result<()> {
    scancel(&[], record.id.cluster.as_deref(), &record.name, &[record.id.number.to_string()]).await
}

/// Goes on after a failure, and returns the last.
async fn cancel_matching(
    jobs: &WorkerJobs,
    records: &[Record],
    filter: &[&str],
) -> anyhow::Result<()> {
    let mut targets: BTreeMap<(Option<&str>, &str), Vec<String>> = BTreeMap::new();
    for cluster in jobs.clusters_of(records) {
        targets.insert((cluster, &jobs.name), Vec::new());
    }
    // Any other name may be that of other jobs too, so these go by their numbers.
    for Record { id, name, .. } in records.iter().filter(|record| record.name != jobs.name) {
        targets.entry((id.cluster.as_deref(), name)).or_default().push(id.number.to_string());
    }
    let mut result = Ok(());
    for ((cluster, name), numbers) in targets {
        result = scancel(filter, cluster, name, &numbers).await.and(result);
    }
    result
}

async fn scancel(
    filter: &[&str],
    cluster: Option<&str>,
    name: &str,
    numbers: &[String],
) -> anyhow::Result<()> {
    let mut arguments: Vec<String> = filter.iter().map(|&word| word.to_owned()).collect();
    arguments.extend(jobs_of(User::current(), cluster));
    arguments.extend(["--name".to_owned(), name.to_owned()]);
    arguments.extend_from_slice(numbers);
    call("scancel", &arguments, "").await.map(drop)
}
