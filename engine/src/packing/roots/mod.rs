//! The *roots* are the first choices of a pass. There is one from each orbit of the normalizer of H.
//!
//! The normalizer permutes the candidates, and the solutions of each pass. Take the orbits O₁, O₂, …
//! that meet a branching set. A solution has a first orbit O that it meets, in m members. All members
//! of O lie in equally many such solutions, so those through one member, each counted |O|/m times,
//! count them all. Every solution is also isomorphic to one of those.
//!
//! `symmetries` finds the orbits, `tree` searches below each root in turn, and `undropped` keeps the
//! candidates that the earlier roots have left.

mod symmetries;
pub(crate) mod tree;
mod undropped;

use super::branching::{Brancher, BranchingSet, Node};
use super::candidates::{Candidates, rows::Rows};
use super::endings::passes::to_the_half;
use super::filtering::{batch::Batch, columns::Columns, list::PointList};
use super::order::{self, MAX_SORTING_BLOCKS, MAX_SORTING_BLOCKS_WITH_HOLES};
use crate::support::rules::Rule;
use crate::support::simd::Simd;
use symmetries::Symmetries;

/// The rank of a candidate whose orbit has no root, and is therefore never dropped.
const NEVER: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(crate) struct Root {
    pub candidate: usize,
    pub orbit_size: u32,
    /// The number of candidates that no earlier root has dropped.
    pub undropped: u32,
    /// How many candidates of a sample go with it. Only the ratios between roots matter.
    survivors: u32,
    /// How many of those it branches on, at most.
    children: u32,
}

pub(crate) struct Roots {
    /// The roots, in the order of the search.
    pub roots: Vec<Root>,
    /// For each candidate its *rank*, which is the number of the root of its orbit.
    pub ranks: Vec<u32>,
}

impl Roots {
    #[inline(always)]
    fn new<const W: usize, const P: usize>(
        simd: impl Simd,
        branching_set: &[u32],
        candidates: &Candidates<W, P>,
        symmetries: &mut Symmetries<W>,
    ) -> Self {
        let (mut roots, mut ranks) = (Vec::new(), vec![NEVER; candidates.list.len()]);
        for candidate in branching_set.iter().map(|&place| place as usize) {
            if ranks[candidate] != NEVER {
                continue;
            }
            let (rank, mut orbit_size) = (roots.len() as u32, 1);
            ranks[candidate] = rank;
            // The rule of holes may have dropped an image. Then no member is in any solution, and
            // what they are counted as does not matter.
            let images = symmetries.other_images(candidates.list.points(candidate));
            candidates.find_each(simd, images, |member| {
                assert_eq!(ranks[member], NEVER, "orbits are disjoint");
                ranks[member] = rank;
                orbit_size += 1;
            });
            Rule::Normalizer.applies(orbit_size > 1);
            roots.push(Root { candidate, orbit_size, undropped: 0, survivors: 1, children: 1 });
        }
        Self { roots, ranks }
    }

    /// Puts the roots with little below them first. The costly ones then come when most of the
    /// candidates have been dropped.
    #[inline(always)]
    fn sort<const W: usize, const P: usize>(
        &mut self,
        simd: impl Simd,
        brancher: Brancher<W, P>,
        columns: &Columns<W>,
    ) {
        if self.roots.iter().all(|root| root.orbit_size == 1) {
            return;
        }
        let (candidates, has_holes) = (&brancher.setup.candidates, columns.planes() > 0);
        let max_blocks = if has_holes { MAX_SORTING_BLOCKS_WITH_HOLES } else { MAX_SORTING_BLOCKS };
        let step = (self.roots.len() * columns.blocks()).div_ceil(max_blocks);
        let (mut batch, mut rows, mut list) =
            (Batch::default(), Rows::default(), PointList::default());
        let (top, mut set) = (Node::top(brancher.setup), BranchingSet::default());
        for roots in self.roots.chunks_mut(Batch::<W>::size_for(candidates.list.len() / step)) {
            fill_batch(&mut batch, roots, candidates, columns);
            batch.filter_every(simd, columns, step);
            for (choice, root) in roots.iter_mut().enumerate() {
                let survivors = batch.survivors(choice);
                root.survivors += survivors.len() as u32;
                root.children = root.survivors;
                let node = brancher.child(&top, &candidates.row(root.candidate));
                if let Some(outlook) = brancher.pass.outlook(node.packed)
                    && has_holes
                {
                    candidates.copy(simd, survivors, rows.reset(survivors.len()));
                    list.fill(&rows);
                    brancher.choose(simd, &node, outlook, &list, &mut set);
                    root.children = 1 + set.members.len() as u32;
                }
            }
        }
        // A root should go early if it costs little and saves the later roots much. It costs a filter
        // of its survivors for each of its children. It saves by dropping its orbit, and more so if
        // that holds scarce points, because the later roots branch on the holders of such points.
        self.roots.sort_by_key(|root| {
            let scarce = candidates.list.points(root.candidate) & brancher.setup.scarce_points;
            let gain = u64::from(root.orbit_size) * (order::GAIN_OF_DROPPING + scarce.len() as u64);
            u64::from(root.survivors) * u64::from(root.children) * order::ROOT_COST_SCALE / gain
        });
        let mut new_ranks = vec![0; self.roots.len()];
        for (rank, root) in self.roots.iter().enumerate() {
            new_ranks[self.ranks[root.candidate] as usize] = rank as u32;
        }
        for rank in self.ranks.iter_mut().filter(|rank| **rank != NEVER) {
            *rank = new_ranks[*rank as usize];
        }
    }

    /// Counts the candidates that are left for each root, once the order of the roots is settled.
    fn count_undropped(&mut self) {
        let mut left = self.ranks.len() as u32;
        for root in &mut self.roots {
            (root.undropped, left) = (left, left - root.orbit_size);
        }
    }

    /// Guesses the part of the work that lies below each root, if that work grows as the square root
    /// of its candidates to this power. It only steers the display of progress.
    pub fn shares(&self, half_powers: usize) -> impl Iterator<Item = f64> {
        // A candidate is among the survivors of other roots as often as it has survivors itself.
        let presence = |root: &Root| f64::from(root.survivors) * f64::from(root.orbit_size);
        let members: f64 = self.roots.iter().map(|root| f64::from(root.orbit_size)).sum();
        let mut left = self.roots.iter().map(presence).sum::<f64>();
        left *= self.ranks.len() as f64 / members;
        let mut works = Vec::with_capacity(self.roots.len());
        for root in &self.roots {
            works.push(to_the_half(f64::from(root.survivors) * left, half_powers));
            left = (left - presence(root)).max(1.0);
        }
        let total: f64 = works.iter().sum();
        works.into_iter().map(move |work| work / total)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.roots[..]) + size_of_val(&self.ranks[..])
    }
}

/// Makes these roots the choices of a batch, each as the first orbit of a pack.
#[inline(always)]
fn fill_batch<const W: usize, const P: usize>(
    batch: &mut Batch<W>,
    roots: &[Root],
    candidates: &Candidates<W, P>,
    columns: &Columns<W>,
) {
    batch.clear();
    for root in roots {
        let (row, start) = (candidates.row(root.candidate), candidates.hole_finder.start);
        let forbidden = start.with(&row.holes).newly_forbidden::<P>(&start);
        batch.push(row.points, &forbidden[..columns.planes()], columns.rows());
    }
}
