//! Looks for one coloring of Q_n^p, by tabu search under random groups. See `docs/find-search.md`.
//!
//! A unit is a run of `tries`, and each try takes one step:
//!
//! ```text
//! first_fit  color the words in order
//! sample     draw small groups, and keep those that preserve a large code
//! grow       enlarge the group of some large codes, and fill the other colors under it
//! redraw     find other large codes under the same group, and relax each result
//! relax      improve a partial coloring under ever smaller subgroups
//! ```
//!
//! The steps work on a `partial` coloring through a `searcher`, which runs `tabu` search on the
//! `options` that a group leaves. They apply to any `space`: the words of a short cube, or the
//! syndromes of a long one. The folder `syndromes` draws the latter, and has two steps of its own.

mod complete;
mod first_fit;
mod gains;
mod group;
mod grow;
mod leads;
mod lift;
mod normalizing;
mod options;
mod orbits;
mod partial;
mod redraw;
mod relax;
mod sample;
mod searcher;
mod space;
mod subgroups;
mod syndromes;
mod tabu;
#[cfg(test)]
mod tests;
mod tries;

use crate::support::context::Context;
use crate::support::error::UnitError;
use crate::support::run::{Run, halves};
use crate::support::validate::require;
use qcolor_common::work::Item;
use qcolor_common::work::find::{Candidate, FindUnit, Graph, Problem, Ranked, Step};
use tries::Tries;

pub(crate) fn run(unit: &FindUnit, context: &Context, run: &mut Run) -> Result<(), UnitError> {
    let Problem { graph, colors } = unit.problem;
    require((1..=graph.vertex_count()).contains(&colors), "the number of colors is absurd")?;
    if let Step::OnSyndromes(step) = &unit.step {
        syndromes::validate(unit.problem, step)?;
        run_tries(unit, run, |number| syndromes::run_try(unit, step, context.backend, number));
    } else {
        require(graph.is_listed(), "the cube is too long for a search on its words")?;
        let is_well_formed = |parent: &Candidate| parent.coloring.is_well_formed(graph);
        require(unit.step.parent().is_none_or(is_well_formed), "a coloring is of another graph")?;
        let tries = Tries::new(unit, context.backend);
        run_tries(unit, run, |number| tries.run(number));
    }
    Ok(())
}

/// Runs the tries of a unit in order, until one solves the problem or the unit is told to stop.
/// `run_try` returns the results of a try and the work that it did.
fn run_tries<C: Ranked + Clone + Into<Item>>(
    unit: &FindUnit,
    run: &mut Run,
    run_try: impl Fn(u32) -> (Vec<C>, u64),
) {
    let mut best: Vec<C> = Vec::new();
    for number in unit.tries.clone() {
        let (found, work) = run_try(number);
        run.witness(work);
        best = unit.best(best.iter().chain(&found)).into_iter().cloned().collect();
        if best.first().is_some_and(|candidate| candidate.solves(unit.problem)) {
            break;
        }
        if run.poll() {
            for half in halves(u64::from(number) + 1..unit.tries.end.into()) {
                let tries = half.start as u32..half.end as u32;
                let share = tries.len() as f64 / unit.tries.len() as f64;
                run.hand_back(FindUnit { tries, ..unit.clone() }.into(), share);
            }
            break;
        }
    }
    run.findings().items.extend(best.into_iter().map(Into::into));
}
