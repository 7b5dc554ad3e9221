//! The candidates that the roots so far have not dropped, in columns of their own.
//!
//! Most candidates are dropped long before the last root. Filtering them all the same would take a
//! third of the time of a shallow search.

use super::candidates::Candidates;
use super::columns::Columns;
use super::roots::Roots;
use super::rows::FETCH_AHEAD;
use crate::support::simd::Simd;

/// Building the columns of a candidate takes as long as filtering it so many times.
const BUILD_COST: usize = 120;

/// So does looking at its rank.
const SCAN_COST: usize = 20;

pub(super) struct Undropped<'a, const W: usize, const P: usize> {
    candidates: &'a Candidates<W, P>,
    roots: &'a Roots,
    /// Of all candidates. They serve until others are built.
    all: &'a Columns<W>,
    /// The columns of fewer candidates, and the place of each among all.
    fewer: Option<(Columns<W>, Vec<u32>)>,
    /// How often a dropped candidate has been filtered since the columns were built.
    wasted: usize,
}

impl<'a, const W: usize, const P: usize> Undropped<'a, W, P> {
    pub fn new(candidates: &'a Candidates<W, P>, roots: &'a Roots, all: &'a Columns<W>) -> Self {
        Self { candidates, roots, all, fewer: None, wasted: 0 }
    }

    /// The columns, and the number of their rows.
    #[inline(always)]
    pub fn columns(&self) -> (&Columns<W>, usize) {
        match &self.fewer {
            Some((columns, places)) => (columns, places.len()),
            None => (self.all, self.candidates.list.len()),
        }
    }

    /// Builds new columns for the roots from this one on, once the waste has cost as much as that.
    #[inline(always)]
    pub fn start_at(&mut self, simd: impl Simd, root: usize, skip_blocks: bool) {
        let (ranks, left) = (&self.roots.ranks, self.roots.roots[root].undropped as usize);
        if self.wasted <= BUILD_COST * left + SCAN_COST * ranks.len() {
            return;
        }
        self.wasted = 0;
        let (columns, places) = self.fewer.get_or_insert_default();
        places.resize(left + 1, 0);
        let mut kept = 0;
        for (place, &rank) in ranks.iter().enumerate() {
            places[kept] = place as u32;
            kept += usize::from(rank as usize >= root);
        }
        places.truncate(kept);
        let Candidates { list, holes, .. } = self.candidates;
        let rows = (kept, |row: usize| places[row] as usize);
        columns.of_candidates(simd, (list, holes), rows, self.all.planes(), skip_blocks);
    }

    /// Turns some rows of the columns into the places of those that are left for this root.
    #[inline(always)]
    pub fn places<'r>(&mut self, simd: impl Simd, root: usize, rows: &'r mut [u32]) -> &'r [u32] {
        let Roots { roots, ranks } = self.roots;
        self.wasted += self.columns().1 - roots[root].undropped as usize;
        if let Some((_, places)) = &self.fewer {
            rows.iter_mut().for_each(|row| *row = places[*row as usize]);
        }
        let mut kept = 0;
        for number in 0..rows.len() {
            if let Some(&later) = rows.get(number + FETCH_AHEAD) {
                simd.prefetch(&ranks[later as usize]);
            }
            let place = rows[number];
            rows[kept] = place;
            kept += usize::from(ranks[place as usize] as usize >= root);
        }
        &rows[..kept]
    }
}
