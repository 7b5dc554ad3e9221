//! The rounds of `recolor`, and what the report makes of them.

use super::support::{Finished, job, run};
use crate::colorings::Colorings;
use crate::colorings::prime_order::PrimeSymmetries;
use crate::colorings::recolor::MAX_RECOLORED_CLASSES;
use crate::colorings::search::SEARCH;
use crate::job::Job;
use crate::stage::Results;
use crate::test_support::run_on;
use qcolor_common::class::ColoringClass;
use qcolor_common::job_source::JobSource;
use qcolor_common::work::{Count, Item, SearchCounter, SearchUnit, VariantOf};
use qcolor_engine::Backend;
use qcolor_reference::partitions::recolorings;
use std::collections::BTreeSet;

fn toml(keys: &str, length: usize, colors: usize, order: usize) -> String {
    format!(
        "length = {length}\n{keys}\n[[case]]\ncolors = {colors}\ngroup = {{ orders = [{order}] }}"
    )
}

fn catalog(finished: &Finished) -> BTreeSet<ColoringClass> {
    finished.report().catalog.into_iter().map(|entry| entry.class).collect()
}

#[test]
fn the_rounds_reach_what_a_plain_closure_does() {
    let mut most_rounds = 0;
    for (length, colors, order, codes) in [(5, 9, 3, 2), (6, 8, 5, 3), (6, 8, 3, 2), (7, 8, 7, 4)] {
        let plain = run(&toml("", length, colors, order));
        let mut closure = catalog(&plain);
        let mut waiting = Vec::from_iter(closure.clone());
        while let Some(class) = waiting.pop() {
            let reached = recolorings(&class.partition, codes).into_iter();
            waiting.extend(reached.filter(|class| closure.insert(class.clone())));
        }
        let finished = run(&toml(&format!("recolor = {codes}"), length, colors, order));
        let (report, added) = (finished.report(), closure.len() - catalog(&plain).len());
        assert!(report.complete && catalog(&finished) == closure, "length {length}");
        assert_eq!(report.keys["recolored"]["classes"], added);
        assert_eq!(report.catalog.iter().filter(|e| e.cases == ["recolored"]).count(), added);
        most_rounds = most_rounds.max(finished.records.len() - plain.records.len());
    }
    assert!(most_rounds > 3, "{most_rounds}");
}

/// The class is lost together with its share of the count, so the search looks sound by itself.
#[test]
fn a_symmetric_class_that_the_search_has_lost_fails_the_double_count() {
    let sound = run(&toml("", 7, 8, 3));
    let search = sound.records.iter().position(|record| record.name == SEARCH.stored()).unwrap();
    let (mut records, mut others) = (sound.records[..=search].to_vec(), catalog(&sound));
    let lost = Item::Coloring(others.pop_first().unwrap());
    let symmetries = PrimeSymmetries::of(&others, Results::new(&records)).unwrap();
    let case = &sound.job.as_kind::<Colorings>().unwrap().cases[0];
    for task in &mut records[search].tasks {
        let pair = &SearchUnit::within(&task.unit).unwrap().pair;
        let triples = symmetries.count(case, pair).unwrap().whole().unwrap();
        task.findings.items.remove(&lost);
        task.findings.counts.clear();
        task.findings.add(SearchCounter::Partitions, Count::fraction(triples, pair.conjugates));
    }
    let report_with = |keys| {
        let job = job(&toml(keys, 7, 8, 3));
        Finished { records: run_on(&job, Backend::detect(), records.clone()), job }.report()
    };
    assert_eq!(report_with("").failed_checks, [""; 0]);
    let report = report_with("recolor = 4");
    assert!(report.failed_checks.iter().any(|check| check.contains("The double count of H")));
    assert_eq!(report.conclusions, [""; 0]);
}

#[test]
fn a_round_that_left_classes_out_fails_a_check() {
    let mut finished = run(&toml("recolor = 2", 5, 9, 3));
    let round = finished.records.iter_mut().find(|record| record.name.starts_with("recolor"));
    round.unwrap().tasks.clear();
    assert!(finished.report().failed_checks.contains(&"Some classes were never recolored.".into()));
}

#[test]
fn no_round_begins_once_the_classes_are_past_the_limit() {
    let (plain, finished) = (run(&toml("", 5, 9, 3)), run(&toml("recolor = 2", 5, 9, 3)));
    let added = (&catalog(&finished) - &catalog(&plain)).pop_first().unwrap();
    // The first round is made to add one class many times over, each time with another group order.
    let next_round_after = |classes: usize| {
        let mut records = finished.records.clone();
        let round = records.iter().position(|record| record.name.starts_with("recolor")).unwrap();
        records.truncate(round + 1);
        let tasks = &mut records[round].tasks;
        tasks.iter_mut().for_each(|task| task.findings.items.clear());
        let copy = |group_order| Item::Coloring(ColoringClass { group_order, ..added.clone() });
        tasks[0].findings.items.extend((1..=classes as u64).map(copy));
        let plan = finished.job.plan();
        plan.next_stage(&records).unwrap().0.tasks(&records).map_err(|error| error.to_string())
    };
    assert!(!next_round_after(MAX_RECOLORED_CLASSES).unwrap().is_empty());
    let error = next_round_after(MAX_RECOLORED_CLASSES + 1).unwrap_err();
    assert!(error.contains("added 100001 classes") && error.contains("lower `recolor`"), "{error}");
}

#[test]
fn a_number_out_of_range_is_refused_and_each_other_makes_another_job() {
    let with = |value: &str| {
        let toml = format!("name = 'x'\n{}", toml(&format!("recolor = {value}"), 5, 9, 3));
        Job::parse(JobSource { toml, part: None }).map_err(|error| error.to_string())
    };
    for value in ["0", "1", "6"] {
        assert!(with(value).unwrap_err().contains("choose one from 2 to 5"));
    }
    let [two, five] = ["2", "5"].map(|value| with(value).unwrap());
    // Its rounds must not make the search before them pass for one whose cost is known.
    assert!(!two.plan().has_measured_weights);
    assert!(two.fingerprint() != five.fingerprint() && two.continues(&five.source));
}
