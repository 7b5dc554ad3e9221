//! `qcolor export`.

use crate::hosting::read::read_report;
use crate::output;
use anyhow::{bail, ensure};
use qcolor_formats::AnyColoring;
use qcolor_formats::write::{self, Entry, ExportFormat, write_export};
use qcolor_jobs::report::{CatalogEntry, Detail, Report};
use std::collections::BTreeSet;
use std::io::{self, BufWriter, Write};
use std::path::PathBuf;
use std::process::ExitCode;

#[derive(clap::Args)]
#[command(after_help = "\
Each selection may be repeated; a class must match one value of each. `qcolor verify` reads every \
format back. A job of `find` has one coloring and no classes, and that is written as it is.

Examples:
  qcolor export my-run > classes.txt
  qcolor export --dir my-run --format gap > classes.g
  qcolor export --dir my-run --format latex --group-order 4 > classes.tex
  qcolor export --dir my-run --format graph6 | nauty-countg --a")]
pub struct Export {
    /// The job's directory
    #[arg(value_name = "DIR", required_unless_present = "dir", conflicts_with = "dir")]
    directory: Option<PathBuf>,
    /// The same as DIR
    #[arg(long)]
    dir: Option<PathBuf>,
    /// What to write, on standard output
    #[arg(long, value_enum, default_value_t = ExportFormat::Text)]
    format: ExportFormat,
    /// Only the classes of this case; `augmented` and `recolored` select those that these stages added
    #[arg(long, value_name = "NAME")]
    case: Vec<String>,
    /// Only the classes whose group has this order
    #[arg(long, value_name = "ORDER", value_delimiter = ',')]
    group_order: Vec<u64>,
    /// Only the class with this name
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    class: Vec<String>,
}

impl Export {
    pub fn run(self) -> anyhow::Result<ExitCode> {
        let dir = self.dir.as_ref().or(self.directory.as_ref()).expect("clap requires one of them");
        let report = read_report(dir, Detail::Summary)?;
        if let Some(coloring) = &report.coloring {
            return self.write_found(&report, coloring);
        }
        let selection = write::Export {
            job: &report.job,
            part: report.part.as_deref(),
            complete: report.complete,
            failed_checks: &report.failed_checks,
            class_count: report.catalog.len(),
            entries: self.select(&report)?,
        };
        selection.warnings().for_each(|warning| output::warn(&warning));
        if selection.entries.is_empty() {
            output::warn("There is no class to export.");
        }
        let mut out = BufWriter::new(io::stdout().lock());
        let written = write_export(&selection, self.format, &mut out).and_then(|()| out.flush());
        output::answer(report.failed_checks.is_empty(), written.map_err(Into::into))
    }

    /// Writes the coloring of a job that looks for just one.
    fn write_found(&self, report: &Report, coloring: &AnyColoring) -> anyhow::Result<ExitCode> {
        ensure!(
            self.case.is_empty() && self.group_order.is_empty() && self.class.is_empty(),
            "this job has one coloring, and no classes to select from: leave out the selection"
        );
        let failures = report.failed_checks.iter().map(|check| format!("FAILED CHECK: {check}"));
        report.verdict.iter().cloned().chain(failures).for_each(|line| output::warn(&line));
        let written = match (self.format, coloring) {
            (ExportFormat::Text, _) => output::text(&coloring.with_comments(&[])),
            (ExportFormat::Json, AnyColoring::Syndromes(table)) => output::json(&table.to_json()),
            (ExportFormat::Json, _) => output::json(&report.to_json()),
            (format, _) => {
                let words = coloring.clone().into_words()?;
                write::check_writable(&words, format)?;
                let mut out = BufWriter::new(io::stdout().lock());
                let written = write::write_colorings(&[words], format, &mut out);
                written.and_then(|()| out.flush()).map_err(Into::into)
            }
        };
        output::answer(report.failed_checks.is_empty(), written)
    }

    fn select<'a>(&self, report: &'a Report) -> anyhow::Result<Vec<Entry<'a>>> {
        let catalog = report.catalog.iter();
        let mut cases: BTreeSet<&str> = report.case_names.iter().map(String::as_str).collect();
        cases.extend(catalog.clone().flat_map(|entry| &entry.cases).map(String::as_str));
        if let Some(case) = self.case.iter().find(|case| !cases.contains(case.as_str())) {
            bail!("the job has no case `{case}`: choose from {}", Vec::from_iter(cases).join(", "));
        }
        let names: BTreeSet<String> = catalog.clone().map(|entry| entry.class.name()).collect();
        if let Some(class) = self.class.iter().find(|class| !names.contains(*class)) {
            bail!(
                "the job has found no class `{class}`: an export without `--class` names them all"
            );
        }
        let is_selected = |entry: &&CatalogEntry| {
            (self.case.is_empty() || self.case.iter().any(|case| entry.cases.contains(case)))
                && (self.group_order.is_empty()
                    || self.group_order.contains(&entry.class.group_order))
                && (self.class.is_empty() || self.class.contains(&entry.class.name()))
        };
        let selected = catalog.filter(is_selected);
        Ok(selected.map(|CatalogEntry { class, cases }| Entry { class, cases }).collect())
    }
}
