//! What the classification of codes has shown.

use super::stages::stage_id;
use crate::report::{Block, Column, Report, Section, Table};
use crate::stage::{Results, StageResults};
use qcolor_common::word::Length;
use qcolor_common::work::{CodesCounter, CodesUnit};
use serde::Serialize;

#[derive(Clone, Debug, Serialize)]
pub(crate) struct CodeCount {
    pub size: usize,
    pub classes: u128,
    pub labeled: u128,
}

const EXPLANATION: &[&str] = &[
    "A code is a set of even words at mutual distance 4 or more. A class holds the labeled codes \
     that isometries map to each other.",
];

/// Checks the stages up to a length, and shows the classes of that length once its stage is
/// complete. Returns them by ascending size.
pub(crate) fn report(results: Results, length: Length, report: &mut Report) -> Vec<CodeCount> {
    let mut counts = Vec::new();
    for length in (Length::MIN.get()..=length.get()).flat_map(Length::new) {
        let stage = results.finished(&stage_id(length));
        counts = stage.map_or_else(Vec::new, |stage| checked_counts(&stage, length, report));
    }
    let columns = ["Size", "Classes", "Labeled"].map(Column::right);
    let row = |count: &CodeCount| [count.size.into(), count.classes.into(), count.labeled.into()];
    let table = Block::Table(Table::new(columns, counts.iter().map(row)));
    report.show(Section::new("Classes of codes", [table]).explained(EXPLANATION).bookkeeping());
    report.set_key("codes", &counts);
    counts
}

/// The classes of each size. The labeled codes are counted twice.
fn checked_counts(
    stage: &StageResults<CodesUnit>,
    length: Length,
    report: &mut Report,
) -> Vec<CodeCount> {
    let sum = |counter| stage.total(counter).whole().unwrap_or(0);
    let count = |size| CodeCount {
        size,
        classes: sum(CodesCounter::Classes(size)),
        labeled: sum(CodesCounter::Labeled(size)),
    };
    let sizes = 1..=length.word_count() / length.get();
    let counts: Vec<CodeCount> = sizes.map(count).filter(|count| count.classes > 0).collect();

    let by_classes = counts.iter().fold(0u128, |sum, count| sum.saturating_add(count.labeled));
    let by_halves = stage.total(CodesCounter::LabeledByHalves);
    if by_halves.whole() != Some(by_classes) {
        report.fail(format!(
            "The labeled codes of length {length} number {by_classes} by their classes, \
             but {by_halves} by their halves."
        ));
    }
    counts
}
