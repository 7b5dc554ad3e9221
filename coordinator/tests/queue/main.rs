//! The queue and the store, with no sockets and no engine.

mod audits;
mod eta;
mod evidence;
mod leases;
mod memory;
mod model;
mod rig;
mod rounds;
mod simulation;
mod store;
mod upgrades;
