//! The list of the kinds of job.

use crate::file::{Keys, Mistake, at};
use crate::kind::{Kind, KindEntry};
use qcolor_common::job_source::Part;
use toml::Spanned;

/// A job file with no `kind` is of the first.
const KINDS: &[KindEntry] = &[
    crate::colorings::KIND,
    crate::codes::KIND,
    crate::nine_cube::KIND,
    crate::eleven_cube::KIND,
    crate::find::KIND,
];

/// Each built-in job's name and file.
pub fn built_in_jobs() -> impl Iterator<Item = (&'static str, &'static str)> {
    KINDS.iter().flat_map(|kind| kind.built_in).copied()
}

pub(crate) fn named(name: &Spanned<String>) -> Result<&'static KindEntry, Mistake> {
    KINDS.iter().find(|kind| kind.name == name.get_ref()).ok_or_else(|| {
        let names: Vec<&str> = KINDS.iter().map(|kind| kind.name).collect();
        at(name, format!("there is no such kind of job: write one of {names:?}"))
    })
}

/// Reads a job file with no `kind`. If its keys suit just one other kind, the mistake says so.
pub(crate) fn read_unnamed(keys: Keys, part: Option<Part>) -> Result<Box<dyn Kind>, Mistake> {
    (KINDS[0].read)(keys.clone(), part).map_err(|mistake| {
        let mut suited = KINDS.iter().filter(|kind| (kind.read)(keys.clone(), part).is_ok());
        match (suited.next(), suited.next()) {
            (Some(KindEntry { name, .. }), None) if !keys.is_empty() => mistake.adding(&format!(
                "These keys suit another kind of job: for that one, add `kind = \"{name}\"`"
            )),
            _ => mistake,
        }
    })
}
