//! Whole searches with no coordinator, and outcomes that must be refused.

use super::answer::Claim;
use super::*;
use crate::Job;
use crate::report::Detail;
use crate::test_support::run_on;
use qcolor_common::plan::{StageRecord, TaskRecord};
use qcolor_common::work::find::{
    Candidate, CoordinateGroup, FindUnit, Ranked, Step, SyndromeCandidate, SyndromeStep,
};
use qcolor_common::work::{Item, Outcome, Unit};
use qcolor_engine::{AtPoll, Backend, Engine};

fn search(dimension: usize, power: usize, colors: usize, seconds: f64) -> Search {
    let problem = Problem { graph: CubePower::new(dimension, power).unwrap(), colors };
    Search { problem, seed: 1, seconds: Some(seconds), ignores_bounds: true }
}

/// Runs a search on from some records, which may be those of one that ran out of time.
fn run(search: Search, backend: Backend, records: Vec<StageRecord>) -> Vec<StageRecord> {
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
    // The second is searched on syndromes.
    for (dimension, colors, all) in [(8, 12, 60), (16, 25, 20)] {
        let search = |seconds: usize| search(dimension, 2, colors, seconds as f64);
        let whole = run(search(all), Backend::detect(), Vec::new());
        let mut pieces = Vec::new();
        for seconds in [0, 3, 10, 11, all] {
            pieces = run(search(seconds), Backend::PORTABLE, pieces);
        }
        assert_eq!(tasks(&whole).len(), all);
        assert_eq!(tasks(&whole), tasks(&pieces));
        assert!(whole.len() < pieces.len());
    }
}

