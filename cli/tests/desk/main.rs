//! Tests of the reader, the library, and the commands that work on files of colorings.

#[path = "../support/mod.rs"]
mod support;

#[path = "../../examples/classes.rs"]
#[allow(dead_code, reason = "the tests call the example without its `main`")]
mod example;

mod ambiguous;
mod browser;
mod commands;
mod exports;
mod forms;
mod habits;
mod html;
mod jobs;
mod library;
mod mutation;
mod samples;
mod tools;
