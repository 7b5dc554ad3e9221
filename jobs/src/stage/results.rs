//! Reading what the stages have found. Only the counters that a stage declares can be asked for.

use super::id::StageId;
use qcolor_common::plan::{StageRecord, TaskRecord};
use qcolor_common::work::{Count, Item, Unit, UnitType, VariantOf};

/// The stages that have begun.
#[derive(Clone, Copy)]
pub(crate) struct Results<'a>(&'a [StageRecord]);

/// One stage. It has no tasks before it begins.
pub(crate) struct StageResults<'a, U> {
    pub has_begun: bool,
    pub complete: bool,
    pub tasks: Vec<TaskResults<'a, U>>,
}

pub(crate) struct TaskResults<'a, U> {
    /// The task's first unit.
    pub unit: &'a U,
    pub complete: bool,
    pub cpu_seconds: f64,
    record: &'a TaskRecord,
}

impl<'a> Results<'a> {
    pub fn new(records: &'a [StageRecord]) -> Self {
        Self(records)
    }

    pub fn of<U: VariantOf<Unit>>(self, id: &StageId<U>) -> StageResults<'a, U> {
        let stage = self.0.iter().find(|stage| stage.name == id.stored());
        let records = stage.map_or(&[][..], |stage| &stage.tasks);
        let typed = |record: &'a TaskRecord| {
            let (complete, cpu_seconds) = (record.complete, record.cpu_seconds);
            Some(TaskResults { unit: U::within(&record.unit)?, complete, cpu_seconds, record })
        };
        let tasks: Vec<_> = records.iter().filter_map(typed).collect();
        // A task of another type has none of this stage's counts, and must not pass for a zero.
        let complete = stage.is_some_and(|stage| stage.complete)
            && tasks.iter().filter(|task| task.complete).count() == records.len();
        StageResults { has_begun: stage.is_some(), complete, tasks }
    }

    /// The rounds of a stage that repeats, as far as they have begun.
    pub fn rounds<U: VariantOf<Unit>>(self, id: StageId<U>) -> Vec<StageResults<'a, U>> {
        let rounds = (1..).map(|number| self.of(&id.numbered(number)));
        rounds.take_while(|round| round.has_begun).collect()
    }

    /// A stage, once it is complete.
    pub fn finished<U: VariantOf<Unit>>(self, id: &StageId<U>) -> Option<StageResults<'a, U>> {
        Some(self.of(id)).filter(|stage| stage.complete)
    }
}

impl<'a, U: UnitType> StageResults<'a, U> {
    /// A counter's sum over the tasks.
    pub fn total(&self, counter: U::Counter) -> Count {
        total(&self.tasks, counter)
    }

    /// The items of one type. Several tasks may have found the same.
    pub fn items<T: VariantOf<Item> + 'a>(self) -> impl Iterator<Item = &'a T> {
        self.tasks.into_iter().flat_map(|task| task.items())
    }
}

impl<'a, U: UnitType> TaskResults<'a, U> {
    pub fn count(&self, counter: U::Counter) -> Count {
        self.record.findings.count(counter)
    }

    /// The items of one type.
    pub fn items<T: VariantOf<Item> + 'a>(&self) -> impl Iterator<Item = &'a T> + use<'a, U, T> {
        self.record.findings.items_of()
    }
}

/// A counter's sum over some tasks.
pub(crate) fn total<'a, U: UnitType>(
    tasks: impl IntoIterator<Item = &'a TaskResults<'a, U>>,
    counter: U::Counter,
) -> Count {
    tasks.into_iter().map(|task| task.count(counter)).sum()
}
