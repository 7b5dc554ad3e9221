//! Keeps the books of a search: the queue, its store, and the stages of a job.
//!
//! [`books`] is the durable state, and [`queue`] the synchronous logic over it. [`store`] and
//! [`directory`] put the books on disk, [`driver`] runs both on threads, and [`service`] lets
//! workers in from the network.
//!
//! Internal: the supported library API is the `qcolor` crate.

pub mod books;
pub mod directory;
pub mod driver;
mod error;
pub mod queue;
pub mod report;
pub mod service;
pub mod stages;
pub mod status;
pub mod store;

pub use error::Error;
