//! What an export holds.

use qcolor_common::class::ColoringClass;

/// The classes to write, and the job that they are from.
pub struct Export<'a> {
    /// The name of the job.
    pub job: &'a str,
    /// Which part of the job was run, if not all of it.
    pub part: Option<&'a str>,
    /// Whether the job has finished.
    pub complete: bool,
    /// A sentence for each check that the job has failed.
    pub failed_checks: &'a [String],
    /// The number of classes that the job has found, selected or not.
    pub class_count: usize,
    /// The selected classes.
    pub entries: Vec<Entry<'a>>,
}

/// A class to write.
pub struct Entry<'a> {
    /// Its canonical form and its group.
    pub class: &'a ColoringClass,
    /// The cases of the job that found it.
    pub cases: &'a [String],
}

impl Export<'_> {
    /// Why the classes may not be all that the job asks for.
    pub fn warnings(&self) -> impl Iterator<Item = String> {
        let Self { complete, part, failed_checks, .. } = self;
        let incomplete = (!complete)
            .then(|| "INCOMPLETE: the job has not finished, so classes may be missing.".into());
        let part =
            part.as_ref().map(|part| format!("PARTIAL: this is only part {part} of the job."));
        incomplete
            .into_iter()
            .chain(part)
            .chain(failed_checks.iter().map(|check| format!("FAILED CHECK: {check}")))
    }
}
