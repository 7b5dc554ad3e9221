//! Searches at length 9 that have solutions and reach every rule, against a plain search.
//!
//! Each keeps a few codes of a known 13-coloring, and finds all the ways to complete them that a
//! group H preserves.

use crate::any_sizes::unit_of;
use crate::support::{IMAGES, representatives};
use qcolor_common::class::ColoringClass;
use qcolor_common::code::{Code, Partition};
use qcolor_common::group::Group;
use qcolor_common::isometry::Isometry;
use qcolor_common::word::Length;
use qcolor_common::work::{SearchCounter, SearchUnit};
use qcolor_engine::hooks::{Rule, Rules};
use qcolor_engine::{AtPoll, Backend, Engine};
use qcolor_reference::algorithm_1::Search;
use qcolor_reference::partitions::completions;
use std::collections::BTreeSet;
use std::sync::LazyLock;

const LENGTH: Length = Length::NINE;
const COLORS: usize = 13;
const LARGE: usize = 20;

/// A search, and what the plain search finds for it.
struct Posed {
    name: String,
    unit: SearchUnit,
    kept: Vec<Code>,
    solutions: Vec<Partition>,
}

/// Poses one entry of `completions.txt` with the sizes of its coloring, and with any sizes if it says so.
fn pose(entry: &str, large: &[Code]) -> Vec<Posed> {
    let fields = Vec::from_iter(entry.split_whitespace());
    let [name, sizes, generator, kept, digits @ ..] = &fields[..] else { panic!("{entry}") };
    let digits = digits.concat();
    let code = |digit: char| -> Code {
        let words = LENGTH.even_words().zip(digits.chars());
        words.filter(|&(_, color)| color == digit).map(|(word, _)| word).collect()
    };
    let coloring =
        Partition::new(LENGTH, BTreeSet::from_iter(digits.chars()).into_iter().map(code));
    let kept: Vec<Code> = kept.chars().map(code).collect();
    let generators = [Isometry::parse(generator, LENGTH).unwrap()];
    let group = Group::generate(&generators, usize::MAX).unwrap();

    let others = coloring.codes().iter().filter(|code| !kept.contains(code));
    let (given, is_any) = (Vec::from_iter(others.map(Code::size)), *sizes == "any");
    let max_small = if is_any { COLORS } else { given.partition_point(|&size| size < LARGE) };
    let search = Search { length: LENGTH, group: group.elements(), images: &IMAGES };
    let mut solutions = completions(&search, &kept, (COLORS, LARGE), max_small);
    assert!(solutions.contains(&coloring), "{name}");

    let posed = |sizes: Vec<usize>, solutions: &[Partition]| Posed {
        name: format!("{name} with the sizes {sizes:?}"),
        unit: unit_of(LENGTH, &generators, Code::default(), sizes, large),
        kept: kept.clone(),
        solutions: solutions.to_vec(),
    };
    let any = is_any.then(|| posed(vec![SearchUnit::ANY_SIZE; given.len()], &solutions));
    solutions.retain(|solution| solution.sizes() == coloring.sizes());
    any.into_iter().chain([posed(given, &solutions)]).collect()
}

static POSED: LazyLock<Vec<Posed>> = LazyLock::new(|| {
    let entries = include_str!("completions.txt").split("\n\n").filter(|e| !e.starts_with('#'));
    let large = representatives(LENGTH, LARGE);
    entries.flat_map(|entry| pose(entry, &large)).collect()
});

/// Runs a search, compares it with the plain one, and returns the rules that it has applied.
fn check(posed: &Posed, engine: &Engine, at_poll: impl FnMut(u64) -> AtPoll) -> Vec<Rule> {
    Rule::take_applied();
    let findings = engine.completions(&posed.unit, &posed.kept, at_poll).unwrap();
    let (name, count) = (&posed.name, posed.solutions.len() as u64);
    assert_eq!(findings.count(SearchCounter::Partitions), count.into(), "{name}");
    let classes: BTreeSet<_> = posed.solutions.iter().map(ColoringClass::of).collect();
    assert!(findings.colorings().eq(&classes), "{name}");
    Rule::take_applied()
}

/// These lists are smaller than those of a real job. Unless they are scanned, they go the same way.
const BY_COLUMNS: Rules = Rules::ALL.without(Rule::ScanLists);

#[test]
fn every_rule_applies_in_a_search_with_solutions_and_loses_none() {
    let (engine, mut applied) = (Engine::new(Backend::detect()), Vec::new());
    for posed in POSED.iter() {
        applied.extend(check(posed, &engine, |_| AtPoll::GoOn));
        let by_columns = check(posed, &engine.sibling(BY_COLUMNS), |_| AtPoll::GoOn);
        for &rule in &by_columns {
            check(posed, &engine.sibling(BY_COLUMNS.without(rule)), |_| AtPoll::GoOn);
        }
        applied.extend(by_columns);
        let mut random = fastrand::Rng::with_seed(1);
        let at_poll = |_| if random.u8(..4) == 0 { AtPoll::Split } else { AtPoll::GoOn };
        check(posed, &engine.sibling(BY_COLUMNS.polling_everywhere()), at_poll);
    }
    // The engine notes the rules that apply only if it is built with assertions.
    if cfg!(debug_assertions) {
        let idle = Vec::from_iter(Rule::OF_PAIRS.iter().filter(|rule| !applied.contains(rule)));
        assert!(idle.is_empty(), "{idle:?}");
    }
}

/// Eight large codes to come make two side passes, for no long orbit and for one, and the main pass.
#[test]
fn every_pass_has_solutions() {
    let mut long_orbits = BTreeSet::new();
    for Posed { unit, kept, solutions, .. } in POSED.iter() {
        let involution = unit.pair.generators[0];
        if involution.order() == 2 && unit.sizes[..] == [&[16][..], &[LARGE; 8]].concat() {
            let is_moved = |code: &&Code| !kept.contains(code) && !code.is_fixed_by(&involution);
            let pairs = |solution: &Partition| solution.codes().iter().filter(is_moved).count() / 2;
            long_orbits.extend(solutions.iter().map(|solution| pairs(solution).min(2)));
        }
    }
    assert_eq!(long_orbits, [0, 1, 2].into());
}
