//! What the outcome of some tries may hold.

use super::answer::Claim;
use crate::stage::{CheckedUnit, only_items, require};
use qcolor_common::plan::InvalidOutcome;
use qcolor_common::work::Outcome;
use qcolor_common::work::find::{Candidate, FindUnit, Graph, Step, SyndromeCandidate};

impl CheckedUnit for FindUnit {
    /// A solution ends the job, so it gets the whole check. A false partial coloring only wastes
    /// the tries that start from it, and is checked if it is ever shown.
    fn check_items(&self, outcome: &Outcome) -> Result<(), InvalidOutcome> {
        let problem = self.problem;
        let is_few = outcome.findings.items.len() <= self.step.candidates_kept() + 1;
        require(is_few, "it has more colorings than a unit keeps")?;
        if matches!(self.step, Step::OnSyndromes(_)) {
            return only_items(outcome, |one: &SyndromeCandidate| {
                let fits = one.is_well_formed() && one.candidate.shape.len() <= problem.colors;
                check_claim(self, one, one.candidate.found_by, fits)
            });
        }
        only_items(outcome, |candidate: &Candidate| {
            let fits = candidate.coloring.is_well_formed(problem.graph)
                && candidate.shape.len() <= problem.colors
                && candidate.covered() <= problem.graph.vertex_count();
            check_claim(self, candidate, candidate.found_by, fits)
        })
    }

    fn includes(&self, part: &Self) -> bool {
        (part.problem, part.seed, &part.step) == (self.problem, self.seed, &self.step)
            && self.tries.start < part.tries.start
            && part.tries.end <= self.tries.end
    }
}

fn check_claim(
    unit: &FindUnit,
    claim: &impl Claim,
    found_by: u32,
    fits: bool,
) -> Result<(), InvalidOutcome> {
    require(unit.tries.contains(&found_by), "a coloring is from another try")?;
    require(fits, "a coloring does not fit the graph")?;
    let is_true = !claim.solves(unit.problem) || claim.checked(unit.problem).is_some();
    require(is_true, "a coloring that is said to be complete fails the check")
}
