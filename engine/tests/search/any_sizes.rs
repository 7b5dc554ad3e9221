//! Searches with no fixed code and with any sizes, at lengths up to 8.

use crate::support::{ENGINE, classify, length, representatives, run, run_split};
use qcolor_common::case::hamming_code;
use qcolor_common::class::ColoringClass;
use qcolor_common::code::{Code, Partition};
use qcolor_common::group::Group;
use qcolor_common::isometry::Isometry;
use qcolor_common::word::Length;
use qcolor_common::work::{Branches, Findings, Pair, SearchCounter, SearchUnit, Unit};
use qcolor_engine::hooks::{Rule, Rules};
use qcolor_engine::{Backend, Engine};
use qcolor_reference::algorithm_1::Search;
use qcolor_reference::invariant::invariant_partitions;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

/// The length, the greatest size of a code, the numbers of colors, and the orders of H.
const FAMILIES: &[(usize, usize, &[usize], &[usize])] = &[
    (4, 2, &[3, 4, 5, 6, 8], &[1, 2, 3, 4, 6]),
    (5, 2, &[7, 8, 9, 13, 16], &[2, 3, 4, 5]),
    (6, 4, &[8, 9, 11], &[2, 3, 4, 5, 6, 8, 12]),
    (7, 8, &[8, 9, 10], &[6, 7, 8, 12, 16, 21]),
    (8, 16, &[8, 9, 10], &[14, 16, 21, 24, 32, 48]),
];

/// The plain search is given up past this many steps or partitions, and the case left out.
const MAX_PLAIN: (usize, usize) = (200_000, 300);

pub fn unit_of(
    length: Length,
    group: &[Isometry],
    code: Code,
    sizes: Vec<usize>,
    large: &[Code],
) -> SearchUnit {
    let generators = group.to_vec();
    let pair = Pair { generators, code, subgroup_order: 0, code_group_order: 0, conjugates: 0 };
    let large_codes = large.to_vec();
    SearchUnit { case_number: 0, length, pair, sizes, large_codes, branches: Branches::ALL }
}

/// Two groups of each order, where they turn up. They preserve the partition into the cosets of a
/// linear code, so that there are solutions.
fn groups(length: Length, orders: &[usize], random: &mut fastrand::Rng) -> Vec<Vec<Isometry>> {
    let linear: Vec<_> =
        hamming_code().words().iter().copied().filter(|&w| length.holds(w)).collect();
    let coset = |by| linear.iter().map(|word| word ^ by).collect::<Code>();
    let cosets: BTreeSet<Code> = length.even_words().map(coset).collect();
    let class = ColoringClass::of(&Partition::new(length, cosets));
    let mut element = || {
        let factors =
            (0..40).map(|_| random.choice(&class.generators).unwrap()).collect::<Vec<_>>();
        let product =
            factors[random.usize(..2)..].iter().fold(Isometry::IDENTITY, |p, g| p.after(g));
        (0..random.usize(1..=4)).fold(Isometry::IDENTITY, |power, _| power.after(&product))
    };
    let mut by_order: BTreeMap<usize, Vec<Vec<Isometry>>> = BTreeMap::new();
    for round in 0..900 {
        let generators: Vec<Isometry> = (0..=round % 3).map(|_| element()).collect();
        if let Some(group) = Group::generate(&generators, 64) {
            by_order.entry(group.order()).or_default().push(generators);
        }
    }
    let of_order = |order| by_order.get(order).into_iter().flatten().take(2).cloned();
    orders.iter().flat_map(of_order).collect()
}

/// A unit, and the partitions that the plain search finds for it.
struct Posed {
    unit: SearchUnit,
    partitions: Vec<Partition>,
}

/// The search with no fixed code and any sizes, and then with sizes, a code or both from a solution.
fn variants(whole: Posed, codes: &[Code], random: &mut fastrand::Rng) -> Vec<Posed> {
    let Some(chosen) = random.choice(&whole.partitions) else { return vec![whole] };
    let (length, group) = (whole.unit.length, &whole.unit.pair.generators);
    let is_fixed = |code: &&Code| group.iter().all(|h| code.is_fixed_by(h));
    let fixed = chosen.codes().iter().find(is_fixed);
    let variant = |code: Option<&Code>, has_sizes: bool| {
        let others = chosen.codes().iter().filter(|other| Some(*other) != code);
        let size = |other: &Code| if has_sizes { other.size() } else { SearchUnit::ANY_SIZE };
        let sizes: Vec<usize> = others.map(size).collect();
        let large = match has_sizes {
            true => {
                codes.iter().filter(|code| Some(&code.size()) == sizes.last()).cloned().collect()
            }
            false => whole.unit.large_codes.clone(),
        };
        let is_wanted = |partition: &&Partition| {
            code.is_none_or(|code| partition.codes().contains(code))
                && (!has_sizes || partition.sizes() == chosen.sizes())
        };
        Posed {
            unit: unit_of(length, group, code.cloned().unwrap_or_default(), sizes, &large),
            partitions: whole.partitions.iter().filter(is_wanted).cloned().collect(),
        }
    };
    let mut posed = vec![variant(None, true)];
    posed.extend(
        fixed.into_iter().flat_map(|code| [false, true].map(|has| variant(Some(code), has))),
    );
    let unpacked = SearchUnit { large_codes: Vec::new(), ..whole.unit.clone() };
    posed.push(Posed { unit: unpacked, partitions: whole.partitions.clone() });
    posed.push(whole);
    posed
}

