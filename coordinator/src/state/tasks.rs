//! Beginning a stage, and committing the outcome of a unit.

use super::class_count::ClassCount;
use super::job_state::JobState;
use super::ledger::{StageLedger, TaskLedger};
use super::pace::Pace;
use super::records::{CHUNK_BYTES, Key, Pending, UnitKey, Work, WorkerId};
use qcolor_common::plan::{StageRecord, Task, TaskRecord};
use qcolor_common::work::{Findings, Outcome, Unit};
use qcolor_proto::codec::encode;

impl JobState {
    /// Begins the next stage. The one before it must be complete.
    pub(crate) fn begin_stage(&mut self, name: String, tasks: Vec<Task>) {
        debug_assert!(self.units.is_empty());
        let stage = self.stages.len() as u32;
        self.put(Key::Stage { stage }, &name);
        self.push_stage(name);
        let encoded = tasks.iter().map(|task| encode(&(&task.unit, task.weight)));
        let chunks = self.put_chunks(encoded, 0, |chunk| Key::Tasks { stage, chunk });
        self.ledgers[stage as usize].task_chunks = chunks;
        for (task, Task { unit, weight }) in (0..).zip(tasks) {
            self.push_task(stage as usize, unit, weight);
            self.queue_first_unit(task);
        }
        self.stages[stage as usize].complete = self.units.is_empty();
    }

    /// The encoded unit.
    pub(crate) fn unit(&self, key: UnitKey) -> Vec<u8> {
        match &*self.units[&key].unit {
            [] => encode(&self.stages[self.stages.len() - 1].tasks[key.task as usize].unit),
            unit => unit.to_vec(),
        }
    }

    /// Replaces a unit by its findings and the units that remain of it, whose keys it returns.
    pub(crate) fn commit(
        &mut self,
        key: UnitKey,
        outcome: Outcome,
        worker: WorkerId,
        cpu_seconds: f64,
    ) -> Vec<UnitKey> {
        let (stage, task) = (self.stages.len() - 1, key.task as usize);
        let newest = self.newest_unit(key.task).unwrap_or(key.number);
        let share = self.remove_unit(key);
        self.merge(key.task, outcome.findings);

        // Numbered backwards, so that the first in search order is the newest and is leased first.
        let numbers = std::iter::once(key.number).chain(newest + 1..);
        let mut share_done = share;
        let mut remaining = Vec::new();
        for (number, remainder) in numbers.zip(outcome.remaining.iter().rev()) {
            let key = UnitKey { task: key.task, number };
            // `max` and `min` also turn a NaN into a number.
            let share = f64::min(f64::max(remainder.share * share, 0.0), share_done);
            share_done -= share;
            let pending = Pending { share, unit: encode(&remainder.unit).into() };
            self.put(Key::Work(Work::Unit(key)), &pending);
            self.units.insert(key, pending);
            remaining.push(key);
        }

        let complete = self.newest_unit(key.task).is_none();
        let (record, ledger) = (&mut self.stages[stage], &mut self.ledgers[stage]);
        record.tasks[task].cpu_seconds += cpu_seconds;
        record.tasks[task].complete = complete;
        record.complete = self.units.is_empty();
        ledger.tasks[task].workers.insert(worker);
        ledger.tasks_done += usize::from(complete);
        ledger.weight_done += share_done * ledger.tasks[task].weight;
        let task_seconds = record.tasks[task].cpu_seconds;
        if complete {
            ledger.under_way.remove(&key.task);
            ledger.squared_seconds += task_seconds.powi(2);
        } else {
            let pace = ledger.under_way.entry(key.task).or_default();
            pace.note(share_done, cpu_seconds, task_seconds);
        }
        ledger.cpu_seconds += cpu_seconds;
        self.header.units_done += 1;
        self.changed_totals.insert((stage as u32, key.task));
        remaining
    }

