//! What the steps of a try share: the problem, random numbers, the work done, and the results.

use super::gains::MAX_OPTIONS;
use super::group::{SmallGroup, Subset};
use super::options::{CodeOrbit, Options};
use super::orbits::Orbits;
use super::partial::Partial;
use super::space::Space;
use super::subgroups;
use super::tabu::Tabu;
use crate::support::backend::Backend;
use crate::support::simd::{Simd, vectorized, with_simd};
use fastrand::Rng;
use qcolor_common::work::find::{Candidate, MAX_GROUP_ORDER, Problem, Vertex};
use rustc_hash::FxHashSet;
use std::cmp::Reverse;
use std::rc::Rc;

/// A try does this much work for each vertex, times the square root of the degree. That comes to
/// 25 ms for Q_11².
const BUDGET_PER_VERTEX: usize = 1500;

/// A shorter try would cost less than its bookkeeping.
const MIN_BUDGET: u64 = 3_000_000;

/// This keeps a try below a second on the largest graphs, so that its unit can be stopped.
const MAX_BUDGET: u64 = 300_000_000;

pub(super) struct Searcher<'a, G: Space> {
    pub problem: Problem<G>,
    differences: &'a [Vertex],
    backend: Backend,
    pub random: Rng,
    /// Roughly the nanoseconds spent. It counts steps, so it is the same on every machine.
    pub work: u64,
    /// The work after which the try begins nothing new.
    pub budget: u64,
    results: Vec<Partial<G>>,
    solved: bool,
}

impl<'a, G: Space> Searcher<'a, G> {
    pub fn new(
        problem: Problem<G>,
        differences: &'a [Vertex],
        backend: Backend,
        seed: u64,
    ) -> Self {
        let budget = BUDGET_PER_VERTEX * problem.graph.vertex_count() * differences.len().isqrt();
        Self {
            problem,
            differences,
            backend,
            random: Rng::with_seed(seed),
            work: 0,
            budget: (budget as u64).clamp(MIN_BUDGET, MAX_BUDGET),
            results: Vec::new(),
            solved: false,
        }
    }

    /// Whether the try is to go on. Asking counts as work, so every loop on it ends.
    pub fn goes_on(&mut self) -> bool {
        self.work += 1000;
        !self.solved && self.work < self.budget
    }

    /// Whether even the step under way has to be given up.
    pub fn is_overdue(&self) -> bool {
        self.work > 2 * MAX_BUDGET
    }

    pub fn report(&mut self, result: &Partial<G>) {
        debug_assert!(result.colors() <= self.problem.colors);
        self.solved |= result.covered() == self.problem.graph.vertex_count();
        self.results.push(result.clone());
    }

    /// Writes out the result that covers the most, and the `count` most promising ones that have
    /// different groups. The latest of equal results is taken, so that searches drift.
    pub fn take_best(&mut self, count: usize, found_by: u32) -> Vec<Candidate<G::Symmetry>> {
        let mut results = std::mem::take(&mut self.results);
        results.reverse();
        let most_covered = results.iter().min_by_key(|result| Reverse(result.covered())).cloned();
        results.sort_by_cached_key(|result| Reverse(self.problem.promise(&result.shape())));
        let mut groups = FxHashSet::default();
        let promising = results
            .iter()
            .filter(|result| groups.insert(result.orbits.invariant(&Subset::TRIVIAL)));
        let best = most_covered.iter().chain(promising.take(count));
        best.map(|result| result.candidate(found_by)).collect()
    }

    pub fn is_solved(&self) -> bool {
        self.solved
    }

    /// Returns true once in this many times.
    pub fn one_in(&mut self, times: u32) -> bool {
        self.random.u32(..times) == 0
    }

    pub fn orbits(&mut self, group: SmallGroup<G::Symmetry>) -> Rc<Orbits<G>> {
        let vertices = self.problem.graph.vertex_count();
        self.work += (12 * vertices + 40 * vertices / group.order()) as u64;
        Rc::new(vectorized!(self.backend, || Orbits::new(self.problem.graph, group)))
    }

    /// Returns a random group a little larger than this one, or `None` if a few draws give none.
    pub fn larger_group(
        &mut self,
        group: &SmallGroup<G::Symmetry>,
    ) -> Option<SmallGroup<G::Symmetry>> {
        // Past this there are too few orbits of vertices to choose from.
        let max_order = MAX_GROUP_ORDER.min(self.problem.graph.vertex_count() / 4);
        let graph = self.problem.graph;
        let draw = graph.new_generators(group, max_order / group.order());
        (0..4).find_map(|_| {
            self.work += 3000 + 300 * group.order() as u64;
            group.enlarged(draw(&mut self.random).filter(|new| graph.admits(new))?, max_order)
        })
    }

    /// Returns the same coloring under a random subgroup of small index, or `None` if its group is
    /// trivial.
    pub fn descend(&mut self, partial: &Partial<G>) -> Option<Partial<G>> {
        let subgroup =
            subgroups::random_chain(partial.group(), &mut self.random).into_iter().nth_back(1)?;
        self.work += 500 * partial.order() as u64;
        let orbits = self.orbits(partial.group().restrict(&subgroup));
        Some(partial.under_subgroup(orbits))
    }

    /// Returns the same coloring under a group that is a random number of steps smaller, perhaps 0.
    pub fn descend_some(&mut self, partial: &Partial<G>) -> Partial<G> {
        const MIN_ORDER: usize = 8;
        let mut partial = partial.clone();
        while partial.order() >= MIN_ORDER && !self.one_in(2) {
            partial = self.descend(&partial).unwrap_or(partial);
        }
        partial
    }

    /// Lists the options of some codes in the orbits that are not taken. Returns `None` if they may be
    /// too many.
    pub fn options<'o>(
        &mut self,
        orbits: &'o Orbits<G>,
        codes: &[CodeOrbit],
        taken: &[bool],
    ) -> Option<Options<'o, G>>
    where
        'a: 'o,
    {
        let colors: usize = codes.iter().map(|code| orbits.group.index(&code.stabilizer)).sum();
        if colors * orbits.list.len() > MAX_OPTIONS {
            return None;
        }
        self.work += (2000 + 6 * colors * (orbits.group.order() + orbits.list.len())) as u64;
        Some(Options::new(orbits, self.differences, codes, taken))
    }

    /// Runs tabu search from the codes that the options were made for, and replaces them by its best.
    pub fn improve(&mut self, options: &mut Options<G>, codes: &mut [CodeOrbit], patience: usize) {
        let start = options.encode(codes);
        let mut tabu = Tabu::new(options, &start);
        let random = &mut self.random;
        with_simd!(self.backend, s => vectorized!(s, || tabu.run(s, patience, MAX_BUDGET, random)));
        tabu.decode_best(codes);
        self.work += std::mem::take(&mut options.work);
    }

    /// Fills an empty orbit of codes from the orbits of vertices that are not taken. It stays empty
    /// if its codes plainly cannot reach the size `wanted`.
    pub fn fill(
        &mut self,
        orbits: &Orbits<G>,
        empty: CodeOrbit,
        taken: &[bool],
        wanted: usize,
        patience: usize,
    ) -> CodeOrbit {
        let needed = wanted * orbits.group.index(&empty.stabilizer);
        let mut codes = [empty];
        if let Some(mut options) = self.options(orbits, &codes, taken)
            && options.coverable() >= needed.max(1)
        {
            self.improve(&mut options, &mut codes, patience);
        }
        let [filled] = codes;
        filled
    }
}
