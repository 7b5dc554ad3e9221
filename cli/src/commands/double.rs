//! `qcolor double`.

use crate::input::{Reader, name_of};
use crate::output;
use anyhow::ensure;
use qcolor_formats::{AnyColoring, Coloring, SyndromeColoring};
use std::path::PathBuf;
use std::process::ExitCode;

/// The largest n whose double can still be written, in each form.
const MAX_BY_WORDS: usize = (Coloring::MAX_DIMENSION - 1) / 2;
const MAX_BY_SYNDROMES: usize = (SyndromeColoring::MAX_DIMENSION - 1) / 2;

#[derive(clap::Args)]
#[command(after_help = "\
Takes proper colorings of Q_n² for n up to 9, and writes the text format. A coloring by syndromes \
may have n up to 31, and its double is by syndromes too.

Examples:
  qcolor double coloring.txt > q17.txt
  qcolor double coloring.txt | qcolor verify -")]
pub struct Double {
    /// The colorings, in any form; `-` is standard input
    file: PathBuf,
    #[command(flatten)]
    reader: Reader,
}

impl Double {
    pub fn run(self) -> anyhow::Result<ExitCode> {
        let colorings = self.reader.any_colorings(&self.file, None)?.items;
        let name = name_of(&self.file);
        // All are checked first, so that the output is whole or absent.
        for ((coloring, _), number) in colorings.iter().zip(1..) {
            let (fault, power, limit) = match coloring {
                AnyColoring::Words(words) => {
                    (words.explain_faults().into_iter().next(), words.power(), MAX_BY_WORDS)
                }
                AnyColoring::Syndromes(table) => {
                    let (entries, bits) = (table.colors().len(), SyndromeColoring::MAX_BITS - 1);
                    ensure!(
                        entries <= 1 << bits,
                        "{name} has {entries} syndromes, past the limit: `double` takes 2^{bits}"
                    );
                    (table.fault()?, table.power(), MAX_BY_SYNDROMES)
                }
            };
            if let Some(fault) = fault {
                output::warn(&format!("error: coloring {number} in {name} is not proper: {fault}"));
                return Ok(ExitCode::from(output::ANSWER_IS_NO));
            }
            ensure!(
                power == 2,
                "{name} has the power {power}: `double` takes colorings of squares"
            );
            let n = coloring.dimension();
            ensure!(
                n <= limit,
                "{name} colors Q_{n}², past the limit: `double` takes n up to {MAX_BY_WORDS}, or \
                 up to {MAX_BY_SYNDROMES} by syndromes"
            );
        }
        for (place, (coloring, _)) in colorings.iter().enumerate() {
            let gap = if place == 0 { "" } else { "\n" };
            output::text(&match coloring {
                AnyColoring::Words(words) => format!("{gap}{}", words.double()?),
                AnyColoring::Syndromes(table) => format!("{gap}{}", table.double()?),
            })?;
        }
        Ok(ExitCode::SUCCESS)
    }
}
