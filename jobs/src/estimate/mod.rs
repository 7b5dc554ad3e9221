//! Predicts the CPU time of a job by sampling its search with the real engine.

mod advice;
mod job;
mod run;
mod stage;
mod task;
#[cfg(test)]
mod tests;

pub use advice::how_to_shrink;
pub use job::{JobEstimate, estimate};
