//! Checks on what a unit holds. It comes from the network, so nothing in it may cause a panic.

use super::error::UnitError;
use qcolor_common::canonical::Labeling;
use qcolor_common::case::{MAX_LISTED_GROUP_ORDER, MAX_SUBGROUP_ORDER};
use qcolor_common::code::{Code, Partition};
use qcolor_common::group::Group;
use qcolor_common::isometry::Isometry;
use qcolor_common::word::Length;

pub(crate) fn require(condition: bool, what: &'static str) -> Result<(), UnitError> {
    if condition { Ok(()) } else { Err(UnitError::Malformed(what)) }
}

/// Refuses words that are too long for the sets that the searches for partitions use.
pub(crate) fn partitioned_length(length: Length) -> Result<(), UnitError> {
    require(length <= Length::MAX_PARTITIONED, "partitions are searched at lengths up to 10 only")
}

pub(crate) fn code(length: Length, code: &Code) -> Result<(), UnitError> {
    require(code.size() > 0, "a code is empty")?;
    Ok(code.check(length)?)
}

pub(crate) fn partition(partition: &Partition) -> Result<(), UnitError> {
    Ok(partition.check()?)
}

/// Lists the group H of a unit, after checking its generators.
pub(crate) fn subgroup(length: Length, generators: &[Isometry]) -> Result<Group, UnitError> {
    require(generators.iter().all(|g| g.belongs_to(length)), "a generator is no isometry")?;
    Group::generate(generators, MAX_SUBGROUP_ORDER)
        .ok_or(UnitError::SubgroupTooLarge { limit: MAX_SUBGROUP_ORDER })
}

/// The automorphism group of a labeled object, with all its elements.
pub(crate) fn listed_group(labeling: &Labeling) -> Result<Group, UnitError> {
    let (order, limit) = (labeling.group_order, MAX_LISTED_GROUP_ORDER);
    Group::generate(&labeling.generators, limit).ok_or(UnitError::GroupTooLarge { order, limit })
}
