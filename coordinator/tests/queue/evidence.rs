//! The progress of made-up jobs whose weights were never measured.

use crate::model::{self, Shape};
use crate::rig::Rig;
use qcolor_common::plan::Plan;
use qcolor_coordinator::queue::Settings;
use qcolor_coordinator::status::Status;
use qcolor_proto::wire::{Finished, lease::Until};
use std::time::Duration;

const DAY: f64 = 86_400.0;

fn plan(shape: Shape) -> Plan {
    Plan { has_measured_weights: false, ..model::plan(shape) }
}

/// Runs a job on one thread until it ends or has taken `limit` seconds, and returns the status after
/// each result. A number takes `cost(task, how many came before it in that task)` seconds.
fn run(shape: Shape, limit: f64, cost: impl Fn(u32, u64) -> f64) -> (Rig, Vec<Status>) {
    let mut rig = Rig::new(shape, Settings::default());
    rig.restart_with(plan(shape), Settings::default());
    rig.join(1, 1);
    let (mut statuses, mut time) = (Vec::new(), 0.0);
    while rig.queue.ending().is_none() && time < limit {
        let lease = rig.take_lease(1);
        let Some(Until::BudgetMillis(millis)) = lease.until else { panic!("no audit is made") };
        let (mut numbers, mut cpu_seconds) = (0, 0.0);
        // In the first stage the numbers begin at 1.
        for number in model::range_of(&lease) {
            (numbers, cpu_seconds) = (numbers + 1, cpu_seconds + cost(lease.task, number - 1));
            if cpu_seconds * 1000.0 >= f64::from(millis) {
                break;
            }
        }
        let finished = model::finished(&lease, &model::solve(&lease, numbers));
        rig.send(1, vec![Finished { cpu_seconds, ..finished }]);
        rig.commit();
        rig.queue.on_tick(Duration::from_secs_f64(cpu_seconds));
        time += cpu_seconds;
        statuses.push(rig.queue.status());
    }
    (rig, statuses)
}

#[track_caller]
fn assert_claims_nothing(status: &Status) {
    let stage = status.current_stage().unwrap();
    assert!(status.progress_unknown && stage.progress_unknown, "{status:?}");
    assert_eq!((status.progress, stage.progress, status.eta_seconds), (0.0, 0.0, None));
}

#[test]
fn quick_tasks_and_a_quick_first_half_do_not_hide_an_endless_rest() {
    const JOB: Shape = &[&[200_000, 200_000, 200_000]];
    let cost = |task, before| if task < 2 || before < 100_000 { 1e-9 } else { 5.0 };
    let (rig, statuses) = run(JOB, 30.0, cost);
    statuses.iter().for_each(assert_claims_nothing);
    let stopped = Status::of(&plan(JOB), &rig.disk.state());
    for status in [statuses.last().unwrap(), &stopped] {
        assert_claims_nothing(status);
        assert!(status.rough_cpu_seconds_left > Some(DAY), "{status:?}");
    }
}

#[test]
fn a_quick_branch_now_and_then_does_not_pass_for_a_steady_pace() {
    let cost = |_, before| if before % 20_004 < 20_000 { 1e-9 } else { 10.0 };
    let (_, statuses) = run(&[&[200_000]], 120.0, cost);
    statuses.iter().for_each(assert_claims_nothing);
}

#[test]
fn a_few_tasks_say_nothing_of_one_that_waits() {
    let (_, statuses) = run(&[&[100, 100, 100]], 55.0, |_, _| 0.3);
    statuses.iter().for_each(assert_claims_nothing);
}

#[test]
fn a_stage_says_nothing_of_a_search_that_has_not_begun() {
    let (_, statuses) = run(&[&[1000], &[1]], 60.0, |_, _| 0.1);
    assert!(statuses.iter().all(|status| status.progress_unknown && status.eta_seconds.is_none()));
    assert!(statuses.last().unwrap().stages[0].progress > 0.5);
}

#[test]
fn a_steady_task_and_many_like_tasks_get_a_share_and_an_eta() {
    const JOBS: [Shape; 2] = [&[&[3000]], &[&[30; 100]]];
    for shape in JOBS {
        let (_, statuses) = run(shape, f64::INFINITY, |_, _| 0.1);
        for status in statuses.iter().filter(|it| (40.0..280.0).contains(&it.cpu_seconds)) {
            assert!((status.progress - status.cpu_seconds / 300.0).abs() < 0.02, "{status:?}");
            let ratio = status.eta_seconds.unwrap() as f64 / (300.0 - status.cpu_seconds);
            assert!((0.8..1.25).contains(&ratio), "{status:?}");
        }
        assert!(statuses.is_sorted_by_key(|status| status.progress));
    }
}

#[test]
fn a_share_that_the_search_refutes_is_taken_back() {
    let (_, statuses) =
        run(&[&[200_000]], 120.0, |_, before| if before < 100_000 { 2e-4 } else { 5.0 });
    assert!(statuses.iter().any(|status| status.progress > 0.3));
    assert_claims_nothing(statuses.last().unwrap());
}
