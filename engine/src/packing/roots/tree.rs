//! The top of a pair's tree, which all its units share.
//!
//! Its first child is the pack with no large code. The others are the roots of each pass in turn.

use super::symmetries::Symmetries;
use super::undropped::Undropped;
use super::{Roots, fill_batch};
use crate::packing::branching::{Brancher, BranchingSet, Node};
use crate::packing::filtering::{batch::Batch, columns::Columns, level::Level};
use crate::packing::finishing::{Finisher, report::Pack};
use crate::packing::order::{MAX_COLUMN_PLANES, MIN_DEPTH_FOR_SORTING_ROOTS, work};
use crate::packing::pack::Packer;
use crate::packing::setup::Setup;
use crate::support::backend::Backend;
use crate::support::rules::Rule;
use crate::support::simd::{Simd, vectorized};
use crate::support::walk::Walk;
use qcolor_common::bits::Bits;
use std::ops::Range;
use std::sync::Arc;

pub(crate) struct Tree<const W: usize, const P: usize> {
    setup: Setup<W, P>,
    /// The roots of each pass. Passes with the same branching set share them.
    roots: Vec<Arc<Roots>>,
    /// The columns of all the candidates. They are not built if there is no root.
    columns: Columns<W>,
    /// For each child, a guess at the work below it.
    pub weights: Vec<f64>,
}

impl<const W: usize, const P: usize> Tree<W, P> {
    pub fn new(simd: impl Simd, setup: Setup<W, P>) -> Self {
        let mut tree =
            Self { setup, roots: Vec::new(), columns: Columns::default(), weights: Vec::new() };
        vectorized!(simd, || tree.find_roots(simd));
        // With no large code no symmetry is broken, so that child costs as much as a whole pass.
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
            sets.push(branching_set(simd, Brancher { setup, pass }));
        }
        let mut symmetries = Symmetries::default();
        if setup.rules.has(Rule::Normalizer) && sets.iter().any(|set| set.len() > 1) {
            symmetries = Symmetries::of(&setup.problem);
        }
        if sets.iter().any(|set| !set.is_empty()) {
            // With nothing placed, two orbits seldom have too many holes.
            let has_holes =
                !candidates.holes.is_empty() && !setup.problem.placed.codes().is_empty();
            let planes = if has_holes { P.min(MAX_COLUMN_PLANES) } else { 0 };
            let all = (list.len(), |row| row);
            columns.of_candidates(simd, (list, &candidates.holes), all, planes, setup.rules);
        }
        let fewest_codes = setup.endings.iter().next().map_or(0, |(codes, _)| codes);
        let depth = fewest_codes / setup.problem.group.order();
        for (pass, set) in sets.iter().enumerate() {
            if let Some(earlier) = sets[..pass].iter().position(|earlier| earlier == set) {
                roots.push(roots[earlier].clone());
                continue;
            }
            let mut found = Roots::new(simd, set, candidates, &mut symmetries);
            if depth >= MIN_DEPTH_FOR_SORTING_ROOTS {
                found.sort(simd, Brancher { setup, pass: &setup.passes[pass] }, columns);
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
            finisher.finish(&Node::top(setup), &Pack::default(), walk);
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
            let is_finished =
                vectorized!(simd, || self.search_roots(&mut packer, roots, numbers, &mut levels));
            (first, nodes) = (first + roots.roots.len(), packer.nodes);
            if !is_finished {
                break;
            }
        }
        walk.close();
        nodes
    }

    /// Searches below the roots with these numbers. Returns false if the rest has been handed back.
    #[inline(always)]
    fn search_roots<'a, S: Simd>(
        &self,
        packer: &mut Packer<'a, '_, '_, '_, S, W, P>,
        roots: &'a Roots,
        numbers: Range<usize>,
        levels: &mut [Level<W, P>],
    ) -> bool {
        let (candidates, top) = (&self.setup.candidates, Node::top(&self.setup));
        let mut undropped = Undropped::new(candidates, roots, &self.columns);
        let (mut batch, mut first) = (Batch::default(), numbers.start);
        while first < numbers.end {
            undropped.start_at(packer.simd, first, self.setup.rules);
            let columns = undropped.columns();
            let end = numbers.end.min(first + Batch::<W>::size_for(columns.rows()));
            let some = &roots.roots[first..end];
            fill_batch(&mut batch, some, candidates, columns);
            batch.filter(packer.simd, columns);
            packer.walk.spend(batch.lines() / work::READS_PER_STEP);
            for (choice, root) in some.iter().enumerate() {
                let survivors =
                    undropped.places(packer.simd, first + choice, batch.survivors(choice));
                packer.walk.spend(work::ROW_BELOW_ROOT * survivors.len());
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
            first = end;
        }
        true
    }
}

/// The places of some candidates, of which every solution of a pass has at least one.
#[inline(always)]
fn branching_set<const W: usize, const P: usize>(
    simd: impl Simd,
    brancher @ Brancher { setup, pass }: Brancher<W, P>,
) -> Vec<u32> {
    let (node, list, mut set) = (Node::top(setup), &setup.candidates.list, BranchingSet::default());
    if let Some(outlook) = pass.outlook(node.packed)
        && !brancher.is_out_of_reach(outlook, node.free, list.reach(simd, Bits::EMPTY))
    {
        brancher.choose(simd, &node, outlook, list, &mut set);
        let length = |place: u32| setup.candidates.length(list.points(place as usize));
        set.members.retain(|&place| length(place) <= outlook.max_length);
    }
    set.members
}
