//! `qcolor find`.

use crate::hosting::local::run_locally;
use crate::hosting::options;
use crate::output;
use crate::render::print::announce_failed_checks;
use qcolor_common::work::find::{CubePower, Problem};
use qcolor_formats::AnyColoring;
use qcolor_jobs::Job;
use qcolor_jobs::find::{DEFAULT_POWER, DEFAULT_SECONDS, DEFAULT_SEED, Search};
use qcolor_jobs::report::Detail;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

/// The keys of the report that answer the question. The last two are there for long cubes only.
const JSON_KEYS: [&str; 12] = [
    "found",
    "dimension",
    "power",
    "colors",
    "seed",
    "ruled_out",
    "covered",
    "cpu_seconds",
    "method",
    "codes",
    "columns",
    "syndrome_colors",
];

/// Look for a coloring of a power of the cube, and print it
///
/// Q_N^P joins the binary words of length N at distance P or less. The coloring is printed once it has
/// passed the check of `verify`: with one color a line, or by syndromes if N is above 16. The same
/// seed gives the same coloring on any number of threads.
///
/// The exit status is 1 if a known bound rules K colors out, or if the time runs out. The latter
/// proves nothing, and the best partial coloring is printed instead.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  qcolor find --dimension 8 --colors 13
  qcolor find --dimension 23 --colors 28
  qcolor find --dimension 9 --power 4 --colors 86 --json
  qcolor find --dimension 11 --colors 15 --seed 7 --dir q11 > q11.txt")]
pub struct Find {
    /// The length of the words, from 1 to 63
    #[arg(long, value_name = "N")]
    dimension: usize,
    /// The most colors to use
    #[arg(long, value_name = "K")]
    colors: NonZeroUsize,
    /// The largest distance at which words must differ in color
    #[arg(long, value_name = "P", default_value_t = DEFAULT_POWER)]
    power: usize,
    /// Another seed gives another search
    #[arg(long, value_name = "S", default_value_t = DEFAULT_SEED)]
    seed: u64,
    /// Give up after T seconds of CPU time, over all threads [default: 600]
    #[arg(long, value_name = "T", value_parser = options::seconds)]
    seconds: Option<Duration>,
    /// How many threads search [default: all that this process may use]
    #[arg(long, value_name = "N", value_parser = options::threads)]
    threads: Option<NonZeroUsize>,
    /// Search even if a known bound rules K colors out
    #[arg(long)]
    search: bool,
    /// Keep the work in DIR, so that it can resume, or go on with a larger --seconds
    #[arg(long)]
    dir: Option<PathBuf>,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
}

impl Find {
    pub fn run(self) -> anyhow::Result<ExitCode> {
        let graph = CubePower::new(self.dimension, self.power)?;
        let search = Search {
            problem: Problem { graph, colors: self.colors.get() },
            seed: self.seed,
            seconds: Some(self.seconds.map_or(DEFAULT_SECONDS, |seconds| seconds.as_secs_f64())),
            ignores_bounds: self.search,
        };
        let job = Job::parse(search.source())?;
        let stages = match run_locally(&job, self.dir.as_deref(), self.threads)? {
            Ok(stages) => stages,
            Err(interrupted) => return Ok(interrupted),
        };
        let report = job.report(&stages, Detail::Summary);
        let written = if self.json {
            let all = report.to_json();
            let keys =
                JSON_KEYS.iter().filter_map(|&key| Some((key.into(), all.get(key)?.clone())));
            output::json(&serde_json::Map::from_iter(keys))
        } else {
            report.coloring.as_ref().map_or(Ok(()), |best| output::text(&self.text_of(best)))
        };
        let lines = report.verdict.iter().chain(&report.conclusions).chain(&report.summary);
        lines.for_each(|line| output::warn(line));
        announce_failed_checks(&report);
        output::answer(report.failed_checks.is_empty() && !report.answer_is_no, written)
    }

    /// The coloring, under the command that finds it again.
    fn text_of(&self, best: &AnyColoring) -> String {
        let Self { dimension, colors, power, seed, .. } = self;
        let search = if self.search { " --search" } else { "" };
        best.with_comments(&[format!(
            "qcolor find --dimension {dimension} --power {power} --colors {colors} --seed {seed}{search}"
        )])
    }
}
