//! Submitting workers: the batch script, and what sbatch answers.

use super::arguments::SbatchArguments;
use super::listing::{JobId, State};
use super::own_job::{MAX_WARNING_TIME, warning_time};
use super::paths::{self, text_of};
use super::records::Record;
use super::tool::{Printed, call};
use super::worker_jobs::{WorkerJobs, ids_of};
use crate::output::quoted;
use anyhow::Context;
use std::collections::BTreeSet;
use std::path::Path;
use std::time::Duration;

/// A copy of `deploy/worker.sbatch`, which a test keeps the same. A package holds no file from
/// outside its folder, and Git for Windows would turn a symbolic link into a line of text.
const WORKER_SCRIPT: &str = include_str!("worker.sbatch");

/// sbatch succeeded, and named no job. There may be one or not.
#[derive(Debug, thiserror::Error)]
#[error("`sbatch` printed no job id, so no worker is known to be submitted")]
pub(super) struct NoJobId;

pub struct Submission {
    pub jobs: WorkerJobs,
    binary: String,
    /// The job directory, then options of `qcolor worker`.
    worker_arguments: Vec<String>,
    /// The arguments of sbatch that the user's may override.
    defaults: Vec<String>,
    arguments: SbatchArguments,
    excluded_nodes: BTreeSet<String>,
    /// What sbatch has said beside the ids. Each line is passed on once.
    remarks: BTreeSet<String>,
}

/// What came of submitting some workers.
pub struct Submitted {
    /// An array is one job of many workers.
    pub workers: usize,
    pub job_ids: String,
}

impl Submission {
    pub fn new(
        dir: &Path,
        wait: Option<Duration>,
        arguments: SbatchArguments,
    ) -> anyhow::Result<Self> {
        let jobs = WorkerJobs { clusters: arguments.clusters.clone(), ..WorkerJobs::of(dir)? };
        let binary = text_of(&paths::binary()?)?;
        let mut worker_arguments = vec![text_of(&jobs.dir)?];
        worker_arguments.extend(wait.map(|wait| format!("--wait={}", wait.as_secs_f64())));
        let mut defaults = vec![format!("--output={}", log_pattern(&text_of(&jobs.log_folder())?))];
        let here = paths::working_directory().ok();
        defaults.extend(here.and_then(|here| Some(format!("--chdir={}", here.to_str()?))));
        let (excluded_nodes, remarks) = Default::default();
        Ok(Self { jobs, binary, worker_arguments, defaults, arguments, excluded_nodes, remarks })
    }

    /// Keeps later workers off these hosts. sbatch refuses a name that is no node's, such as that
    /// of a laptop that took part, so those are left out.
    pub async fn exclude(&mut self, hosts: &[String]) {
        if hosts.iter().all(|host| self.excluded_nodes.contains(host)) {
            return;
        }
        let mut arguments =
            ["--all", "--Node", "--noheader", "--format=%N"].map(String::from).to_vec();
        if !self.jobs.clusters.is_empty() {
            arguments.push(format!("--clusters={}", self.jobs.clusters.join(",")));
        }
        match call("sinfo", &arguments, "").await {
            Ok(nodes) => {
                let is_node =
                    |host: &&String| nodes.stdout.lines().any(|node| node.trim() == *host);
                self.excluded_nodes.extend(hosts.iter().filter(is_node).cloned());
            }
            Err(error) => tracing::warn!("cannot exclude {}: {error:#}", hosts.join(", ")),
        }
    }

    /// Of two settings the later holds: the user's can move the log, but not change the name.
    fn sbatch_arguments(&self) -> Vec<String> {
        let SbatchArguments { passed_on, array, exclude, .. } = &self.arguments;
        let mut arguments = [&self.defaults[..], passed_on].concat();
        arguments.extend(array.iter().map(|tasks| format!("--array={tasks}")));
        let excluded = match exclude {
            // A value with a slash names a file, to which no node can be added with a comma.
            Some(file) if file.contains('/') && !self.excluded_nodes.is_empty() => {
                match std::fs::read_to_string(file) {
                    Ok(text) => {
                        [nodes_in(&text), self.excluded_nodes.iter().cloned().collect()].concat()
                    }
                    // sbatch will say what is wrong with it.
                    Err(_) => vec![file.clone()],
                }
            }
            _ => exclude.iter().chain(&self.excluded_nodes).cloned().collect(),
        };
        if !excluded.is_empty() {
            arguments.push(format!("--exclude={}", excluded.join(",")));
        }
        arguments.extend([format!("--job-name={}", self.jobs.name), "--parsable".to_owned()]);
        arguments
    }

    /// `deploy/worker.sbatch`, with its arguments filled in.
    pub fn script(&self) -> String {
        let words = |words: &[String]| words.iter().map(quoted).collect::<Vec<_>>().join(" ");
        let (head, body) = WORKER_SCRIPT.split_once("\n\n").unwrap_or(("", WORKER_SCRIPT));
        let directives: Vec<&str> =
            head.lines().filter(|line| line.starts_with("#SBATCH")).collect();
        let signal = |time: Duration| format!("USR1@{}", time.as_secs());
        let warning = self.arguments.time_limit.map_or(MAX_WARNING_TIME, warning_time);
        let command = words(&self.sbatch_arguments()).replace(['\n', '\r'], "\n# ");
        format!(
            "#!/bin/bash\n# One qcolor worker, submitted with: sbatch {command}\n{}\n\n\
             QCOLOR={}\nset -- {}\n{body}",
            directives.join("\n").replace(&signal(MAX_WARNING_TIME), &signal(warning)),
            quoted(&self.binary),
            words(&self.worker_arguments)
        )
    }

