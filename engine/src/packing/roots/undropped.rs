//! The candidates that the roots so far have not dropped, in columns of their own.
//!
//! Most candidates are dropped long before the last root. Filtering them all the same would take a
//! third of the time of a shallow search.

use super::Roots;
use crate::packing::candidates::{Candidates, rows::FETCH_AHEAD};
use crate::packing::filtering::columns::Columns;
use crate::packing::order::{FILTERS_PER_BUILD, FILTERS_PER_LOOK_UP};
use crate::support::rules::Rules;
use crate::support::simd::Simd;

pub(crate) struct Undropped<'a, const W: usize, const P: usize> {
    candidates: &'a Candidates<W, P>,
    roots: &'a Roots,
    /// The columns of all the candidates. They serve until others are built.
    all: &'a Columns<W>,
    /// The columns of fewer candidates, and the place of each of those among all the candidates.
    fewer: Option<(Columns<W>, Vec<u32>)>,
    /// How often a dropped candidate has been filtered since the columns were built.
    wasted: usize,
}

impl<'a, const W: usize, const P: usize> Undropped<'a, W, P> {
    pub fn new(candidates: &'a Candidates<W, P>, roots: &'a Roots, all: &'a Columns<W>) -> Self {
        Self { candidates, roots, all, fewer: None, wasted: 0 }
    }

    #[inline(always)]
    pub fn columns(&self) -> &Columns<W> {
        self.fewer.as_ref().map_or(self.all, |(columns, _)| columns)
    }

    /// Builds new columns for the roots from this one on, if filtering the dropped candidates has
    /// already wasted as much time as building takes.
    #[inline(always)]
    pub fn start_at(&mut self, simd: impl Simd, root: usize, rules: Rules) {
        let (ranks, left) = (&self.roots.ranks, self.roots.roots[root].undropped as usize);
        if self.wasted <= FILTERS_PER_BUILD * left + FILTERS_PER_LOOK_UP * ranks.len() {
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
        assert_eq!(kept, left, "each root drops just its own orbit");
        places.truncate(kept);
        let Candidates { list, holes, .. } = self.candidates;
        let rows = (kept, |row: usize| places[row] as usize);
        columns.of_candidates(simd, (list, holes), rows, self.all.planes(), rules);
    }

    /// Turns some rows of the columns into the places of their candidates, and keeps those that no
    /// root before this one has dropped.
    #[inline(always)]
    pub fn places<'r>(&mut self, simd: impl Simd, root: usize, rows: &'r mut [u32]) -> &'r [u32] {
        let Roots { roots, ranks } = self.roots;
        self.wasted += self.columns().rows() - roots[root].undropped as usize;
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
