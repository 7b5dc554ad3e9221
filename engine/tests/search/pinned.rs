//! Each type of unit searches in the order of its version. `tests/nine_cube` has that type.

use crate::any_sizes::unit_of;
use crate::order::{assert_pinned, course};
use crate::support::{ENGINE, case, classes, length, representatives, run, search_units};
use qcolor_common::case::Case;
use qcolor_common::code::{Code, Partition};
use qcolor_common::isometry::Isometry;
use qcolor_common::word::Length;
use qcolor_common::work::find::*;
use qcolor_common::work::*;
use qcolor_engine::hooks::Rules;

/// The match has no default, so a new type of unit does not compile until it has a name here.
fn name_of(unit: &Unit) -> &'static str {
    match unit {
        Unit::RangeSum(_) => "range-sum",
        Unit::NineCube(_) => "nine-cube",
        Unit::Codes(_) => "codes",
        Unit::Pairs(_) => "pairs",
        Unit::Search(_) => "search",
        Unit::Triples(_) => "triples",
        Unit::Augment(_) => "augment",
        Unit::Extend(_) => "extend",
        Unit::Find(_) => "find",
        Unit::Recolor(_) => "recolor",
    }
}

/// Pins some units of one type together.
#[track_caller]
fn pin<U: Into<Unit>>(suffix: &str, last_poll: u64, units: impl IntoIterator<Item = U>) {
    let units: Vec<Unit> = units.into_iter().map(Into::into).collect();
    let name = format!("{}{suffix}", name_of(&units[0]));
    // In a shared engine, other tests would push the large tables out of the cache between runs.
    let engine = ENGINE.sibling(Rules::ALL);
    assert_pinned(&name, units.into_iter().flat_map(|unit| course(&engine, unit, last_poll)));
}

fn partitions_of(case: &Case) -> Vec<Partition> {
    classes(case).into_iter().map(|class| class.partition).collect()
}

fn with_no_fixed_code(generator: &str) -> SearchUnit {
    let group = [Isometry::parse(generator, Length::NINE).unwrap()];
    let (sizes, large) = (vec![SearchUnit::ANY_SIZE; 13], representatives(Length::NINE, 20));
    unit_of(Length::NINE, &group, Code::default(), sizes, &large)
}

#[test]
fn the_order_of_sums_and_of_codes() {
    pin("", 7, [RangeSumUnit { start: 5, end: 500 }]);
    let lengthen = |half| {
        let (length, branches) = (Length::NINE, Branches::ALL);
        CodesUnit { length, half: Some(half), min_size: 15, keep: Vec::new(), branches }
    };
    pin("", 2, representatives(length(8), 9).into_iter().take(4).map(lengthen));
}

#[test]
fn the_order_of_the_units_that_go_through_lists() {
    let case = case(6, "2 + 2x3 + 6x4", "size = 2", "orders = [3, 8]");
    let (codes, partitions) = (representatives(case.length, 2), partitions_of(&case));
    pin("", 1, [PairsUnit { case_number: 0, case: case.clone(), codes }]);
    pin("", 1, [TriplesUnit { case_number: 0, case, partitions: partitions.clone() }]);
    pin("", 3, [RecolorUnit { codes: 3, partitions, branches: Branches::ALL }]);

    let partitions =
        partitions_of(&crate::support::case(5, "2x1 + 7x2", "size = 2", "orders = [6]"));
    pin("", 1, [AugmentUnit { partitions }]);
}

#[test]
fn the_order_of_extension() {
    let partitions = [
        partitions_of(&case(6, "8x4", "size = 4", "orders = [3]")),
        partitions_of(&case(7, "2 + 2x7 + 6x8", "size = 2", "orders = [6]")),
    ];
    let extend = |partition| ExtendUnit { partition, count_all: true, branches: Branches::ALL };
    pin("", 1, partitions.into_iter().flat_map(|list| list.into_iter().take(4)).map(extend));
}

#[test]
fn the_order_of_find() {
    let problem = Problem { graph: CubePower::new(8, 2).unwrap(), colors: 13 };
    let unit = |step| FindUnit { problem, step, seed: 1, tries: 0..2 };
    let best_of = |step| -> Candidate {
        run(&ENGINE, unit(step).into()).items_of::<Candidate>().next().unwrap().clone()
    };
    let sample = best_of(Step::Sample);
    let grown = best_of(Step::Grow(sample.clone()));
    let later = [Step::Grow(sample), Step::Redraw(grown.clone()), Step::Relax(grown)];
    pin("", 1, [Step::FirstFit, Step::Sample].into_iter().chain(later).map(unit));
}

/// The samples below do not notice every small change of a constant, so the values are pinned too.
#[test]
fn the_constants_of_the_search_of_a_pair() {
    let file = concat!(env!("CARGO_MANIFEST_DIR"), "/src/packing/order.rs");
    let text = std::fs::read_to_string(file).unwrap();
    let lines = text.lines();
    let values = lines.filter_map(|line| line.trim().strip_prefix("pub const ")?.split_once('='));
    assert_pinned("search-constants", values.flat_map(|(_, value)| value.bytes()));
}

#[test]
fn the_order_of_find_on_syndromes() {
    let problem = Problem { graph: CubePower::new(9, 2).unwrap(), colors: 14 };
    let unit = |step| FindUnit { problem, step: Step::OnSyndromes(step), seed: 1, tries: 0..2 };
    let draws = [SyndromeStep::Translate, SyndromeStep::Permute];
    let draws = draws.map(|step| unit(step(CoordinateGroup::trivial(10))));
    let found = run(&ENGINE, draws[1].clone().into());
    let parent: &SyndromeCandidate = found.items_of().next().unwrap();
    let later = [SyndromeStep::Grow, SyndromeStep::Redraw, SyndromeStep::Relax];
    pin("-syndromes", 1, draws.into_iter().chain(later.map(|step| unit(step(parent.clone())))));
}

#[test]
fn the_order_of_shallow_pairs() {
    let cases = [
        case(6, "2 + 2x3 + 6x4", "size = 2", "orders = [2, 3]"),
        case(8, "2 + 14 + 7x16", "size = 14", "orders = [2, 6]"),
        case(9, "2x18 + 11x20", "size = 20", "orders = [4]"),
    ];
    pin("-shallow", 3, cases.iter().flat_map(search_units));
}

#[test]
fn the_order_of_an_exact_cover() {
    let group = "generators = ['((),111100000)']";
    pin("-exact-cover", 100, search_units(&case(9, "16 + 12x20", "words = 'hamming'", group)));
}

/// Here the rarest point is often a fixed word, and the search then branches on it.
#[test]
fn the_order_of_an_exact_cover_with_fixed_words() {
    let group = "generators = ['((12)(34)(56)(78),000000000)']";
    pin("-fixed-words", 100, search_units(&case(9, "16 + 12x20", "words = 'hamming'", group)));
}

#[test]
fn the_order_of_involutions_with_and_without_fixed_large_codes() {
    pin("-involutions", 200, ["(12)(34),000011110", "(),111111000"].map(with_no_fixed_code));
}
