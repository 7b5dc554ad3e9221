//! Handing out work, and calling it back when threads are idle.

use super::commit::MAX_UNSAVED_BYTES;
use super::data::{Epoch, Lease, Queue, Worker};
use super::ready::is_suspect;
use crate::state::{UnitKey, Work, WorkerId};
use qcolor_proto::BATCH_BYTES;
use qcolor_proto::wire::{self, lease::Until};
use std::time::Duration;

/// A suspect unit gets a short budget, so that a harmless one is cleared before the next accident.
const SUSPECT_BUDGET: Duration = Duration::from_millis(100);
/// The budget of a task's first unit, in a job whose weights are not measured.
const FIRST_BUDGET: Duration = Duration::from_secs(1);
/// After this long without an answer to a recall, another unit is recalled too.
const RECALL_PATIENCE: Duration = Duration::from_millis(100);

impl Queue {
    pub(super) fn dispatch(&mut self) {
        if self.unsaved.bytes > MAX_UNSAVED_BYTES {
            return;
        }
        self.fill(|worker| worker.threads);
        // What is left is shared out ahead of need, so that no thread waits for a round trip.
        let share = self.ready.units.len() / self.workers.len().max(1) + 1;
        self.fill(|worker| worker.capacity.min(worker.threads + share));
        if self.ready.units.is_empty() {
            self.recall();
        }
    }

    /// Leases work to each worker until it holds as much as `limit` says.
    fn fill(&mut self, limit: impl Fn(&Worker) -> usize) {
        if self.ready.is_empty() {
            return;
        }
        let wanting: Vec<(WorkerId, usize)> = (self.workers.iter())
            .filter(|(_, worker)| worker.connected && worker.held.len() < limit(worker))
            .map(|(&id, worker)| (id, limit(worker) - worker.held.len()))
            .collect();
        for (worker, wanted) in wanting {
            let mut bytes = 0;
            for _ in 0..wanted {
                let Some(work) = self.take_work_for(worker) else { break };
                bytes += self.lease(work, worker);
                if bytes >= BATCH_BYTES {
                    break;
                }
            }
        }
    }

    /// Audits come first: the sooner a wrong host is found, the less there is to redo.
    fn take_work_for(&mut self, id: WorkerId) -> Option<Work> {
        let worker = &self.workers[&id];
        let may_run = |&(audit, voted): &(u64, &[String])| {
            self.may_audit(worker, audit, voted)
                && (worker.suspect.is_none() || !is_suspect(Work::Audit(audit), &self.state))
        };
        let audit = self.ready.oldest_audits().find(may_run).map(|(audit, _)| audit);
        if let Some(audit) = audit {
            self.ready.remove_audit(audit, &self.state);
            return Some(Work::Audit(audit));
        }
        let suspect = if worker.suspect.is_none() { self.ready.suspects.pop_first() } else { None };
        suspect.or_else(|| self.ready.units.pop_first()).map(Work::Unit)
    }

    /// Returns the size of the unit.
    fn lease(&mut self, work: Work, id: WorkerId) -> usize {
        let epoch = self.next_epoch;
        self.next_epoch += 1;
        let suspect = is_suspect(work, &self.state);
        let (UnitKey { task, number }, unit, until) = match work {
            Work::Unit(key) => {
                let most = if suspect { SUSPECT_BUDGET } else { self.longest_run(key) };
                let millis = self.settings.budget.min(most).as_millis();
                let until = Until::BudgetMillis(millis.try_into().unwrap_or(u32::MAX));
                (key, self.state.unit(key), until)
            }
            Work::Audit(number) => {
                let audit = &self.state.audits()[&number];
                let until = Until::Poll(audit.last_poll.unwrap_or(0));
                (UnitKey { task: 0, number }, audit.unit.clone(), until)
            }
        };
        let urgent = suspect || matches!(work, Work::Audit(_));
        if !urgent {
            self.recallable.insert(epoch);
        }
        let worker = self.workers.get_mut(&id).expect("work goes to known workers");
        worker.held.insert(epoch);
        worker.suspect = worker.suspect.or(suspect.then_some(epoch));
        self.leases.insert(epoch, Lease { work, worker: id, renewed: self.now });
        let size = unit.len();
        let lease = wire::Lease { epoch, unit, task, number, urgent, until: Some(until) };
        self.message_to(id).leases.push(lease);
        size
    }

    /// Where the weights are guesses, the first units of a task hand in early, so that its pace is
    /// soon known. Each runs for half as long as the task has.
    fn longest_run(&self, key: UnitKey) -> Duration {
        let stage = self.state.stages().last().filter(|_| !self.plan.has_measured_weights);
        let so_far = stage.map(|stage| stage.tasks[key.task as usize].cpu_seconds);
        let half = so_far.and_then(|seconds| Duration::try_from_secs_f64(seconds / 2.0).ok());
        half.map_or(Duration::MAX, |half| half.max(FIRST_BUDGET))
    }

    /// Finds work for idle threads: units that wait at other workers, or else those that have run
    /// longest, which then split.
    fn recall(&mut self) {
        let connected = || self.workers.values().filter(|worker| worker.connected);
        let idle: usize =
            connected().map(|worker| worker.threads.saturating_sub(worker.held.len())).sum();
        if idle == 0 {
            return;
        }
        self.recalls.retain(|_, asked| self.now < *asked + RECALL_PATIENCE);
        let wanted = idle.saturating_sub(self.recalls.len());
        let mut chosen: Vec<Epoch> = Vec::new();
        for worker in connected() {
            if chosen.len() >= wanted {
                break;
            }
            let waiting = worker.held.iter().skip(worker.threads).rev();
            let half = waiting.len().div_ceil(2);
            chosen.extend(waiting.filter(|epoch| self.recallable.contains(epoch)).take(half));
        }
        if chosen.is_empty() {
            chosen.extend(self.recallable.iter().take(wanted));
        }
        for epoch in chosen {
            self.recallable.remove(&epoch);
            self.recalls.insert(epoch, self.now);
            self.message_to(self.leases[&epoch].worker).recalled.push(epoch);
        }
    }
}
