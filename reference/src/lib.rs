//! Plain searches for tests and benchmarks. They share no search code with the engine.

pub mod nine_cube;
