//! Units split, replay and fail as the job system expects.

use crate::support::*;
use qcolor_common::work::nine_cube::{Finish, NineCubeUnit, Overlap, PackUnit, Target};
use qcolor_common::work::{Branches, Unit};
use qcolor_engine::{AtPoll, Backend, Engine, UnitError};

/// Parts of the real search, one of them deep, and one with lowered thresholds.
pub fn samples() -> [PackUnit; 4] {
    let doubled = Target { doubled: true, ..target(6, 12) };
    let mut disjoint =
        listing(Overlap::Disjoint, 380, &[doubled, target(7, 11), target(8, 10), target(9, 9)]);
    let mut sunflower = listing(Overlap::OneWord, 720, &[target(5, 13), target(6, 12)]);
    disjoint.objective.finish = Finish::ColorAll;
    (sunflower.objective.finish, sunflower.objective.opposite_centers) = (Finish::ColorAll, true);
    [
        below_each(&disjoint, 0..1500),
        below_each(&PackUnit { rank: 3, ..disjoint }, 0..2),
        below_each(&sunflower, 0..60),
        below_each(&listing(Overlap::Disjoint, 470, &[target(4, 4), target(6, 7)]), 2000..2100),
    ]
}

#[test]
fn findings_do_not_depend_on_how_a_unit_is_split() {
    let mut random = fastrand::Rng::with_seed(7);
    for unit in samples() {
        let whole = run(&unit);
        let (at_every_poll, splits) = run_splitting(&unit, || true);
        assert!(splits >= 10, "{splits}");
        assert_eq!(at_every_poll, whole);
        assert_eq!(run_splitting(&unit, || random.u8(..4) == 0).0, whole);
    }
}

#[test]
fn a_stopped_unit_hands_back_parts_whose_shares_make_sense() {
    let outcome = ENGINE.run(&wrapped(&samples()[0]), &mut |_| true).unwrap();
    let shares: Vec<f64> = outcome.remaining.iter().map(|rest| rest.share).collect();
    let [.., first, second] = shares[..] else { panic!("{shares:?}") };
    assert!([first, second].iter().all(|share| (0.4..0.6).contains(share)), "{shares:?}");
    assert!(shares.iter().sum::<f64>() < 1.0, "{shares:?}");
}

#[test]
fn a_run_to_the_end_can_be_given_up() {
    let at_poll = |poll| if poll < 3 { AtPoll::GoOn } else { AtPoll::GiveUp };
    assert_eq!(ENGINE.run_to_end(&wrapped(&samples()[0]), at_poll), Ok(None));
}

/// The portable engine also starts with empty tables, so this covers a replay on another worker.
#[test]
fn outcomes_are_the_same_without_vector_instructions() {
    let portable = Engine::new(Backend::PORTABLE);
    let pairs = Unit::NineCube(NineCubeUnit::Pairs { best: best(), overlap: Overlap::Disjoint });
    let mut units: Vec<Unit> = samples().iter().map(wrapped).chain([pairs]).collect();
    for stop_at in [5, u64::MAX] {
        for unit in std::mem::take(&mut units) {
            let outcome = ENGINE.run(&unit, &mut |poll| poll == stop_at).unwrap();
            assert_eq!(portable.run(&unit, &mut |poll| poll == stop_at).unwrap(), outcome);
            units.extend(outcome.remaining.into_iter().map(|rest| rest.unit));
        }
    }
}

#[test]
fn malformed_units_are_refused() {
    let mistakes: [fn(&mut PackUnit); 11] = [
        |unit| unit.best = unit.best.words()[1..].to_vec().into(),
        |unit| unit.best = (0..40).map(|word| 3 * word).collect(),
        |unit| unit.best = unit.best.words().iter().map(|word| word | 0xc000).collect(),
        |unit| unit.rank = u32::MAX,
        |unit| unit.objective.colors = 9,
        |unit| unit.objective.colors = usize::MAX,
        |unit| unit.objective.opposite_centers = true,
        |unit| unit.objective.targets.reverse(),
        |unit| unit.objective.targets = vec![target(usize::MAX, usize::MAX)],
        |unit| unit.objective.targets = vec![target(4, 4)],
        |unit| unit.overlap = Overlap::OneWord,
    ];
    for mistake in mistakes {
        let [mut unit, ..] = samples();
        mistake(&mut unit);
        assert!(ENGINE.run(&wrapped(&unit), &mut |_| true).is_err(), "{unit:?}");
    }
}

#[test]
fn a_path_that_does_not_fit_the_tree_is_refused() {
    let [unit, ..] = samples();
    let deep = [vec![0], vec![u32::MAX; 99]].concat();
    for (prefix, from, to) in [(vec![], 9, 3), (vec![u32::MAX], 0, 9), (deep, 0, 9)] {
        let branches = Branches { prefix, from, to };
        let stale = wrapped(&PackUnit { branches, ..unit.clone() });
        assert_eq!(ENGINE.run(&stale, &mut |_| false), Err(UnitError::StalePath));
    }
}
