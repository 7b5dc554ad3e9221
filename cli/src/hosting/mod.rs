//! What the commands that run jobs and follow them share, on one machine or on a cluster.

pub mod host;
pub mod local;
pub mod logging;
pub mod long_job;
pub mod options;
pub mod progress;
pub mod read;
pub mod runtime;
pub mod work;
