//! One try on words: a seeded piece of the search with a set amount of work.

use super::first_fit::first_fit;
use super::grow::grow;
use super::normalizing::scramble;
use super::partial::Partial;
use super::redraw::redraw;
use super::relax::relax;
use super::sample::sample;
use super::searcher::Searcher;
use crate::support::backend::Backend;
use qcolor_common::work::find::{Candidate, CubePower, FindUnit, Graph, Step, Vertex};

/// Returns the seed of one of the tries of a unit.
pub(super) fn seed_of(unit: &FindUnit, number: u32) -> u64 {
    scramble(unit.seed.wrapping_add(number.into()))
}

/// What the tries of a unit share.
pub(super) struct Tries<'a> {
    unit: &'a FindUnit,
    backend: Backend,
    differences: Vec<Vertex>,
    /// It is `None` if the step has no parent, or has a false one.
    parent: Option<Partial<CubePower>>,
}

impl<'a> Tries<'a> {
    pub fn new(unit: &'a FindUnit, backend: Backend) -> Self {
        let parent = unit.step.parent();
        let parent = parent.and_then(|parent| Partial::load(unit.problem, &parent.coloring));
        Self { unit, backend, differences: unit.problem.graph.differences(), parent }
    }

    /// Returns the best results of a try, and the work that it did.
    pub fn run(&self, number: u32) -> (Vec<Candidate>, u64) {
        let (problem, seed) = (self.unit.problem, seed_of(self.unit, number));
        let mut searcher = Searcher::new(problem, &self.differences, self.backend, seed);
        match (&self.unit.step, &self.parent) {
            (Step::FirstFit, _) => return (vec![first_fit(problem)], 0),
            (Step::Sample, _) => sample(&mut searcher),
            (Step::Grow(_), Some(parent)) => grow(&mut searcher, parent),
            (Step::Relax(_), Some(parent)) => relax(&mut searcher, parent),
            (Step::Redraw(_), Some(parent)) => redraw(&mut searcher, parent),
            // A parent comes from another worker. A false one gives nothing, and the job goes on.
            (Step::Grow(_) | Step::Redraw(_) | Step::Relax(_), None) => {}
            (Step::OnSyndromes(_), _) => unreachable!("that step has tries of its own"),
        }
        (searcher.take_best(self.unit.step.candidates_kept(), number), searcher.work)
    }
}
