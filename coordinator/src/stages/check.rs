//! Checks an outcome from the network before it is stored.

use super::nine_cube;
use qcolor_common::case::MAX_SUBGROUP_ORDER;
use qcolor_common::class::{CodeClass, ColoringClass};
use qcolor_common::code::Partition;
use qcolor_common::group::Group;
use qcolor_common::word::Length;
use qcolor_common::work::{Branches, Item, Outcome, Pair, PairsUnit, SearchUnit, Unit};

/// No true count comes near these, and they keep the coordinator's arithmetic quick.
const MAX_COUNT_BITS: u64 = 512;
const MAX_COUNTERS: usize = 1000;

fn require(condition: bool, fault: &str) -> Result<(), String> {
    if condition { Ok(()) } else { Err(fault.to_owned()) }
}

/// Says what is wrong with an outcome of `unit`, if anything that is quick to see is.
pub fn check_outcome(unit: &Unit, outcome: &Outcome) -> Result<(), String> {
    let counts = &outcome.findings.counts;
    let counts_fit =
        counts.len() <= MAX_COUNTERS && counts.values().all(|count| count.bits() <= MAX_COUNT_BITS);
    require(counts_fit, "its counts are absurdly large")?;
    for remainder in &outcome.remaining {
        require(is_part_of(&remainder.unit, unit), "a unit that it hands back is no part of it")?;
    }
    for item in &outcome.findings.items {
        match (item, unit) {
            (Item::Code(class), Unit::Codes(unit)) => check_code(class, unit.length)?,
            (Item::Pair(pair), Unit::Pairs(unit)) => check_pair(pair, unit)?,
            (Item::Coloring(class), Unit::Search(unit)) => check_solution(class, unit)?,
            (Item::Coloring(class), Unit::Augment(_) | Unit::NineCube(_)) => check_coloring(class)?,
            (_, Unit::NineCube(_)) => {}
            _ => return Err("it holds an item that its kind of unit never finds".into()),
        }
    }
    match unit {
        Unit::NineCube(unit) => nine_cube::check_outcome(unit, outcome),
        _ => Ok(()),
    }
}

fn is_part_of(part: &Unit, whole: &Unit) -> bool {
    let is_run_of =
        |part: &[Partition], whole: &[Partition]| part.iter().all(|entry| whole.contains(entry));
    match (part, whole) {
        (Unit::Pairs(part), Unit::Pairs(whole)) => {
            part.case == whole.case && part.codes.iter().all(|code| whole.codes.contains(code))
        }
        (Unit::Triples(part), Unit::Triples(whole)) => {
            part.case == whole.case && is_run_of(&part.partitions, &whole.partitions)
        }
        (Unit::Augment(part), Unit::Augment(whole)) => {
            is_run_of(&part.partitions, &whole.partitions)
        }
        (Unit::Probe { .. }, Unit::Probe { .. }) | (Unit::NineCube(_), Unit::NineCube(_)) => true,
        _ => match (split_off_branches(part), split_off_branches(whole)) {
            (Some((tree, part)), Some((same_tree, whole))) => {
                tree == same_tree && whole.contains(&part)
            }
            _ => false,
        },
    }
}

/// The unit for a whole search tree, and the part of it that `unit` covers.
fn split_off_branches(unit: &Unit) -> Option<(Unit, Branches)> {
    let mut tree = unit.clone();
    let branches = std::mem::replace(tree.branches_mut()?, Branches::ALL);
    Some((tree, branches))
}

fn is_group_order(order: u64, length: Length) -> bool {
    order > 0 && length.group_order().is_multiple_of(order)
}

fn check_code(class: &CodeClass, length: Length) -> Result<(), String> {
    class.code.check(length).map_err(|defect| format!("a code is invalid: {defect}"))?;
    let fits = class.length == length
        && class.code.size() > 0
        && is_group_order(class.group_order, length);
    require(fits, "a code has an impossible length, size or group order")
}

fn check_pair(pair: &Pair, unit: &PairsUnit) -> Result<(), String> {
    let length = unit.case.length;
    pair.code.check(length).map_err(|defect| format!("a fixed code is invalid: {defect}"))?;
    require(pair.code.size() == unit.case.fixed.size(), "a fixed code has the wrong size")?;
    require(
        pair.generators.iter().all(|h| h.belongs_to(length) && pair.code.is_fixed_by(h)),
        "a group does not fix its code",
    )?;
    let order = Group::generate(&pair.generators, MAX_SUBGROUP_ORDER).map(|group| group.order());
    let orders_fit = order == Some(pair.subgroup_order)
        && is_group_order(pair.code_group_order, length)
        && pair
            .code_group_order
            .is_multiple_of(pair.conjugates.saturating_mul(pair.subgroup_order as u64));
    require(orders_fit, "a pair has impossible group orders")
}

fn check_coloring(class: &ColoringClass) -> Result<(), String> {
    let (partition, length) = (&class.partition, class.partition.length());
    partition.check().map_err(|defect| format!("a coloring is invalid: {defect}"))?;
    require(
        Partition::new(length, partition.codes().to_vec()) == *partition,
        "a coloring's codes are out of order",
    )?;
    let few = class.generators.len() <= 4 * length.get();
    let preserve =
        few && class.generators.iter().all(|g| g.belongs_to(length) && partition.is_fixed_by(g));
    require(
        preserve && is_group_order(class.group_order, length),
        "a coloring does not have the group that comes with it",
    )
}

fn check_solution(class: &ColoringClass, unit: &SearchUnit) -> Result<(), String> {
    check_coloring(class)?;
    let mut sizes = [&unit.sizes[..], &[unit.pair.code.size()]].concat();
    sizes.sort_unstable();
    require(class.partition.sizes() == sizes, "a coloring has the sizes of another case")?;
    require(
        class.group_order.is_multiple_of(unit.pair.subgroup_order as u64),
        "a coloring's group cannot hold H",
    )
}
