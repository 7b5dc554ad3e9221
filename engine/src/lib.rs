//! The backtracking core: a unit goes in and an outcome comes out, with no network or storage.
//!
//! Each search has a module of its own and an arm in [`Engine::run`], and builds on `support`.
//!
//! Internal: the supported library API is the `qcolor` crate.

mod augment;
mod codes;
mod engine;
mod extend;
mod find;
#[cfg(feature = "hooks")]
pub mod hooks;
mod nine_cube;
mod packing;
mod pairs;
mod range_sum;
mod recolor;
mod self_test;
mod support;

pub use engine::Engine;
pub use self_test::SelfTestError;
pub use support::backend::Backend;
pub use support::error::UnitError;
pub use support::run::AtPoll;
