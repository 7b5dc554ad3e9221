//! Why a unit cannot be done.

use qcolor_common::code::Defect;
use qcolor_common::group::whole::TooManySubgroups;
use qcolor_common::word::Length;

/// A unit that this engine cannot do, on any machine. Trying again does not help.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum UnitError {
    #[error("a malformed unit: {0}")]
    Malformed(&'static str),
    #[error("a malformed unit: {0}")]
    Defective(#[from] Defect),
    #[error(
        "a stored unit names a place that its search does not have, so it was made with another \
         search order or by a faulty machine: resume with the release that began the job, or run \
         the job again in a new directory"
    )]
    StalePath,
    #[error("H has more than the {limit} elements allowed")]
    SubgroupTooLarge { limit: usize },
    #[error(
        "a group of order {order} came up, past the limit of {limit}: use larger, less symmetric \
         codes"
    )]
    GroupTooLarge { order: u64, limit: usize },
    #[error(transparent)]
    TooManySubgroups(#[from] TooManySubgroups),
    #[error("codes of length {length} and size {size} are too many to list")]
    TooManyCodes { length: Length, size: usize },
    #[error("the codes of size {size} are too many to pack")]
    TooManyShapes { size: usize },
    #[error(
        "a pair has {count} orbits of large codes, past the limit of {limit}: prescribe a larger \
         group or fix a larger code"
    )]
    TooManyCandidates { count: usize, limit: usize },
    #[error(
        "moving words leads from one coloring to more than {limit} classes, which is the limit: \
         run the job again without `augment`"
    )]
    TooManyClassesReached { limit: usize },
    #[error(
        "a code of size {size} has more than the {limit} holes that extension can handle: run the \
         job again without `extend`"
    )]
    TooManyHoles { size: usize, limit: usize },
}
