//! The commands that run jobs, as real processes. All their traffic stays on loopback.
//!
//! `QCOLOR_TEST_BINARY` points them at another binary, such as that of an earlier release.

#[path = "../support/mod.rs"]
mod support;

mod audit;
mod continued;
mod directory;
mod faults;
mod fixture;
mod guests;
mod local_slurm;
mod machines;
mod processes;
mod progress;
mod purges;
mod run;
mod security;
mod slurm_allocations;
mod slurm_calls;
mod slurm_cluster;
mod slurm_counts;
mod slurm_sites;
mod soak;
mod stand_ins;
mod streams;
mod workers;
