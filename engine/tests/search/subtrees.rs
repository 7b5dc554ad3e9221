//! Subtrees at length 9, where the lists are long enough for every kernel to run.

use crate::any_sizes::unit_of;
use crate::support::{
    ENGINE, IMAGES, case, classes, representatives, run, run_split, search_units,
};
use qcolor_common::class::ColoringClass;
use qcolor_common::code::Code;
use qcolor_common::group::Group;
use qcolor_common::isometry::Isometry;
use qcolor_common::word::Length;
use qcolor_common::work::{Branches, Count, Pair, SearchCounter, SearchUnit, Unit};
use qcolor_engine::hooks::{Rule, Rules};
use qcolor_engine::{AtPoll, Backend, Engine};
use qcolor_reference::algorithm_1::Search;
use std::collections::BTreeSet;
use std::sync::LazyLock;

/// The code of size 16 in the coloring that Kokkala and Östergård print.
const PAPERS_CODE: &str = "words = '000000000 000011011 100100101 100111110 101001010 101010111 001101001 \
    001110100 110010001 010011100 110100010 010101111 011000110 111001101 011110011 111111000'";

/// A pair with some orbits of a known solution packed, so that it has solutions.
struct Subtree {
    unit: SearchUnit,
    packed: Vec<Code>,
    group: Group,
}

impl Subtree {
    fn count(&self, engine: &Engine) -> Count {
        let findings = engine.completions(&self.unit, &self.packed, |_| AtPoll::GoOn).unwrap();
        findings.count(SearchCounter::Partitions)
    }
}

/// Leaves the small codes unpacked, with at least `large` large ones.
fn subtree(class: &ColoringClass, order: usize, large: usize) -> Option<Subtree> {
    let group = Group::generate(&class.generators, usize::MAX)?
        .subgroup_classes(order)
        .pop()?
        .representative;
    let codes = class.partition.codes();
    let fixed = codes.iter().find(|code| group.generators().iter().all(|h| code.is_fixed_by(h)))?;
    let mut open: BTreeSet<Code> =
        codes.iter().filter(|code| code.size() < 20 && *code != fixed).cloned().collect();
    let wanted = open.len() + large;
    for code in codes.iter().filter(|code| *code != fixed) {
        if open.len() < wanted {
            open.extend(group.elements().iter().map(|h| code.image(h)));
        }
    }
    let mut sizes: Vec<usize> = open.iter().map(Code::size).collect();
    sizes.sort_unstable();
    let generators = group.generators().to_vec();
    let pair = Pair {
        generators,
        code: fixed.clone(),
        subgroup_order: order,
        code_group_order: 0,
        conjugates: 0,
    };
    let large_codes = representatives(Length::NINE, 20);
    let unit = SearchUnit {
        case_number: 0,
        length: Length::NINE,
        pair,
        sizes,
        large_codes,
        branches: Branches::ALL,
    };
    let packed =
        codes.iter().filter(|code| *code != fixed && !open.contains(code)).cloned().collect();
    Some(Subtree { unit, packed, group })
}

static SIXTEENS: LazyLock<Vec<ColoringClass>> =
    LazyLock::new(|| classes(&case(9, "16 + 12x20", PAPERS_CODE, "orders = [4]")));
static EIGHTEENS: LazyLock<Vec<ColoringClass>> =
    LazyLock::new(|| classes(&case(9, "2x18 + 11x20", "size = 20", "orders = [4]")));
static NINETEENS: LazyLock<Vec<ColoringClass>> =
    LazyLock::new(|| classes(&case(9, "4x19 + 9x20", "size = 20", "orders = [4]")));

fn papers_class() -> &'static ColoringClass {
    SIXTEENS
        .iter()
        .find(|class| class.group_order == 48)
        .expect("the search finds the printed coloring")
}

#[test]
fn the_engine_agrees_with_the_papers_algorithm() {
    let mut subtrees: Vec<Subtree> = [(2, 8), (3, 9), (4, 8), (6, 6)]
        .iter()
        .filter_map(|&(order, large)| subtree(papers_class(), order, large))
        .collect();
    subtrees.extend(
        EIGHTEENS
            .iter()
            .take(3)
            .zip([2, 1, 2])
            .filter_map(|(class, order)| subtree(class, order, 2)),
    );
    assert_eq!(subtrees.len(), 7);
    for subtree @ Subtree { unit, packed, group } in &subtrees {
        let reference = Search { length: Length::NINE, group: group.elements(), images: &IMAGES };
        let expected = reference
            .count(&[&packed[..], std::slice::from_ref(&unit.pair.code)].concat(), &unit.sizes);
        assert!(expected > 0);
        assert_eq!(subtree.count(&ENGINE), expected.into());
    }
}

