//! The result at the top of the page, and the tables and the bookkeeping below the catalog.

use super::escape::{escaped, typeset};
use super::tables::{Bar, cell, chart, histogram, table};
use crate::render::hint;
use crate::render::quantity::duration;
use qcolor_jobs::report::{Block, Cell, Check, Report, Section, StageTime};

const UNREVIEWED: &str = "These results are a computation by qcolor, and are unreviewed: no outside \
    party has checked them. They rest on the program and on the machine that ran it.";

pub(super) fn details(report: &Report) -> String {
    let sections = |is_bookkeeping| -> String {
        let chosen = report.sections.iter().filter(|it| it.is_bookkeeping == is_bookkeeping);
        chosen.map(|it| section(report, it)).collect()
    };
    [sections(false), sections(true), checks(&report.checks), times(report)].concat()
}

fn paragraph(class: &str, text: &str) -> String {
    format!("<p class=\"{class}\">{}</p>\n", typeset(text))
}

/// A line in which backticks mark a command.
pub(super) fn with_commands(report: &Report, text: &str) -> String {
    let piece = |(place, piece): (usize, &str)| match place % 2 {
        0 => typeset(piece),
        _ => format!("<code>{}</code>", escaped(&hint::command(report, piece))),
    };
    text.split('`').enumerate().map(piece).collect()
}

/// `qcolor picture` makes a page for the coloring in a file, where no job has run.
pub(super) fn is_of_a_job(report: &Report) -> bool {
    !report.stages.is_empty()
}

pub(super) fn summary(report: &Report) -> String {
    let alert = |text: &str| format!("<p class=\"alert\" role=\"alert\">{}</p>\n", escaped(text));
    let mut html = String::new();
    if !report.description.is_empty() {
        html += &paragraph("description", &report.description);
    }
    if !report.complete {
        html += &alert("INCOMPLETE: the job has not finished. These are the results so far.");
    }
    html.extend(
        report.part.iter().map(|part| alert(&format!("This is only part {part} of the job."))),
    );
    html.extend(report.failed_checks.iter().map(|check| alert(&format!("FAILED CHECK: {check}"))));

    let time = is_of_a_job(report).then(|| (duration(report.cpu_seconds()), "of CPU time"));
    let figures = report.figures.iter().map(|figure| (escaped(&figure.value), figure.label));
    let tile = |(value, label)| format!("<li><b>{value}</b> {}</li>", typeset(label));
    let tiles: String = figures.chain(time).map(tile).collect();
    html += &format!("<ul class=\"figures\">{tiles}</ul>\n");
    let sentences = report.verdict.iter().chain(&report.conclusions);
    html.extend(sentences.map(|sentence| paragraph("conclusion", sentence)));
    html + &paragraph("note", UNREVIEWED)
}

fn section(report: &Report, Section { title, explanation, blocks, .. }: &Section) -> String {
    let note = |text| format!("<p class=\"note\">{}</p>\n", with_commands(report, text));
    let block = |block: &Block| match block {
        Block::Fact(label, value) => {
            format!("<p class=\"fact\">{}: <b>{}</b></p>\n", typeset(label), cell(value))
        }
        Block::List(lines) => {
            let item = |line: &String| format!("<li>{}</li>", with_commands(report, line));
            format!("<ul class=\"lines\">{}</ul>\n", lines.iter().map(item).collect::<String>())
        }
        Block::Table(rows) => table(title, rows),
        Block::Histogram(rows) => histogram(rows),
    };
    let explanation: String = explanation.iter().copied().map(note).collect();
    let blocks: String = blocks.iter().map(block).collect();
    format!("<h2>{}</h2>\n{explanation}{blocks}", typeset(title))
}

fn checks(checks: &[Check]) -> String {
    if checks.is_empty() {
        return String::new();
    }
    let item = |Check { claim, found, holds }: &Check| {
        let mark = if *holds { "✓" } else { "✗ FAILED" };
        format!("<li><b>{mark}</b><div>{}{}</div></li>\n", typeset(claim), paragraph("note", found))
    };
    let items: String = checks.iter().map(item).collect();
    format!("<h2>Checks</h2>\n<ul class=\"checks\">\n{items}</ul>\n")
}

fn times(report: &Report) -> String {
    let bar = |stage: &StageTime| Bar {
        label: typeset(&stage.name) + if stage.complete { "" } else { " (unfinished)" },
        length: stage.cpu_seconds,
        value: Cell::Seconds(stage.cpu_seconds),
    };
    let stages = report.notable_stages().flat_map(|stage| match &stage.parts[..] {
        [] => std::slice::from_ref(stage),
        parts => parts,
    });
    let bars: Vec<Bar> = stages.map(bar).collect();
    if bars.is_empty() {
        return String::new();
    }
    format!("<h2>Where the time went</h2>\n{}", chart("CPU time of each stage.", &bars))
}
