//! Puts this kind's report together.

use super::added::so_far;
use super::case_report::{CaseReport, group_orders};
use super::classes::{self, AUGMENTATION, DOUBLE_COUNT, EXTENSION};
use super::keys::Colorings;
use super::prime_order::PrimeSymmetries;
use super::recolor::Recolor;
use super::search::{PAIRS, SEARCH};
use super::{added, case_words, symmetric, tables};
use crate::codes::{self, CodeCount};
use crate::report::{Block, CatalogEntry, Report, Section, StageTime, counted, grouped};
use crate::stage::Results;
use qcolor_common::augmentation::has_only_maximal_codes;
use qcolor_common::case::FixedCode;
use qcolor_common::class::ColoringClass;
use qcolor_common::code::distribution;
use qcolor_common::word::Length;
use qcolor_common::work::ExtendCounter;
use serde::Serialize;
use serde_json::json;
use std::collections::{BTreeMap, BTreeSet};

/// What an export selects the classes by that augmentation adds.
const AUGMENTED: &str = "augmented";

#[derive(Serialize)]
struct Extension {
    tried: usize,
    extended: usize,
}

pub(super) fn report(job: &Colorings, results: Results, report: &mut Report) {
    report.complete &= has_finished_every_task(job, results);
    let codes = codes::report(results, job.length, report);
    let (recolor, mut all_classes) =
        (job.recolor.map(Recolor), classes::found_or_augmented(results));
    all_classes.extend(recolor.iter().flat_map(|recolor| recolor.reached(results)));
    let symmetries = PrimeSymmetries::of(all_classes, results);
    let case_report =
        |(number, case)| CaseReport::of(number, case, results, symmetries.as_ref(), report);
    let cases: Vec<CaseReport> = job.cases.iter().enumerate().map(case_report).collect();
    report.set_key("cases", &cases);
    report.show(tables::cases(&cases));
    add_classes(&cases, results, report);
    report.show(tables::double_counts(&cases));
    check_coverage(results, &codes, report);
    symmetric::report(job, &cases, results, report);
    if job.cases.iter().any(|case| case.colors().is_some()) {
        add_sizes(results, report);
    }
    explain(job, report);
    if job.augment {
        add_augmented(results, report);
    }
    let extension = job.extend.then(|| add_extension(results, report));
    recolor.inspect(|recolor| recolor.report(results, report));
    cases.iter().filter_map(tables::pairs).for_each(|section| report.show(section));
    divide_search_time(&cases, report);
    conclude(job.length, &codes, extension, report);
    conclude_none(job, report);
}

/// A stage that calls itself complete with a task left open has too few results.
fn has_finished_every_task(job: &Colorings, results: Results) -> bool {
    let mut lengths = (Length::MIN.get()..=job.length.get()).flat_map(Length::new);
    lengths.all(|length| results.of(&codes::stage_id(length)).complete)
        && results.of(&PAIRS).complete
        && results.of(&SEARCH).complete
        && (job.part.is_some() || results.of(&DOUBLE_COUNT).complete)
        && (!job.augment || results.of(&AUGMENTATION).complete)
        && (!job.extend || results.of(&EXTENSION).complete)
}

/// The classes of all cases together.
fn add_classes(cases: &[CaseReport], results: Results, report: &mut Report) {
    let mut finders: BTreeMap<&ColoringClass, Vec<String>> = BTreeMap::new();
    for (number, case) in cases.iter().enumerate() {
        report.case_names.push(case.name.clone());
        for class in classes::found(results, Some(number)) {
            finders.entry(class).or_default().push(case.name.clone());
        }
    }
    let (count, orders) = (finders.len(), group_orders(finders.keys().copied()));
    report.set_key("classes", count);
    report.set_key("group_orders", &orders);
    report.show(tables::group_orders(&orders));
    let entry = |(class, cases): (&ColoringClass, _)| CatalogEntry { class: class.clone(), cases };
    report.catalog = finders.into_iter().map(entry).collect();
    report.catalog.sort_by_key(|entry| std::cmp::Reverse(entry.class.group_order));

    report.figure(grouped(count), if report.complete { "classes" } else { "classes so far" });
    let classes = counted(count, "class", "classes");
    report.summary = match report.complete && report.part.is_none() {
        true => vec![format!("{classes}.")],
        false => vec![
            format!("At least {classes}."),
            "`qcolor report --pairs` says exactly which pairs (C, H) are finished.".into(),
        ],
    };
}

/// The sizes that the search has found, where the job leaves them open.
fn add_sizes(results: Results, report: &mut Report) {
    let mut by_sizes: BTreeMap<Vec<usize>, usize> = BTreeMap::new();
    for class in classes::found(results, None) {
        *by_sizes.entry(class.partition.sizes()).or_default() += 1;
    }
    let row = |(sizes, classes): (&Vec<usize>, _)| json!({ "distribution": distribution(sizes), "classes": classes });
    report.set_key("distributions", by_sizes.iter().map(row).collect::<Vec<_>>());
    // That part of a report has a finer table of the same.
    if !report.keys.contains_key("symmetric") {
        report.show(tables::distributions(&by_sizes));
    }
}

