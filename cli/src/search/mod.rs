//! The commands about searches and their results.

mod codes;
mod estimate;
mod jobs;
mod report;
mod report_text;
mod table;

pub use estimate::warn_if_long;
pub use report::print_report;

use std::process::ExitCode;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Print the results of a job so far
    Report(report::ShowReport),
    /// List the built-in jobs, or print one as a job file to edit
    Jobs(jobs::Jobs),
    /// Predict the CPU time of a job by sampling its search
    Estimate(estimate::Estimate),
    /// Classify the even codes of a length, with distance 4
    Codes(codes::Codes),
}

impl Command {
    pub fn run(self) -> anyhow::Result<ExitCode> {
        match self {
            Self::Report(command) => command.run(),
            Self::Jobs(command) => command.run(),
            Self::Estimate(command) => command.run(),
            Self::Codes(command) => command.run(),
        }
    }
}
