//! Guesses at CPU seconds. They order the pairs and weigh progress; no result depends on them.

use super::case_words::swaps_and_flips;
use qcolor_common::case::{Case, FixedCode, MAX_SUBGROUP_ORDER, Symmetry};
use qcolor_common::group::Group;
use qcolor_common::isometry::Isometry;
use qcolor_common::word::Length;
use qcolor_common::work::SearchUnit;

/// A pair that takes less than this costs little more than the tables for its H.
pub(super) const QUICK: f64 = 0.2;

pub(super) fn for_case(case: &Case) -> f64 {
    let has_involutions = case.symmetry.orders().contains(&2);
    match (case.length.get(), &case.fixed) {
        (..=8, _) => 1.0,
        (9, FixedCode::None) => match &case.symmetry {
            Symmetry::Generators(generators) => with_no_fixed_code(generators),
            Symmetry::Orders(_) if has_involutions => 16_000.0,
            Symmetry::Orders(_) => 100.0,
        },
        (_, FixedCode::EveryClass { .. }) if has_involutions => 4e6,
        _ if has_involutions => 110.0,
        _ => 10.0,
    }
}

pub(super) fn for_pair(unit: &SearchUnit) -> f64 {
    let pair = &unit.pair;
    if pair.code.size() == 0 {
        return if unit.length < Length::NINE {
            QUICK
        } else {
            with_no_fixed_code(&pair.generators)
        };
    }
    let without_symmetry = match (pair.subgroup_order, &pair.generators[..]) {
        (2, [involution]) if unit.length == Length::NINE => {
            // The Hamming code, known by its group, leaves the most candidates.
            for_involution(involution) * if pair.code_group_order > 10_000 { 2.4 } else { 1.0 }
        }
        (..=2, _) => 1000.0,
        _ => return for_larger_group(unit),
    };
    // The normalizer of H divides the work.
    let normalizer = (pair.code_group_order / pair.conjugates.max(1)) as f64;
    0.01 + without_symmetry / (normalizer / pair.subgroup_order as f64).max(1.0)
}

/// Measured on the paper's pairs, where the normalizer matters little.
fn for_larger_group(unit: &SearchUnit) -> f64 {
    let fixes_a_word = |h: &Isometry| unit.length.even_words().any(|word| h.apply(word) == word);
    let group = Group::generate(&unit.pair.generators, MAX_SUBGROUP_ORDER);
    let mut elements = group.iter().flat_map(Group::elements);
    let has_small_codes = unit.sizes.first() != unit.sizes.last();
    if unit.pair.subgroup_order % 2 == 1 {
        0.025
    } else if elements.any(|h| h.order() == 2 && fixes_a_word(h)) {
        0.002
    } else if has_small_codes {
        QUICK
    } else {
        0.04
    }
}

/// Measured on the 13-colorings of length 9.
fn with_no_fixed_code(generators: &[Isometry]) -> f64 {
    match generators {
        [involution] if involution.order() == 2 => {
            match swaps_and_flips(involution, Length::NINE) {
                (1, 4) => 5000.0,
                (2, 4) => 4500.0,
                (3, 2) => 3900.0,
                (2, 2) => 1800.0,
                (4, 0) => 60.0,
                (0, 6) | (1, 2) => 150.0,
                (1, 6) => 100.0,
                (3, 0) => 18.0,
                (0, 4 | 8) => 8.0,
                _ => 1.0,
            }
        }
        _ => 2.0,
    }
}

/// Measured on 16 + 12×20. An involution that flips no coordinate fixes words. Each of those lies
/// in a code that it fixes, and such codes are so few that the search is short.
fn for_involution(involution: &Isometry) -> f64 {
    match swaps_and_flips(involution, Length::NINE) {
        (3, 0) => 0.4,
        (_, 0) => 0.2,
        (0, 4 | 8) => 300.0,
        (1, 6) | (3, 2) => 1000.0,
        (2, _) => 2000.0,
        _ => 4500.0,
    }
}