#[test]
fn the_last_round_is_cut_by_the_pace_of_the_latest_tries() {
    let mut records = run(search(8, 2, 12, 55.0), Backend::detect(), Vec::new());
    let latest = records.iter_mut().flat_map(|record| &mut record.tasks).rev().take(7);
    latest.for_each(|task| task.cpu_seconds = 10.0);
    let (rounds, spent) = (records.len(), 48.0 + 7.0 * 10.0);
    let records = run(search(8, 2, 12, spent + 20.0), Backend::detect(), records);
    assert_eq!(records[rounds].tasks.len(), 2);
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
        assert_eq!(unit.best(whole.items_of::<Candidate>()), unit.best(split.items_of()));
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

/// The first round of a release that searched every problem on its own words.
fn first_fit_round(problem: Problem) -> Vec<StageRecord> {
    let unit = FindUnit { problem, step: Step::FirstFit, seed: 1, tries: 0..1 }.into();
    let findings = Engine::new(Backend::detect()).findings(&unit).unwrap();
    let tasks = vec![TaskRecord { unit, complete: true, findings, cpu_seconds: 1.0 }];
    vec![StageRecord { name: "find 1".into(), complete: true, tasks }]
}

fn is_accepted(search: Search, unit: &Unit, item: impl Into<Item>) -> bool {
    let mut outcome = Outcome::default();
    outcome.findings.items.insert(item.into());
    Job::parse(search.source()).unwrap().plan().stages[0].check(unit, &outcome).is_ok()
}

#[test]
fn a_false_solution_is_refused_from_a_worker_and_in_a_directory() {
    let (enough, search) = (search(4, 2, 8, 1.0), search(4, 2, 7, 1.0));
    let candidate = |records: &[StageRecord]| -> Candidate {
        records[0].tasks[0].findings.items_of().next().cloned().unwrap()
    };
    let (solved, mut records) = (first_fit_round(enough.problem), first_fit_round(search.problem));
    assert_eq!(report_of(enough, &solved).conclusions, ["Q_4² can be colored with 8 colors."]);
    assert!(is_accepted(enough, &solved[0].tasks[0].unit, candidate(&solved)));

    let mut merged = candidate(&solved);
    let eighth = merged.coloring.codes.pop().unwrap();
    merged.coloring.codes[0].representatives.extend(eighth.representatives);
    merged.shape.pop();
    merged.shape[0].size *= 2;
    assert!(merged.solves(search.problem));
    for false_one in [candidate(&solved), merged] {
        assert!(!is_accepted(search, &records[0].tasks[0].unit, false_one.clone()));
        records[0].tasks[0].findings.items = [false_one.into()].into();
        let report = report_of(search, &records);
        assert!(report.conclusions.is_empty() && !report.failed_checks.is_empty());
        assert_eq!(report.to_json()["found"], false);
    }
}

#[test]
fn a_search_that_an_earlier_release_began_on_words_goes_on_by_a_smaller_problem() {
    let search = search(10, 3, 28, 1000.0);
    let records = run(search, Backend::detect(), first_fit_round(search.problem));
    let json = report_of(search, &records).to_json();
    assert_eq!(json["found"], true);
    assert_eq!(json["method"], "a search on the words of the 9-cube, extended by parity");
}

#[test]
fn a_job_file_keeps_its_fingerprint_and_only_its_time_may_change() {
    let job = |search: Search| Job::parse(search.source()).unwrap();
    let released = Search { ignores_bounds: false, ..search(4, 2, 7, 0.0) };
    assert_eq!(job(released).fingerprint(), "733486355e10728c322bb38bbb1b8abe");
    assert_ne!(job(released).fingerprint(), job(search(4, 2, 7, 0.0)).fingerprint());
    assert!(job(search(4, 2, 7, 9.0)).continues(&released.source()));
    assert!(!job(Search { seed: 2, ..released }).continues(&released.source()));
}

fn on_syndromes(problem: Problem, step: SyndromeStep, tries: u32) -> FindUnit {
    FindUnit { problem, step: Step::OnSyndromes(step), seed: 1, tries: 0..tries }
}

#[test]
fn a_group_that_permutes_the_colors_gives_a_best_coloring_on_syndromes() {
    let (search, engine) = (search(9, 2, 14, 1.0), Engine::new(Backend::detect()));
    let unit =
        on_syndromes(search.problem, SyndromeStep::Permute(CoordinateGroup::trivial(10)), 400);
    let findings = engine.findings(&unit.clone().into()).unwrap();
    let best: &SyndromeCandidate = unit.best(findings.items_of())[0];
    assert!(best.solves(search.problem) && best.candidate.shape.iter().any(|o| o.colors() > 1));
    assert_eq!(best.checked(search.problem).unwrap().expand().unwrap().faults(), []);

    let mut false_one = best.clone();
    false_one.columns[0] = false_one.columns[1];
    assert!(is_accepted(search, &unit.clone().into(), best.clone()));
    assert!(!is_accepted(search, &unit.into(), false_one));
}

#[test]
fn no_step_on_syndromes_depends_on_its_splits_or_hands_in_a_false_coloring() {
    let (problem, engine) = (search(9, 2, 13, 1.0).problem, Engine::new(Backend::detect()));
    let best_of = |step: SyndromeStep, at_poll: AtPoll| -> Option<Vec<SyndromeCandidate>> {
        let unit = on_syndromes(problem, step, 2);
        let findings = engine.run_to_end(&unit.clone().into(), |_| at_poll).ok()??;
        assert!(findings.items_of().all(|one| SyndromeCandidate::checked(one, problem).is_some()));
        Some(unit.best(findings.items_of()).into_iter().cloned().collect())
    };
    let start = CoordinateGroup::trivial(10);
    let parent = best_of(SyndromeStep::Permute(start.clone()), AtPoll::GoOn).unwrap().remove(0);
    let improvements = [SyndromeStep::Grow, SyndromeStep::Redraw, SyndromeStep::Relax];
    let draws = [SyndromeStep::Translate(start), SyndromeStep::Permute(parent.origin.clone())];
    for step in improvements.map(|step| step(parent.clone())).into_iter().chain(draws) {
        let whole = best_of(step.clone(), AtPoll::GoOn).unwrap();
        assert!(!whole.is_empty());
        assert_eq!(Some(whole), best_of(step, AtPoll::Split));
    }

    let damages: [fn(&mut SyndromeCandidate); 6] = [
        |parent| parent.columns[0] = u16::MAX,
        |parent| parent.columns.truncate(3),
        |parent| parent.origin.generators.push(vec![0; 10]),
        |parent| parent.candidate.coloring.generators[0].linear[0] = 0,
        |parent| parent.candidate.coloring.generators[0].translation = u16::MAX,
        |parent| parent.candidate.coloring.codes[0].representatives.extend([0, 1, 1]),
    ];
    let mut refused = 0;
    for (damage, step) in damages.into_iter().zip(improvements.repeat(2)) {
        let mut parent = parent.clone();
        damage(&mut parent);
        refused += usize::from(best_of(step(parent), AtPoll::GoOn).is_none());
    }
    assert!((1..damages.len()).contains(&refused));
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
            assert!(
                findings.items_of().all(|one| Candidate::checked(one, search.problem).is_some())
            );
        }
    }
    assert!(refused > 0);
}

#[test]
fn a_job_file_past_a_limit_is_refused_at_its_line() {
    let parse = |keys: &str| {
        Job::parse(JobSource { toml: format!("name = \"a\"\nkind = \"find\"\n{keys}"), part: None })
    };
    let job = parse("dimension = 9\ncolors = 86\npower = 4\nseed = 1\nseconds = 5\nsearch = true")
        .unwrap();
    assert_eq!(job.as_kind(), Some(&search(9, 4, 86, 5.0)));
    for (keys, remedy) in [
        ("colors = 9\ndimension = 64", "from 1 to 63"),
        ("dimension = 63\npower = 20\ncolors = 1000000000000000", "out of reach"),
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
