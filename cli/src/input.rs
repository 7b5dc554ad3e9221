//! Reading a file of colorings or codes, as every command does it.

use crate::output;
use anyhow::{Context, bail};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use qcolor_formats::{
    AnyColoring, Code, Coloring, Error, Format, MAX_INPUT_BYTES, Reading, read_any_colorings,
    read_codes, read_colorings,
};
use std::fs::File;
use std::io::Read;
use std::num::NonZeroUsize;
use std::path::Path;

/// The values of `--format`: a name with its aliases, and what it says.
const FORMATS: [(Format, &[&str], &str); 15] = [
    (Format::Text, &["text"], "One code a line"),
    (Format::Json, &["json"], "The JSON of `qcolor export`"),
    (Format::Sets, &["sets", "latex", "gap", "python"], "Codes in brackets: LaTeX, GAP, Python"),
    (Format::Table, &["table", "csv"], "A word and its color in each row"),
    (Format::Colors, &["colors", "list"], "One color for each vertex, in order"),
    (Format::Dimacs, &["dimacs"], "A DIMACS graph with its colors"),
    (Format::Graph6, &["graph6"], "The graph6 of `qcolor export`"),
    (Format::Syndromes, &["syndromes"], "Columns, and a color for each syndrome"),
    (Format::Generator, &["generator"], "With --code: the rows of a generator matrix"),
    (Format::ParityCheck, &["parity-check"], "With --code: the rows of a parity-check matrix"),
    (Format::Binary, &["binary"], "Words are binary, and may have lost leading zeros"),
    (Format::Decimal, &["decimal"], "Words are decimal numbers"),
    (Format::Hex, &["hex", "hexadecimal"], "Words are hexadecimal numbers"),
    (
        Format::Words,
        &["words"],
        "Words have length n; with --code, the rows are words and no matrix",
    ),
    (Format::Even, &["even"], "Words are even, of length n+1"),
];

#[derive(clap::Args)]
pub struct Reader {
    /// The form of the input, instead of detecting it. Combine a layout, a base and a length with
    /// commas, as in `table,decimal,even`
    #[arg(long, value_delimiter = ',', value_parser = format_parser())]
    format: Vec<Format>,
}

fn format_parser() -> impl TypedValueParser<Value = Format> {
    let values = FORMATS
        .map(|(_, names, help)| PossibleValue::new(names[0]).aliases(&names[1..]).help(help));
    PossibleValuesParser::new(values).map(|name| {
        let named = FORMATS.iter().find(|(_, names, _)| names.contains(&name.as_str()));
        named.expect("the parser takes only these names").0
    })
}

impl Reader {
    /// The colorings in a file; `-` is standard input. A `power` overrides that of the file.
    pub fn colorings(
        &self,
        path: &Path,
        power: Option<NonZeroUsize>,
    ) -> anyhow::Result<Reading<Coloring>> {
        read(path, |input| read_colorings(input, &self.format, power.map(NonZeroUsize::get)))
    }

    /// The same, but a coloring by syndromes stays one, and so may be of any length.
    pub fn any_colorings(
        &self,
        path: &Path,
        power: Option<NonZeroUsize>,
    ) -> anyhow::Result<Reading<AnyColoring>> {
        read(path, |input| read_any_colorings(input, &self.format, power.map(NonZeroUsize::get)))
    }

    /// The separate codes in a file.
    pub fn codes(&self, path: &Path) -> anyhow::Result<Reading<Code>> {
        read(path, |input| read_codes(input, &self.format))
    }
}

/// Reads a file, and prints the warnings about it.
fn read<T>(
    path: &Path,
    reader: impl FnOnce(Box<dyn Read>) -> Result<Reading<T>, Error>,
) -> anyhow::Result<Reading<T>> {
    let name = name_of(path);
    let reading = open(path).and_then(|input| Ok(reader(input)?));
    let reading = reading.with_context(|| format!("cannot read {name}"))?;
    for warning in &reading.warnings {
        output::warn(&format!("warning: in {name}, {warning}"));
    }
    Ok(reading)
}

fn open(path: &Path) -> anyhow::Result<Box<dyn Read>> {
    if is_standard_input(path) {
        return Ok(Box::new(std::io::stdin().lock()));
    }
    let file = File::open(path)?;
    let metadata = file.metadata()?;
    if metadata.is_dir() {
        bail!("it is a directory; `qcolor export --dir DIR` writes the colorings of a job");
    }
    if metadata.len() > MAX_INPUT_BYTES {
        bail!("it is past the limit of {} MiB: split it", MAX_INPUT_BYTES >> 20);
    }
    Ok(Box::new(file))
}

pub fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn name_of(path: &Path) -> String {
    if is_standard_input(path) { "standard input".into() } else { path.display().to_string() }
}
