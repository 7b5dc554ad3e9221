//! The verdict on a single code.

use super::file::{Verdict, generators_line};
use qcolor_formats::{Code, Isometry};
use serde::Serialize;
use std::fmt;

#[derive(Serialize)]
pub struct CodeVerdict {
    length: usize,
    size: usize,
    distance: Option<usize>,
    distances: Vec<u64>,
    group_order: Option<u64>,
    generators: Option<Vec<Isometry>>,
    class: Option<String>,
}

impl CodeVerdict {
    pub fn of(code: &Code) -> Self {
        let labeling = code.labeling().ok();
        Self {
            length: code.length(),
            size: code.size(),
            distance: code.distance(),
            distances: code.distances(),
            group_order: labeling.as_ref().map(|labeling| labeling.group_order),
            class: labeling.as_ref().map(|labeling| labeling.name.clone()),
            generators: labeling.map(|labeling| labeling.generators),
        }
    }
}

impl Verdict for CodeVerdict {
    const NOUN: &str = "code";

    /// Any set of words is a code of some distance.
    fn is_valid(&self) -> bool {
        true
    }

    fn details(&self) -> Vec<String> {
        let occurring = self.distances.iter().enumerate().filter(|&(_, &pairs)| pairs > 0);
        let terms =
            Vec::from_iter(occurring.map(|(distance, pairs)| format!("{pairs} at {distance}")));
        let pairs =
            (!terms.is_empty()).then(|| format!("Pairs by distance: {}.", terms.join(", ")));
        pairs.into_iter().chain(generators_line(self.generators.as_deref())).collect()
    }

    fn summary(count: usize, _invalid: usize) -> String {
        format!("There are {count} codes.")
    }
}

impl fmt::Display for CodeVerdict {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "length {}, size {}", self.length, self.size)?;
        match self.distance {
            Some(distance) => write!(out, ", minimum distance {distance}")?,
            None => write!(out, ", no minimum distance")?,
        }
        match self.group_order.zip(self.class.as_ref()) {
            Some((order, class)) => write!(out, ", group order {order}, class {class}"),
            None => write!(out, " (groups are computed up to length 11, and 12 for even codes)"),
        }
    }
}
