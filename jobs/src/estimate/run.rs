//! Runs the tasks of a stage in earnest, and keeps its place when the time is up.

use super::task::TimedEngine;
use qcolor_common::plan::{Task, TaskRecord};
use qcolor_common::work::Findings;
use qcolor_engine::UnitError;

pub(super) struct StageRun<'a> {
    tasks: &'a [Task],
    /// One for each task that has begun.
    records: Vec<TaskRecord>,
    /// What is left of the last of those, the next unit last. Each has its part of the task's weight.
    waiting: Vec<Task>,
    /// The CPU seconds spent so far.
    pub seconds: f64,
}

impl<'a> StageRun<'a> {
    pub fn new(tasks: &'a [Task]) -> Self {
        Self { tasks, records: Vec::new(), waiting: Vec::new(), seconds: 0.0 }
    }

    pub fn is_complete(&self) -> bool {
        self.waiting.is_empty() && self.records.len() == self.tasks.len()
    }

    /// Goes on until the stage is complete, or until `deadline`.
    pub fn go_on(&mut self, timed: &TimedEngine, deadline: f64) -> Result<(), UnitError> {
        let start = timed.now();
        while !self.is_complete() && timed.now() < deadline {
            let Task { unit, weight } = self.waiting.pop().unwrap_or_else(|| self.begin_task());
            let outcome = timed.engine.run(&unit, &mut |_| timed.now() > deadline)?;
            let rest = outcome.remaining.into_iter().rev();
            self.waiting.extend(rest.map(|it| Task { unit: it.unit, weight: weight * it.share }));
            let record = self.records.last_mut().expect("a task has begun");
            record.findings.merge(outcome.findings);
            record.complete = self.waiting.is_empty();
        }
        self.seconds += timed.now() - start;
        Ok(())
    }

    fn begin_task(&mut self) -> Task {
        let task = self.tasks[self.records.len()].clone();
        let (unit, findings) = (task.unit.clone(), Findings::default());
        self.records.push(TaskRecord { unit, complete: false, findings, cpu_seconds: 0.0 });
        task
    }

    /// The units of the task under way, and the tasks that have not begun.
    pub fn rest(&self) -> (&[Task], &[Task]) {
        (&self.waiting, &self.tasks[self.records.len()..])
    }

    /// The records for the later stages. An unfinished stage gives them nothing.
    pub fn into_records(self) -> Vec<TaskRecord> {
        if self.is_complete() { self.records } else { Vec::new() }
    }
}
