//! The loop that draws graphs of syndromes, and what a try keeps from one graph to the next.

use super::action::Actions;
use super::groups::{self, Permutations};
use super::kernel::Kernel;
use crate::find::searcher::Searcher;
use crate::support::backend::Backend;
use fastrand::Rng;
use qcolor_common::work::find::{
    AffineMap, Candidate, CoordinateGroup, Graph, MAX_SYNDROME_BITS, Problem, Ranked,
    SyndromeCandidate, SyndromeGraph, Vertex,
};
use std::ops::RangeInclusive;

/// The work of a try, which is about 25 ms.
const BUDGET: u64 = 25_000_000;

/// Each group gets a few graphs, and some more after the first good one.
const GRAPHS_PER_GROUP: usize = 4;
const GRAPHS_AFTER_A_GOOD_ONE: usize = 12;

/// The promising results that are kept from one graph.
const KEPT_PER_GRAPH: usize = 2;

/// A graph of syndromes, with the ways in which a group can act on it.
pub(super) struct Drawn<'a> {
    pub graph: &'a SyndromeGraph,
    pub actions: Actions<'a>,
    pub origin: &'a Permutations,
}

pub(super) struct Draws {
    pub problem: Problem,
    backend: Backend,
    pub random: Rng,
    /// The work done, as [`Searcher::work`] counts it.
    pub work: u64,
    /// The number of the try within its task.
    pub number: u32,
    results: Vec<SyndromeCandidate>,
    solved: bool,
}

impl Draws {
    pub fn new(problem: Problem, backend: Backend, seed: u64, number: u32) -> Self {
        let random = Rng::with_seed(seed);
        Self { problem, backend, random, work: 0, number, results: Vec::new(), solved: false }
    }

    /// Draws graphs under groups near `start`, and calls `search` on each, until the try is over.
    /// `search` says whether the graph was a good one, which earns its group more draws.
    /// A graph has about 2^k times as many vertices as its group has elements, for k in `orbit_bits`.
    pub fn each_graph(
        &mut self,
        start: &CoordinateGroup,
        orbit_bits: RangeInclusive<usize>,
        search: fn(&mut Self, Drawn) -> bool,
    ) {
        let (length, power) = (start.length, self.problem.graph.power());
        let Some(start) = Permutations::load(start) else { return };
        while self.goes_on() {
            let origin = groups::near(&start, &mut self.random, &mut self.work);
            let (mut draws_left, mut was_good) = (GRAPHS_PER_GROUP, false);
            while draws_left > 0 && self.goes_on() {
                draws_left -= 1;
                let extra = self.random.usize(orbit_bits.clone());
                let bits = (origin.group.order().ilog2() as usize + extra).min(MAX_SYNDROME_BITS);
                let kernel = Kernel::draw(&origin, power, bits, &mut self.random, &mut self.work);
                let Some(syndromes) = kernel.map(|kernel| kernel.syndromes()) else { continue };
                debug_assert_eq!(syndromes.columns().len() + 1, length);
                let graph = SyndromeGraph::new(syndromes.columns(), power);
                let graph = graph.expect("the kernel has no light word, and its columns span");
                let actions = Actions::new(&origin.group, &syndromes, &graph);
                self.work += 40_000;
                if search(self, Drawn { graph: &graph, actions, origin: &origin }) && !was_good {
                    (draws_left, was_good) = (GRAPHS_AFTER_A_GOOD_ONE, true);
                }
            }
        }
    }

    /// Whether the try is to go on. Asking counts as work, so every loop on it ends.
    fn goes_on(&mut self) -> bool {
        self.work += 1000;
        !self.solved && self.work < BUDGET
    }

    /// Returns a searcher for one graph. Its work is to be added to that of the try.
    pub fn searcher<'a, 'g>(
        &mut self,
        graph: &'g SyndromeGraph,
        differences: &'a [Vertex],
    ) -> Searcher<'a, &'g SyndromeGraph> {
        let problem = Problem { graph, colors: self.problem.colors.min(graph.vertex_count()) };
        let mut searcher = Searcher::new(problem, differences, self.backend, self.random.u64(..));
        searcher.budget = searcher.budget.min(BUDGET);
        searcher
    }

    /// Keeps the best results of a searcher, and counts its work.
    pub fn keep_best(&mut self, mut searcher: Searcher<&SyndromeGraph>, origin: &CoordinateGroup) {
        self.work += searcher.work;
        for candidate in searcher.take_best(KEPT_PER_GRAPH, self.number) {
            self.keep(searcher.problem.graph, candidate, origin.clone());
        }
    }

    pub fn keep(
        &mut self,
        graph: &SyndromeGraph,
        candidate: Candidate<AffineMap>,
        origin: CoordinateGroup,
    ) {
        let result = SyndromeCandidate { candidate, columns: graph.columns().to_vec(), origin };
        debug_assert!(result.is_well_formed());
        self.solved |= result.solves(self.problem);
        self.results.push(result);
    }

    /// Returns the results and the work done.
    pub fn finish(self) -> (Vec<SyndromeCandidate>, u64) {
        (self.results, self.work)
    }
}
