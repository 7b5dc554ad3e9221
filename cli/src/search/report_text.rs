//! The report as text.

use super::table::table;
use crate::quantity::{counted, duration};
use qcolor_common::code::distribution;
use qcolor_coordinator::report::{CaseReport, CodeCount, GroupOrders, PairReport, Report};

pub(super) fn render(report: &Report, pairs: bool) -> String {
    let mut sections = vec![heading(report)];
    sections.extend(report.failed_checks.iter().map(|check| format!("CHECK FAILED: {check}\n")));
    if !report.codes.is_empty() {
        sections.push(format!("Classes of codes\n{}", codes_table(&report.codes)));
    }
    if !report.cases.is_empty() {
        sections.push(format!(
            "Classes of colorings with a group H that fixes a code C\n{}",
            cases_table(report)
        ));
    }
    if !report.group_orders.is_empty() {
        let row = |(order, classes): (&u64, &usize)| [order.to_string(), classes.to_string()];
        sections.push(format!(
            "Group orders\n{}",
            table(["Order", "Classes"], report.group_orders.iter().map(row))
        ));
    }
    sections.extend(double_counts(report));
    sections.extend(later_stages(report));
    sections.extend(report.nine_cube.as_ref().map(ToString::to_string));
    sections.extend(report.cases.iter().filter(|_| pairs).map(pairs_table));
    sections.push(times(report));
    sections.extend(report.conclusions.iter().map(|conclusion| wrapped(conclusion)));
    sections.join("\n")
}

fn heading(report: &Report) -> String {
    let part = report.part.as_ref().map(|part| format!(", part {part}")).unwrap_or_default();
    let state =
        if report.complete { "complete" } else { "INCOMPLETE. These are the results so far" };
    let mut text = format!("Job {}{part}: {state}.\n", report.job);
    if !report.cases.is_empty() {
        let at_least = if report.complete && report.part.is_none() { "" } else { "At least " };
        text += &format!("{at_least}{}.\n", counted(report.classes, "class", "classes"));
        if !at_least.is_empty() {
            text += "`qcolor report --pairs` says exactly which pairs (C, H) are finished.\n";
        }
    }
    text
}

pub(super) fn codes_table(codes: &[CodeCount]) -> String {
    let row = |count: &CodeCount| {
        [count.size.to_string(), count.classes.to_string(), count.labeled.to_string()]
    };
    table(["Size", "Classes", "Labeled"], codes.iter().map(row))
}

fn listed(orders: &GroupOrders) -> String {
    orders
        .iter()
        .map(|(order, classes)| format!("{order}: {classes}"))
        .collect::<Vec<_>>()
        .join(", ")
}

fn cases_table(report: &Report) -> String {
    let row = |case: &CaseReport| {
        let pairs = match case.complete {
            true => case.pairs.to_string(),
            false => format!("{} of {}", case.pairs_finished, case.pairs),
        };
        [
            case.name.clone(),
            case.distribution.clone(),
            case.fixed_code_size.to_string(),
            case.subgroup_orders.iter().map(usize::to_string).collect::<Vec<_>>().join(", "),
            pairs,
            case.classes.to_string(),
            duration(case.cpu_seconds),
        ]
    };
    let headings = ["Case ", "Sizes ", "|C|", "|H| ", "Pairs", "Classes", "CPU time"];
    table(headings, report.cases.iter().map(row))
}

fn double_counts(report: &Report) -> Option<String> {
    let row = |case: &CaseReport| {
        let count = case.double_count?;
        let verdict = if count.by_pairs == count.by_classes { "agrees" } else { "DIFFERS" };
        Some([
            case.name.clone(),
            count.by_pairs.to_string(),
            count.by_classes.to_string(),
            verdict.into(),
        ])
    };
    let rows: Vec<[String; 4]> = report.cases.iter().filter_map(row).collect();
    (!rows.is_empty())
        .then(|| format!("Double count\n{}", table(["Case ", "By pairs", "By classes", " "], rows)))
}

fn later_stages(report: &Report) -> Option<String> {
    let is_complete =
        |name: &str| report.stages.iter().any(|stage| stage.name == name && stage.complete);
    let so_far = |name: &str| if is_complete(name) { "" } else { " so far" };
    let mut text = String::new();
    if let Some(augmented) = &report.augmented {
        text += &format!(
            "Augmentation{}\n  Classes with a code that is not maximal: {}\n  New classes: {}\n",
            so_far("augmentation"),
            augmented.from_classes,
            augmented.classes
        );
        let new = report.catalog.iter().filter(|entry| entry.cases == ["augmented"]);
        for class in new.map(|entry| &entry.class) {
            let sizes = distribution(&class.partition.sizes());
            text += &format!("    {}  group order {}  {sizes}\n", class.name(), class.group_order);
        }
    }
    if let Some(extension) = &report.extension {
        let gap = if text.is_empty() { "" } else { "\n" };
        let (tried, extended) = (extension.tried, extension.extended);
        text += &format!(
            "{gap}Extension{}\n  Tried: {tried}\n  Extended: {extended}\n",
            so_far("extension")
        );
    }
    (!text.is_empty()).then_some(text)
}

fn pairs_table(case: &CaseReport) -> String {
    let row = |pair: &PairReport| {
        [
            pair.code_group_order.to_string(),
            pair.subgroup_order.to_string(),
            pair.conjugates.to_string(),
            pair.partitions.map_or("unfinished".into(), |count| count.to_string()),
            duration(pair.cpu_seconds),
            pair.subgroup_generators.join(" "),
            pair.code.join(" "),
        ]
    };
    let headings = ["|Aut C|", "|H|", "X(C,H)", "N(C,H)", "CPU time", "H ", "C "];
    format!(
        "Pairs of {} (classes by group order: {})\n{}",
        case.name,
        listed(&case.group_orders),
        table(headings, case.pair_list.iter().map(row))
    )
}

fn times(report: &Report) -> String {
    let stages = report.stages.iter().filter(|stage| stage.is_worth_showing());
    let mut rows: Vec<[String; 2]> =
        stages.map(|stage| [stage.name.clone(), duration(stage.cpu_seconds)]).collect();
    rows.push(["all".into(), duration(report.cpu_seconds)]);
    format!("Where the time went\n{}", table(["Stage ", "CPU time"], rows))
}

fn wrapped(sentence: &str) -> String {
    let mut lines = vec![String::new()];
    for word in sentence.split(' ') {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() < 88 => {
                *line += &format!("{word} ")
            }
            _ => lines.push(format!("{word} ")),
        }
    }
    lines.iter().map(|line| format!("{}\n", line.trim_end())).collect()
}
