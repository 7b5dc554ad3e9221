//! The worker: a pool of threads around the engine, and its session with a coordinator.
//!
//! Internal: the supported library API is the `qcolor` crate.

pub mod allocation;
mod dial;
mod execute;
mod pool;
mod session;

pub use dial::{Dial, Dialed, InProcess, ThroughAccessFile};
pub use execute::thread_cpu_time;
pub use session::work;

use qcolor_common::work::{Outcome, Unit};
use qcolor_engine::{Engine, UnitError};
use std::num::NonZeroUsize;
use std::sync::Arc;
use std::time::Duration;

/// What does the units: in the product, always the [`Engine`].
pub trait Solver: Send + Sync + 'static {
    /// As [`Engine::run`].
    fn solve(&self, unit: &Unit, stop: &mut dyn FnMut(u64) -> bool) -> Result<Outcome, UnitError>;
}

impl Solver for Engine {
    fn solve(&self, unit: &Unit, stop: &mut dyn FnMut(u64) -> bool) -> Result<Outcome, UnitError> {
        self.run(unit, stop)
    }
}

pub struct Worker {
    pub name: String,
    pub host: String,
    pub threads: NonZeroUsize,
    pub solver: Arc<dyn Solver>,
    /// How long to wait for a coordinator that is away.
    pub patience: Duration,
}

/// Why a worker ended.
#[derive(Clone, Debug, PartialEq)]
pub enum Exit {
    Complete,
    /// It was told to stop, and has handed back what it could.
    Stopped {
        has_met_coordinator: bool,
    },
    /// The job cannot go on without its owner.
    Halted(String),
    /// The coordinator will not have this worker, or it cannot start.
    Refused(String),
    /// The coordinator stayed away. This is the last reason why it could not be reached.
    Abandoned(String),
}
