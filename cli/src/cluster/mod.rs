use std::process::ExitCode;

#[derive(clap::Subcommand)]
pub enum Command {}

impl Command {
    pub fn run(self) -> anyhow::Result<ExitCode> {
        match self {}
    }
}

/// The job in a directory and its results so far, whether or not a coordinator is running.
pub fn read_results(
    _dir: &std::path::Path,
) -> anyhow::Result<(qcolor_common::job::Job, Vec<qcolor_coordinator::stages::StageRecord>)> {
    anyhow::bail!("not built yet")
}

/// Runs a job on this machine, as `run` does, and returns its complete results; or the status to
/// exit with, if it was interrupted. Without `dir` it uses a temporary directory and removes it.
pub fn run_locally(
    _job: &qcolor_common::job::Job,
    _dir: Option<&std::path::Path>,
    _threads: Option<std::num::NonZeroUsize>,
) -> anyhow::Result<Result<Vec<qcolor_coordinator::stages::StageRecord>, ExitCode>> {
    anyhow::bail!("not built yet")
}
