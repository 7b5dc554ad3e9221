//! `qcolor compare`.

use crate::input::{Reader, is_standard_input, name_of};
use crate::output;
use anyhow::{Context, bail, ensure};
use qcolor_common::code::distribution;
use qcolor_formats::{Code, Coloring, Isometry, Reading, graph_name};
use serde_json::json;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

#[derive(clap::Args)]
#[command(after_help = "\
Takes proper colorings of Q_n^p for n from 3 to 11, or codes of length up to 11 (12 if they are \
even). The isometry (π,c) moves coordinate i to π(i), then adds c. For an even power, such as 2, it \
acts on the even words of length n+1. The exit status is 1 if there is none.

Examples:
  qcolor compare mine.txt theirs.csv
  qcolor compare --code mine.txt best.txt --json
  qcolor export --dir my-run --group-order 48 | qcolor compare - theirs.csv")]
pub struct Compare {
    /// A file with one coloring or code, in any form; `-` is standard input
    a: PathBuf,
    /// Another
    b: PathBuf,
    /// Compare two codes, not two colorings
    #[arg(long)]
    code: bool,
    /// Words at this distance or less are adjacent [default: what each file states, or 2]
    #[arg(long, value_name = "P", conflicts_with = "code")]
    power: Option<NonZeroUsize>,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reader: Reader,
}

impl Compare {
    pub fn run(self) -> anyhow::Result<ExitCode> {
        let both_piped = is_standard_input(&self.a) && is_standard_input(&self.b);
        ensure!(!both_piped, "standard input holds only one of the two: put the other in a file");
        if self.code { self.compare_codes() } else { self.compare_colorings() }
    }

    fn compare_colorings(&self) -> anyhow::Result<ExitCode> {
        let (a, b) = (self.coloring_in(&self.a)?, self.coloring_in(&self.b)?);
        let isometry =
            a.isometry_to(&b).context("the sizes agree, but that is all that can be said")?;
        self.answer("isomorphic", isometry, || difference_of_colorings(&a, &b))
    }

    fn compare_codes(&self) -> anyhow::Result<ExitCode> {
        let code_in = |path| only(self.reader.codes(path)?, path, "codes", "qcolor verify --code");
        let (a, b) = (code_in(&self.a)?, code_in(&self.b)?);
        let isometry = a
            .isometry_to(&b)
            .context("the sizes and distances agree, but that is all that can be said")?;
        self.answer("equivalent", isometry, || difference_of_codes(&a, &b))
    }

    fn answer(
        &self,
        relation: &str,
        isometry: Option<Isometry>,
        difference: impl FnOnce() -> anyhow::Result<String>,
    ) -> anyhow::Result<ExitCode> {
        let written = match isometry {
            _ if self.json => {
                output::json(&json!({ "isomorphic": isometry.is_some(), "isometry": isometry }))
            }
            Some(isometry) => output::text(&format!(
                "{relation}: the isometry {isometry} maps the first to the second\n"
            )),
            None => output::text(&format!("not {relation}: {}\n", difference()?)),
        };
        output::answer(isometry.is_some(), written)
    }

    fn coloring_in(&self, path: &Path) -> anyhow::Result<Coloring> {
        let coloring =
            only(self.reader.colorings(path, self.power)?, path, "colorings", "qcolor verify")?;
        match coloring.explain_faults().first() {
            Some(fault) => bail!("the coloring in {} is not proper: {fault}", name_of(path)),
            None => Ok(coloring),
        }
    }
}

/// The one thing that a file must hold. `command` names the classes of several.
fn only<T>(reading: Reading<T>, path: &Path, things: &str, command: &str) -> anyhow::Result<T> {
    match <[_; 1]>::try_from(reading.items) {
        Ok([(item, _)]) => Ok(item),
        Err(all) => bail!(
            "{} holds {} {things}: give one, or compare the classes that `{command}` names",
            name_of(path),
            all.len()
        ),
    }
}

/// The plainest reason why two colorings are not isomorphic.
fn difference_of_colorings(a: &Coloring, b: &Coloring) -> anyhow::Result<String> {
    let graphs = [a, b].map(|coloring| graph_name(coloring.dimension(), coloring.power()));
    if graphs[0] != graphs[1] {
        return Ok(format!("they color {}", graphs.join(" and ")));
    }
    if a.sizes() != b.sizes() {
        return Ok(format!(
            "their sizes are {} and {}",
            distribution(&a.sizes()),
            distribution(&b.sizes())
        ));
    }
    let (a, b) = (a.class()?, b.class()?);
    Ok(difference_of_classes([a.group_order(), b.group_order()], [a.name(), b.name()]))
}

/// The plainest reason why two codes are not equivalent.
fn difference_of_codes(a: &Code, b: &Code) -> anyhow::Result<String> {
    let parameters = [
        ("lengths", a.length(), b.length()),
        ("sizes", a.size(), b.size()),
        ("distances", a.distance().unwrap_or(0), b.distance().unwrap_or(0)),
    ];
    if let Some((name, a, b)) = parameters.into_iter().find(|(_, a, b)| a != b) {
        return Ok(format!("their {name} are {a} and {b}"));
    }
    let (a, b) = (a.labeling()?, b.labeling()?);
    Ok(difference_of_classes([a.group_order, b.group_order], [a.name, b.name]))
}

fn difference_of_classes([a, b]: [u64; 2], names: [String; 2]) -> String {
    if a == b {
        format!("their classes are {}", names.join(" and "))
    } else {
        format!("their groups have orders {a} and {b}")
    }
}
