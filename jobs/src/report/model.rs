//! The report itself.

use super::check::Check;
use super::formula::Formula;
use super::section::Section;
use qcolor_common::class::ColoringClass;
use qcolor_formats::AnyColoring;
use serde::Serialize;
use serde_json::{Map, Value};
use std::path::PathBuf;

#[derive(Clone, Debug, Default)]
pub struct Report {
    pub job: String,
    pub description: String,
    /// `I/N` if the directory holds one part of the job.
    pub part: Option<String>,
    pub complete: bool,
    pub detail: Detail,
    /// Sentences on what has been found, to stand under the job's name.
    pub summary: Vec<String>,
    /// The same as a few numbers, for a page.
    pub figures: Vec<Figure>,
    pub sections: Vec<Section>,
    /// The checks that are shown whether they hold or not.
    pub checks: Vec<Check>,
    /// The checks that came out wrong, each as a sentence. Any makes the exit status 1.
    pub failed_checks: Vec<String>,
    /// For a job that asks one question: the answer, or why there is none.
    pub verdict: Option<String>,
    /// Whether a job that asks for something has ended without it. That makes the exit status 1.
    pub answer_is_no: bool,
    /// What the results prove, each as a sentence. None stands beside a failed check.
    pub conclusions: Vec<String>,
    pub stages: Vec<StageTime>,
    /// Every class, in an order that is the same in every run.
    pub catalog: Vec<CatalogEntry>,
    /// The one coloring, perhaps partial, of a job that looks for one and does not classify it.
    pub coloring: Option<AnyColoring>,
    /// The names that an export can select classes by, whether or not any class has them.
    pub case_names: Vec<String>,
    /// Those names, each with a sentence on what it stands for.
    pub case_meanings: Vec<(String, String)>,
    /// The parts of the job's method that are Kokkala and Östergård's, if any are.
    pub from_the_paper: Option<&'static str>,
    /// The job directory, which the commands in hints need.
    pub directory: Option<PathBuf>,
    /// The problems that `qcolor cnf` writes.
    pub formulas: Vec<Formula>,
    /// The kind's own keys in the JSON.
    pub(crate) keys: Map<String, Value>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Detail {
    #[default]
    Summary,
    /// Also each task of the search, as `report --pairs` asks.
    Tasks,
}

/// Such as `2,402` and `classes`.
#[derive(Clone, Debug)]
pub struct Figure {
    pub value: String,
    pub label: &'static str,
}

#[derive(Clone, Debug, Serialize)]
pub struct StageTime {
    pub name: String,
    pub complete: bool,
    pub cpu_seconds: f64,
    /// How its time divides, if that is of interest.
    #[serde(skip)]
    pub parts: Vec<StageTime>,
}

#[derive(Clone, Debug)]
pub struct CatalogEntry {
    pub class: ColoringClass,
    /// The cases that found it, or a word for the stage that did.
    pub cases: Vec<String>,
}

impl Report {
    pub fn cpu_seconds(&self) -> f64 {
        self.stages.iter().fold(0.0, |sum, stage| sum + stage.cpu_seconds)
    }

    /// The stages whose time is worth a line. The shortest lengths take none.
    pub fn notable_stages(&self) -> impl Iterator<Item = &StageTime> {
        self.stages.iter().filter(|s| s.cpu_seconds >= 0.05 || !s.complete || !s.parts.is_empty())
    }

    /// Adds a section, unless its tables are empty.
    pub(crate) fn show(&mut self, section: Section) {
        if !section.is_empty() {
            self.sections.push(section);
        }
    }

    pub(crate) fn figure(&mut self, value: String, label: &'static str) {
        self.figures.push(Figure { value, label });
    }

    pub(crate) fn check(&mut self, check: Check) {
        if !check.holds {
            self.fail(format!("The check that {} failed: {}.", check.claim, check.found));
        }
        self.checks.push(check);
    }

    /// Notes a failed check, and withdraws every conclusion.
    pub(crate) fn fail(&mut self, sentence: String) {
        self.failed_checks.push(sentence);
        self.conclusions.clear();
    }

    /// Draws a conclusion, unless a check has failed.
    pub(crate) fn conclude(&mut self, sentence: String) {
        if self.failed_checks.is_empty() {
            self.conclusions.push(sentence);
        }
    }

    /// Sets a top-level key of the JSON.
    pub(crate) fn set_key(&mut self, key: &str, value: impl Serialize) {
        match serde_json::to_value(value) {
            Ok(value) => drop(self.keys.insert(key.to_owned(), value)),
            Err(error) => self.fail(format!("The value of `{key}` is absurd: {error}.")),
        }
    }
}