    /// Adds findings to a task of the current stage, and stores only the items that are new to it.
    fn merge(&mut self, task: u32, Findings { counts, items }: Findings) {
        let stage = self.stages.len() - 1;
        let findings = &mut self.stages[stage].tasks[task as usize].findings;
        findings.add_counts(counts);
        let mut new_items = Vec::new();
        for mut item in items {
            item.pack();
            if !findings.items.contains(&item) {
                new_items.push(encode(&item));
                self.classes.note(&item);
                findings.items.insert(item);
            }
        }
        let first = self.ledgers[stage].tasks[task as usize].item_chunks;
        let key = |chunk| Key::Items { stage: stage as u32, task, chunk };
        let chunks = self.put_chunks(new_items.into_iter(), first, key);
        self.ledgers[stage].tasks[task as usize].item_chunks = chunks;
    }

    /// Stores encoded values end to end, in chunks numbered from `next`. Returns the next number.
    fn put_chunks(
        &mut self,
        values: impl Iterator<Item = Vec<u8>>,
        mut next: u64,
        key: impl Fn(u64) -> Key,
    ) -> u64 {
        let mut values = values.peekable();
        let mut chunk = Vec::new();
        while let Some(value) = values.next() {
            chunk.extend(value);
            if values.peek().is_none_or(|value| chunk.len() + value.len() > CHUNK_BYTES) {
                self.changes.insert(key(next).bytes(), Some(std::mem::take(&mut chunk)));
                next += 1;
            }
        }
        next
    }

    fn newest_unit(&self, task: u32) -> Option<u64> {
        let (key, _) = self.units.range(UnitKey { task, number: u64::MAX }..).next()?;
        (key.task == task).then_some(key.number)
    }

    /// Returns the unit's share of its task.
    pub(super) fn remove_unit(&mut self, key: UnitKey) -> f64 {
        let pending = self.units.remove(&key).expect("a leased unit is pending");
        if !pending.unit.is_empty() {
            self.remove(Key::Work(Work::Unit(key)));
        }
        self.clear_failures(Work::Unit(key));
        pending.share
    }

    pub(super) fn queue_first_unit(&mut self, task: u32) {
        self.units.insert(UnitKey { task, number: 0 }, Pending { share: 1.0, unit: Box::new([]) });
    }

    pub(super) fn push_stage(&mut self, name: String) {
        self.stages.push(StageRecord { name, complete: false, tasks: Vec::new() });
        self.ledgers.push(StageLedger::default());
    }

    pub(super) fn push_task(&mut self, stage: usize, unit: Unit, weight: f64) {
        let weight = if weight.is_finite() && weight > 0.0 { weight } else { f64::EPSILON };
        let findings = Findings::default();
        let record = TaskRecord { unit, complete: false, findings, cpu_seconds: 0.0 };
        self.stages[stage].tasks.push(record);
        self.ledgers[stage].tasks.push(TaskLedger { weight, ..TaskLedger::default() });
        self.ledgers[stage].weight += weight;
    }

    /// Works out again all that follows from the totals, the items and the units.
    pub(super) fn recount(&mut self) {
        for (record, ledger) in self.stages.iter_mut().zip(&mut self.ledgers) {
            record.tasks.iter_mut().for_each(|task| task.complete = true);
            ledger.weight_done = ledger.weight;
            ledger.under_way.clear();
        }
        if let Some((record, ledger)) = self.stages.last_mut().zip(self.ledgers.last_mut()) {
            for (key, pending) in &self.units {
                record.tasks[key.task as usize].complete = false;
                let task = &ledger.tasks[key.task as usize];
                ledger.weight_done -= pending.share * task.weight;
                if !task.workers.is_empty() {
                    let pace = ledger.under_way.entry(key.task).or_insert(Pace::from_done(1.0));
                    pace.done -= pending.share;
                }
            }
        }
        for (record, ledger) in self.stages.iter_mut().zip(&mut self.ledgers) {
            let done = || record.tasks.iter().filter(|task| task.complete);
            ledger.tasks_done = done().count();
            ledger.squared_seconds = done().map(|task| task.cpu_seconds.powi(2)).sum();
            ledger.cpu_seconds = record.tasks.iter().map(|task| task.cpu_seconds).sum();
            record.complete = ledger.tasks_done == record.tasks.len();
        }
        let tasks = self.stages.iter().flat_map(|stage| &stage.tasks);
        self.classes = ClassCount::default();
        tasks.flat_map(|task| &task.findings.items).for_each(|item| self.classes.note(item));
    }
}
