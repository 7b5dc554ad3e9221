//! Finds one H from each conjugacy class, for each C.

use super::selection::{Selection, Subgroups};
use crate::support::error::UnitError;
use crate::support::run::Run;
use crate::support::validate;
use qcolor_common::canonical::label_code;
use qcolor_common::case::{Case, FixedCode};
use qcolor_common::code::Code;
use qcolor_common::group::whole::subgroup_classes_of_whole_group;
use qcolor_common::group::{Group, StandardForm, SubgroupClass};
use qcolor_common::word::Length;
use qcolor_common::work::{Item, Pair, PairsUnit, Unit};

/// A pair is moved to the standard form of its H only if H has at most this many lists of generators
/// to try.
const CHEAP_GENERATOR_LISTS: usize = 256;

pub(crate) fn list(unit: &PairsUnit, run: &mut Run) -> Result<(), UnitError> {
    let (case, selection) = (&unit.case, Selection::of(&unit.case)?);
    let rest = |codes: &[Code]| Unit::Pairs(PairsUnit { codes: codes.to_vec(), ..unit.clone() });
    run.each(&unit.codes, rest, |code, run| {
        let pairs = match case.fixed {
            FixedCode::None => with_no_code(case.length, &selection.subgroups)?,
            FixedCode::Given(_) | FixedCode::EveryClass { .. } => {
                with_code(case, code, &selection)?
            }
        };
        run.findings().items.extend(pairs.into_iter().map(Item::Pair));
        Ok(())
    })
}

fn pair(code: Code, code_group_order: u64, subgroup: &Group, conjugates: u64) -> Pair {
    let (generators, subgroup_order) = (subgroup.generators().to_vec(), subgroup.order());
    Pair { generators, code, subgroup_order, code_group_order, conjugates }
}

fn with_no_code(length: Length, subgroups: &Subgroups) -> Result<Vec<Pair>, UnitError> {
    let mut classes = Vec::new();
    match subgroups {
        Subgroups::OfOrders(orders) => {
            for &order in orders {
                classes.extend(subgroup_classes_of_whole_group(length, order)?);
            }
        }
        Subgroups::Like(group) | Subgroups::Given { group, .. } => classes.push(SubgroupClass {
            representative: group.clone(),
            conjugates: group.conjugate_count(length),
        }),
    }
    let pair = |class: &SubgroupClass| {
        pair(Code::default(), length.group_order(), &class.representative, class.conjugates)
    };
    Ok(classes.iter().map(pair).collect())
}

fn with_code(case: &Case, code: &Code, selection: &Selection) -> Result<Vec<Pair>, UnitError> {
    validate::code(case.length, code)?;
    if !selection.takes_code(code) {
        return Ok(Vec::new());
    }
    let labeling = label_code(case.length, code.words());
    if let Subgroups::Given { group, conjugates } = &selection.subgroups {
        return Ok(vec![pair(code.clone(), labeling.group_order, group, conjugates.len() as u64)]);
    }
    let presented = |class: &SubgroupClass| {
        let pair =
            pair(code.clone(), labeling.group_order, &class.representative, class.conjugates);
        match standard_form(case, &class.representative) {
            Some(StandardForm { generators, conjugator }) => {
                Pair { generators, code: code.image(&conjugator), ..pair }
            }
            None => pair,
        }
    };
    Ok(selection.subgroup_classes(&labeling)?.iter().map(presented).collect())
}

/// Finds a standard conjugate of H, so that many pairs have the same H and share its table of orbits.
/// Moving both C and H by an isometry changes no count. A code that a user has spelled out is not moved.
fn standard_form(case: &Case, subgroup: &Group) -> Option<StandardForm> {
    if matches!(case.fixed, FixedCode::Given(_))
        || subgroup.generator_lists() > CHEAP_GENERATOR_LISTS
    {
        return None;
    }
    (0..=subgroup.generators().len()).find_map(|count| subgroup.standard_form(case.length, count))
}
