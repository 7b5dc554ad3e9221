//! `qcolor find`, and the colorings kept in `results/colorings`.

mod bounds;
mod command;
mod constructions;
mod kept;
#[path = "../commands/piped.rs"]
mod piped;
#[path = "../support/mod.rs"]
mod support;
mod syndromes;
