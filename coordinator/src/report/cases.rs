//! What the search of each case has shown.

use super::codes::{is_complete, total};
use super::{CaseReport, DoubleCount, GroupOrders, PairReport};
use crate::stages::{StageRecord, TaskRecord, classes, search, tasks_of};
use qcolor_common::case::Case;
use qcolor_common::class::ColoringClass;
use qcolor_common::code::distribution;
use qcolor_common::work::{Count, SearchUnit, TriplesUnit, Unit};

pub(super) fn group_orders<'a>(
    classes: impl IntoIterator<Item = &'a ColoringClass>,
) -> GroupOrders {
    let mut orders = GroupOrders::new();
    for class in classes {
        *orders.entry(class.group_order).or_default() += 1;
    }
    orders
}

/// Sums up a case, and adds to `failed_checks` whatever is wrong with it.
pub(super) fn report(
    case_number: usize,
    case: &Case,
    stages: &[StageRecord],
    failed_checks: &mut Vec<String>,
) -> CaseReport {
    let pairs: Vec<(&SearchUnit, &TaskRecord)> = (tasks_of(stages, search::SEARCH).iter())
        .filter_map(|task| match &task.unit {
            Unit::Search(unit) if unit.case_number == case_number => Some((unit, task)),
            _ => None,
        })
        .collect();
    let pair_list: Vec<PairReport> =
        pairs.iter().map(|(unit, task)| pair_report(unit, task)).collect();
    for ((_, task), pair) in pairs.iter().zip(&pair_list).filter(|((_, task), _)| task.complete) {
        let has_classes = task.findings.colorings().next().is_some();
        if pair.partitions.is_none_or(|partitions| (partitions > 0) != has_classes) {
            let count = task.findings.count(SearchUnit::PARTITIONS);
            failed_checks.push(format!(
                "In {}, a pair has N(C,H) = {count}, which does not fit its solutions.",
                case.name
            ));
        }
    }

    let double_count = is_complete(stages, classes::DOUBLE_COUNT).then(|| {
        let of_case = |task: &&TaskRecord| matches!(&task.unit, Unit::Triples(unit) if unit.case_number == case_number);
        let by_classes = total(tasks_of(stages, classes::DOUBLE_COUNT).iter().filter(of_case), TriplesUnit::TRIPLES);
        let by_pairs = sum_by_pairs(&pairs);
        if by_pairs != by_classes || by_pairs.whole().is_none() {
            failed_checks.push(format!(
                "The double count of {} differs: {by_pairs} by pairs, but {by_classes} by classes.",
                case.name
            ));
        }
        DoubleCount { by_pairs: by_pairs.whole().unwrap_or(0), by_classes: by_classes.whole().unwrap_or(0) }
    });

    let found = classes::found(stages, Some(case_number));
    let pairs_finished = pairs.iter().filter(|(_, task)| task.complete).count();
    CaseReport {
        name: case.name.clone(),
        distribution: distribution(&case.sizes),
        fixed_code_size: case.fixed.size(),
        subgroup_orders: case.symmetry.orders(),
        complete: stages.iter().any(|stage| stage.name == search::SEARCH)
            && pairs_finished == pairs.len(),
        pairs: pairs.len(),
        pairs_finished,
        classes: found.len(),
        group_orders: group_orders(found),
        double_count,
        cpu_seconds: pairs.iter().fold(0.0, |sum, (_, task)| sum + task.cpu_seconds),
        pair_list,
    }
}

/// The second sum of the paper's section 4.3: N(C,H) · X(C,H) · |G_n| / |Aut C|, over the pairs.
fn sum_by_pairs(pairs: &[(&SearchUnit, &TaskRecord)]) -> Count {
    let mut sum = Count::default();
    for (unit, task) in pairs {
        let labeled_codes = unit.length.group_order() / unit.pair.code_group_order.max(1);
        sum +=
            &(task.findings.count(SearchUnit::PARTITIONS) * unit.pair.conjugates * labeled_codes);
    }
    sum
}

fn pair_report(unit: &SearchUnit, task: &TaskRecord) -> PairReport {
    let (length, pair) = (unit.length, &unit.pair);
    PairReport {
        code: pair.code.words().iter().map(|&word| length.format_word(word)).collect(),
        code_group_order: pair.code_group_order,
        subgroup_order: pair.subgroup_order,
        subgroup_generators: pair.generators.iter().map(|h| h.notation(length)).collect(),
        conjugates: pair.conjugates,
        finished: task.complete,
        partitions: task.findings.count(SearchUnit::PARTITIONS).whole().filter(|_| task.complete),
        classes: task.findings.colorings().map(ColoringClass::name).collect(),
        cpu_seconds: task.cpu_seconds,
    }
}
