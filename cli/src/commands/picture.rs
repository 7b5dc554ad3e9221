//! `qcolor picture`.

use crate::input::{Reader, name_of};
use crate::output;
use crate::render::html::html_report;
use anyhow::bail;
use qcolor_formats::view::as_it_is;
use qcolor_jobs::report::{CatalogEntry, Report};
use std::path::PathBuf;
use std::process::ExitCode;

#[derive(clap::Args)]
#[command(after_help = "\
Takes one proper coloring of Q_n², for n from 3 to 11. The page works offline, and the name of the \
class opens the map.

Example:
  qcolor picture coloring.tex > coloring.html")]
pub struct Picture {
    /// A file with one coloring, in any form; `-` is standard input
    file: PathBuf,
    #[command(flatten)]
    reader: Reader,
}

impl Picture {
    pub fn run(self) -> anyhow::Result<ExitCode> {
        let name = name_of(&self.file);
        let [(coloring, _)] = &self.reader.colorings(&self.file, None)?.items[..] else {
            bail!("{name} holds several colorings: give one");
        };
        let class = as_it_is(coloring)?;
        // The page takes a class to be in canonical form, and names it by the hash of that.
        let (hash, class_name) = (class.name(), coloring.class()?.name());
        let mut report = Report::default();
        report.catalog = vec![CatalogEntry { class, cases: vec![name.clone()] }];
        (report.job, report.complete) = (name, true);
        output::text(&html_report(&report).replace(&hash, &class_name))?;
        Ok(ExitCode::SUCCESS)
    }
}
