//! All that calls SLURM's commands.

mod arguments;
mod cancel;
mod keeper;
mod listing;
mod own_job;
mod paths;
mod records;
mod submission;
mod summary;
mod tool;
mod worker_jobs;

pub use arguments::SbatchArguments;
pub use cancel::{cancel_all, withdraw_pending};
pub use keeper::keep_submitted;
pub use own_job::{deadline, limit_stands, requeue_this_job, time_left, time_limit};
pub use submission::Submission;
pub use summary::Summary;
pub use worker_jobs::WorkerJobs;
