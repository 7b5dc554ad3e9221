//! The commands that run jobs and follow them, on one machine or on a cluster.

mod coordinator;
mod host;
mod logging;
mod options;
mod progress;
mod read;
mod run;
mod runtime;
mod slurm;
mod status;
mod worker;

pub use read::read_results;
pub use run::run_locally;

use std::process::ExitCode;

/// The job cannot be completed as it stands: units were set aside.
const SET_ASIDE: u8 = 3;
/// The job directory could not be written. What was finished is kept.
const DISK_FAILED: u8 = 4;
/// A worker gave up waiting for its coordinator.
const COORDINATOR_AWAY: u8 = 5;

#[derive(clap::Subcommand)]
pub enum Command {
    Run(run::Run),
    Coordinator(coordinator::Coordinator),
    Worker(worker::Worker),
    Status(status::Status),
    #[command(subcommand)]
    Slurm(slurm::Slurm),
}

impl Command {
    pub fn run(self) -> anyhow::Result<ExitCode> {
        match self {
            Self::Run(command) => command.run(),
            Self::Coordinator(command) => command.run(),
            Self::Worker(command) => command.run(),
            Self::Status(command) => command.run(),
            Self::Slurm(command) => command.run(),
        }
    }
}

/// A word as a shell must be given it.
fn quoted(word: impl AsRef<std::ffi::OsStr>) -> String {
    let word = word.as_ref().to_string_lossy();
    shlex::try_quote(&word).map_or_else(|_| word.to_string(), String::from)
}
