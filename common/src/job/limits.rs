//! What the engine can hold, checked before any work starts.

use crate::canonical::label_code;
use crate::case::{Case, FixedCode, MAX_CANDIDATES, MAX_LISTED_GROUP_ORDER};
use crate::word::Length;

/// The smallest codes that can be classified. Smaller ones have too many classes.
fn least_classified_size(length: Length) -> usize {
    if length == Length::TEN { 33 } else { 1 }
}

/// The smallest codes of which a representative of every class can be kept.
fn least_kept_size(length: Length) -> usize {
    match length.get() {
        9 => 16,
        10 => 35,
        _ => 1,
    }
}

/// The smallest codes that can be packed. Smaller ones have too many labeled copies.
fn least_packed_size(length: Length) -> usize {
    match length.get() {
        8 => 12,
        9 => 20,
        10 => 40,
        _ => 1,
    }
}

pub(super) fn check_classification(
    length: Length,
    min_size: usize,
    representatives: bool,
) -> Result<(), String> {
    let (least, verb) = match representatives {
        true => (least_kept_size(length), "list"),
        false => (least_classified_size(length), "classify"),
    };
    match min_size {
        0 => Err("a size of 0 is not a size of a code: give 1 or more".into()),
        _ if min_size < least => Err(format!(
            "the codes of length {length} and size {min_size} are too many to {verb}: give a size of {least} or more"
        )),
        _ => Ok(()),
    }
}

pub(super) fn check_sizes(case: &Case) -> Result<(), String> {
    let (length, least) = (case.length, least_packed_size(case.length));
    match case.large_size() {
        0 => Err("there must be a code besides the fixed one: give at least two sizes".into()),
        size if size < least => Err(format!(
            "the engine packs the largest codes besides the fixed one, and those of size {size} are too \
             many to hold: at length {length} that size must be {least} or more"
        )),
        _ => Ok(()),
    }
}

pub(super) fn check_fixed_code(case: &Case) -> Result<(), String> {
    match &case.fixed {
        FixedCode::EveryClass { size, .. } => check_classification(case.length, *size, false),
        FixedCode::Given(code) => match label_code(case.length, code.words()).group_order {
            order if order > MAX_LISTED_GROUP_ORDER as u64 => Err(format!(
                "this code has a group of order {order}, past the limit of {MAX_LISTED_GROUP_ORDER}: fix a larger code"
            )),
            _ => Ok(()),
        },
    }
}

pub(super) fn check_group(case: &Case) -> Result<(), String> {
    if case.symmetry.orders().contains(&1) && case.length == Length::NINE {
        return Err(format!(
            "with no symmetry, a code of length 9 leaves more candidates than the limit of \
             {MAX_CANDIDATES}: prescribe a group of order 2 or more"
        ));
    }
    Ok(())
}
