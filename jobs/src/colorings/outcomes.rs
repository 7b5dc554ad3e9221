//! What the outcomes of this kind's units may hold.

use crate::stage::{CheckedUnit, check_coloring, is_group_order, only_items, require};
use qcolor_common::case::MAX_SUBGROUP_ORDER;
use qcolor_common::class::ColoringClass;
use qcolor_common::code::Partition;
use qcolor_common::group::Group;
use qcolor_common::plan::InvalidOutcome;
use qcolor_common::work::{
    AugmentUnit, ExtendUnit, Outcome, Pair, PairsUnit, RecolorUnit, SearchUnit, TriplesUnit,
};
use std::collections::BTreeSet;

impl CheckedUnit for PairsUnit {
    fn check_items(&self, outcome: &Outcome) -> Result<(), InvalidOutcome> {
        only_items(outcome, |pair| check_pair(pair, self))
    }

    fn includes(&self, part: &Self) -> bool {
        (part.case_number, &part.case) == (self.case_number, &self.case)
            && is_subset(&part.codes, &self.codes)
    }
}

impl CheckedUnit for SearchUnit {
    fn check_items(&self, outcome: &Outcome) -> Result<(), InvalidOutcome> {
        only_items(outcome, |class| check_solution(class, self))
    }
}

impl CheckedUnit for TriplesUnit {
    fn check_items(&self, outcome: &Outcome) -> Result<(), InvalidOutcome> {
        no_items(outcome)
    }

    fn includes(&self, part: &Self) -> bool {
        (part.case_number, &part.case) == (self.case_number, &self.case)
            && is_subset(&part.partitions, &self.partitions)
    }
}

impl CheckedUnit for AugmentUnit {
    fn check_items(&self, outcome: &Outcome) -> Result<(), InvalidOutcome> {
        only_items(outcome, check_coloring)
    }

    fn includes(&self, part: &Self) -> bool {
        is_subset(&part.partitions, &self.partitions)
    }
}

impl CheckedUnit for RecolorUnit {
    fn check_items(&self, outcome: &Outcome) -> Result<(), InvalidOutcome> {
        let shape = |partition: &Partition| (partition.length(), partition.sizes().len());
        let shapes: BTreeSet<_> = self.partitions.iter().map(shape).collect();
        only_items(outcome, |class| {
            check_coloring(class)?;
            require(shapes.contains(&shape(&class.partition)), "a recoloring has other colors")
        })
    }
}

impl CheckedUnit for ExtendUnit {
    fn check_items(&self, outcome: &Outcome) -> Result<(), InvalidOutcome> {
        no_items(outcome)
    }
}

fn is_subset<T: PartialEq>(part: &[T], whole: &[T]) -> bool {
    part.iter().all(|entry| whole.contains(entry))
}

fn no_items(outcome: &Outcome) -> Result<(), InvalidOutcome> {
    if outcome.findings.items.is_empty() { Ok(()) } else { Err(InvalidOutcome::ForeignItem) }
}

fn check_pair(pair: &Pair, unit: &PairsUnit) -> Result<(), InvalidOutcome> {
    let length = unit.case.length;
    pair.code
        .check(length)
        .map_err(|defect| InvalidOutcome::Defective { what: "a fixed code", defect })?;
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

fn check_solution(class: &ColoringClass, unit: &SearchUnit) -> Result<(), InvalidOutcome> {
    check_coloring(class)?;
    let mut others = class.partition.sizes();
    if unit.pair.code.size() > 0 {
        let place = others.iter().position(|&size| size == unit.pair.code.size());
        others
            .remove(place.ok_or(InvalidOutcome::Impossible("a coloring's sizes lack that of C"))?);
    }
    let fits = |(size, wanted): (&usize, &usize)| [*size, SearchUnit::ANY_SIZE].contains(wanted);
    require(
        class.partition.length() == unit.length
            && others.len() == unit.sizes.len()
            && others.iter().zip(&unit.sizes).all(fits),
        "a coloring has the sizes of another case",
    )?;
    require(
        class.group_order.is_multiple_of(unit.pair.subgroup_order as u64),
        "a coloring's group cannot hold H",
    )
}