#[test]
fn counts_are_the_same_with_each_rule_off() {
    let subtrees = [
        subtree(papers_class(), 2, 8),
        subtree(papers_class(), 3, 9),
        subtree(&EIGHTEENS[0], 2, 6),
        subtree(&EIGHTEENS[1], 4, 6),
        subtree(&NINETEENS[0], 2, 4),
    ];
    let subtrees = subtrees.map(Option::unwrap);
    let counts = |engine: &Engine| subtrees.each_ref().map(|subtree| subtree.count(engine));
    let with_all_rules = Engine::new(Backend::detect());
    let expected = counts(&with_all_rules);
    assert!(expected.iter().all(|count| !count.is_zero()));
    for &rule in Rule::OF_PAIRS {
        let engine = with_all_rules.sibling(Rules::ALL.without(rule));
        assert_eq!(counts(&engine), expected, "without {rule:?}");
    }
}

#[test]
fn whole_pairs_are_the_same_when_split_or_portable() {
    let portable = Engine::new(Backend::PORTABLE);
    let mut units = search_units(&case(9, "16 + 12x20", PAPERS_CODE, "orders = [4]"));
    units.extend(search_units(&case(9, "2x18 + 11x20", "size = 20", "orders = [4]")));
    for unit in units.into_iter().map(Unit::Search) {
        let whole = ENGINE.run(&unit, &mut |_| false).unwrap();
        assert_eq!(portable.run(&unit, &mut |_| false).unwrap(), whole);
        assert_eq!(run_split(&ENGINE, unit.clone(), &mut |poll| poll == 3), run(&ENGINE, unit));
    }
}

/// The costliest pairs have large lists at two depths, and holes in their columns.
#[test]
fn roots_of_an_involution_are_the_same_when_split_or_portable() {
    let group = "generators = ['((),111100000)']";
    let unit = search_units(&case(9, "16 + 12x20", "words = 'hamming'", group)).remove(0);
    let unit = Unit::Search(SearchUnit { branches: Branches { to: 4, ..Branches::ALL }, ..unit });
    let whole = ENGINE.run(&unit, &mut |_| false).unwrap();
    assert!(whole.findings.count(SearchCounter::Nodes).whole() > Some(1000));
    assert_eq!(Engine::new(Backend::PORTABLE).run(&unit, &mut |_| false).unwrap(), whole);
    assert_eq!(run_split(&ENGINE, unit.clone(), &mut |_| true), run(&ENGINE, unit));
}

/// Short and long orbits in one list, and two swapped pairs to finish: the course of `symmetric`.
#[test]
fn looking_ahead_keeps_the_solutions_of_an_involution_with_no_fixed_code() {
    let involution = Isometry::parse("(12)(34),000011110", Length::NINE).unwrap();
    let (sizes, large) = (vec![SearchUnit::ANY_SIZE; 13], representatives(Length::NINE, 20));
    let unit = unit_of(Length::NINE, &[involution], Code::default(), sizes, &large);
    // Late roots have short searches, and yet solutions. Another order may need other roots.
    let branches = Branches { from: 990, to: 994, ..Branches::ALL };
    let unit = Unit::Search(SearchUnit { branches, ..unit });
    let looks = [Rule::OneMoreOrbit, Rule::TwoMoreOrbits, Rule::FewRows, Rule::WithShortRows];
    let plain = ENGINE.sibling(looks.into_iter().fold(Rules::ALL, Rules::without));
    let expected = run(&plain, unit.clone());
    assert!(expected.colorings().any(|class| class.partition.sizes()[..4] == [19; 4]));
    assert_eq!(run_split(&ENGINE, unit.clone(), &mut |poll| poll == 100), expected);
    let everywhere = Engine::with_rules(Backend::PORTABLE, Rules::ALL.without(Rule::ScanLists));
    assert_eq!(run(&everywhere, unit), expected);
}
