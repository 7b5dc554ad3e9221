//! `qcolor run`: a coordinator and a worker in one process.

use crate::hosting::host::{Hosted, say_how_to_resume};
use crate::hosting::local::host_and_work;
use crate::hosting::logging::Logging;
use crate::hosting::options::{self, Serving};
use crate::hosting::read::report_in;
use crate::hosting::runtime;
use crate::render::print::print_report;
use qcolor_common::job_source::Part;
use qcolor_jobs::Job;
use qcolor_jobs::report::Detail;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// Run a job on this machine and print its report
///
/// The results are kept in a directory as they come. Running the same command again resumes the
/// job, or prints the report if it is complete.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  qcolor run 2x18+11x20
  qcolor run paper --dir paper --threads 4 --json
  qcolor run order-2 --part 1/100")]
pub struct Run {
    /// A built-in job (see `qcolor jobs`), or the path of a job file
    job: String,
    /// The job directory [default: qcolor-runs/JOB]
    #[arg(long)]
    dir: Option<PathBuf>,
    /// How many threads search [default: all that this process may use]
    #[arg(long, value_name = "N", value_parser = options::threads)]
    threads: Option<NonZeroUsize>,
    /// Do only part I of N of the job's pairs
    #[arg(long, value_name = "I/N")]
    part: Option<Part>,
    /// Print the report as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    serving: Serving,
    #[command(flatten)]
    logging: Logging,
}

impl Run {
    pub fn run(self) -> anyhow::Result<ExitCode> {
        self.logging.start();
        let job = Job::load(&self.job, self.part)?;
        let dir = self.dir.unwrap_or_else(|| default_directory(&job));
        match runtime::block_on(host_and_work(&job, &dir, self.threads, &self.serving, true))? {
            Hosted::Complete(results) => {
                print_report(&report_in(&dir, &job, &results, Detail::Summary), self.json)
            }
            Hosted::Stopped(stop) => {
                say_how_to_resume();
                Ok(stop.exit_code())
            }
            Hosted::Failed(code) => Ok(code),
        }
    }
}

fn default_directory(job: &Job) -> PathBuf {
    let is_safe = |c: char| c.is_alphanumeric() || "+-_".contains(c);
    let name: String =
        job.name.chars().take(50).map(|c| if is_safe(c) { c } else { '_' }).collect();
    let part = job.source.part.map(|part| format!("-part-{}-of-{}", part.index, part.count));
    let name = if name.is_empty() { "job" } else { &name };
    Path::new("qcolor-runs").join(format!("{name}{}", part.unwrap_or_default()))
}
