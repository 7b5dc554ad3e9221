//! The Best codes that share at most one word with a packing. No pruning rule thins them out.

use super::columns::{BLOCK, Columns, Lane, all_places, list_members};
use super::partners::Partners;
use crate::support::backend::Backend;
use crate::support::simd::vectorized;
use crate::support::words::WordSet;
use qcolor_common::work::nine_cube::Overlap;

/// The Best codes that share at most one word with a root's pair. There are some 150,000.
pub(super) struct NearPair {
    sets: Vec<WordSet>,
    columns: Columns,
    /// The sets that do share a word with the pair.
    touching: Vec<Lane>,
}

impl NearPair {
    pub fn new(partners: &Partners, covered: &WordSet, backend: Backend) -> Self {
        let mut sets = nearly_disjoint(partners.sets(Overlap::OneWord), covered, backend);
        sets.extend(nearly_disjoint(partners.sets(Overlap::Disjoint), covered, backend));
        vectorized!(backend, || {
            let touching_in = |block: &[WordSet]| -> Lane {
                (0..block.len()).filter(|&place| block[place].meets(covered)).collect()
            };
            let touching = sets.chunks(BLOCK).map(touching_in).collect();
            Self { columns: Columns::new(&sets, |set| set), touching, sets }
        })
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.sets[..]) + self.columns.bytes()
    }

    /// Lists those that share at most one word with the pair and a third code together.
    pub fn with(&self, third: &WordSet, backend: Backend) -> Vec<WordSet> {
        vectorized!(backend, || {
            let mut touching = self.touching.clone();
            let mut near = all_places(self.sets.len());
            self.columns.drop_meeting_twice(third, &mut touching, &mut near);
            // This takes two loops, so that the loads that miss the cache overlap.
            let mut places = Vec::new();
            list_members(&near, 0, &mut places);
            places.iter().map(|&place| self.sets[place as usize]).collect()
        })
    }
}

/// The sets that hold at most one of the covered words.
pub(super) fn nearly_disjoint(
    sets: &[WordSet],
    covered: &WordSet,
    backend: Backend,
) -> Vec<WordSet> {
    vectorized!(backend, || {
        let mut near = Vec::new();
        for set in sets {
            if (*set & *covered).len() <= 1 {
                near.push(*set);
            }
        }
        near
    })
}
