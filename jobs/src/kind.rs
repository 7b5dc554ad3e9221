//! What a kind of job provides.

use crate::file::{Keys, Mistake};
use crate::report::Report;
use crate::stage::{Results, Stages};
use qcolor_common::job_source::Part;
use std::any::Any;
use std::fmt::Debug;

/// A job of some kind, as its file defines it.
pub(crate) trait Kind: Any + Debug + Send + Sync {
    /// What it computes, made with [`meaning`]. It goes into the job's fingerprint, by which a
    /// directory knows its job, so it is the same in every release.
    fn meaning(&self) -> Vec<u8>;

    /// The stages, in order.
    fn stages(&self) -> Stages;

    /// Adds what the stages have shown, complete or not.
    fn report(&self, results: Results, report: &mut Report);

    /// Why it must not start. A directory that already holds it still opens.
    fn refusal(&self) -> Option<Mistake> {
        None
    }

    /// Whether it can take over the directory of a job that differs from it. It may say so only if
    /// each stage has the same tasks in both jobs, as far as the names of their stages agree.
    fn continues(&self, _earlier: &dyn Kind) -> bool {
        false
    }

    /// Whether its main work is a search that goes on until it succeeds or its time is up. Such a
    /// search says itself how far it has come.
    fn is_open_ended(&self) -> bool {
        false
    }

    /// Whether `--part` applies to it.
    fn has_parts(&self) -> bool {
        false
    }
}

/// A kind, as [`crate::kinds`] lists it.
pub(crate) struct KindEntry {
    /// The value of `kind` in a job file.
    pub name: &'static str,
    pub read: ReadKeys,
    /// Its built-in jobs, from [`built_in!`].
    pub built_in: &'static [(&'static str, &'static str)],
}

/// Reads the keys of a job file that are a kind's own.
type ReadKeys = fn(Keys, Option<Part>) -> Result<Box<dyn Kind>, Mistake>;

/// Plain data as bytes. Each kind includes a tag that no other has.
pub(crate) fn meaning(data: &impl serde::Serialize) -> Vec<u8> {
    postcard::to_stdvec(data).expect("plain data can be encoded")
}

/// Embeds the job files with these names, from the folder `built_in` beside the calling file.
macro_rules! built_in {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("built_in/", $name, ".toml")))),*]
    };
}

pub(crate) use built_in;
