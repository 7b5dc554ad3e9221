//! The top of a pair's tree, which all its units share.
//!
//! Its first child is the pack with no large code. The others are the roots of each pass in turn.

use super::branch::{Brancher, BranchingSet};
use super::columns::{Columns, MAX_PLANES};
use super::filter::Batch;
use super::finish::Finisher;
use super::level::Level;
use super::pack::Packer;
use super::passes::Pass;
use super::report::Pack;
use super::roots::Roots;
use super::setup::Setup;
use super::symmetries::Symmetries;
use super::undropped::Undropped;
use crate::support::backend::Backend;
use crate::support::rules::Rule;
use crate::support::simd::Simd;
use crate::support::walk::Walk;
use qcolor_common::bits::Bits;
use std::ops::Range;
use std::sync::Arc;

/// Ordering the roots costs a filter for each, which pays only above deep searches.
const WORTH_ORDERING_DEPTH: usize = 4;

pub(super) struct Tree<const W: usize, const P: usize> {
    setup: Setup<W, P>,
    /// For each pass. Passes with the same branching set share them.
    roots: Vec<Arc<Roots>>,
    /// Of all candidates, unless there are no roots.
    columns: Columns<W>,
    /// For each child, a guess at the work below it.
    pub weights: Vec<f64>,
}

impl<const W: usize, const P: usize> Tree<W, P> {
    pub fn new(simd: impl Simd, setup: Setup<W, P>) -> Self {
        let mut tree =
            Self { setup, roots: Vec::new(), columns: Columns::default(), weights: Vec::new() };
        simd.vectorize(
            #[inline(always)]
            || tree.find_roots(simd),
        );
        // With no large code no symmetry is broken, so that child is as dear as a whole pass.
        tree.weights.push(if tree.setup.endings.with(0).is_some() { 1.0 } else { 0.0 });
        for (pass, roots) in tree.setup.passes.iter().zip(&tree.roots) {
            tree.weights
                .extend(roots.shares(pass.work.half_powers).map(|share| share * pass.work.weight));
        }
        tree
    }

    #[inline(always)]
    fn find_roots(&mut self, simd: impl Simd) {
        let Self { setup, roots, columns, .. } = self;
        let (candidates, list) = (&setup.candidates, &setup.candidates.list);
        let mut sets = Vec::new();
        for pass in &setup.passes {
            sets.push(branching_set(simd, setup, pass));
        }
        let mut symmetries = Symmetries::default();
        if setup.rules.has(Rule::Normalizer) && sets.iter().any(|set| set.len() > 1) {
            symmetries = Symmetries::of(&setup.problem);
        }
        if sets.iter().any(|set| !set.is_empty()) {
            // With nothing placed, two orbits seldom have too many holes.
            let has_holes =
                !candidates.holes.is_empty() && !setup.problem.placed.codes().is_empty();
            let (all, planes) =
                ((list.len(), |row| row), if has_holes { P.min(MAX_PLANES) } else { 0 });
            let skip_blocks = setup.rules.has(Rule::SkipBlocks);
            columns.of_candidates(simd, (list, &candidates.holes), all, planes, skip_blocks);
        }
        let depth = setup.endings.large_counts().next().unwrap_or(0) / setup.problem.group.order();
        for (pass, set) in sets.iter().enumerate() {
            if let Some(earlier) = sets[..pass].iter().position(|earlier| earlier == set) {
                roots.push(roots[earlier].clone());
                continue;
            }
            let mut found = Roots::new(simd, set, candidates, &mut symmetries);
            if depth >= WORTH_ORDERING_DEPTH {
                found.order(simd, Brancher { setup, pass: &setup.passes[pass] }, columns);
            }
            found.count_undropped();
            roots.push(Arc::new(found));
        }
    }

    pub fn bytes(&self) -> usize {
        let roots = self.roots.iter().map(|roots| roots.bytes() / Arc::strong_count(roots));
        let top = roots.sum::<usize>() + size_of_val(&self.weights[..]);
        top + self.setup.candidates.bytes() + self.columns.bytes()
    }

