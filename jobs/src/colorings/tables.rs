//! The cases and the classes as tables.

use super::case_report::{CaseReport, GroupOrders, PairReport};
use crate::report::{Block, Cell, Column, Section, Table};
use qcolor_common::class::ColoringClass;
use qcolor_common::code::distribution;
use std::collections::BTreeMap;

const CASES: &[&str] = &[
    "C is the fixed code: one of the codes of a coloring, which the search puts down first. A case \
     may have none.",
    "H is the prescribed symmetry: a group of isometries that fixes C and permutes the other codes.",
    "A pair is one choice of C and H. Each is searched on its own.",
];

const DOUBLE_COUNTS: &[&str] =
    &["The triples (coloring, C, H) are counted from the search of the pairs, and again from the \
     groups of the classes. The sums differ if a solution was lost or repeated."];

const GROUP_ORDERS: &[&str] = &["The group of a coloring is all the isometries that preserve it."];

fn listed(entries: impl Iterator<Item = String>) -> String {
    entries.collect::<Vec<_>>().join(", ")
}

pub(super) fn cases(cases: &[CaseReport]) -> Section {
    let row = |case: &CaseReport| {
        let pairs = match case.complete {
            true => case.pairs.into(),
            false => format!("{} of {}", case.pairs_finished, case.pairs).into(),
        };
        [
            case.name.as_str().into(),
            case.distribution.as_str().into(),
            if case.fixed_code_size == 0 { "none".into() } else { case.fixed_code_size.into() },
            listed(case.subgroup_orders.iter().map(usize::to_string)).into(),
            pairs,
            case.classes.into(),
            Cell::Seconds(case.cpu_seconds),
        ]
    };
    let columns = [
        Column::left("Case"),
        Column::left("Sizes"),
        Column::right("|C|"),
        Column::left("|H|"),
        Column::right("Pairs"),
        Column::right("Classes"),
        Column::right("CPU time"),
    ];
    let table = Block::Table(Table::new(columns, cases.iter().map(row)));
    let title = match cases.iter().all(|case| case.fixed_code_size > 0) {
        true => "Classes of colorings with a group H that fixes a code C",
        false => "Classes of colorings with a group H",
    };
    Section::new(title, [table]).explained(CASES)
}

pub(super) fn group_orders(orders: &GroupOrders) -> Section {
    let rows = orders.iter().map(|(&order, &classes)| [order.into(), classes.into()]);
    let table = Table::new(["Order", "Classes"].map(Column::right), rows);
    Section::new("Group orders", [Block::Histogram(table)]).explained(GROUP_ORDERS)
}

pub(super) fn distributions(classes: &BTreeMap<Vec<usize>, usize>) -> Section {
    let rows = classes.iter().map(|(sizes, &count)| [distribution(sizes).into(), count.into()]);
    let table = Table::new([Column::left("Sizes"), Column::right("Classes")], rows);
    Section::new("Classes by sizes", [Block::Table(table)])
        .explained(&["The sizes are those of a coloring's codes."])
}

pub(super) fn double_counts(cases: &[CaseReport]) -> Section {
    let row = |case: &CaseReport| {
        let count = case.double_count?;
        let verdict = if count.by_pairs == count.by_classes { "agrees" } else { "DIFFERS" };
        let name = case.name.as_str();
        Some([name.into(), count.by_pairs.into(), count.by_classes.into(), verdict.into()])
    };
    let columns = [
        Column::left("Case"),
        Column::right("By pairs"),
        Column::right("By classes"),
        Column::left(""),
    ];
    let table = Block::Table(Table::new(columns, cases.iter().filter_map(row)));
    Section::new("Double count", [table]).explained(DOUBLE_COUNTS).bookkeeping()
}

/// The pairs of a case, if they were asked for.
pub(super) fn pairs(case: &CaseReport) -> Option<Section> {
    let row = |pair: &PairReport| {
        [
            pair.code_group_order.into(),
            pair.subgroup_order.into(),
            pair.conjugates.into(),
            pair.partitions.map_or("unfinished".into(), Cell::Count),
            Cell::Seconds(pair.cpu_seconds),
            pair.subgroup_generators.join(" ").into(),
            pair.code.join(" ").into(),
        ]
    };
    let columns = [
        Column::right("|Aut C|"),
        Column::right("|H|"),
        Column::right("X(C,H)"),
        Column::right("N(C,H)"),
        Column::right("CPU time"),
        Column::left("H"),
        Column::left("C"),
    ];
    let table = Block::Table(Table::new(columns, case.pair_list.as_ref()?.iter().map(row)));
    let orders = listed(case.group_orders.iter().map(|(order, count)| format!("{order}: {count}")));
    let title = format!("Pairs of {} (classes by group order: {orders})", case.name);
    Some(Section::new(title, [table]).bookkeeping())
}

/// Classes by their sizes and their group order.
pub(super) type BySizes<'a> = BTreeMap<(Vec<usize>, u64), Vec<&'a ColoringClass>>;

pub(super) fn by_sizes<'a>(classes: impl IntoIterator<Item = &'a ColoringClass>) -> BySizes<'a> {
    let mut sorted = BySizes::new();
    for class in classes {
        sorted.entry((class.partition.sizes(), class.group_order)).or_default().push(class);
    }
    sorted
}

pub(super) fn sizes(classes: &BySizes) -> Table {
    let columns = [Column::left("Sizes"), Column::right("Group order"), Column::right("Classes")];
    let rows = classes.iter().map(|((sizes, group_order), classes)| {
        [distribution(sizes).into(), (*group_order).into(), classes.len().into()]
    });
    Table::new(columns, rows)
}
