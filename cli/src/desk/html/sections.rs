//! The tables and charts. They are plain HTML, and need no script.

use super::escaped;
use crate::quantity::duration;
use qcolor_coordinator::report::{CaseReport, Report, grouped};

pub(super) fn all(report: &Report) -> String {
    let charts = format!("<div class=\"charts\">{}{}</div>", group_orders(report), times(report));
    [
        summary(report),
        cases(report),
        double_counts(report),
        nine_cube(report),
        charts,
        codes(report),
    ]
    .concat()
}

fn summary(report: &Report) -> String {
    let alert = |text: &str| format!("<p class=\"alert\" role=\"alert\">{}</p>\n", escaped(text));
    let mut html = String::new();
    if !report.complete {
        html += &alert("INCOMPLETE: the job has not finished. These are the results so far.");
    }
    html.extend(
        report.part.iter().map(|part| alert(&format!("This is only part {part} of the job."))),
    );
    html.extend(report.failed_checks.iter().map(|check| alert(&format!("FAILED CHECK: {check}"))));

    let mut figures = Vec::new();
    if !report.cases.is_empty() {
        figures.push((
            grouped(report.classes),
            if report.complete { "classes" } else { "classes so far" },
        ));
    }
    figures
        .extend(report.augmented.iter().map(|new| (grouped(new.classes), "more by augmentation")));
    if let Some(extension) = &report.extension {
        let extended = format!("{} of {}", grouped(extension.extended), grouped(extension.tried));
        figures.push((extended, "extend to the next cube"));
    }
    let chromatic_number = report.nine_cube.as_ref().and_then(|nine| nine.chromatic_number);
    figures.extend(chromatic_number.map(|number| (grouped(number), "colors needed")));
    figures.push((duration(report.cpu_seconds), "of CPU time"));
    let figures: String =
        figures.iter().map(|(value, what)| format!("<li><b>{value}</b> {what}</li>")).collect();
    html += &format!("<ul class=\"figures\">{figures}</ul>\n");
    html.extend(
        report.conclusions.iter().map(|sentence| format!("<p>{}</p>\n", escaped(sentence))),
    );
    html
}

fn cases(report: &Report) -> String {
    let row = |case: &CaseReport| {
        let pairs = if case.complete {
            grouped(case.pairs)
        } else {
            format!("{} of {}", grouped(case.pairs_finished), grouped(case.pairs))
        };
        let (size, classes) = (grouped(case.fixed_code_size), grouped(case.classes));
        [
            case.name.clone(),
            case.distribution.clone(),
            size,
            case.subgroup_orders.iter().map(grouped).collect::<Vec<_>>().join(", "),
            pairs,
            classes,
            duration(case.cpu_seconds),
        ]
    };
    let heads = ["Case", "Sizes", "|C|", "|H|", "Pairs (C, H)", "Classes", "CPU time"];
    table("Cases", heads, report.cases.iter().map(row))
}

fn double_counts(report: &Report) -> String {
    let row = |case: &CaseReport| match case.double_count {
        Some(count) => {
            let verdict =
                if count.by_pairs == count.by_classes { "✓ agrees" } else { "✗ DIFFERS" };
            [case.name.clone(), verdict.into(), grouped(count.by_pairs), grouped(count.by_classes)]
        }
        None => [
            case.name.as_str(),
            if case.complete { "does not apply" } else { "unfinished" },
            "",
            "",
        ]
        .map(String::from),
    };
    table(
        "Double counts",
        ["Case", "Check", "By pairs", "By classes"],
        report.cases.iter().map(row),
    )
}

fn nine_cube(report: &Report) -> String {
    let section =
        |nine| format!("<h2>The 9-cube</h2>\n<pre>{}</pre>\n", escaped(&format!("{nine}")));
    report.nine_cube.as_ref().map(section).unwrap_or_default()
}

fn codes(report: &Report) -> String {
    let rows = report
        .codes
        .iter()
        .map(|count| [grouped(count.size), grouped(count.classes), grouped(count.labeled)]);
    table("Codes", ["Size", "Classes", "Labeled codes"], rows)
}

fn group_orders(report: &Report) -> String {
    // Counts run from one to thousands, which only a logarithmic scale shows together.
    let bars = report
        .group_orders
        .iter()
        .map(|(order, &count)| (grouped(order), (count as f64).ln_1p(), grouped(count)));
    chart(
        "Group orders",
        "Classes of the cases by the order of their group, on a logarithmic scale.",
        bars.collect(),
    )
}

fn times(report: &Report) -> String {
    let bar = |name: String, is_complete: bool, seconds: f64| {
        (name + if is_complete { "" } else { " (unfinished)" }, seconds, duration(seconds))
    };
    let mut bars = Vec::new();
    for stage in report.stages.iter().filter(|stage| stage.is_worth_showing()) {
        if stage.is_the_search() {
            let of_case =
                |c: &CaseReport| bar(format!("search of {}", c.name), c.complete, c.cpu_seconds);
            bars.extend(report.cases.iter().map(of_case));
        } else {
            bars.push(bar(stage.name.clone(), stage.complete, stage.cpu_seconds));
        }
    }
    chart("Where the time went", "CPU time of each stage.", bars)
}

/// A section with a table, unless it has no rows.
fn table<const N: usize>(
    title: &str,
    heads: [&str; N],
    rows: impl Iterator<Item = [String; N]>,
) -> String {
    let cells = |row: [String; N]| row.map(|cell| format!("<td>{}</td>", escaped(&cell))).concat();
    let rows: String = rows.map(|row| format!("<tr>{}</tr>\n", cells(row))).collect();
    if rows.is_empty() {
        return rows;
    }
    let heads = heads.map(|head| format!("<th scope=\"col\">{head}</th>")).concat();
    format!(
        "<h2>{title}</h2>\n<div class=\"wide\" tabindex=\"0\" role=\"region\" aria-label=\"{title}\">\
         <table>\n<thead><tr>{heads}</tr></thead>\n<tbody>\n{rows}</tbody></table></div>\n"
    )
}

/// A bar chart of (label, length, value), made as a table so that it also reads as one.
fn chart(title: &str, legend: &str, bars: Vec<(String, f64, String)>) -> String {
    if bars.is_empty() {
        return String::new();
    }
    let longest = bars.iter().map(|bar| bar.1).fold(f64::MIN_POSITIVE, f64::max);
    let row = |(label, length, value): &(String, f64, String)| {
        let (label, percent) = (escaped(label), 100.0 * length / longest);
        format!(
            "<tr><th scope=\"row\">{label}</th>\
             <td><span class=\"bar\" style=\"width:{percent:.1}%\"></span></td><td>{value}</td></tr>\n"
        )
    };
    let rows: String = bars.iter().map(row).collect();
    format!(
        "<section><h2>{title}</h2>\n<table class=\"chart\"><caption>{legend}</caption>\n{rows}</table></section>\n"
    )
}
