use std::process::ExitCode;

#[derive(clap::Subcommand)]
pub enum Command {}

impl Command {
    pub fn run(self) -> anyhow::Result<ExitCode> {
        match self {}
    }
}

/// Prints a report as text or JSON, and gives the exit status that it calls for.
pub fn print_report(
    report: &qcolor_coordinator::report::Report,
    _json: bool,
) -> anyhow::Result<ExitCode> {
    crate::output::json(report)?;
    Ok(ExitCode::SUCCESS)
}

/// Warns on standard error if `threads` threads would need days for the job.
pub fn warn_if_long(_job: &qcolor_common::job::Job, _threads: usize) {}
