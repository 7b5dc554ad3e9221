//! What a report says of the sizes that were found, and of a search that found nothing.

use super::support::{job, run};
use crate::colorings::case_words::demands;
use crate::colorings::keys::Colorings;
use crate::job::Job;
use crate::report::Detail;
use crate::test_support;
use qcolor_common::job_source::{JobSource, Part};
use qcolor_common::work::SearchCounter;
use serde_json::json;

/// Q_3² needs four colors.
const TOO_FEW: &str = "length = 4\n[[case]]\ncolors = 3\ngroup = { orders = [2, 4] }";

#[test]
fn a_job_with_any_sizes_lists_those_that_it_found() {
    // The eight words form four pairs of opposites, and a code is a pair or one word.
    let report = run("length = 4\n[[case]]\ncolors = 5\ngroup = { orders = [1] }").report();
    assert_eq!(
        report.keys["distributions"],
        json!([{ "distribution": "2×1 + 3×2", "classes": 1 }])
    );
    assert!(report.sections.iter().any(|section| section.title == "Classes by sizes"));
}

#[test]
fn a_whole_search_with_no_class_says_what_that_proves() {
    let conclusions = run(TOO_FEW).report().conclusions;
    let claim =
        "No coloring of Q_3² has exactly 3 colors and a group of symmetries of order 2 or 4:";
    assert!(conclusions.len() == 1 && conclusions[0].starts_with(claim), "{conclusions:?}");
}

#[test]
fn a_search_that_is_unfinished_unsound_or_a_part_proves_nothing() {
    let sound = run(TOO_FEW);
    for (place, record) in sound.records.iter().enumerate() {
        let (mut cut, mut open) = (sound.clone(), sound.clone());
        cut.records.truncate(place);
        assert_eq!(cut.report().conclusions, [""; 0], "{}", record.name);
        if let Some(task) = open.records[place].tasks.last_mut() {
            task.complete = false;
            assert_eq!(open.report().conclusions, [""; 0], "{}", record.name);
        }
    }

    let mut lost = sound.clone();
    let search = lost.records.iter_mut().find(|record| record.name == "search").unwrap();
    search.tasks[0].findings.add(SearchCounter::Partitions, 1);
    assert_eq!(lost.report().conclusions, [""; 0]);

    let part = Some(Part { index: 1, count: 2 });
    let part = Job::parse(JobSource { part, ..sound.job.source }).unwrap();
    let report = part.report(&test_support::run(&part), Detail::Summary);
    assert!(report.complete && report.conclusions.is_empty());
}

#[test]
fn a_case_is_put_into_words() {
    let words = |keys: &str| {
        let job = job(&format!("length = 9\n[[case]]\n{keys}"));
        demands(&job.as_kind::<Colorings>().unwrap().cases[0])
    };
    assert_eq!(
        words("colors = 13\ngroup = { generators = ['((12)(34),000011110)'] }"),
        "exactly 13 colors and a symmetry of order 2 conjugate to ((12)(34),000011110), which \
         swaps 2 pairs of coordinates and flips 4 of the others"
    );
    assert_eq!(
        words("sizes = '16 + 12x20'\nfixed_code = { size = 16 }\ngroup = { orders = [4] }"),
        "codes of the sizes 16 + 12×20 and, fixing a code of size 16 among them, a group of \
         symmetries of order 4"
    );
}
