//! `qcolor report`.

use super::report_text;
use crate::{cluster, desk, output};
use anyhow::Context;
use qcolor_coordinator::report::Report;
use std::path::PathBuf;
use std::process::ExitCode;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  qcolor report --dir my-run
  qcolor report --dir my-run --pairs
  qcolor report --dir my-run --html my-run.html")]
pub struct ShowReport {
    /// The job's directory
    #[arg(long)]
    dir: PathBuf,
    /// List each pair (C, H) with |Aut C|, X(C,H), N(C,H) and its time
    #[arg(long)]
    pairs: bool,
    /// Also write the report to FILE, as one page that works offline
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
}

impl ShowReport {
    pub fn run(self) -> anyhow::Result<ExitCode> {
        let (job, stages) = cluster::read_results(&self.dir)?;
        let report = Report::of(&job, &stages);
        if let Some(path) = &self.html {
            std::fs::write(path, desk::html_report(&report))
                .with_context(|| format!("cannot write {}", path.display()))?;
        }
        print(&report, self.json, self.pairs)
    }
}

/// Prints a report as text or JSON, and gives the exit status that it calls for.
pub fn print_report(report: &Report, json: bool) -> anyhow::Result<ExitCode> {
    print(report, json, false)
}

fn print(report: &Report, json: bool, pairs: bool) -> anyhow::Result<ExitCode> {
    let written = if json {
        let mut document = serde_json::to_value(report)?;
        for (number, case) in report.cases.iter().enumerate().filter(|_| pairs) {
            document["cases"][number]["pair_list"] = serde_json::to_value(&case.pair_list)?;
        }
        output::json(&document)
    } else {
        output::text(&report_text::render(report, pairs))
    };
    announce_failed_checks(report);
    output::answer(report.failed_checks.is_empty(), written)
}

/// Says so on standard error too, where it is seen even if the output goes to a file.
pub(super) fn announce_failed_checks(report: &Report) {
    for check in &report.failed_checks {
        output::warn(&format!("CHECK FAILED: {check}"));
    }
    if !report.failed_checks.is_empty() {
        output::warn(
            "Do not rely on these counts. Keep the job's directory, and run the job again in a new one.",
        );
    }
}