static POSED: LazyLock<Vec<Posed>> = LazyLock::new(|| {
    let (mut posed, mut random) = (Vec::new(), fastrand::Rng::with_seed(1));
    for &(n, greatest, colors, orders) in FAMILIES {
        // The largest code besides C has at least half the greatest size.
        let found = classify(n, greatest / 2, &mut |unit| run(&ENGINE, unit));
        let codes: Vec<Code> = found.codes().map(|class| class.code.clone()).collect();
        let large: Vec<Code> =
            codes.iter().filter(|code| code.size() == greatest).cloned().collect();
        for group in groups(length(n), orders, &mut random) {
            for &colors in colors {
                let partitions = invariant_partitions(length(n), &group, colors, MAX_PLAIN.0);
                if let Some(partitions) = partitions.filter(|found| found.len() <= MAX_PLAIN.1) {
                    let sizes = vec![SearchUnit::ANY_SIZE; colors];
                    let unit = unit_of(length(n), &group, Code::default(), sizes, &large);
                    posed.extend(variants(Posed { unit, partitions }, &codes, &mut random));
                }
            }
        }
    }
    posed
});

/// Involutions with given sizes: deep enough for several passes and for looking ahead.
fn deep_units() -> Vec<SearchUnit> {
    let (length, large) = (length(6), representatives(length(6), 4));
    let involutions =
        ["(),111100", "(12),001100", "(12)(34),000000", "(12)(34),000011", "(12)(34)(56),000000"];
    let mut units = Vec::new();
    for involution in involutions.map(|text| Isometry::parse(text, length).unwrap()) {
        for small in [&[2, 2][..], &[2, 3, 3], &[3, 3, 3, 3], &[1, 1, 1, 1]] {
            let sizes = [small, &vec![4; 8 - small.iter().sum::<usize>() / 4]].concat();
            units.push(unit_of(length, &[involution], Code::default(), sizes, &large));
        }
    }
    units
}

/// Some of the units with few solutions, and what they find.
static SOLVED: LazyLock<Vec<(SearchUnit, Findings)>> = LazyLock::new(|| {
    let quick = POSED.iter().filter(|posed| posed.partitions.len() <= 40);
    let deep = deep_units().into_iter().step_by(3);
    let units = quick.step_by(5).map(|posed| posed.unit.clone()).chain(deep);
    units.map(|unit| (unit.clone(), run(&ENGINE, Unit::Search(unit)))).collect()
});

#[test]
fn counts_and_classes_are_those_of_a_plain_search() {
    let mut positive = BTreeMap::new();
    for Posed { unit, partitions } in POSED.iter() {
        let findings = run(&ENGINE, Unit::Search(unit.clone()));
        let count = findings.count(SearchCounter::Partitions);
        assert_eq!(count, (partitions.len() as u64).into(), "{unit:?}");
        let classes: BTreeSet<_> = partitions.iter().map(ColoringClass::of).collect();
        assert!(findings.colorings().eq(&classes), "{unit:?}");
        *positive.entry(unit.length.get()).or_insert(0) += usize::from(!partitions.is_empty());
    }
    assert!((4..=8).all(|n| positive.get(&n) > Some(&20)), "{positive:?}");
    assert!(POSED.iter().filter(|posed| posed.partitions.is_empty()).count() > 20);
}

#[test]
fn deep_counts_are_those_of_the_papers_algorithm() {
    let mut positive = 0;
    for unit in deep_units() {
        let group = Group::generate(&unit.pair.generators, usize::MAX).unwrap();
        let images = &BTreeMap::new();
        let expected =
            Search { length: unit.length, group: group.elements(), images }.count(&[], &unit.sizes);
        let count = run(&ENGINE, Unit::Search(unit.clone())).count(SearchCounter::Partitions);
        assert_eq!(count, expected.into(), "{unit:?}");
        positive += usize::from(expected > 0);
    }
    assert!(positive >= 4, "{positive}");
}

#[test]
fn counts_and_classes_are_the_same_with_each_rule_off() {
    for &rule in Rule::OF_PAIRS {
        let engine = Engine::with_rules(Backend::detect(), Rules::ALL.without(rule));
        for (unit, expected) in SOLVED.iter() {
            assert_eq!(run(&engine, Unit::Search(unit.clone())), *expected, "{rule:?}: {unit:?}");
        }
    }
}

/// Where no list is scanned, even the smallest goes through columns.
fn rules_for_both_paths() -> [Rules; 2] {
    [Rules::ALL, Rules::ALL.without(Rule::ScanLists)].map(Rules::polling_everywhere)
}

#[test]
fn counts_and_classes_are_the_same_however_units_are_split() {
    let mut random = fastrand::Rng::with_seed(2);
    for engine in rules_for_both_paths().map(|rules| Engine::with_rules(Backend::detect(), rules)) {
        for (unit, expected) in SOLVED.iter() {
            let odds = random.choice([1, 3, 30]).unwrap();
            let stop = &mut |_| random.u8(..odds) == 0;
            assert_eq!(run_split(&engine, Unit::Search(unit.clone()), stop), *expected, "{unit:?}");
        }
    }
}

#[test]
fn the_portable_path_gives_the_same_outcomes_and_the_shares_add_up() {
    for rules in rules_for_both_paths() {
        let engines = [Backend::detect(), Backend::PORTABLE].map(|b| Engine::with_rules(b, rules));
        for (unit, _) in SOLVED.iter() {
            let outcome = |engine: &Engine| {
                engine.run(&Unit::Search(unit.clone()), &mut |poll| poll == 50).unwrap()
            };
            let [vector, portable] = engines.each_ref().map(outcome);
            assert_eq!(vector, portable);
            let shares: f64 = vector.remaining.iter().map(|remainder| remainder.share).sum();
            assert!((0.0..1.000_001).contains(&shares), "{shares}: {unit:?}");
        }
    }
}
