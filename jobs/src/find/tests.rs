//! Whole searches with no coordinator, and outcomes that must be refused.

use super::*;
use crate::Job;
use crate::report::Detail;
use crate::test_support::run_on;
use qcolor_common::plan::TaskRecord;
use qcolor_common::work::find::{Candidate, FindUnit, Step};
use qcolor_common::work::{Item, Outcome, Unit};
use qcolor_engine::{AtPoll, Backend, Engine};

fn search(dimension: usize, power: usize, colors: usize, seconds: f64) -> Search {
    let problem = Problem { graph: CubePower::new(dimension, power).unwrap(), colors };
    Search { problem, seed: 1, seconds: Some(seconds) }
}

/// Runs a search on from some records, past the empty round that ended an earlier search.
fn run(search: Search, backend: Backend, mut records: Vec<StageRecord>) -> Vec<StageRecord> {
    records.pop_if(|last| last.tasks.is_empty());
    run_on(&Job::parse(search.source()).unwrap(), backend, records)
}

fn tasks(records: &[StageRecord]) -> Vec<&TaskRecord> {
    records.iter().flat_map(|record| &record.tasks).collect()
}

fn report_of(search: Search, records: &[StageRecord]) -> Report {
    Job::parse(search.source()).unwrap().report(records, Detail::Summary)
}

#[test]
fn rounds_that_the_time_cuts_short_give_the_same_tasks_on_either_back_end() {
    let whole = run(search(8, 2, 12, 60.0), Backend::detect(), Vec::new());
    let mut pieces = Vec::new();
    for seconds in [0.0, 3.0, 10.0, 11.0, 60.0] {
        pieces = run(search(8, 2, 12, seconds), Backend::PORTABLE, pieces);
    }
    assert_eq!(tasks(&whole).len(), 60);
    assert_eq!(tasks(&whole), tasks(&pieces));
    assert!(whole.len() < pieces.len());
}

#[test]
fn the_best_of_a_task_do_not_depend_on_its_splits() {
    let records = run(search(9, 2, 13, 40.0), Backend::detect(), Vec::new());
    let engine = Engine::new(Backend::detect());
    let steps: [fn(Candidate) -> Step; 4] =
        [|_| Step::Sample, Step::Grow, Step::Redraw, Step::Relax];
    let found = tasks(&records).into_iter().flat_map(|task| task.findings.items_of::<Candidate>());
    let parent = found.filter(|one| one.group_order >= 8).max_by_key(|one| one.covered()).unwrap();
    for step in steps {
        let problem = search(9, 2, 13, 0.0).problem;
        let unit = FindUnit { problem, step: step(parent.clone()), seed: 7, tries: 0..6 };
        let [whole, split] = [AtPoll::GoOn, AtPoll::Split]
            .map(|at_poll| engine.run_to_end(&unit.clone().into(), |_| at_poll).unwrap().unwrap());
        assert!(!whole.items.is_empty());
        assert_eq!(unit.best(whole.items_of()), unit.best(split.items_of()));
    }
}

#[test]
fn running_out_of_time_concludes_nothing() {
    let search = search(4, 2, 7, 30.0);
    let report = report_of(search, &run(search, Backend::detect(), Vec::new()));
    assert!(report.complete && report.answer_is_no && report.conclusions.is_empty());
    assert!(report.verdict.as_ref().unwrap().contains("proves nothing"));
    assert_eq!(report.to_json()["covered"], 14);
}

/// The first fit of Q_4² with 8 colors, and the same with two words swapped.
fn true_and_false_solution() -> (Vec<StageRecord>, Candidate) {
    let records = run(search(4, 2, 8, 1.0), Backend::detect(), Vec::new());
    let mut false_one: Candidate = records[0].tasks[0].findings.items_of().next().cloned().unwrap();
    let [first, second, ..] = &mut false_one.coloring.codes[..] else { panic!("eight codes") };
    std::mem::swap(&mut first.representatives[0], &mut second.representatives[0]);
    (records, false_one)
}