/// Says what each case's name stands for, and which part of the method is the paper's.
fn explain(job: &Colorings, report: &mut Report) {
    for case in &job.cases {
        let meaning = format!("Asks for {}.", case_words::demands(case));
        report.case_meanings.push((case.name.clone(), meaning));
    }
    let has_fixed_codes = job.cases.iter().all(|case| case.fixed != FixedCode::None);
    report.from_the_paper = Some(match has_fixed_codes {
        true => "The division into pairs (C, H) and the double count",
        false => "The idea of a prescribed group and the double count",
    });
}

/// A stage that was given too little would find too little, and no count of its own would show it.
fn check_coverage(results: Results, codes: &[CodeCount], report: &mut Report) {
    let found = classes::found(results, None);
    let partitions = || found.iter().map(|class| &class.partition);
    let largest_used = partitions().filter_map(|partition| partition.sizes().pop()).max();
    if largest_used > codes.last().map(|count| count.size) {
        report.fail("A coloring has a larger code than the classification of codes found.".into());
    }
    if let Some(stage) = results.finished(&AUGMENTATION) {
        let given: BTreeSet<_> =
            stage.tasks.iter().flat_map(|task| &task.unit.partitions).collect();
        if given != partitions().collect() {
            report.fail("The classes that were augmented are not those that were found.".into());
        }
    }
    if let Some(stage) = results.finished(&EXTENSION) {
        let given: BTreeSet<_> = stage.tasks.iter().map(|task| &task.unit.partition).collect();
        let augmented = classes::augmented(results).into_iter().map(|class| &class.partition);
        if given != partitions().chain(augmented).collect() {
            report.fail("The classes that were extended are not those that were found.".into());
        }
    }
}

fn add_augmented(results: Results, report: &mut Report) {
    let (stage, new) = (results.of(&AUGMENTATION), classes::augmented(results));
    let found = classes::found(results, None);
    let not_maximal = found.iter().filter(|c| !has_only_maximal_codes(&c.partition)).count();
    let orders = group_orders(new.iter().copied());
    let keys = json!({ "classes": new.len(), "group_orders": orders, "from_classes": not_maximal });
    report.set_key("augmented", keys);
    report.figure(grouped(new.len()), "more by augmentation");

    let mut blocks =
        vec![Block::Fact("Classes with a code that is not maximal".into(), not_maximal.into())];
    let meaning = "Reached from one of the other classes by moving words between codes.";
    blocks.extend(added::catalog(new, AUGMENTED, meaning, report));
    report.show(Section::new(so_far("Augmentation", stage.complete), blocks).explained(&[
        "Moving a word into another code that it fits gives another coloring, perhaps of a new class.",
    ]));
}

fn add_extension(results: Results, report: &mut Report) -> Extension {
    let stage = results.of(&EXTENSION);
    let finished = || stage.tasks.iter().filter(|task| task.complete);
    let tried = finished().count();
    let extended = finished().filter(|t| !t.count(ExtendCounter::Extensions).is_zero()).count();
    let blocks = [
        Block::Fact("Tried".into(), tried.into()),
        Block::Fact("Extended".into(), extended.into()),
    ];
    report.show(Section::new(so_far("Extension", stage.complete), blocks).explained(&[
        "A coloring extends if it is half of a coloring of the next cube, with as many colors.",
    ]));
    report
        .figure(format!("{} of {}", grouped(extended), grouped(tried)), "extend to the next cube");
    let extension = Extension { tried, extended };
    report.set_key("extension", &extension);
    extension
}

fn divide_search_time(cases: &[CaseReport], report: &mut Report) {
    let part = |case: &CaseReport| StageTime {
        name: format!("search of {}", case.name),
        complete: case.complete,
        cpu_seconds: case.cpu_seconds,
        parts: Vec::new(),
    };
    if let Some(search) = report.stages.iter_mut().find(|stage| stage.name == SEARCH.title()) {
        search.parts = cases.iter().map(part).collect();
    }
}

/// A coloring bounds the chromatic number above, and the largest code bounds it below.
fn conclude(
    length: Length,
    codes: &[CodeCount],
    extension: Option<Extension>,
    report: &mut Report,
) {
    let fewest_colors = report.catalog.iter().map(|e| e.class.partition.sizes().len()).min();
    let (Some(colors), Some(largest)) = (fewest_colors, codes.last().map(|count| count.size))
    else {
        return;
    };
    let (n, words) = (length.get() - 1, length.word_count());
    let bound = words.div_ceil(largest);
    let claim = match bound == colors {
        true => format!("χ(Q_{n}²) = {colors}"),
        false => format!("{bound} ≤ χ(Q_{n}²) ≤ {colors}"),
    };
    report.conclude(format!(
        "{claim}: the search found a coloring with {colors} colors, and the lower bound is \
         ⌈{words}/{largest}⌉ = {bound}, since the classification of codes found none of more than {largest} words."
    ));
    if let Some(Extension { tried, extended: 0 }) = extension.filter(|_| report.complete) {
        report.conclude(format!(
            "None of these {tried} classes extends to a coloring of Q_{length}² with as many colors."
        ));
    }
}

/// A whole search that has found nothing shows that none of its cases has a coloring.
fn conclude_none(job: &Colorings, report: &mut Report) {
    if !report.complete || job.part.is_some() || !report.catalog.is_empty() {
        return;
    }
    for case in &job.cases {
        report.conclude(format!(
            "No coloring of Q_{}² has {}: the search is exhaustive, and found none. It says \
             nothing of other colorings.",
            job.length.get() - 1,
            case_words::demands(case)
        ));
    }
}
