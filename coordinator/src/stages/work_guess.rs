//! Guesses at CPU seconds. They order the pairs and weigh progress; no result depends on them.

use qcolor_common::case::{Case, FixedCode, Symmetry};
use qcolor_common::work::SearchUnit;

/// A pair that takes less than this costs little more than the tables for its H.
pub(super) const QUICK: f64 = 0.2;

pub(super) fn for_case(case: &Case) -> f64 {
    let has_involutions = matches!(&case.symmetry, Symmetry::Orders(orders) if orders.contains(&2));
    match (case.length.get(), &case.fixed) {
        (..=8, _) => 1.0,
        (_, FixedCode::EveryClass { .. }) if has_involutions => 1e6,
        _ => 30.0,
    }
}

pub(super) fn for_pair(unit: &SearchUnit) -> f64 {
    let pair = &unit.pair;
    let symmetries =
        (pair.code_group_order / pair.conjugates.max(1)) as f64 / pair.subgroup_order as f64;
    0.005
        + match pair.subgroup_order {
            ..=2 => 1000.0,
            _ => 0.02,
        } / symmetries.max(1.0)
}
