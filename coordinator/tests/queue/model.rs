//! A job with a known answer, and a worker's arithmetic for it.

use qcolor_common::class::CodeClass;
use qcolor_common::plan::{
    AnyStage, InvalidOutcome, Plan, StageError, StageName, StageRecord, Task,
};
use qcolor_common::word::{Length, Word};
use qcolor_common::work::{
    Findings, Item, Outcome, RangeSumCounter, RangeSumUnit, Remainder, Unit,
};
use qcolor_proto::codec::{decode, encode};
use qcolor_proto::wire::{Fingerprint, Finished, Hello, Lease, finished, lease::Until};
use std::ops::Range;

/// Sums ranges of these lengths. They start at the total of the stage before, so a wrong result
/// there spoils this stage too.
pub struct Sums {
    pub name: String,
    pub lengths: Vec<u64>,
    pub weight: f64,
    pub is_outdated: bool,
}

impl AnyStage for Sums {
    fn name(&self) -> StageName {
        StageName { stored: self.name.clone(), title: self.name.clone() }
    }

    fn is_outdated(&self, _: &StageRecord) -> bool {
        self.is_outdated
    }

    fn weight(&self) -> f64 {
        self.weight
    }

    fn tasks(&self, earlier: &[StageRecord]) -> Result<Vec<Task>, StageError> {
        let before = earlier.last().map_or(&[][..], |stage| &stage.tasks);
        let start = total(before.iter().map(|task| &task.findings));
        let task = |&length| Task { unit: range_sum(start..start + length), weight: length as f64 };
        Ok(self.lengths.iter().map(task).collect())
    }

    fn check(&self, unit: &Unit, outcome: &Outcome) -> Result<(), InvalidOutcome> {
        let undeclared = unit.undeclared_counter(&outcome.findings);
        undeclared.map_or(Ok(()), |name| Err(InvalidOutcome::UndeclaredCounter(name.into())))
    }
}

fn total<'a>(findings: impl Iterator<Item = &'a Findings>) -> u64 {
    1 + findings.map(|found| found.count(RangeSumCounter::Sum).whole().unwrap() as u64).sum::<u64>()
}

fn range_sum(range: Range<u64>) -> Unit {
    Unit::RangeSum(RangeSumUnit { start: range.start, end: range.end })
}

/// The lengths of the ranges in each stage.
pub type Shape = &'static [&'static [u64]];

pub fn stages(shape: Shape) -> Vec<Sums> {
    let stage = |(place, lengths): (_, &&[u64])| Sums {
        name: format!("sums {place}"),
        lengths: lengths.to_vec(),
        weight: 1.0,
        is_outdated: false,
    };
    shape.iter().enumerate().map(stage).collect()
}

pub fn plan_of(stages: Vec<Sums>) -> Plan {
    let stages = stages.into_iter().map(|stage| Box::new(stage) as _).collect();
    Plan { name: "sums".into(), fingerprint: "sums".into(), stages, has_measured_weights: true }
}

pub fn plan(shape: Shape) -> Plan {
    plan_of(stages(shape))
}

/// Whether the results are exactly those that the formula for the sum of a range gives.
pub fn is_exact(shape: Shape, results: &[StageRecord]) -> bool {
    let mut start = 1;
    results.len() == shape.len()
        && shape.iter().zip(results).all(|(lengths, stage)| {
            let expected = lengths.iter().map(|&length| {
                let mut findings = Findings::default();
                findings.add(RangeSumCounter::Sum, length * (2 * start + length - 1) / 2);
                findings.items.extend((start..start + length).map(item));
                findings
            });
            let expected: Vec<Findings> = expected.collect();
            start = total(expected.iter());
            stage.complete && stage.tasks.iter().map(|task| &task.findings).eq(&expected)
        })
}

/// Different numbers can give one item, as different solutions can be isomorphic.
fn item(number: u64) -> Item {
    Item::Code(code_class((number / 2 % 256) as Word))
}

pub fn code_class(word: Word) -> CodeClass {
    CodeClass { length: Length::new(9).unwrap(), code: vec![word].into(), group_order: 1 }
}

pub fn range_of(lease: &Lease) -> Range<u64> {
    let Ok(Unit::RangeSum(unit)) = decode(&lease.unit) else { panic!("not a sum") };
    unit.start..unit.end
}

/// Does a unit, stopping at the poll `stop` unless the lease is an audit. It polls between numbers.
pub fn solve(lease: &Lease, stop: u64) -> Outcome {
    let Range { start, end } = range_of(lease);
    let stop = if let Some(Until::Poll(poll)) = lease.until { poll } else { stop };
    let stopped_at = (1..end - start).contains(&stop).then_some(stop);
    let rest = stopped_at.map_or(end, |poll| start + poll);
    let mut outcome = Outcome { stopped_at, checksum: start, ..Outcome::default() };
    outcome.findings.add(RangeSumCounter::Sum, (start..rest).sum::<u64>());
    outcome.findings.items.extend((start..rest).map(item));
    let middle = rest.midpoint(end);
    for half in [rest..middle, middle..end].into_iter().filter(|half| !half.is_empty()) {
        let share = (half.end - half.start) as f64 / (end - start) as f64;
        outcome.remaining.push(Remainder { unit: range_sum(half), share });
    }
    outcome
}

pub fn polls(lease: &Lease, outcome: &Outcome) -> u64 {
    outcome.stopped_at.unwrap_or_else(|| range_of(lease).count() as u64 - 1)
}

pub fn finished(lease: &Lease, outcome: &Outcome) -> Finished {
    let result = Some(finished::Result::Outcome(encode(outcome)));
    Finished { epoch: lease.epoch, cpu_seconds: 1.0, result, polls: Some(polls(lease, outcome)) }
}

/// The last digit of a worker's number is its host, so 11 and 21 are what 1 is after requeues.
pub fn host_of(worker: u64) -> u64 {
    worker % 10
}

pub fn host_name(host: u64) -> String {
    format!("h{host}")
}

pub fn hello(worker: u64, threads: u32, holding: Vec<u64>) -> Hello {
    let fingerprint = Some(Fingerprint::current("sums"));
    let (name, host) = (format!("w{worker}"), host_name(host_of(worker)));
    Hello { fingerprint, worker, name, host, threads, holding }
}
