//! The first sum of the paper's section 4.3: N(partition) · |G_n| / |Aut|, over the classes.

use super::selection::{Selection, Subgroups};
use crate::support::error::UnitError;
use crate::support::run::Run;
use crate::support::validate;
use qcolor_common::canonical::{label_code, label_partition};
use qcolor_common::case::FixedCode;
use qcolor_common::code::{Code, Partition};
use qcolor_common::group::{Group, SubgroupClass};
use qcolor_common::work::{Count, TriplesCounter, TriplesUnit, Unit};

pub(crate) fn count_triples(unit: &TriplesUnit, run: &mut Run) -> Result<(), UnitError> {
    let (length, selection) = (unit.case.length, Selection::of(&unit.case)?);
    let rest = |rest: &[Partition]| {
        Unit::Triples(TriplesUnit { partitions: rest.to_vec(), ..unit.clone() })
    };
    let no_code = Code::default();
    run.each(&unit.partitions, rest, |partition, run| {
        validate::partition(partition)?;
        validate::require(partition.length() == length, "a partition has another length")?;
        let codes: Vec<&Code> = match unit.case.fixed {
            FixedCode::None => vec![&no_code],
            FixedCode::Given(_) | FixedCode::EveryClass { .. } => {
                partition.codes().iter().filter(|code| selection.takes_code(code)).collect()
            }
        };
        let labeling = label_partition(partition);
        let pairs: u64 = match &selection.subgroups {
            Subgroups::Given { conjugates, .. } => {
                codes.iter().map(|code| count_preserving(conjugates, code, partition)).sum()
            }
            Subgroups::OfOrders(_) | Subgroups::Like(_) => {
                let classes = selection.subgroup_classes(&labeling)?;
                classes.iter().map(|class| class.conjugates * count_fixed(&codes, class)).sum()
            }
        };
        let labeled = length.group_order() / labeling.group_order;
        run.findings().add(TriplesCounter::Triples, Count::from(pairs) * labeled);
        Ok(())
    })
}

/// How many of the groups preserve the partition, once it is moved so that `code` is canonical.
fn count_preserving(groups: &[Group], code: &Code, partition: &Partition) -> u64 {
    let moved = partition.image(&label_code(partition.length(), code.words()).to_canonical);
    let preserves = |group: &&Group| group.generators().iter().all(|h| moved.is_fixed_by(h));
    groups.iter().filter(preserves).count() as u64
}

/// How many of the codes a subgroup of the class fixes. That number is the same for each subgroup.
fn count_fixed(codes: &[&Code], class: &SubgroupClass) -> u64 {
    let generators = class.representative.generators();
    codes.iter().filter(|code| generators.iter().all(|h| code.is_fixed_by(h))).count() as u64
}
