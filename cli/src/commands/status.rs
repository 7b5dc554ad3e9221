//! `qcolor status`.

use crate::hosting::logging::Logging;
use crate::hosting::long_job;
use crate::hosting::progress::percent;
use crate::hosting::read::{read_job, read_status};
use crate::hosting::runtime;
use crate::output::{self, quoted};
use crate::render::quantity::{duration, rough_duration};
use crate::render::wrap;
use crate::slurm::{Summary, WorkerJobs};
use crate::user::User;
use qcolor_coordinator::directory::Directory;
use qcolor_coordinator::status::{Audits, Status as JobStatus, Units};
use qcolor_jobs::report::counted;
use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::{Duration, Instant};

const WATCH_EVERY: Duration = Duration::from_secs(2);
/// SLURM is asked no more often than this.
const ASK_SLURM_EVERY: Duration = Duration::from_secs(30);
/// The text lists no more workers than this. The JSON has them all.
const MAX_WORKERS_SHOWN: usize = 12;
const CLEAR_SCREEN: &str = "\x1b[H\x1b[2J";

/// Show how far a job has come, whether or not its coordinator is running
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  qcolor status paper
  qcolor status paper --watch
  qcolor status --dir paper --json")]
pub struct Status {
    /// The job directory
    #[arg(value_name = "DIR", required_unless_present = "dir")]
    directory: Option<PathBuf>,
    /// The job directory, as an option
    #[arg(long, conflicts_with = "directory")]
    dir: Option<PathBuf>,
    /// Keep showing it until the job is complete
    #[arg(long, conflicts_with = "json")]
    watch: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

/// All that is shown. It serializes as the JSON that is printed.
#[derive(serde::Serialize)]
struct Document<'a> {
    #[serde(flatten)]
    job: &'a JobStatus,
    #[serde(skip_serializing_if = "Option::is_none")]
    slurm: Option<&'a Summary>,
    /// That the job will take more than a day.
    #[serde(skip_serializing_if = "Option::is_none")]
    warning: Option<String>,
    /// The other user whose coordinator runs. It tells only them of its workers and its ETA.
    #[serde(skip_serializing_if = "Option::is_none")]
    coordinator_user: Option<String>,
}

impl Status {
    pub fn run(self) -> anyhow::Result<ExitCode> {
        Logging::default().start();
        let redraws = self.watch && std::io::stdout().is_terminal();
        let dir = self.dir.or(self.directory).unwrap_or_default();
        let mut shown = String::new();
        let (mut slurm, mut asked) = (None, None::<Instant>);
        loop {
            let start = Instant::now();
            let status = read_status(&dir)?;
            let reading_time = start.elapsed();
            if status.complete {
                slurm = None;
            } else if asked.is_none_or(|time| time.elapsed() >= ASK_SLURM_EVERY) {
                slurm = runtime::block_on(async { Ok(Summary::of(&WorkerJobs::of(&dir)?).await) })?;
                asked = slurm.is_some().then(Instant::now);
            }
            let directory = Directory::new(&dir);
            let colleague = User::keeping_private(&directory.access_file());
            let colleague = colleague.filter(|_| status.coordinator_running);
            let job = read_job(&directory)?;
            let document = Document {
                job: &status,
                slurm: slurm.as_ref(),
                warning: long_job::warning(&job, &status).filter(|_| colleague.is_none()),
                coordinator_user: colleague.map(|user| user.to_string()),
            };
            let text = describe(&document, &dir);
            if self.json {
                output::json(&document)?;
            } else if text != shown {
                let gap = if shown.is_empty() { "" } else { "\n" };
                output::text(&format!("{}{text}", if redraws { CLEAR_SCREEN } else { gap }))?;
                shown = text;
            }
            if !self.watch || status.complete {
                return Ok(ExitCode::SUCCESS);
            }
            // Reading a large store is slow, and a head node is no place to be busy.
            std::thread::sleep(WATCH_EVERY.max(10 * reading_time).min(30 * WATCH_EVERY));
        }
    }
}

