//! The nine-cube search against plain searches, with thresholds lowered so that solutions exist.

mod classes;
mod evidence;
#[path = "../order/mod.rs"]
mod order;
mod pinned;
mod plain;
mod rules;
mod support;
mod units;
