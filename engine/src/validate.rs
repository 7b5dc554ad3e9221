//! Checks on what a unit holds. It comes from the network, so nothing in it may cause a panic.

use crate::UnitError;
use qcolor_common::canonical::Labeling;
use qcolor_common::case::{MAX_LISTED_GROUP_ORDER, MAX_SUBGROUP_ORDER};
use qcolor_common::code::{Code, Partition};
use qcolor_common::group::Group;
use qcolor_common::isometry::Isometry;
use qcolor_common::word::Length;

pub(crate) fn require(condition: bool, what: &str) -> Result<(), UnitError> {
    if condition { Ok(()) } else { Err(UnitError(format!("a malformed unit: {what}"))) }
}

pub(crate) fn code(length: Length, code: &Code) -> Result<(), UnitError> {
    require(code.size() > 0, "a code is empty")?;
    code.check(length).or_else(|defect| require(false, &defect.to_string()))
}

pub(crate) fn partition(partition: &Partition) -> Result<(), UnitError> {
    partition.check().or_else(|defect| require(false, &defect.to_string()))
}

/// The group H of a unit.
pub(crate) fn subgroup(length: Length, generators: &[Isometry]) -> Result<Group, UnitError> {
    require(generators.iter().all(|g| g.belongs_to(length)), "a generator is no isometry")?;
    Group::generate(generators, MAX_SUBGROUP_ORDER).ok_or_else(|| {
        UnitError(format!("H has more than the {MAX_SUBGROUP_ORDER} elements allowed"))
    })
}

/// The automorphism group of a labeled object, with all its elements.
pub(crate) fn listed_group(labeling: &Labeling) -> Result<Group, UnitError> {
    Group::generate(&labeling.generators, MAX_LISTED_GROUP_ORDER).ok_or_else(|| {
        UnitError(format!(
            "a group of order {} came up, past the limit of {MAX_LISTED_GROUP_ORDER}: \
             use larger, less symmetric codes",
            labeling.group_order
        ))
    })
}