fn describe(document: &Document, dir: &Path) -> String {
    let Document { job: status, slurm, warning, coordinator_user } = document;
    let mut lines = vec![format!("{}: {}", status.job, headline(status)), String::new()];
    let width = status.stages.iter().map(|stage| stage.name.chars().count()).max().unwrap_or(0);
    for stage in &status.stages {
        let state = match stage.tasks {
            Some(tasks) => {
                let done =
                    if stage.progress_unknown { "?".into() } else { percent(stage.progress) };
                format!("{done:>6}  {} of {tasks} tasks", stage.tasks_done)
            }
            None => "to come".to_owned(),
        };
        lines.push(format!("  {:width$}  {state}", stage.name));
    }
    lines.extend(status.note.iter().map(|note| format!("  {:width$}  {note}", "")));
    let Units { done, running, queued } = status.units;
    lines.push(format!("\nUnits:    {done} done, {running} running, {queued} queued"));
    lines.push(format!("Classes:  {} so far", status.classes));
    lines.push(format!("CPU time: {}", duration(status.cpu_seconds)));
    lines.extend(audits(&status.audits));
    if !status.workers.is_empty() {
        let threads = status.workers.iter().map(|worker| worker.threads).sum();
        let threads = counted(threads, "thread", "threads");
        lines.push(format!("Workers:  {}, with {threads}", status.workers.len()));
    }
    for worker in status.workers.iter().take(MAX_WORKERS_SHOWN) {
        let threads = counted(worker.threads, "thread", "threads");
        lines.push(format!("  {}: {threads}, {} units done", worker.name, worker.units_done));
    }
    if let Some(more @ 1..) = status.workers.len().checked_sub(MAX_WORKERS_SHOWN) {
        lines.push(format!("  and {more} more"));
    }
    if let Some(user) = coordinator_user {
        lines.push(format!("Workers:  known only to {user}, who runs the coordinator"));
    }
    lines.extend(slurm.iter().copied().flat_map(submitted_workers));
    lines.extend(status.dismissed.iter().map(|why| format!("Dismissed: {why}")));
    lines.extend(status.set_aside.iter().map(|unit| format!("Set aside: {unit}")));
    if let Some(warning) = warning {
        lines.push(String::new());
        lines.extend(wrap::lines(&format!("Warning: {warning}"), wrap::PAGE_WIDTH));
    }
    let advice = advice(status, *slurm, &quoted(dir)).filter(|_| coordinator_user.is_none());
    lines.extend(advice.map(|advice| format!("\n{advice}")));
    lines.join("\n") + "\n"
}

fn headline(status: &JobStatus) -> String {
    let done = match status.progress_unknown {
        true => format!(
            "the share that is done is not known after {} of CPU time",
            duration(status.cpu_seconds)
        ),
        false => format!("{} done", percent(status.progress)),
    };
    match status.eta_seconds {
        _ if status.complete => "complete".to_owned(),
        _ if !status.coordinator_running => format!("{done}, and no coordinator is running"),
        Some(seconds) => format!("{done}, about {} left", rough_duration(seconds)),
        None => format!("{done}, and the coordinator is running"),
    }
}

fn audits(&Audits { confirmed, repeated, pending, disputed, .. }: &Audits) -> Option<String> {
    (confirmed + repeated + pending as u64 > 0).then(|| {
        format!(
            "Audits:   {confirmed} confirmed by another host, {repeated} by the same, \
             {pending} pending, {disputed} in dispute"
        )
    })
}

fn submitted_workers(slurm: &Summary) -> Vec<String> {
    let Summary { pending, held, running, reasons, last_error, query_error, .. } = slurm;
    let suspended = (slurm.suspended > 0).then(|| format!(", {} suspended", slurm.suspended));
    let suspended = suspended.unwrap_or_default();
    let mut lines = vec![match query_error {
        Some(error) => format!("SLURM:    not known, since {error}"),
        None => format!("SLURM:    {pending} pending, {held} held, {running} running{suspended}"),
    }];
    let theirs = |user| format!("  with the workers of {user}, as far as SLURM shows them to you");
    lines.extend(slurm.other_users.iter().map(theirs));
    lines.extend(reasons.iter().map(|(reason, count)| format!("  {count} waiting: {reason}")));
    lines.extend(last_error.iter().map(|error| format!("  the last submission: {error}")));
    lines
}

fn advice(status: &JobStatus, slurm: Option<&Summary>, dir: &str) -> Option<String> {
    let (pending, held, running) = slurm.map_or((0, 0, 0), |s| (s.pending, s.held, s.running));
    let add_a_worker = match slurm {
        Some(_) => format!("qcolor slurm submit --dir {dir} --workers 1"),
        None => format!("qcolor worker --dir {dir}"),
    };
    let retry = if status.set_aside.is_empty() { "" } else { " --retry-set-aside" };
    Some(if status.complete {
        format!("For the results: qcolor report --dir {dir}")
    } else if !status.coordinator_running {
        format!(
            "To resume, run the command that began the job, or: \
             qcolor coordinator --dir {dir}{retry}"
        )
    } else if !status.audits.needs_host_other_than.is_empty() {
        let hosts = &status.audits.needs_host_other_than;
        let elsewhere = slurm.map(|_| format!(" -- --exclude={}", quoted(hosts.join(","))));
        format!(
            "An audit needs a worker on another host than {}: {add_a_worker}{}",
            hosts.join(" and "),
            elsewhere.unwrap_or_default()
        )
    } else if !status.workers.is_empty() {
        return None;
    } else if running > 0 {
        format!("SLURM runs workers that have not joined yet. Their logs are in {dir}/slurm")
    } else if slurm.is_some_and(|slurm| slurm.suspended > 0) {
        "Suspended workers go on when SLURM resumes them".to_owned()
    } else if pending > 0 {
        "The job goes on when SLURM starts its workers".to_owned()
    } else if held > 0 {
        format!(
            "To free held workers: scontrol release JOB. To drop them: qcolor slurm cancel --dir {dir}"
        )
    } else {
        format!("To add a worker: {add_a_worker}")
    })
}
