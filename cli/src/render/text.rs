//! The report as text.

use super::quantity::duration;
use super::{hint, table, wrap};
use qcolor_jobs::report::{Block, Check, Column, Report, Section, Table};

pub(super) fn render(report: &Report) -> String {
    let mut paragraphs = vec![heading(report)];
    paragraphs.extend(report.failed_checks.iter().map(|check| format!("CHECK FAILED: {check}\n")));
    paragraphs.extend(report.sections.iter().map(|s| format!("{}\n{}", s.title, blocks(s))));
    if !report.checks.is_empty() {
        paragraphs.push(format!("Checks\n{}", report.checks.iter().map(check).collect::<String>()));
    }
    paragraphs.push(times(report));
    paragraphs.extend(report.verdict.iter().chain(&report.conclusions).map(|text| wrapped(text)));
    paragraphs.join("\n").lines().map(|line| hint::in_line(report, line) + "\n").collect()
}

fn heading(report: &Report) -> String {
    let part = report.part.as_ref().map(|part| format!(", part {part}")).unwrap_or_default();
    let state =
        if report.complete { "complete" } else { "INCOMPLETE. These are the results so far" };
    let summary: String = report.summary.iter().map(|line| format!("{line}\n")).collect();
    let description = wrapped(&report.description);
    format!("Job {}{part}: {state}.\n{description}{summary}", report.job)
}

/// What a section holds under its title.
pub fn blocks(section: &Section) -> String {
    let block = |block: &Block| match block {
        Block::Fact(label, value) => format!("  {label}: {}\n", table::cell(value)),
        Block::List(lines) => lines.iter().map(|line| format!("    {line}\n")).collect(),
        Block::Table(table) | Block::Histogram(table) => table::render(table),
    };
    section.blocks.iter().map(block).collect()
}

fn check(Check { claim, found, holds }: &Check) -> String {
    format!("  {:<6} {claim}\n         {found}\n", if *holds { "ok" } else { "FAILED" })
}

fn times(report: &Report) -> String {
    let stages = report.notable_stages().map(|stage| (stage.name.as_str(), stage.cpu_seconds));
    let rows = stages.chain([("all", report.cpu_seconds())]);
    let rows = rows.map(|(name, seconds)| [name.into(), duration(seconds).into()]);
    let table = Table::new([Column::left("Stage"), Column::right("CPU time")], rows);
    format!("Where the time went\n{}", table::render(&table))
}

fn wrapped(sentence: &str) -> String {
    wrap::lines(sentence, wrap::PAGE_WIDTH).iter().map(|line| format!("{line}\n")).collect()
}
