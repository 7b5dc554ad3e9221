//! Tests of the reader, the library, and the commands that work on files of colorings.

#[path = "../support/mod.rs"]
mod support;

#[path = "../../examples/classes.rs"]
#[allow(dead_code, reason = "the tests call the example without its `main`")]
mod example;

mod ambiguous;
mod commands;
mod forms;
mod library;
mod mutation;
mod samples;