    /// What sbatch says to `--test-only`.
    pub async fn try_out(&self) -> anyhow::Result<String> {
        let Printed { stdout, stderr } =
            call("sbatch", &self.sbatch_arguments(), &self.script()).await?;
        Ok(stdout + &stderr)
    }

    /// Submits `count` jobs, and stops at the first that fails.
    pub async fn submit(&mut self, count: usize) -> anyhow::Result<Submitted> {
        let mut new = Vec::new();
        if let Err(error) = self.submit_into(count, &mut new).await {
            self.jobs.records.set_last_error(Some(&format!("{error:#}")));
            let ids = if new.is_empty() { String::new() } else { format!(" ({})", ids_of(&new)) };
            return Err(error.context(format!("submitted {} of {count} workers{ids}", new.len())));
        }
        self.jobs.records.set_last_error(None);
        let shown = self.jobs.look_for_new(&mut new).await.unwrap_or_else(|error| {
            tracing::warn!("cannot check that the jobs are in the queue: {error:#}");
            Vec::new()
        });
        let hidden = ids_of(new.iter().filter(|record| record.is_hidden));
        if !hidden.is_empty() {
            tracing::warn!("sbatch accepted the jobs {hidden}, but squeue does not show them");
        }
        Ok(Submitted { workers: shown.len().max(new.len()), job_ids: ids_of(&new) })
    }

    /// Adds the record of each job to `new`, so that a failure does not lose those before it.
    pub(super) async fn submit_into(
        &mut self,
        count: usize,
        new: &mut Vec<Record>,
    ) -> anyhow::Result<()> {
        let logs = self.jobs.log_folder();
        std::fs::create_dir_all(&logs)
            .with_context(|| format!("cannot make {}", logs.display()))?;
        for _ in 0..count {
            let printed = call("sbatch", &self.sbatch_arguments(), &self.script()).await?;
            self.pass_on_remarks(&printed);
            let record = self.identify(&printed.stdout).await.ok_or(NoJobId)?;
            self.jobs.records.write(&record);
            new.push(record);
        }
        Ok(())
    }

    fn pass_on_remarks(&mut self, Printed { stdout, stderr }: &Printed) {
        let banner = stdout.lines().filter(|line| job_id_in(line).is_none());
        for line in stderr.lines().chain(banner).map(str::trim).filter(|line| !line.is_empty()) {
            if self.remarks.insert(line.to_owned()) {
                tracing::warn!("sbatch says: {}", line.trim_start_matches("sbatch: "));
            }
        }
    }

    /// The job that sbatch names. If it prints several lines like an id, or none, the job is
    /// told by its name.
    async fn identify(&self, printed: &str) -> Option<Record> {
        let record = |id| Record::new(id, self.jobs.name.clone(), self.jobs.dir.clone());
        let mut candidates: Vec<Record> =
            printed.lines().filter_map(job_id_in).map(record).collect();
        if candidates.is_empty() {
            let known = self.jobs.recorded();
            let listed = self.jobs.list(&known).await.ok()?.into_iter();
            let queued = listed.filter(|job| job.state != State::Ended).map(|job| job.id);
            return queued.filter(|id| known.iter().all(|known| known.id != *id)).max().map(record);
        }
        if candidates.len() > 1 {
            let listed = self.jobs.list(&candidates).await.unwrap_or_default();
            candidates.sort_by_key(|record| listed.iter().any(|job| job.id == record.id));
        }
        candidates.pop()
    }
}

/// Reads `12` and `12;cluster`, and the sentence that a wrapper prints if it drops `--parsable`.
fn job_id_in(line: &str) -> Option<JobId> {
    let line = line.trim().trim_start_matches("Submitted batch job ").replace(" on cluster ", ";");
    let (number, cluster) = line.split_once(';').map_or((&*line, None), |(n, c)| (n, Some(c)));
    let is_name = |name: &str| {
        !name.is_empty() && name.chars().all(|c| c.is_ascii_alphanumeric() || "-_.".contains(c))
    };
    let id = JobId { number: number.parse().ok()?, cluster: cluster.map(str::to_owned) };
    cluster.is_none_or(is_name).then_some(id)
}

/// The nodes in one of SLURM's host files, where `#` begins a comment and `n1*4` repeats a node.
/// The commas within a range such as `n[1,3]` come back when the pieces are joined.
fn nodes_in(text: &str) -> Vec<String> {
    let before = |text: &'_ str, mark| text.split(mark).next().unwrap_or_default().to_owned();
    let lines: Vec<String> = text.lines().map(|line| before(line, '#')).collect();
    let pieces = lines.iter().flat_map(|line| line.split([',', ' ', '\t']));
    pieces.map(|piece| before(piece, '*')).filter(|node| !node.is_empty()).collect()
}

/// sbatch expands `%` in the name of a log, unless the name holds a backslash.
fn log_pattern(folder: &str) -> String {
    if folder.contains('\\') {
        format!("{}/workers.log", folder.replace('\\', "\\\\"))
    } else {
        format!("{}/%j.log", folder.replace('%', "%%"))
    }
}