#[test]
fn a_false_solution_is_refused_from_a_worker_and_in_a_directory() {
    let search = search(4, 2, 8, 1.0);
    let (mut records, false_one) = true_and_false_solution();
    assert_eq!(report_of(search, &records).conclusions, ["Q_4² can be colored with 8 colors."]);

    let task = &mut records[0].tasks[0];
    let stage = &Job::parse(search.source()).unwrap().plan().stages[0];
    let check =
        |unit: &Unit, findings| stage.check(unit, &Outcome { findings, ..Outcome::default() });
    let Unit::Find(mut fewer_colors) = task.unit.clone() else { panic!("a unit of this kind") };
    fewer_colors.problem.colors = 7;
    assert!(check(&fewer_colors.into(), task.findings.clone()).is_err());
    task.findings.items = [Item::from(false_one)].into();
    assert!(check(&task.unit, task.findings.clone()).is_err());

    let report = report_of(search, &records);
    assert!(report.conclusions.is_empty() && !report.failed_checks.is_empty());
    assert_eq!(report.to_json()["found"], false);
}

#[test]
fn no_parent_makes_a_try_panic_or_hand_in_a_false_coloring() {
    let search = search(8, 2, 12, 25.0);
    let records = run(search, Backend::detect(), Vec::new());
    let (engine, mut random) = (Engine::new(Backend::detect()), fastrand::Rng::with_seed(1));
    let mut refused = 0;
    for task in tasks(&records) {
        let Some(mut parent) = task.findings.items_of::<Candidate>().next().cloned() else {
            continue;
        };
        let codes = &mut parent.coloring.codes;
        match random.u32(..5) {
            0 => codes[0].representatives.extend([0, 1, 1, random.u16(..300)]),
            1 => codes.iter_mut().for_each(|code| code.stabilizer.clear()),
            2 => codes.iter_mut().for_each(|code| code.representatives.clear()),
            3 => parent.coloring.generators.iter_mut().for_each(|g| g.0[0] = random.u8(..)),
            _ => drop(parent.coloring.generators.pop()),
        }
        for step in [Step::Grow, Step::Redraw, Step::Relax] {
            let unit = FindUnit {
                problem: search.problem,
                step: step(parent.clone()),
                seed: 1,
                tries: 0..1,
            };
            let Ok(findings) = engine.findings(&unit.into()) else {
                refused += 1;
                continue;
            };
            assert!(findings.items_of().all(|one| answer::checked(search.problem, one).is_some()));
        }
    }
    assert!(refused > 0);
}

#[test]
fn a_job_file_past_a_limit_is_refused_at_its_line() {
    let parse = |keys: &str| {
        Job::parse(JobSource { toml: format!("name = \"a\"\nkind = \"find\"\n{keys}"), part: None })
    };
    let job = parse("dimension = 9\ncolors = 86\npower = 4\nseed = 1\nseconds = 5").unwrap();
    assert_eq!(job.as_kind(), Some(&search(9, 4, 86, 5.0)));
    for (keys, remedy) in [
        ("colors = 9\ndimension = 17", "from 1 to 16"),
        ("dimension = 9\ncolors = 0", "at least 1 color"),
        ("dimension = 9\ncolors = 9\npower = 0", "at least 1"),
        ("dimension = 9\ncolors = 9\nseconds = nan", "from 0 to"),
    ] {
        let error = parse(keys).unwrap_err().to_string();
        assert!(error.contains(remedy) && error.contains(keys.lines().last().unwrap()), "{error}");
    }
}

#[test]
fn a_job_file_that_lacks_its_kind_is_told_so() {
    let error = |keys: &str| {
        let source = JobSource { toml: format!("name = \"a\"\n{keys}"), part: None };
        Job::parse(source).unwrap_err().to_string()
    };
    assert!(error("dimension = 9\ncolors = 14").contains("add `kind = \"find\"`"));
    for keys in ["", "dimension = 9\ncolours = 14"] {
        assert!(!error(keys).contains("another kind"), "{}", error(keys));
    }
}
