//! The kind `find`: one coloring of Q_n^p with at most some number of colors.
//!
//! A `strategy` says how the problem is answered: by the table of `bounds`, by one of the
//! `constructions`, or by a `search` in `rounds`. That may solve a smaller problem, from which a
//! `route` leads to the `answer`.
//!
//! Another kind can end with a [`Search`] as its last stage, and read its [`Best`].

mod answer;
mod bounds;
mod constructions;
mod history;
mod outcomes;
mod pool;
mod report;
mod rounds;
mod route;
mod search;
mod strategy;
mod syndrome_pool;
#[cfg(test)]
mod tests;

pub(crate) use answer::Best;
pub use bounds::{Bounds, OURS};
pub use search::Search;

use crate::file::{Keys, Mistake, at};
use crate::kind::{Kind, KindEntry, meaning};
use crate::report::Report;
use crate::stage::{Results, Stages, boxed};
use qcolor_common::job_source::{JobSource, Part};
use qcolor_common::work::find::{CubePower, GraphError, MAX_SYNDROME_BITS, Problem};
use qcolor_formats::SyndromeColoring;
use serde::Deserialize;
use std::any::Any;
use strategy::Strategy;
use toml::Spanned;

pub(crate) const KIND: KindEntry = KindEntry { name: "find", read, built_in: &[] };

pub const DEFAULT_POWER: usize = 2;
pub const DEFAULT_SEED: u64 = 0;
pub const DEFAULT_SECONDS: f64 = 600.0;

/// Over 100 CPU days.
const MAX_SECONDS: f64 = 1e7;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct FindKeys {
    dimension: Spanned<usize>,
    colors: Spanned<usize>,
    power: Option<Spanned<usize>>,
    seed: Option<u64>,
    seconds: Option<Spanned<f64>>,
    #[serde(default)]
    search: bool,
}

fn read(keys: Keys, _: Option<Part>) -> Result<Box<dyn Kind>, Mistake> {
    let FindKeys { dimension, colors, power, seed, seconds, search } = keys.read()?;
    let power_value = power.as_ref().map_or(DEFAULT_POWER, |power| *power.get_ref());
    let graph = CubePower::new(*dimension.get_ref(), power_value).map_err(|error| match error {
        GraphError::Dimension(_) => at(&dimension, error),
        GraphError::Power => at(power.as_ref().unwrap_or(&dimension), error),
    })?;
    if *colors.get_ref() == 0 {
        return Err(at(&colors, "give at least 1 color"));
    }
    if let Some(seconds) = seconds.as_ref().filter(|s| !(0.0..=MAX_SECONDS).contains(s.get_ref())) {
        return Err(at(seconds, format!("give a CPU time from 0 to {MAX_SECONDS} seconds")));
    }
    let search = Search {
        problem: Problem { graph, colors: *colors.get_ref() },
        seed: seed.unwrap_or(DEFAULT_SEED),
        seconds: Some(seconds.map_or(DEFAULT_SECONDS, Spanned::into_inner)),
        ignores_bounds: search,
    };
    if matches!(search.strategy(), Strategy::OutOfReach) {
        let message = format!(
            "this is out of reach: no construction gives so few colors on 2^{} syndromes, and no \
             search is possible on 2^{MAX_SYNDROME_BITS}. Give more colors, a lower power or a \
             lower dimension",
            SyndromeColoring::MAX_BITS
        );
        return Err(at(&colors, message));
    }
    Ok(Box::new(search))
}

impl Search {
    /// The job file that asks for this.
    pub fn source(&self) -> JobSource {
        let Self { problem: Problem { graph, colors }, seed, seconds, ignores_bounds } = self;
        let (dimension, power) = (graph.dimension(), graph.power());
        let seconds = seconds.unwrap_or(MAX_SECONDS);
        let search = if *ignores_bounds { "search = true\n" } else { "" };
        let toml = format!(
            "name = \"find-q{dimension}-p{power}-{colors}\"\nkind = \"find\"\n\
             dimension = {dimension}\ncolors = {colors}\npower = {power}\nseed = {seed}\n\
             seconds = {seconds:?}\n{search}"
        );
        JobSource { toml, part: None }
    }
}

impl Kind for Search {
    fn is_open_ended(&self) -> bool {
        true
    }

    fn meaning(&self) -> Vec<u8> {
        let mut bytes = meaning(&("find", self.problem, self.seed, self.seconds));
        // A job file without the key `search` keeps the fingerprint that it has always had.
        bytes.extend(if self.ignores_bounds { meaning(&"search") } else { Vec::new() });
        bytes
    }

    /// The problem and the seed fix the list of tasks. The other keys only say where it stops.
    fn continues(&self, earlier: &dyn Kind) -> bool {
        let earlier = (earlier as &dyn Any).downcast_ref::<Self>();
        earlier.is_some_and(|earlier| (self.problem, self.seed) == (earlier.problem, earlier.seed))
    }

    fn stages(&self) -> Stages {
        vec![boxed(*self)]
    }

    fn report(&self, results: Results, into: &mut Report) {
        report::report(self, results, into);
    }
}
