//! Tests of the commands that read and write files of colorings, and of what all commands share.

#[path = "../support/mod.rs"]
mod support;

#[path = "../../../formats/tests/files/samples.rs"]
#[allow(dead_code, reason = "the tests of the reader use the rest")]
mod samples;

#[path = "../../examples/classes.rs"]
#[allow(dead_code, reason = "the tests call the example without its `main`")]
mod example;

mod browser;
mod codes;
mod colorings;
mod conventions;
mod convert;
mod exports;
mod html;
mod jobs;
mod library;
mod nauty;
mod piped;
mod tools;
