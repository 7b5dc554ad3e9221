//! The verdict on a coloring.

use super::file::{Verdict, generators_line};
use qcolor_common::code::distribution;
use qcolor_formats::{AnyColoring, Class, Coloring, Isometry, Symmetry, graph_name};
use qcolor_jobs::report::Report;
use serde::Serialize;
use serde_json::{Value, json};
use std::collections::HashMap;
use std::fmt;

/// As in the JSON of `find`, a coloring by syndromes has its words listed up to this dimension.
const MAX_LISTED_DIMENSION: usize = 16;

#[derive(Default, Serialize)]
pub struct ColoringVerdict {
    pub(super) valid: bool,
    pub(super) dimension: usize,
    pub(super) power: usize,
    pub(super) colors: usize,
    pub(super) sizes: Vec<usize>,
    pub(super) group_order: Option<u64>,
    pub(super) generators: Option<Vec<Isometry>>,
    pub(super) class: Option<String>,
    pub(super) faults: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) job: Option<Membership>,
    /// The keys that hold the coloring itself, if it was asked for.
    #[serde(flatten)]
    pub(super) content: Option<Value>,
}

/// Where a proper coloring stands in a job.
#[derive(Serialize)]
pub(super) struct Membership {
    name: String,
    complete: bool,
    found: bool,
    cases: Vec<String>,
}

/// The classes that a job has found.
pub struct JobClasses<'a> {
    report: &'a Report,
    /// The cases that found each class, by its name.
    cases: HashMap<String, &'a [String]>,
}

impl<'a> JobClasses<'a> {
    pub fn of(report: &'a Report) -> Self {
        let cases = report.catalog.iter().map(|entry| (entry.class.name(), &entry.cases[..]));
        Self { report, cases: cases.collect() }
    }

    pub(super) fn membership(&self, class: Option<&String>) -> Membership {
        let cases = class.and_then(|name| self.cases.get(name));
        Membership {
            name: self.report.job.clone(),
            complete: self.report.complete,
            found: cases.is_some(),
            cases: cases.map_or_else(Vec::new, |cases| cases.to_vec()),
        }
    }
}

impl ColoringVerdict {
    pub fn of(coloring: &Coloring, job: Option<&JobClasses>) -> Self {
        let faults = coloring.explain_faults();
        let symmetry = Symmetry::of(coloring).ok();
        let (class, generators) = symmetry.map(|found| (found.class, found.generators)).unzip();
        let name = class.as_ref().map(Class::name);
        Self {
            valid: faults.is_empty(),
            dimension: coloring.dimension(),
            power: coloring.power(),
            colors: coloring.codes().len(),
            sizes: coloring.sizes(),
            group_order: class.as_ref().map(Class::group_order),
            job: job.filter(|_| faults.is_empty()).map(|job| job.membership(name.as_ref())),
            generators,
            class: name,
            faults,
            content: None,
        }
    }

    pub fn with_codes(self, coloring: &AnyColoring) -> anyhow::Result<Self> {
        let content = match coloring {
            AnyColoring::Words(words) => json!({ "codes": words.codes() }),
            AnyColoring::Syndromes(table) => {
                let is_listed = table.dimension() <= MAX_LISTED_DIMENSION;
                let words = is_listed.then(|| table.expand()).transpose()?;
                let codes = words.as_ref().map(Coloring::codes);
                json!({ "codes": codes, "columns": table.columns(), "syndrome_colors": table.colors() })
            }
        };
        Ok(Self { content: Some(content), ..self })
    }
}

impl Verdict for ColoringVerdict {
    const NOUN: &str = "coloring";

    fn is_valid(&self) -> bool {
        self.valid
    }

    fn details(&self) -> Vec<String> {
        generators_line(self.generators.as_deref()).into_iter().collect()
    }

    fn summary(count: usize, invalid: usize) -> String {
        match invalid {
            0 => format!("All {count} colorings are valid."),
            _ => format!("INVALID: {invalid} of {count} colorings."),
        }
    }
}

impl fmt::Display for ColoringVerdict {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let what =
            format!("{}-coloring of {}", self.colors, graph_name(self.dimension, self.power));
        if !self.valid {
            return write!(out, "INVALID {what}: {}", self.faults.join("; "));
        }
        write!(out, "valid {what}, sizes {}", distribution(&self.sizes))?;
        match self.group_order.zip(self.class.as_ref()) {
            Some((order, class)) => write!(out, ", group order {order}, class {class}")?,
            None => write!(out, " (groups are computed for n from 3 to 11)")?,
        }
        let Some(Membership { name, complete, found, cases }) = &self.job else { return Ok(()) };
        match (found, complete) {
            (true, _) => write!(out, "; job {name} has this class, from {}", cases.join(" and ")),
            (false, true) => write!(out, "; NOT among the classes of job {name}"),
            (false, false) => {
                write!(out, "; NOT among the classes of job {name} so far: it is incomplete")
            }
        }
    }
}
