//! The engine against published numbers, plain searches, and itself with rules off or units split.

mod canonical;
mod codes;
mod extension;
mod groups;
mod malformed;
mod pairs;
mod subtrees;
mod support;
