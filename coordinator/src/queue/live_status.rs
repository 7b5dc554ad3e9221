//! The status of a job that is being served.

use super::data::{Ending, Queue};
use crate::status::{Status, WorkerStatus};

impl Queue {
    pub fn status(&self) -> Status {
        let mut status =
            Status::with_progress(&self.plan, &self.state, &self.rounds, self.saved_progress);
        status.coordinator_running = true;
        status.complete = self.ending() == Some(&Ending::Complete);
        let eta = self.eta.seconds_left().filter(|_| !status.progress_unknown);
        status.eta_seconds = status.eta_seconds.or(eta);
        status.audits.needs_host_other_than = self.stalled_audit().unwrap_or_default().to_vec();
        for worker in self.workers.values().filter(|worker| worker.connected) {
            let running = worker.held.len().min(worker.threads);
            status.units.running += running;
            status.units.queued = status.units.queued.saturating_sub(running);
            status.workers.push(WorkerStatus {
                name: worker.voter.name.clone(),
                threads: worker.threads,
                units_done: worker.units_done,
            });
        }
        status.workers.sort_by(|a, b| a.name.cmp(&b.name));
        status
    }

    /// The hosts that have voted in an audit that waits for another to come. One that is not in
    /// dispute can wait until the workers have nothing else to do.
    fn stalled_audit(&self) -> Option<&[String]> {
        let are_idle = self.leases.is_empty() && self.hosts.has_other_than(&[]);
        let mut voted = self.ready.oldest_audits().map(|(_, hosts)| hosts);
        voted.find(|hosts| (hosts.len() > 1 || are_idle) && !self.hosts.has_other_than(hosts))
    }
}
