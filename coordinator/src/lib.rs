//! Keeps the books of a search: the queue, its store, and the stages of a job.
//!
//! Internal: the supported library API is the `qcolor` crate.

pub mod report;
pub mod stages;
