//! How far a job has come, and how long it will take.

mod document;
mod eta;
mod evidence;
mod forecast;
mod progress;

pub(crate) use document::set_aside;
pub use document::{Audits, StageStatus, Status, Units, WorkerStatus};
pub(crate) use eta::Eta;
pub(crate) use progress::{Rounds, progress};
