//! The SLURM job that this process runs in: its time limit, and going back into the queue.

use super::listing::State;
use super::tool::call_own_cluster;
use qcolor_worker::allocation;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant, SystemTime, UNIX_EPOCH};
use tokio::sync::OnceCell;
use tokio::time::{sleep, timeout};

/// The batch scripts ask for the warning signal this long before the limit.
pub(super) const MAX_WARNING_TIME: Duration = Duration::from_secs(120);
/// SLURM may send it up to so much earlier.
const WARNING_SLACK: Duration = Duration::from_secs(60);
/// In case the warning is lost, a process stops by itself this long before the limit.
const MAX_MARGIN: Duration = Duration::from_secs(30);
/// How long to try to requeue where the limit is not known.
const REQUEUE_TIME: Duration = Duration::from_secs(60);
/// The pause between those tries doubles from the first of these to the second.
const REQUEUE_PAUSES: (Duration, Duration) = (Duration::from_millis(500), Duration::from_secs(8));

/// How long to wait for SLURM to confirm a limit that is near.
const CONFIRMATION_TIME: Duration = Duration::from_secs(10);
/// A limit that has moved is worth going on for if it leaves this much more time to work.
const MIN_EXTENSION: Duration = Duration::from_secs(5);

/// The limit as it was last learned.
static TIME_LIMIT: Mutex<Option<TimeLimit>> = Mutex::new(None);

/// How long before the end of a job of this length its process should be warned.
pub(super) fn warning_time(length: Duration) -> Duration {
    MAX_WARNING_TIME.min(length / 4)
}

#[derive(Clone, Copy)]
pub struct TimeLimit {
    end: SystemTime,
    /// From the start of the job to its end, if SLURM has told the start.
    length: Option<Duration>,
}

impl TimeLimit {
    fn new(start: Option<SystemTime>, end: SystemTime) -> Self {
        Self { end, length: start.and_then(|start| end.duration_since(start).ok()) }
    }

    fn left(self) -> Duration {
        self.end.duration_since(SystemTime::now()).unwrap_or_default()
    }

    /// How long the process may go on if no warning comes.
    fn time_to_work(self) -> Duration {
        let left = self.left();
        left.saturating_sub(MAX_MARGIN.min(self.length.map_or(left / 2, warning_time)))
    }

    /// How long to go on after a warning that comes now. A script cannot know the limit that it
    /// will get, so SLURM's warning would take most of a short one.
    pub fn time_after_warning(self) -> Duration {
        let (left, due) = (self.left(), self.length.map_or(MAX_WARNING_TIME, warning_time));
        let is_too_early = due < MAX_WARNING_TIME && left <= MAX_WARNING_TIME + WARNING_SLACK;
        if is_too_early { left.saturating_sub(due) } else { Duration::ZERO }
    }
}

/// The limit of this process's job, if it has one. Only the first call may ask SLURM.
pub async fn time_limit() -> Option<TimeLimit> {
    static FOUND: OnceCell<()> = OnceCell::const_new();
    FOUND.get_or_init(async || remember(find_time_limit().await)).await;
    known_limit()
}

/// The time until that limit, if it is known by now.
pub fn time_left() -> Option<Duration> {
    known_limit().map(TimeLimit::left)
}

fn known_limit() -> Option<TimeLimit> {
    *TIME_LIMIT.lock().unwrap_or_else(PoisonError::into_inner)
}

fn remember(limit: Option<TimeLimit>) {
    *TIME_LIMIT.lock().unwrap_or_else(PoisonError::into_inner) = limit;
}

async fn find_time_limit() -> Option<TimeLimit> {
    let job = allocation::slurm_job()?;
    // SLURM sets these from 23.02 on. A shell keeps them after its job has ended, and they do not
    // follow a limit that is raised. So one that has passed says nothing.
    let variable = |name| time_in(std::env::var(name).ok()?.trim());
    let end = variable("SLURM_JOB_END_TIME").filter(|&end| end > SystemTime::now());
    match end {
        Some(end) => Some(TimeLimit::new(variable("SLURM_JOB_START_TIME"), end)),
        None => ask_time_limit(&job).await.ok()?,
    }
}

fn time_in(seconds: &str) -> Option<SystemTime> {
    UNIX_EPOCH.checked_add(Duration::from_secs(seconds.parse().ok()?))
}

