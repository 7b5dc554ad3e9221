//! What squeue says of a user's jobs.

use super::tool::call;
use crate::user::User;
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;
use std::fmt;

/// The name is last, since it may hold anything.
const FORMAT: &str = "--format=%i|%F|%T|%V|%r|%j";
const ENDED_STATES: [&str; 10] = [
    "BOOT_FAIL",
    "CANCELLED",
    "COMPLETED",
    "DEADLINE",
    "FAILED",
    "NODE_FAIL",
    "OUT_OF_MEMORY",
    "PREEMPTED",
    "REVOKED",
    "TIMEOUT",
];

/// A job as sbatch names it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct JobId {
    pub number: u64,
    /// Known if it was submitted with `--clusters`. Only that cluster knows the job then.
    pub cluster: Option<String>,
}

impl fmt::Display for JobId {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match &self.cluster {
            Some(cluster) => write!(out, "{};{cluster}", self.number),
            None => write!(out, "{}", self.number),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum State {
    Pending,
    /// By a person, who may release it.
    Held,
    /// By SLURM, after a launch that failed. It would wait for ever.
    HeldAfterFailure,
    Running,
    Suspended,
    /// It has been stopped, and still holds its node.
    Completing,
    Ended,
}

/// A job, or one task of an array.
#[derive(Clone, Debug)]
pub struct Listed {
    /// All the tasks of an array have the array's.
    pub id: JobId,
    /// What scancel takes: `12`, or `12_3` for a task of an array.
    pub task: String,
    pub name: String,
    pub state: State,
    pub reason: String,
    submit_time: String,
}

impl Listed {
    fn parse(line: &str, cluster: Option<&str>) -> Option<Self> {
        let fields: Vec<&str> = line.splitn(6, '|').map(str::trim).collect();
        let [task, number, state, submit_time, reason, name] = fields[..] else { return None };
        Some(Self {
            id: JobId { number: number.parse().ok()?, cluster: cluster.map(str::to_owned) },
            task: task.to_owned(),
            name: name.to_owned(),
            state: State::of(state, reason),
            reason: reason.to_owned(),
            submit_time: submit_time.to_owned(),
        })
    }

    /// Whether these are one job, listed by its cluster's name and as of the default cluster.
    pub fn is_same_as(&self, other: &Self) -> bool {
        (&self.task, &self.submit_time) == (&other.task, &other.submit_time)
    }
}

impl State {
    pub fn of(state: &str, reason: &str) -> Self {
        let reason = reason.to_lowercase();
        let is_held = reason.contains("held") || reason.contains("jobhold");
        match state {
            _ if ENDED_STATES.contains(&state) => Self::Ended,
            "COMPLETING" | "STAGE_OUT" => Self::Completing,
            "REQUEUE_HOLD" | "SPECIAL_EXIT" => Self::HeldAfterFailure,
            "PENDING" if is_held && reason.contains("requeue") => Self::HeldAfterFailure,
            "PENDING" if is_held => Self::Held,
            "SUSPENDED" | "STOPPED" => Self::Suspended,
            "RESV_DEL_HOLD" => Self::Held,
            "PENDING" | "REQUEUED" | "REQUEUE_FED" | "CONFIGURING" => Self::Pending,
            // A state that is new to us must not make room for another job.
            _ => Self::Running,
        }
    }
}

/// A user's jobs on a cluster, with those in hidden partitions and those that have just ended.
///
/// Before SLURM 22.05, `--states=all` leaves out some held jobs, which squeue shows if it is given
/// no states. So it is asked in that way too, unless the first answer `is_whole`.
pub async fn list_jobs(
    user: User,
    cluster: Option<&str>,
    is_whole: impl Fn(&[Listed]) -> bool,
) -> anyhow::Result<Vec<Listed>> {
    let ask = async |states: &[&str]| {
        let mut arguments = jobs_of(user, cluster);
        let more = [&["--all", "--array"], states, &["--noheader", FORMAT]].concat();
        arguments.extend(more.into_iter().map(String::from));
        let printed = call("squeue", &arguments, "").await?;
        // Other lines are a site's banner, or the name of the cluster.
        anyhow::Ok(Vec::from_iter(printed.stdout.lines().filter_map(|l| Listed::parse(l, cluster))))
    };
    let mut listed = ask(&["--states=all"]).await?;
    if !is_whole(&listed) {
        let mut more = ask(&[]).await?;
        let seen: BTreeSet<&String> = listed.iter().map(|job| &job.task).collect();
        more.retain(|job| !seen.contains(&job.task));
        listed.extend(more);
    }
    Ok(listed)
}

/// The arguments that limit squeue or scancel to a user's jobs on a cluster.
pub fn jobs_of(user: User, cluster: Option<&str>) -> Vec<String> {
    let cluster = cluster.map(|cluster| format!("--clusters={cluster}"));
    ["--user".to_owned(), user.id().to_string()].into_iter().chain(cluster).collect()
}
