//! Plain searches for tests and benchmarks. They share no search code with the engine.

pub mod algorithm_1;
pub mod codes;
pub mod extension;
pub mod invariant;
pub mod nine_cube;
pub mod partitions;