/// What SLURM says now. `None` if the job has no limit, or has ended.
async fn ask_time_limit(job: &str) -> anyhow::Result<Option<TimeLimit>> {
    let arguments = ["-h", "--all", "-j", job, "-o", "%A %e %S %T"];
    let printed = match call_own_cluster("squeue", &arguments).await {
        Err(error) if error.to_string().contains("Invalid job id") => return Ok(None),
        printed => printed?,
    };
    // The id of one job of an array can stand for all of them.
    let line = printed.stdout.lines().find_map(|line| line.strip_prefix(&format!("{job} ")));
    let mut fields = line.unwrap_or_default().split_whitespace();
    let [end, start] = [fields.next(), fields.next()].map(|field| time_in(field?));
    Ok(match State::of(fields.next().unwrap_or_default(), "") {
        State::Running => end.map(|end| TimeLimit::new(start, end)),
        // Its clock stands still, so its end is not known yet. This one makes us ask again soon.
        State::Suspended => Some(TimeLimit::new(None, SystemTime::now() + 2 * MAX_MARGIN)),
        _ => None,
    })
}

/// Asks SLURM whether the limit still stands, before a stop. It may have been raised, time spent
/// suspended does not count, and the job may be one that has ended. Without an answer it stands.
pub async fn limit_stands() -> bool {
    let Some(job) = allocation::slurm_job() else { return true };
    let old_end = known_limit().map(|limit| limit.end);
    let Ok(Ok(limit)) = timeout(CONFIRMATION_TIME, ask_time_limit(&job)).await else { return true };
    remember(limit);
    match limit {
        Some(limit) if Some(limit.end) <= old_end || limit.time_to_work() < MIN_EXTENSION => {
            return true;
        }
        Some(limit) => {
            let left = limit.left().as_secs();
            tracing::info!("the end of SLURM job {job} has moved, and is {left} s away; going on");
        }
        None => tracing::info!("SLURM job {job} has ended, or has no time limit now; going on"),
    }
    false
}

/// Waits until it is time to stop without a warning. Returns `None` if that time never comes.
pub async fn deadline() -> Option<()> {
    loop {
        let limit = time_limit().await?;
        sleep(limit.time_to_work()).await;
        // A warning that was held back may have led to a newer limit meanwhile.
        if known_limit()?.end == limit.end && limit_stands().await {
            let (job, left) = (allocation::slurm_job()?, time_left()?.as_secs());
            tracing::info!("stopping, since SLURM job {job} reaches its time limit in {left} s");
            return Some(());
        }
    }
}

/// Puts this process's job back into the queue, and tries until its time is up. SLURM then sends
/// SIGTERM. Returns whether that worked.
pub async fn requeue_this_job() -> bool {
    let variable = |name| std::env::var(name).ok();
    // The plain id of one job of an array can stand for all of them.
    let in_array = variable("SLURM_ARRAY_JOB_ID").zip(variable("SLURM_ARRAY_TASK_ID"));
    let in_array = in_array.map(|(array, task)| format!("{array}_{task}"));
    let Some(job) = in_array.or_else(allocation::slurm_job) else { return false };
    tracing::info!("work remains, so SLURM job {job} goes back into the queue");
    let patience =
        time_left().map_or(REQUEUE_TIME, |left| left.min(MAX_WARNING_TIME + WARNING_SLACK));
    let (start, (mut pause, longest)) = (Instant::now(), REQUEUE_PAUSES);
    loop {
        let Err(error) = call_own_cluster("scontrol", &["requeue", &job]).await else {
            return true;
        };
        // This is SLURM's answer for a job that may not be requeued.
        let is_final = error.to_string().contains("operation is presently disabled");
        if is_final || start.elapsed() + pause >= patience {
            tracing::error!("cannot requeue SLURM job {job}: {error:#}. Submit it again");
            return false;
        }
        tracing::warn!("cannot requeue yet: {error:#}");
        sleep(pause).await;
        pause = longest.min(2 * pause);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The seconds of work after a warning and with none, in a job with so many seconds left.
    fn seconds_of_work(length: u64, left: u64) -> [u64; 2] {
        let end = SystemTime::now() + Duration::from_secs(left);
        let limit = TimeLimit { end, length: Some(Duration::from_secs(length)) };
        [limit.time_after_warning(), limit.time_to_work()]
            .map(|time| time.as_secs_f64().round() as u64)
    }

    #[test]
    fn a_short_job_works_for_three_quarters_of_its_time_and_a_long_one_obeys_at_once() {
        assert_eq!(seconds_of_work(60, 60), [45, 45]);
        assert_eq!(seconds_of_work(120, 115), [85, 85]);
        assert_eq!(seconds_of_work(3600, 140), [0, 110]);
        // SLURM does not warn this early, so a person has.
        assert_eq!(seconds_of_work(300, 290), [0, 260]);
    }
}
