//! `qcolor jobs`.

use super::table::table;
use crate::output;
use qcolor_common::job::{BUILT_IN, Job};
use std::process::ExitCode;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  qcolor jobs
  qcolor jobs 2x18+11x20 > mine.toml    Then edit it, and `qcolor run mine.toml`")]
pub struct Jobs {
    /// The job to print
    job: Option<String>,
}

impl Jobs {
    pub fn run(self) -> anyhow::Result<ExitCode> {
        match self.job {
            Some(name) => output::text(&Job::load(&name, None)?.source.toml)?,
            None => {
                let row = |(name, _): &(&str, &str)| {
                    Job::load(name, None).map(|job| [job.name, job.description])
                };
                let rows = BUILT_IN.iter().map(row).collect::<Result<Vec<_>, _>>()?;
                output::text(&table(["Job ", "What it computes "], rows))?;
            }
        }
        Ok(ExitCode::SUCCESS)
    }
}
