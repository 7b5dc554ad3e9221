//! `qcolor verify`.

mod codes;
mod colorings;
mod file;
mod syndromes;

use crate::hosting::read::read_report;
use crate::input::{Reader, is_standard_input};
use crate::output;
use anyhow::ensure;
use file::{Checked, Verdict};
use qcolor_jobs::report::Detail;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

#[derive(clap::Args)]
#[command(after_help = "\
Checks Q_n^p for n up to 20, or 63 by syndromes, and gives the group and the class for n from 3 \
to 11. The exit status is 1 if a coloring is not proper, and 2 if a file cannot be read or holds \
no coloring.

Examples:
  qcolor verify coloring.tex theirs.csv
  qcolor verify --power 3 coloring.txt
  qcolor verify --code hamming.txt
  qcolor verify --code --format generator golay.txt
  qcolor verify --format table,decimal colors.csv
  qcolor verify coloring.txt --dir my-run
  qcolor export --dir my-run | qcolor verify -")]
pub struct Verify {
    /// The colorings, in any form; `-` is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Words at this distance or less are adjacent [default: what the file states, or 2]
    #[arg(long, value_name = "P")]
    power: Option<NonZeroUsize>,
    /// The files hold codes, not colorings: give the length, size, distances and group of each
    #[arg(long, conflicts_with_all = ["power", "dir"])]
    code: bool,
    /// Also say which class of the job in this directory each coloring belongs to
    #[arg(long)]
    dir: Option<PathBuf>,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
    /// Put the `codes` of each coloring in the JSON, with each vertex as a number
    #[arg(long, requires = "json", conflicts_with = "code")]
    with_codes: bool,
    #[command(flatten)]
    reader: Reader,
}

impl Verify {
    pub fn run(self) -> anyhow::Result<ExitCode> {
        let piped = self.files.iter().filter(|path| is_standard_input(path)).count();
        ensure!(piped <= 1, "standard input can be read only once: give `-` once");
        if self.code {
            return self.check_each(|path| {
                Checked::of(path, self.reader.codes(path)?, |code| Ok(codes::CodeVerdict::of(code)))
            });
        }
        let report =
            self.dir.as_deref().map(|dir| read_report(dir, Detail::Summary)).transpose()?;
        let job = report.as_ref().map(colorings::JobClasses::of);
        self.check_each(|path| {
            let reading = self.reader.any_colorings(path, self.power)?;
            Checked::of(path, reading, |coloring| {
                let verdict = syndromes::verdict_on(coloring, job.as_ref())?;
                if self.with_codes { verdict.with_codes(coloring) } else { Ok(verdict) }
            })
        })
    }

    /// A file that cannot be read does not keep the others from being checked.
    fn check_each<V: Verdict>(
        &self,
        check: impl Fn(&Path) -> anyhow::Result<Checked<V>>,
    ) -> anyhow::Result<ExitCode> {
        let mut files = Vec::new();
        for path in &self.files {
            match check(path) {
                Ok(file) => files.push(file),
                Err(error) => output::warn(&format!("error: {error:#}")),
            }
        }
        let all_read = files.len() == self.files.len();
        let valid = all_read && files.iter().all(Checked::is_valid);
        let written = match (files.is_empty(), self.json) {
            (true, _) => Ok(()),
            (false, true) => output::json(&file::document(&files, valid)),
            (false, false) => output::text(&String::from_iter(
                files.iter().map(|file| file.text(self.files.len() > 1)),
            )),
        };
        let answer = output::answer(valid, written)?;
        Ok(if all_read { answer } else { ExitCode::from(output::BAD_INPUT) })
    }
}
