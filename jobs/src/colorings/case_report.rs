//! What the search of one case has shown.

use super::classes::{self, DOUBLE_COUNT};
use super::prime_order::PrimeSymmetries;
use super::search::SEARCH;
use crate::report::{Detail, Report};
use crate::stage::{Results, TaskResults, total};
use qcolor_common::case::Case;
use qcolor_common::class::ColoringClass;
use qcolor_common::code::distribution;
use qcolor_common::work::{Count, SearchCounter, SearchUnit, TriplesCounter};
use serde::Serialize;
use std::collections::BTreeMap;

/// How many classes have each group order.
pub(super) type GroupOrders = BTreeMap<u64, usize>;

type PairResults<'a> = TaskResults<'a, SearchUnit>;

#[derive(Serialize)]
pub(super) struct CaseReport {
    pub name: String,
    /// Such as `2×18 + 11×20`, or `any 13`.
    pub distribution: String,
    pub colors: usize,
    /// 0 if H need fix no code.
    pub fixed_code_size: usize,
    /// The orders that H may have.
    pub subgroup_orders: Vec<usize>,
    pub complete: bool,
    pub pairs: usize,
    pub pairs_finished: usize,
    pub classes: usize,
    pub group_orders: GroupOrders,
    /// Absent until the case is complete.
    pub double_count: Option<DoubleCount>,
    pub cpu_seconds: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pair_list: Option<Vec<PairReport>>,
}

/// The two sums of the paper's section 4.3.
#[derive(Clone, Copy, Serialize)]
pub(super) struct DoubleCount {
    pub by_pairs: u128,
    pub by_classes: u128,
}

/// One (C, H) pair.
#[derive(Serialize)]
pub(super) struct PairReport {
    pub code: Vec<String>,
    pub code_group_order: u64,
    pub subgroup_order: usize,
    pub subgroup_generators: Vec<String>,
    /// X(C,H).
    pub conjugates: u64,
    pub finished: bool,
    /// N(C,H), once the pair is finished.
    pub partitions: Option<u128>,
    /// The names of the classes that it has found.
    pub classes: Vec<String>,
    pub cpu_seconds: f64,
}

pub(super) fn group_orders<'a>(
    classes: impl IntoIterator<Item = &'a ColoringClass>,
) -> GroupOrders {
    let mut orders = GroupOrders::new();
    for class in classes {
        *orders.entry(class.group_order).or_default() += 1;
    }
    orders
}

impl CaseReport {
    /// Sums up a case, and fails a check of `report` for whatever is wrong with it.
    pub fn of(
        case_number: usize,
        case: &Case,
        results: Results,
        symmetries: Option<&PrimeSymmetries>,
        report: &mut Report,
    ) -> Self {
        let search = results.of(&SEARCH);
        let mut pairs = search.tasks;
        pairs.retain(|pair| pair.unit.case_number == case_number);
        for pair in pairs.iter().filter(|pair| pair.complete) {
            let count = pair.count(SearchCounter::Partitions);
            let has_classes = pair.items::<ColoringClass>().next().is_some();
            if count.whole().is_none_or(|count| (count > 0) != has_classes) {
                report.fail(format!(
                    "In {}, a pair has N(C,H) = {count}, which does not fit its solutions.",
                    case.name
                ));
            }
        }

        let pairs_finished = pairs.iter().filter(|pair| pair.complete).count();
        let complete = search.has_begun && pairs_finished == pairs.len();

        let by_groups = symmetries.and_then(|known| check_groups(case, &pairs, known, report));
        let by_stage = results.finished(&DOUBLE_COUNT).map(|stage| {
            let of_case = stage.tasks.iter().filter(|task| task.unit.case_number == case_number);
            total(of_case, TriplesCounter::Triples)
        });
        let by_pairs = sum_by_pairs(&pairs);
        if let Some(by_classes) = &by_stage {
            check_sums(&case.name, &by_pairs, by_classes, report);
        }
        let is_whole_case = complete && report.part.is_none();
        let double_count = by_stage.or(by_groups.filter(|_| is_whole_case)).map(|by_classes| {
            let [by_pairs, by_classes] = [by_pairs, by_classes].map(|sum| sum.whole().unwrap_or(0));
            DoubleCount { by_pairs, by_classes }
        });

        let found = classes::found(results, Some(case_number));
        Self {
            name: case.name.clone(),
            distribution: match case.colors() {
                Some(colors) => format!("any {colors}"),
                None => distribution(&case.sizes),
            },
            colors: case.sizes.len(),
            fixed_code_size: case.fixed.size(),
            subgroup_orders: case.symmetry.orders(),
            complete,
            pairs: pairs.len(),
            pairs_finished,
            classes: found.len(),
            group_orders: group_orders(found),
            double_count,
            cpu_seconds: pairs.iter().fold(0.0, |sum, pair| sum + pair.cpu_seconds),
            pair_list: (report.detail == Detail::Tasks)
                .then(|| pairs.iter().map(PairReport::of).collect()),
        }
    }
}

fn check_sums(of: &str, by_pairs: &Count, by_classes: &Count, report: &mut Report) {
    if by_pairs != by_classes || by_pairs.whole().is_none() {
        report.fail(format!(
            "The double count of {of} differs: {by_pairs} by pairs, but {by_classes} by classes."
        ));
    }
}

/// Checks each finished pair that has a double count of its own. Gives the sum of those counts by
/// classes, if every pair has one.
fn check_groups(
    case: &Case,
    pairs: &[PairResults],
    symmetries: &PrimeSymmetries,
    report: &mut Report,
) -> Option<Count> {
    let (mut sum, mut checked) = (Count::default(), 0);
    for task in pairs.iter().filter(|task| task.complete) {
        let Some(by_classes) = symmetries.count(case, &task.unit.pair) else { continue };
        let generators = task.unit.pair.generators.iter().map(|h| h.notation(case.length));
        let of = format!("H = ⟨{}⟩ in {}", generators.collect::<Vec<_>>().join(", "), case.name);
        check_sums(&of, &sum_by_pairs(std::slice::from_ref(task)), &by_classes, report);
        sum += &by_classes;
        checked += 1;
    }
    (checked == pairs.len()).then_some(sum)
}

/// The second sum of the paper's section 4.3: N(C,H) · X(C,H) · |G_n| / |Aut C|, over the pairs.
fn sum_by_pairs(pairs: &[PairResults]) -> Count {
    let of_pair = |task: &PairResults| {
        let SearchUnit { length, pair, .. } = task.unit;
        let labeled_codes = length.group_order() / pair.code_group_order.max(1);
        task.count(SearchCounter::Partitions) * pair.conjugates * labeled_codes
    };
    pairs.iter().map(of_pair).sum()
}

impl PairReport {
    fn of(task: &PairResults) -> Self {
        let (length, pair) = (task.unit.length, &task.unit.pair);
        Self {
            code: pair.code.words().iter().map(|&word| length.format_word(word)).collect(),
            code_group_order: pair.code_group_order,
            subgroup_order: pair.subgroup_order,
            subgroup_generators: pair.generators.iter().map(|h| h.notation(length)).collect(),
            conjugates: pair.conjugates,
            finished: task.complete,
            partitions: task.count(SearchCounter::Partitions).whole().filter(|_| task.complete),
            classes: task.items().map(ColoringClass::name).collect(),
            cpu_seconds: task.cpu_seconds,
        }
    }
}
