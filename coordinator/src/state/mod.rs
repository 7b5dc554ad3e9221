//! The durable state of a job, held in memory. Each change is also noted for the next transaction.

mod class_count;
mod error;
mod hosts;
mod job_state;
mod ledger;
mod load;
mod pace;
mod records;
mod retract;
mod tasks;
mod upgrade;

pub use error::StateError;
pub use job_state::JobState;
pub(crate) use ledger::StageLedger;
pub(crate) use pace::Pace;
pub use records::{
    Audit, Changes, Failures, Header, Records, UnitKey, Vote, Voter, Work, WorkerId,
};
