//! A job with a known answer, and a worker's arithmetic for it.

use qcolor_common::class::CodeClass;
use qcolor_common::word::{Length, Word};
use qcolor_common::work::{Findings, Item, Outcome, PROBE_SUM, Remainder, Unit};
use qcolor_coordinator::queue::Plan;
use qcolor_coordinator::stages::{Stage, StageError, StageRecord, Task};
use qcolor_proto::codec::{decode, encode};
use qcolor_proto::wire::{Fingerprint, Finished, Hello, Lease, finished, lease::Until};
use std::ops::Range;

/// Sums ranges of these lengths. They start at the total of the stage before, so a wrong result
/// there spoils this stage too.
struct Sums(usize, Vec<u64>);

impl Stage for Sums {
    fn name(&self) -> String {
        format!("sums {}", self.0)
    }

    fn weight(&self) -> f64 {
        1.0
    }

    fn tasks(&self, earlier: &[StageRecord]) -> Result<Vec<Task>, StageError> {
        let before = earlier.last().map_or(&[][..], |stage| &stage.tasks);
        let start = total(before.iter().map(|task| &task.findings));
        let task = |&length| Task { unit: probe(start..start + length), weight: length as f64 };
        Ok(self.1.iter().map(task).collect())
    }
}

fn total<'a>(findings: impl Iterator<Item = &'a Findings>) -> u64 {
    1 + findings.map(|found| found.count(PROBE_SUM).whole().unwrap() as u64).sum::<u64>()
}

fn probe(range: Range<u64>) -> Unit {
    Unit::Probe { start: range.start, end: range.end }
}

/// The lengths of the ranges in each stage.
pub type Shape = &'static [&'static [u64]];

pub fn plan(shape: Shape) -> Plan {
    let stage = |(place, lengths): (_, &&[u64])| Box::new(Sums(place, lengths.to_vec())) as _;
    let stages = shape.iter().enumerate().map(stage).collect();
    let check = |_: &Unit, outcome: &Outcome| match outcome.findings.counts.get("invalid") {
        Some(_) => Err("it is invalid".to_owned()),
        None => Ok(()),
    };
    Plan { name: "sums".into(), fingerprint: "sums".into(), stages, check }
}

/// Whether the results are exactly those that the formula for the sum of a range gives.
pub fn is_exact(shape: Shape, results: &[StageRecord]) -> bool {
    let mut start = 1;
    results.len() == shape.len()
        && shape.iter().zip(results).all(|(lengths, stage)| {
            let expected = lengths.iter().map(|&length| {
                let mut findings = Findings::default();
                findings.add(PROBE_SUM, length * (2 * start + length - 1) / 2);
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
    let code = [(number / 2 % 256) as Word].into_iter().collect();
    Item::Code(CodeClass { length: Length::new(9).unwrap(), code, group_order: 1 })
}

/// Does a unit, stopping at the poll `stop` unless the lease is an audit.
pub fn solve(lease: &Lease, stop: u64) -> Outcome {
    let Ok(Unit::Probe { start, end }) = decode(&lease.unit) else { panic!("not a probe") };
    let stop = if let Some(Until::Poll(poll)) = lease.until { poll } else { stop };
    let stopped_at = (1..end - start).contains(&stop).then_some(stop);
    let rest = stopped_at.map_or(end, |poll| start + poll);
    let mut outcome = Outcome { stopped_at, checksum: start, ..Outcome::default() };
    outcome.findings.add(PROBE_SUM, (start..rest).sum::<u64>());
    outcome.findings.items.extend((start..rest).map(item));
    let middle = rest.midpoint(end);
    for half in [rest..middle, middle..end].into_iter().filter(|half| !half.is_empty()) {
        let share = (half.end - half.start) as f64 / (end - start) as f64;
        outcome.remaining.push(Remainder { unit: probe(half), share });
    }
    outcome
}

pub fn finished(lease: &Lease, outcome: &Outcome) -> Finished {
    let result = Some(finished::Result::Outcome(encode(outcome)));
    Finished { epoch: lease.epoch, cpu_seconds: 1.0, result }
}

pub fn hello(worker: u64, threads: u32, holding: Vec<u64>) -> Hello {
    let fingerprint = Some(Fingerprint::current("sums"));
    Hello { fingerprint, worker, name: format!("w{worker}"), host: "host".into(), threads, holding }
}
