//! The engine beside other solvers and beside itself, on instances taken from the job `paper`.
//!
//! `cargo bench --bench search [-- cover | cliques | pair | filter]`
//!
//! It needs Python, to install `miniexact` beside the build, and Debian's `cliquer`.

mod cliques;
mod cover;
mod instances;
mod pair;
mod peers;
#[path = "../support/mod.rs"]
mod support;
mod timing;

use anyhow::Result;
use qcolor_common::job::Job;
use qcolor_common::work::{SearchUnit, Unit};
use qcolor_coordinator::directory::Directory;
use qcolor_coordinator::stages::{StageRecord, TaskRecord};
use qcolor_engine::Backend;
use support::{beside_the_build, measure, qcolor};

/// The finished job `paper`.
struct Paper {
    job: Job,
    stages: Vec<StageRecord>,
}

impl Paper {
    /// Runs the job, unless an earlier benchmark has left it complete.
    fn run() -> Result<Self> {
        let dir = beside_the_build("jobs").join("paper");
        measure(qcolor().args(["run", "paper", "--log-level", "warn", "--dir"]).arg(&dir))?;
        let directory = Directory::new(&dir);
        Ok(Self { job: directory.job()?, stages: directory.read_books()?.into_results() })
    }

    fn pairs(&self) -> impl Iterator<Item = (&SearchUnit, &TaskRecord)> {
        let tasks = self.stages.iter().flat_map(|stage| &stage.tasks);
        tasks.filter_map(|task| match &task.unit {
            Unit::Search(unit) => Some((unit, task)),
            _ => None,
        })
    }
}

fn main() -> Result<()> {
    let arguments = support::arguments();
    if let [part, solver, file] = &arguments[..]
        && part == peers::AS_PEER
    {
        return peers::solve_here(solver, file);
    }
    let is_wanted = |part: &str| arguments.first().is_none_or(|first| first == part);
    let paper = Paper::run()?;
    if is_wanted("cover") {
        cover::compare(&paper)?;
    }
    if is_wanted("cliques") {
        cliques::compare(&paper)?;
    }
    if is_wanted("pair") {
        pair::compare(&paper)?;
    }
    if is_wanted("filter") {
        let rates = qcolor_engine::filter_rates(Backend::detect());
        println!(
            "\nThe column filter reads {:.1} GB/s, and a loop of bare loads {:.1} GB/s: {:.0}%.",
            rates.filter / 1e9,
            rates.bare_loads / 1e9,
            100.0 * rates.filter / rates.bare_loads
        );
    }
    Ok(())
}
