//! A *row* is a candidate in the list of a node: its points and its holes, side by side in memory.
//!
//! A large list outgrows the processor's caches. Copying a row out of it then costs only one miss.

use super::holes::Planes;
use crate::support::debug_check;
use crate::support::lists::retain;
use crate::support::simd::{LANES, Lanes, Simd};
use qcolor_common::bits::Bits;

/// A row is fetched from memory this many rows before it is copied.
pub(crate) const FETCH_AHEAD: usize = 24;

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Row<const W: usize, const P: usize> {
    pub points: Bits<W>,
    pub holes: Planes<W, P>,
}

impl<const W: usize, const P: usize> Row<W, P> {
    /// Four limbs from `first` on, where the limbs of the points are followed by those of each plane.
    /// The limbs past the last are 0.
    #[inline(always)]
    pub fn lanes(&self, first: usize) -> Lanes {
        [self.limb(first), self.limb(first + 1), self.limb(first + 2), self.limb(first + 3)]
    }

    #[inline(always)]
    fn limb(&self, number: usize) -> u64 {
        match number / W {
            0 => self.points.0[number],
            part if part <= P => self.holes[part - 1].0[number % W],
            _ => 0,
        }
    }

    /// Whether the two share no point, and no hole in the same plane.
    #[inline(always)]
    pub fn is_clear_of<S: Simd>(&self, simd: S, other: &Self) -> bool {
        const { assert!(W * (1 + P) <= 4 * LANES) };
        // This is written out because the compiler does not unroll a loop here. It would then have
        // to keep the branches in `limb`.
        let shared = simd.or(
            simd.or(self.shared::<S, 0>(simd, other), self.shared::<S, 1>(simd, other)),
            simd.or(self.shared::<S, 2>(simd, other), self.shared::<S, 3>(simd, other)),
        );
        simd.are_disjoint(shared, shared)
    }

    /// What the two share in their `N`-th vector. The last vector may overlap the one before.
    #[inline(always)]
    fn shared<S: Simd, const N: usize>(&self, simd: S, other: &Self) -> S::Vector {
        let first = (N * LANES).min((W * (1 + P)).saturating_sub(LANES));
        simd.and(simd.load(self.lanes(first)), simd.load(other.lanes(first)))
    }
}

/// The list of a node. Its storage only grows, and the first `len` rows are in use.
#[derive(Default)]
pub(crate) struct Rows<const W: usize, const P: usize> {
    rows: Vec<Row<W, P>>,
    len: usize,
}

impl<const W: usize, const P: usize> std::ops::Deref for Rows<W, P> {
    type Target = [Row<W, P>];

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.rows[..self.len]
    }
}

impl<const W: usize, const P: usize> Rows<W, P> {
    /// Discards the rows, and returns room for `len` new ones.
    #[inline(always)]
    pub fn reset(&mut self, len: usize) -> &mut [Row<W, P>] {
        if self.rows.len() < len {
            self.rows.resize(len, Row { points: Bits::EMPTY, holes: [Bits::EMPTY; P] });
        }
        self.len = len;
        &mut self.rows[..len]
    }

    /// Replaces the contents with some rows of another list.
    #[inline(always)]
    pub fn copy(&mut self, simd: impl Simd, from: &[Row<W, P>], places: &[u32]) {
        debug_check(|| places.is_sorted_by(|a, b| a < b));
        let rows = self.reset(places.len());
        let later = &places[FETCH_AHEAD.min(places.len())..];
        let (early_rows, last_rows) = rows.split_at_mut(later.len());
        for ((row, &place), &later) in early_rows.iter_mut().zip(places).zip(later) {
            fetch(simd, &from[later as usize]);
            *row = from[place as usize];
        }
        for (row, &place) in last_rows.iter_mut().zip(&places[later.len()..]) {
            *row = from[place as usize];
        }
    }

    #[inline(always)]
    pub fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }

    /// Keeps the rows that pass a test, with no branch on its result.
    #[inline(always)]
    pub fn retain(&mut self, keep: impl Fn(&Row<W, P>) -> bool) {
        self.len = retain(&mut self.rows[..self.len], keep).len();
    }
}

/// Fetches the first rows of a coming [`Rows::copy`], which has no time to fetch those itself.
#[inline(always)]
pub(crate) fn fetch_first<const W: usize, const P: usize>(
    simd: impl Simd,
    from: &[Row<W, P>],
    places: &[u32],
) {
    for &place in places.iter().take(FETCH_AHEAD) {
        fetch(simd, &from[place as usize]);
    }
}

/// Fetches both ends of a row, since it may lie in two cache lines.
#[inline(always)]
fn fetch<const W: usize, const P: usize>(simd: impl Simd, row: &Row<W, P>) {
    simd.prefetch(&row.points);
    if let Some(plane) = row.holes.last() {
        simd.prefetch(&plane.0[W - 1]);
    }
}
