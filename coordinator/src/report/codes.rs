//! What the classification of codes has shown.

use super::CodeCount;
use crate::stages::{StageRecord, TaskRecord, codes, tasks_of};
use qcolor_common::class::CodeClass;
use qcolor_common::word::Length;
use qcolor_common::work::{CodesUnit, Count};

/// A counter's sum over some tasks.
pub(super) fn total<'a>(tasks: impl IntoIterator<Item = &'a TaskRecord>, counter: &str) -> Count {
    let mut total = Count::default();
    for count in tasks.into_iter().filter_map(|task| task.findings.counts.get(counter)) {
        total += count;
    }
    total
}

pub(super) fn is_complete(stages: &[StageRecord], name: &str) -> bool {
    stages.iter().any(|stage| stage.name == name && stage.complete)
}

/// One code from each class that a job has kept at its length, by size and then by words.
pub fn code_representatives(stages: &[StageRecord], length: Length) -> Vec<&CodeClass> {
    let mut classes: Vec<&CodeClass> = codes::classes(stages, length).collect();
    classes.sort_unstable_by_key(|class| (class.code.size(), &class.code));
    classes
}

/// The classes of each size, once the stage of this length is complete.
pub(super) fn counts(stages: &[StageRecord], length: Length) -> Vec<CodeCount> {
    let name = codes::stage_name(length);
    let tasks = if is_complete(stages, &name) { tasks_of(stages, &name) } else { &[] };
    let sum = |counter: String| total(tasks, &counter).whole().unwrap_or(0);
    let count = |size| CodeCount {
        size,
        classes: sum(CodesUnit::classes_counter(size)),
        labeled: sum(CodesUnit::labeled_counter(size)),
    };
    (1..=length.word_count() / length.get()).map(count).filter(|count| count.classes > 0).collect()
}

/// Compares the two counts of the labeled codes at each length.
pub(super) fn failed_checks(stages: &[StageRecord]) -> Vec<String> {
    let lengths =
        (Length::MIN.get()..=Length::MAX.get()).filter_map(|length| Length::new(length).ok());
    let check = |length: Length| {
        let name = codes::stage_name(length);
        let by_classes = counts(stages, length)
            .iter()
            .fold(0u128, |sum, count| sum.saturating_add(count.labeled));
        let by_halves = total(tasks_of(stages, &name), CodesUnit::LABELED_BY_HALVES);
        (is_complete(stages, &name) && by_halves.whole() != Some(by_classes)).then(|| {
            format!("The labeled codes of length {length} number {by_classes} by their classes, but {by_halves} by their halves.")
        })
    };
    lengths.filter_map(check).collect()
}
