//! The queue and the store, with no sockets and no engine.

mod audits;
mod leases;
mod model;
mod rig;
mod simulation;
mod store;
