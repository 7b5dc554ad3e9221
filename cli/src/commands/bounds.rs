//! `qcolor bounds`.

use crate::output;
use crate::render::table;
use qcolor_common::work::find::{CubePower, MAX_DIMENSION};
use qcolor_jobs::find::{Bounds, DEFAULT_POWER, OURS};
use qcolor_jobs::report::{Column, Table};
use std::process::ExitCode;

/// Print the best known bounds on the chromatic numbers
///
/// Q_n^P joins the binary words of length n at distance P or less. For each n up to 63 this gives
/// the colors that it is known to need, the colors that are known to be enough, and the reasons.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  qcolor bounds
  qcolor bounds --power 3 --json")]
pub struct ShowBounds {
    /// The largest distance at which words must differ in color
    #[arg(long, value_name = "P", default_value_t = DEFAULT_POWER)]
    power: usize,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
}

impl ShowBounds {
    pub fn run(self) -> anyhow::Result<ExitCode> {
        let graphs = (1..=MAX_DIMENSION).map(|dimension| CubePower::new(dimension, self.power));
        let bounds: Vec<Bounds> =
            graphs.map(|graph| graph.map(Bounds::of)).collect::<Result<_, _>>()?;
        if self.json {
            output::json(&serde_json::json!({ "power": self.power, "bounds": bounds }))?;
        } else {
            output::text(&text(&bounds, self.power))?;
        }
        Ok(ExitCode::SUCCESS)
    }
}

/// Dimensions with the same bounds share two lines, one for each bound.
fn text(bounds: &[Bounds], power: usize) -> String {
    let runs = bounds.chunk_by(|a, b| (a.lower, a.upper) == (b.lower, b.upper));
    let rows = runs.flat_map(|run| {
        let (first, last) = (&run[0], &run[run.len() - 1]);
        let dimensions = match run.len() {
            1 => first.dimension.to_string(),
            _ => format!("{} to {}", first.dimension, last.dimension),
        };
        [
            [dimensions, format!("≥ {}", first.lower), first.lower_why.clone()].map(Into::into),
            [String::new(), format!("≤ {}", last.upper), last.upper_why.clone()].map(Into::into),
        ]
    });
    let table = table::render(&Table::new(["n", "Colors", "Why"].map(Column::left), rows));
    let tables =
        if power > 3 { " Tables of codes give better bounds for some n above 15." } else { "" };
    format!(
        "{table}\nA(n,d) is the most words of length n at distance d or more. A lower bound holds \
         for every\nlarger n, and an upper bound for every smaller n. What is marked {OURS} comes \
         from this\nproject.{tables}\n"
    )
}