    /// Searches the part of the tree that `walk` says, and returns the number of nodes.
    pub fn search(&self, simd: impl Simd, backend: Backend, walk: &mut Walk) -> u64 {
        let setup = &self.setup;
        let mut finisher = Finisher::new(setup, backend);
        walk.run.witness(setup.candidates.list.len() as u64);
        let children = walk.open(self.weights.len());
        if children.contains(&0) {
            finisher.finish(0, setup.problem.points.all(), &Pack::default(), walk);
            if !walk.advance() {
                return 0;
            }
        }
        let mut levels: Vec<_> =
            (0..=setup.endings.max_large_codes()).map(|_| Level::default()).collect();
        let (mut first, mut nodes) = (1, 0);
        for (pass, roots) in setup.passes.iter().zip(&self.roots) {
            let within = |child: usize| child.saturating_sub(first).min(roots.roots.len());
            let numbers = within(children.start)..within(children.end);
            let (brancher, pack) = (Brancher { setup, pass }, Pack::default());
            let mut packer = Packer { simd, brancher, pack, finisher: &mut finisher, walk, nodes };
            let is_finished = simd.vectorize(
                #[inline(always)]
                || self.search_roots(&mut packer, roots, numbers, &mut levels),
            );
            (first, nodes) = (first + roots.roots.len(), packer.nodes);
            if !is_finished {
                break;
            }
        }
        walk.close();
        nodes
    }

    /// Returns false once the rest has been handed back.
    #[inline(always)]
    fn search_roots<'a, S: Simd>(
        &self,
        packer: &mut Packer<'a, '_, '_, '_, S, W, P>,
        roots: &'a Roots,
        numbers: Range<usize>,
        levels: &mut [Level<W, P>],
    ) -> bool {
        let (candidates, top) = (&self.setup.candidates, packer.brancher.root());
        let mut undropped = Undropped::new(candidates, roots, &self.columns);
        let (mut batch, mut first) = (Batch::default(), numbers.start);
        while first < numbers.end {
            undropped.start_at(packer.simd, first, self.setup.rules.has(Rule::SkipBlocks));
            let (columns, rows) = undropped.columns();
            let some = &roots.roots[first..numbers.end.min(first + Batch::<W>::size_for(rows))];
            batch.clear();
            some.iter().for_each(|root| {
                candidates.push_first(root.candidate, &mut batch, (columns, rows))
            });
            batch.filter(packer.simd, columns, 1);
            packer.walk.spend(batch.lines() / 4);
            for (choice, root) in some.iter().enumerate() {
                let survivors =
                    undropped.places(packer.simd, first + choice, batch.survivors(choice));
                packer.walk.spend(10 * survivors.len());
                let rows = levels[0].rows.reset(survivors.len());
                candidates.copy(packer.simd, survivors, rows);

                packer.pack.roots = Some(roots);
                let row = candidates.row(root.candidate);
                let node = packer.brancher.child(&top, &row);
                packer.descend(&node, row.points, self.columns.planes(), levels);
                if !packer.walk.advance() {
                    return false;
                }
            }
            first += some.len();
        }
        true
    }
}

#[inline(always)]
fn branching_set<const W: usize, const P: usize>(
    simd: impl Simd,
    setup: &Setup<W, P>,
    pass: &Pass,
) -> Vec<u32> {
    let brancher = Brancher { setup, pass };
    let (node, list, mut set) = (brancher.root(), &setup.candidates.list, BranchingSet::default());
    if let Some(outlook) = &pass.demand(node.packed).outlook
        && !brancher.is_out_of_reach(outlook, node.free, list.reach(simd, Bits::EMPTY))
    {
        brancher.choose(simd, &node, outlook, list, &mut set);
        let length = |place: u32| setup.candidates.length(list.points(place as usize));
        set.rows.retain(|&place| length(place) <= outlook.max_length);
    }
    set.rows
}
