//! Reading a job directory, whether or not a coordinator is running in it.

use super::logging::Logging;
use super::runtime;
use qcolor_common::job::Job;
use qcolor_coordinator::directory::Directory;
use qcolor_coordinator::queue::Plan;
use qcolor_coordinator::stages::StageRecord;
use qcolor_coordinator::status::Status;
use qcolor_proto::access::{Access, State};
use qcolor_proto::client::{self, Client};
use qcolor_proto::wire::{SnapshotRequest, StatusRequest};
use std::path::Path;
use std::time::Duration;
use tokio::time::timeout;

/// Past this, a coordinator is taken to be stuck or out of reach, and its files are read instead.
const ANSWER_TIME: Duration = Duration::from_secs(3);
const SNAPSHOT_TIME: Duration = Duration::from_secs(30);

/// The job in a directory and its results so far, whether or not a coordinator is running.
pub fn read_results(dir: &Path) -> anyhow::Result<(Job, Vec<StageRecord>)> {
    Logging::default().start();
    let directory = Directory::new(dir);
    let job = directory.job()?;
    let refresh = async {
        let mut client = reach(&directory).await?;
        timeout(SNAPSHOT_TIME, client.snapshot(SnapshotRequest {})).await.ok()?.ok()?;
        directory.read_snapshot()
    };
    let books = match runtime::block_on(async { Ok(refresh.await) })? {
        Some(books) => books,
        None => directory.read_books()?,
    };
    Ok((job, books.into_results()))
}

pub fn read_status(dir: &Path) -> anyhow::Result<Status> {
    let directory = Directory::new(dir);
    let job = directory.job()?;
    let ask = async {
        let mut client = reach(&directory).await?;
        let reply = timeout(ANSWER_TIME, client.status(StatusRequest {})).await.ok()?.ok()?;
        serde_json::from_str(&reply.into_inner().json).ok()
    };
    if let Some(status) = runtime::block_on(async { Ok(ask.await) })? {
        return Ok(status);
    }
    let status = Status::of(&Plan::of(&job), &directory.read_books()?);
    Ok(Status { coordinator_running: directory.is_served(), ..status })
}

async fn reach(directory: &Directory) -> Option<Client> {
    if !directory.is_served() {
        return None;
    }
    let State::Serving(credentials) = Access::read(&directory.access_file()).ok()?.state else {
        return None;
    };
    timeout(ANSWER_TIME, client::connect(&credentials)).await.ok()?.ok()
}
