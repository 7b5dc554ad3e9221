//! The engine against published numbers, plain searches, and itself with rules off or units split.

mod any_sizes;
mod canonical;
mod codes;
mod completions;
mod extension;
mod groups;
mod malformed;
#[path = "../order/mod.rs"]
mod order;
mod pairs;
mod pinned;
mod prediction;
mod recoloring;
mod self_test;
mod subtrees;
mod support;
