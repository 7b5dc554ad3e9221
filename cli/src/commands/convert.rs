//! `qcolor convert`.

use crate::input::{Reader, name_of};
use crate::output;
use anyhow::Context;
use qcolor_formats::write::{ExportFormat, check_writable, write_colorings};
use std::io::{self, BufWriter, Write};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;

#[derive(clap::Args)]
#[command(after_help = "\
The colorings are written as they are, not in canonical form. One that is not proper is written \
too, with a warning.

Examples:
  qcolor convert theirs.tex --to csv > theirs.csv
  qcolor convert coloring.txt --to graph6 | nauty-countg --a")]
pub struct Convert {
    /// The colorings, in any form; `-` is standard input
    file: PathBuf,
    /// What to write, on standard output
    #[arg(long, value_enum, value_name = "FORMAT")]
    to: ExportFormat,
    /// Words at this distance or less are adjacent [default: what the file states, or 2]
    #[arg(long, value_name = "P")]
    power: Option<NonZeroUsize>,
    #[command(flatten)]
    reader: Reader,
}

impl Convert {
    pub fn run(self) -> anyhow::Result<ExitCode> {
        let reading = self.reader.colorings(&self.file, self.power)?;
        let colorings = Vec::from_iter(reading.items.into_iter().map(|(coloring, _)| coloring));
        // All are checked first, so that the output is whole or absent.
        for (coloring, number) in colorings.iter().zip(1..) {
            let which = format!("coloring {number} in {}", name_of(&self.file));
            check_writable(coloring, self.to).with_context(|| format!("cannot convert {which}"))?;
            if let Some(fault) = coloring.explain_faults().first() {
                output::warn(&format!("warning: {which} is not proper: {fault}"));
            }
        }
        let mut out = BufWriter::new(io::stdout().lock());
        write_colorings(&colorings, self.to, &mut out)?;
        out.flush()?;
        Ok(ExitCode::SUCCESS)
    }
}
