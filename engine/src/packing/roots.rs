//! The first choices of a pass, one from each orbit of the normalizer of H.
//!
//! The normalizer permutes the candidates, and the solutions of each pass. Take the orbits O₁, O₂, …
//! that meet a branching set. A solution has a first orbit O that it meets, in m members. All members
//! of O lie in equally many such solutions, so those through one member, each counted |O|/m times,
//! count them all. Every solution is also isomorphic to one of those.

use super::branch::{Brancher, BranchingSet};
use super::candidates::Candidates;
use super::columns::Columns;
use super::filter::Batch;
use super::list::List;
use super::passes::to_the_half;
use super::rows::Rows;
use super::symmetries::Symmetries;
use crate::support::simd::Simd;

/// The most blocks read to order the roots. Past that, a sample of the blocks serves.
const MAX_BLOCKS: usize = 1_000_000;

/// The same beside a fixed code, where the roots are many more and their holes set them apart.
const MAX_BLOCKS_WITH_HOLES: usize = 5_000_000;

/// The rank of a candidate whose orbit has no root, and is therefore never dropped.
const NEVER: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(super) struct Root {
    pub candidate: usize,
    pub orbit_size: u32,
    /// The candidates that no earlier root has dropped.
    pub undropped: u32,
    /// How many candidates go with it, relative to the other roots.
    survivors: u32,
    /// How many of those it branches on, at most.
    children: u32,
}

pub(super) struct Roots {
    /// In the order of the search.
    pub roots: Vec<Root>,
    /// For each candidate, the number of the root of its orbit.
    pub ranks: Vec<u32>,
}

impl Roots {
    #[inline(always)]
    pub fn new<const W: usize, const P: usize>(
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
                ranks[member] = rank;
                orbit_size += 1;
            });
            roots.push(Root { candidate, orbit_size, undropped: 0, survivors: 1, children: 1 });
        }
        Self { roots, ranks }
    }

    /// Puts the roots with little below them first. The dear ones then come when most orbits are gone.
    #[inline(always)]
    pub fn order<const W: usize, const P: usize>(
        &mut self,
        simd: impl Simd,
        brancher: Brancher<W, P>,
        columns: &Columns<W>,
    ) {
        if self.roots.iter().all(|root| root.orbit_size == 1) {
            return;
        }
        let (candidates, has_holes) = (&brancher.setup.candidates, columns.planes() > 0);
        let max_blocks = if has_holes { MAX_BLOCKS_WITH_HOLES } else { MAX_BLOCKS };
        let step = (self.roots.len() * columns.blocks()).div_ceil(max_blocks);
        let (mut batch, mut rows, mut list) = (Batch::default(), Rows::default(), List::default());
        let (top, mut set) = (brancher.root(), BranchingSet::default());
        for roots in self.roots.chunks_mut(Batch::<W>::size_for(candidates.list.len() / step)) {
            batch.clear();
            for root in &*roots {
                candidates.push_first(root.candidate, &mut batch, (columns, candidates.list.len()));
            }
            batch.filter(simd, columns, step);
            for (choice, root) in roots.iter_mut().enumerate() {
                let survivors = batch.survivors(choice);
                root.survivors += survivors.len() as u32;
                root.children = root.survivors;
                let node = brancher.child(&top, &candidates.row(root.candidate));
                if let Some(outlook) = &brancher.pass.demand(node.packed).outlook
                    && has_holes
                {
                    candidates.copy(simd, survivors, rows.reset(survivors.len()));
                    list.fill(&rows);
                    brancher.choose(simd, &node, outlook, &list, &mut set);
                    root.children = 1 + set.rows.len() as u32;
                }
            }
        }
        // Each child of a root filters its survivors, and the root clears a whole orbit.
        // Its members are the more often children of other roots, the more of the points they hold
        // that few small codes can take.
        self.roots.sort_by_key(|root| {
            let scarce = candidates.list.points(root.candidate) & brancher.setup.scarce_points;
            let cleared = u64::from(root.orbit_size) * (3 + scarce.len() as u64);
            u64::from(root.survivors) * u64::from(root.children) * 3072 / cleared
        });
        let mut new_ranks = vec![0; self.roots.len()];
        for (rank, root) in self.roots.iter().enumerate() {
            new_ranks[self.ranks[root.candidate] as usize] = rank as u32;
        }
        for rank in self.ranks.iter_mut().filter(|rank| **rank != NEVER) {
            *rank = new_ranks[*rank as usize];
        }
    }

    /// Counts what is left for each root, once their order is settled.
    pub fn count_undropped(&mut self) {
        let mut left = self.ranks.len() as u32;
        for root in &mut self.roots {
            (root.undropped, left) = (left, left - root.orbit_size);
        }
    }

    /// A guess at the part of the work that lies below each root, where that work goes as its
    /// candidates to half this power. It only steers progress displays.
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
