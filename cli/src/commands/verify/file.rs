//! The verdicts on what one file holds, as text and as JSON.

use crate::input::name_of;
use anyhow::Context;
use qcolor_formats::{Form, Isometry, Reading};
use serde::Serialize;
use serde_json::{Value, json};
use std::fmt::Display;
use std::path::Path;

/// What is said of one coloring or one code. It displays as one line.
pub trait Verdict: Display + Serialize {
    /// `coloring` or `code`.
    const NOUN: &str;

    fn is_valid(&self) -> bool;

    /// Further lines, for a file that holds nothing else.
    fn details(&self) -> Vec<String>;

    /// The last line for a file that holds several, `invalid` of which are not valid.
    fn summary(count: usize, invalid: usize) -> String;
}

/// The line that lists the generators of a group, if it has any.
pub fn generators_line(generators: Option<&[Isometry]>) -> Option<String> {
    let texts = Vec::from_iter(generators?.iter().map(Isometry::to_string));
    (!texts.is_empty()).then(|| format!("Generators: {}.", texts.join(", ")))
}

pub struct Checked<V> {
    name: String,
    verdicts: Vec<(V, Form)>,
    warnings: Vec<String>,
}

impl<V: Verdict> Checked<V> {
    pub fn of<T>(
        path: &Path,
        reading: Reading<T>,
        judge: impl Fn(&T) -> anyhow::Result<V>,
    ) -> anyhow::Result<Self> {
        let name = name_of(path);
        let verdicts = reading.items.iter().map(|(item, form)| Ok((judge(item)?, *form)));
        let verdicts: anyhow::Result<_> = verdicts.collect();
        Ok(Self {
            verdicts: verdicts.with_context(|| format!("cannot check {name}"))?,
            warnings: reading.warnings.iter().map(ToString::to_string).collect(),
            name,
        })
    }

    pub fn is_valid(&self) -> bool {
        self.verdicts.iter().all(|(verdict, _)| verdict.is_valid())
    }

    /// Among several files, each line begins with the name of its own.
    pub fn text(&self, is_one_of_several: bool) -> String {
        let count = self.verdicts.len();
        let line = |((verdict, _), number): (&(V, Form), usize)| match count {
            1 => verdict.to_string(),
            _ => format!("{} {number}: {verdict}", V::NOUN),
        };
        let mut lines: Vec<String> = self.verdicts.iter().zip(1..).map(line).collect();
        let mut forms: Vec<String> = Vec::new();
        for form in self.verdicts.iter().map(|(_, form)| format!("Read with {form}.")) {
            if !forms.contains(&form) {
                forms.push(form);
            }
        }
        lines.append(&mut forms);
        if count > 1 {
            let invalid = self.verdicts.iter().filter(|(verdict, _)| !verdict.is_valid()).count();
            lines.push(V::summary(count, invalid));
        } else if !is_one_of_several {
            lines.extend(self.verdicts.iter().flat_map(|(verdict, _)| verdict.details()));
        }
        let prefix = if is_one_of_several { format!("{}: ", self.name) } else { String::new() };
        lines.iter().map(|line| format!("{prefix}{line}\n")).collect()
    }
}

/// One document for all files.
pub fn document<V: Verdict>(files: &[Checked<V>], valid: bool) -> Value {
    let (mut entries, mut warnings) = (Vec::new(), Vec::new());
    for file in files {
        for (verdict, form) in &file.verdicts {
            let mut entry = json!(verdict);
            entry["file"] = json!(file.name);
            entry["read_as"] = json!(form);
            entries.push(entry);
        }
        warnings.extend(file.warnings.iter().map(|warning| format!("in {}, {warning}", file.name)));
    }
    json!({ "valid": valid, format!("{}s", V::NOUN): entries, "warnings": warnings })
}
