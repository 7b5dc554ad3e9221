//! The commands that run jobs, as real processes. All their traffic stays on loopback.

#[path = "../support/mod.rs"]
mod support;

mod audit;
mod directory;
mod faults;
mod fixture;
mod guests;
mod processes;
mod progress;
mod run;
mod security;
mod slurm_calls;
mod slurm_cluster;
mod workers;
