//! Tries on syndromes, which color cubes that are too large to list.
//!
//! The good colorings of long cubes are unions of cosets of a linear code, the *kernel*. So they are
//! colorings of a small graph: that of the kernel's syndromes. The steps `translate` and `permute`
//! draw such graphs, each with a group:
//!
//! ```text
//! until the try has done its work:
//!     draw a group P of permutations of the coordinates               groups
//!     a few times:
//!         draw a kernel that P preserves                              kernel
//!         let P act on its syndromes, with random translations        action
//!         translate: find a large code, and color by its translates   translate
//!         permute:   find a coloring whose colors the group permutes  permute
//! ```
//!
//! The other steps are those that work on words, on the graph of a coloring that these have found.

mod action;
mod draws;
mod groups;
mod kernel;
mod permute;
#[cfg(test)]
mod tests;
mod translate;

use super::grow::grow;
use super::partial::Partial;
use super::redraw::redraw;
use super::relax::relax;
use super::tries::seed_of;
use crate::support::backend::Backend;
use crate::support::error::UnitError;
use crate::support::validate::require;
use draws::Draws;
use qcolor_common::work::find::{
    FindUnit, Graph, Problem, SyndromeCandidate, SyndromeGraph, SyndromeStep,
};

/// Refuses a step that no search gives. It comes from the network, so it must not cause a panic.
pub(super) fn validate(problem: Problem, step: &SyndromeStep) -> Result<(), UnitError> {
    let power = problem.graph.power();
    require(problem.graph.has_parity_bit(), "only even powers are searched on syndromes")?;
    let is_well_formed = match step {
        SyndromeStep::Translate(start) => start.is_well_formed() && power == 2,
        SyndromeStep::Permute(start) => start.is_well_formed() && start.length > power,
        SyndromeStep::Grow(parent) | SyndromeStep::Redraw(parent) | SyndromeStep::Relax(parent) => {
            parent.is_well_formed()
        }
    };
    require(is_well_formed, "a step on syndromes does not fit its problem")
}

/// Returns the results of a try, and the work that it did.
pub(super) fn run_try(
    unit: &FindUnit,
    step: &SyndromeStep,
    backend: Backend,
    number: u32,
) -> (Vec<SyndromeCandidate>, u64) {
    let mut draws = Draws::new(unit.problem, backend, seed_of(unit, number), number);
    match step {
        SyndromeStep::Translate(start) => {
            draws.each_graph(start, translate::ORBIT_BITS, translate::translate)
        }
        SyndromeStep::Permute(start) => {
            draws.each_graph(start, permute::ORBIT_BITS, permute::permute)
        }
        SyndromeStep::Grow(parent) => improve(&mut draws, parent, Improvement::Grow),
        SyndromeStep::Redraw(parent) => improve(&mut draws, parent, Improvement::Redraw),
        SyndromeStep::Relax(parent) => improve(&mut draws, parent, Improvement::Relax),
    }
    draws.finish()
}

enum Improvement {
    Grow,
    Redraw,
    Relax,
}

/// Takes one of the steps that also work on words. A parent comes from another worker, so a false
/// one gives nothing, and the job goes on.
fn improve(draws: &mut Draws, parent: &SyndromeCandidate, step: Improvement) {
    let graph = SyndromeGraph::new(parent.columns.clone(), draws.problem.graph.power());
    let coloring = &parent.candidate.coloring;
    let Some(graph) = graph.filter(|graph| coloring.is_well_formed(graph)) else { return };
    let differences = graph.differences();
    let mut searcher = draws.searcher(&graph, &differences);
    if let Some(partial) = Partial::load(searcher.problem, coloring) {
        match step {
            Improvement::Grow => grow(&mut searcher, &partial),
            Improvement::Redraw => redraw(&mut searcher, &partial),
            Improvement::Relax => relax(&mut searcher, &partial),
        }
        draws.keep_best(searcher, &parent.origin);
    }
}
