//! Calling one of SLURM's commands. No shell takes part, so arguments stay text.

use anyhow::{Context, bail};
use std::ffi::OsStr;
use std::process::Stdio;
use std::time::Duration;
use tokio::io::AsyncWriteExt;
use tokio::process::Command;

const ANSWER_TIME: Duration = Duration::from_secs(120);
/// The variables that say how to reach the cluster or how to submit, and nothing about a job.
const KEPT_VARIABLES: [&str; 8] = [
    "SLURM_CLUSTERS",
    "SLURM_CONF",
    "SLURM_CONF_SERVER",
    "SLURM_DEBUG_FLAGS",
    "SLURM_HINT",
    "SLURM_JWT",
    "SLURM_SACK_KEY",
    "SLURM_SACK_SOCKET",
];
/// A worker submitted from inside a job would take that job's CPUs and end time for its own. The
/// others are a user's filters, which would hide our jobs.
const DROPPED_PREFIXES: [&str; 4] = ["SLURM_", "SQUEUE_", "SCANCEL_", "SINFO_"];
/// With the first, sbatch would not return. The second reaches it as an argument, if at all.
const DROPPED_VARIABLES: [&str; 2] = ["SBATCH_WAIT", "SBATCH_ARRAY_INX"];

/// What a command printed.
pub struct Printed {
    pub stdout: String,
    pub stderr: String,
}

/// Runs `program` on `input`. It prints any time as seconds since 1970.
pub async fn call(
    program: &str,
    arguments: &[impl AsRef<OsStr>],
    input: &str,
) -> anyhow::Result<Printed> {
    run(Command::new(program), arguments, input).await
}

/// As [`call`], on the cluster that this node belongs to. A job inherits `SLURM_CLUSTERS`, where it
/// names the clusters that it might have gone to. On another, its number is another job's.
pub async fn call_own_cluster(program: &str, arguments: &[&str]) -> anyhow::Result<Printed> {
    let mut command = Command::new(program);
    command.env_remove("SLURM_CLUSTERS");
    run(command, arguments, "").await
}

async fn run(
    mut command: Command,
    arguments: &[impl AsRef<OsStr>],
    input: &str,
) -> anyhow::Result<Printed> {
    let program = command.as_std().get_program().display().to_string();
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    for (name, _) in std::env::vars_os() {
        if is_dropped(&name.to_string_lossy()) {
            command.env_remove(&name);
        }
    }
    command.env("SLURM_TIME_FORMAT", "%s");
    let mut child = command.kill_on_drop(true).spawn().with_context(|| {
        format!("cannot run `{program}`, which a login node of a SLURM cluster has on its PATH")
    })?;
    if let Some(mut stdin) = child.stdin.take() {
        // If it has closed its input, its own message says why.
        let _ = stdin.write_all(input.as_bytes()).await;
    }
    let output = tokio::time::timeout(ANSWER_TIME, child.wait_with_output()).await;
    let output = output.with_context(|| format!("`{program}` does not answer"))??;
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|text| String::from_utf8_lossy(&text).into_owned());
    if !output.status.success() {
        let words = [stderr.trim(), stdout.trim()].into_iter().find(|words| !words.is_empty());
        bail!("`{program}` failed: {}", words.unwrap_or(&output.status.to_string()));
    }
    Ok(Printed { stdout, stderr })
}

fn is_dropped(name: &str) -> bool {
    DROPPED_VARIABLES.contains(&name)
        || DROPPED_PREFIXES.iter().any(|prefix| name.starts_with(prefix))
            && !KEPT_VARIABLES.contains(&name)
}
