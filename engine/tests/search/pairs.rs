//! N(C,H) at lengths up to 8.

use crate::support::{ENGINE, case, representatives, run, run_split, search_units};
use qcolor_common::case::Case;
use qcolor_common::group::Group;
use qcolor_common::work::{
    Count, Findings, SearchCounter, SearchUnit, TriplesCounter, TriplesUnit, Unit,
};
use qcolor_engine::hooks::{Rule, Rules};
use qcolor_engine::{Backend, Engine};
use qcolor_reference::algorithm_1::Search;
use qcolor_reference::codes::Images;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

/// The length, the sizes, the size of C and the orders of H.
const CASES: &[(usize, &str, usize, &str)] = &[
    (4, "4x2", 2, "1, 2, 3, 4"),
    (4, "2x1 + 3x2", 1, "1, 2, 3, 4"),
    (4, "4x1 + 2x2", 2, "1, 2, 4, 6, 8"),
    (5, "8x2", 2, "1, 2, 3, 4"),
    (5, "2x1 + 7x2", 2, "2, 3, 4, 6"),
    (5, "6x1 + 5x2", 1, "3, 4, 5"),
    (6, "8x4", 4, "1, 3, 8"),
    (6, "1 + 3 + 7x4", 1, "2, 3, 5"),
    (6, "2x2 + 7x4", 4, "3, 16"),
    (6, "2 + 2x3 + 6x4", 2, "3, 8"),
    (6, "4x3 + 5x4", 4, "3, 8"),
    (6, "2 + 10x3", 2, "8"),
    (6, "1 + 2 + 3x3 + 5x4", 1, "3, 6"),
    (7, "8x8", 8, "3, 4, 7"),
    (7, "1 + 7 + 7x8", 1, "3, 7"),
    (7, "2 + 2x7 + 6x8", 2, "3, 6"),
    (7, "2 + 6 + 7x8", 6, "3, 4"),
    (7, "8x7 + 8", 8, "7"),
    (8, "8x16", 16, "3, 7"),
    (8, "2 + 14 + 7x16", 14, "3, 6, 7"),
    (8, "1 + 15 + 7x16", 15, "3, 7"),
    (8, "2 + 2x15 + 6x16", 15, "3"),
];

struct Solved {
    case: Case,
    pairs: Vec<(SearchUnit, Findings)>,
}

static SOLVED: LazyLock<Vec<Solved>> = LazyLock::new(|| {
    let solve = |&(n, sizes, size, orders): &(usize, &str, usize, &str)| {
        let case = case(n, sizes, &format!("size = {size}"), &format!("orders = [{orders}]"));
        let with_findings = |unit: SearchUnit| (unit.clone(), run(&ENGINE, Unit::Search(unit)));
        Solved { pairs: search_units(&case).into_iter().map(with_findings).collect(), case }
    };
    CASES.iter().map(solve).collect()
});

fn all_pairs() -> impl Iterator<Item = &'static (SearchUnit, Findings)> {
    SOLVED.iter().flat_map(|solved| &solved.pairs)
}

#[test]
fn the_engine_agrees_with_the_papers_algorithm() {
    for Solved { case, pairs } in SOLVED.iter() {
        let sizes: BTreeSet<usize> = case.other_sizes().into_iter().collect();
        let images_of = |size| (size, Images::of(case.length, &representatives(case.length, size)));
        let images: BTreeMap<usize, Images> = sizes.into_iter().map(images_of).collect();
        for (unit, findings) in pairs {
            let group = Group::generate(&unit.pair.generators, usize::MAX).unwrap();
            let reference =
                Search { length: case.length, group: group.elements(), images: &images };
            let expected = reference.count(std::slice::from_ref(&unit.pair.code), &unit.sizes);
            assert_eq!(findings.count(SearchCounter::Partitions), expected.into(), "{unit:?}");
        }
    }
    let positive = all_pairs().filter(|(_, findings)| !findings.items.is_empty()).count();
    assert!(
        positive > 150 && all_pairs().count() > positive + 50,
        "{positive} of {}",
        all_pairs().count()
    );
}

#[test]
fn every_double_count_agrees() {
    for Solved { case, pairs } in SOLVED.iter() {
        let (mut by_pairs, mut partitions) = (Count::default(), BTreeSet::new());
        for (SearchUnit { pair, .. }, findings) in pairs {
            let copies = pair.conjugates * case.length.group_order() / pair.code_group_order;
            by_pairs += &(findings.count(SearchCounter::Partitions) * copies);
            partitions.extend(findings.colorings().map(|class| class.partition.clone()));
        }
        let unit = TriplesUnit {
            case_number: 0,
            case: case.clone(),
            partitions: partitions.into_iter().collect(),
        };
        assert_eq!(
            run(&ENGINE, Unit::Triples(unit)).count(TriplesCounter::Triples),
            by_pairs,
            "{}",
            case.name
        );
    }
}

#[test]
fn counts_and_classes_are_the_same_with_each_rule_off() {
    for &rule in Rule::OF_PAIRS {
        let engine = Engine::with_rules(Backend::detect(), Rules::ALL.without(rule));
        for (unit, expected) in all_pairs() {
            assert_eq!(
                run(&engine, Unit::Search(unit.clone())),
                *expected,
                "without {rule:?}: {unit:?}"
            );
        }
    }
}

#[test]
fn the_portable_path_gives_the_same_outcomes_in_the_same_order() {
    let rules = Rules::ALL.polling_everywhere();
    let engines =
        [Backend::detect(), Backend::PORTABLE].map(|backend| Engine::with_rules(backend, rules));
    for (unit, _) in all_pairs() {
        for stop in [7, u64::MAX] {
            let [vector, portable] = engines
                .each_ref()
                .map(|engine| engine.run(&Unit::Search(unit.clone()), &mut |poll| poll == stop));
            assert_eq!(vector.unwrap(), portable.unwrap());
        }
    }
}

#[test]
fn counts_and_classes_are_the_same_however_units_are_split() {
    let engine = Engine::with_rules(Backend::detect(), Rules::ALL.polling_everywhere());
    let mut random = fastrand::Rng::with_seed(1);
    for (unit, expected) in all_pairs() {
        let odds = random.choice([1, 3, 30]).unwrap();
        let split = run_split(&engine, Unit::Search(unit.clone()), &mut |_| random.u8(..odds) == 0);
        assert_eq!(split, *expected, "{unit:?}");
    }
}
