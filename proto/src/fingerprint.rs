//! What a worker and a coordinator must agree on.

use crate::wire::Fingerprint;
use qcolor_common::canonical::LABELING_VERSION;
use qcolor_common::work::SEARCH_ORDER_VERSION;
use std::fmt;

const PROTOCOL_VERSION: u32 = 1;

impl Fingerprint {
    /// This build's, for the job with the fingerprint `job`.
    pub fn current(job: &str) -> Self {
        Self {
            protocol: PROTOCOL_VERSION,
            search_order: SEARCH_ORDER_VERSION,
            labeling: LABELING_VERSION,
            job: job.to_owned(),
            release: env!("CARGO_PKG_VERSION").to_owned(),
        }
    }

    pub fn agrees_with(&self, other: &Self) -> bool {
        (self.protocol, self.search_order, self.labeling, &self.job)
            == (other.protocol, other.search_order, other.labeling, &other.job)
    }
}

impl fmt::Display for Fingerprint {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Self { protocol, search_order, labeling, job, release } = self;
        write!(
            out,
            "qcolor {release:.32} (protocol {protocol}, search order {search_order}, \
             labeling {labeling}) on job {job:.64}"
        )
    }
}
