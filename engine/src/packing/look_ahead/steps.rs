//! The steps that many children go through together: sieve, list the survivors, compare them.

use super::need::Need;
use super::parent::{Parent, barred, clashes};
use super::survivors::{ABREAST, CAPACITY, Survivors, append};
use super::with_short_rows::WithShortRows;
use crate::packing::columns::{BLOCK, Line, unfilled_limbs, unite};
use crate::packing::rows::Row;
use crate::support::simd::Simd;
use qcolor_common::bits::Bits;
use std::ops::Range;

/// With more survivors than this, hardly a child would be dropped.
const MAX_SURVIVORS: usize = 32 * ABREAST;
const _: () = assert!(MAX_SURVIVORS < CAPACITY);

/// The blocks whose lines are held in registers together.
const BLOCKS_AT_ONCE: usize = 4;

/// The forbidden holes read from each limb, for a child.
const HOLE_TURNS: usize = 3;

/// The memory for the steps.
#[derive(Default)]
pub(in crate::packing) struct LookAhead<const W: usize, const P: usize> {
    /// What each child bars.
    children: Vec<Row<W, P>>,
    /// Each child has this many lines, a power of two.
    stride: usize,
    /// By child and then block: rows that clash with the child. It may lack some that do.
    ruled_out: Vec<Line>,
    /// For each of those lines, the limbs that lack one of `long_rows`.
    unfilled: Vec<u8>,
    /// By block: the long rows that some of the children may go with.
    long_rows: Vec<Line>,
    /// Those that are not ruled out, as places among the bits of `ruled_out`.
    places: Vec<u32>,
    survivors: Survivors<W>,
    with_short_rows: WithShortRows,
}

impl<const W: usize, const P: usize> LookAhead<W, P> {
    /// A bit for each of the `children` that may have a solution below it among the rows before
    /// `end`, or nothing if too many rows survive for this to pay.
    #[inline(always)]
    pub fn promising<S: Simd>(
        &mut self,
        simd: S,
        parent: &Parent<W, P>,
        children: Range<usize>,
        end: usize,
    ) -> Option<u64> {
        simd.vectorize(
            #[inline(always)]
            || {
                self.start(parent, children.clone(), end);
                for first in (0..self.long_rows.len()).step_by(BLOCKS_AT_ONCE) {
                    match self.long_rows.len() - first {
                        1 => self.sieve::<S, 1>(simd, parent, first),
                        2 => self.sieve::<S, 2>(simd, parent, first),
                        3 => self.sieve::<S, 3>(simd, parent, first),
                        _ => self.sieve::<S, BLOCKS_AT_ONCE>(simd, parent, first),
                    }
                }
                let places = self.list_places(simd)?;
                self.list_survivors(simd, parent, children.start, places);
                let survivors = &mut self.survivors;
                Some(match parent.need {
                    Need::TwoOrbits => survivors.children_with_two(simd),
                    Need::Codes(codes) => {
                        let length = |points| parent.brancher.setup.candidates.length(points);
                        let mut found = survivors.children_with_two(simd);
                        for (place, &child) in survivors.children().iter().enumerate() {
                            let both = length(self.children[child as usize].points)
                                + length(survivors.points(place));
                            found |= u64::from(both >= codes) << child;
                        }
                        found
                    }
                    Need::WithShortRows { codes, .. } => {
                        let first_lines = self.ruled_out.iter().step_by(self.stride);
                        let lists = &mut self.with_short_rows;
                        lists.list(parent, first_lines.take(children.len()), survivors, codes);
                        lists.children_that_may_end(simd, parent, children.start, codes)
                    }
                })
            },
        )
    }

    #[inline(always)]
    fn start(&mut self, parent: &Parent<W, P>, children: Range<usize>, end: usize) {
        let blocks = end.div_ceil(BLOCK);
        self.stride = blocks.next_power_of_two();
        let lines = self.stride * children.len();
        if self.ruled_out.len() < lines {
            self.ruled_out.resize(lines, Line::default());
            self.places.resize(MAX_SURVIVORS + BLOCK * 8 + 2, 0);
        }
        self.unfilled.clear();
        self.unfilled.resize(lines.next_multiple_of(8), 0);
        let long = |block| Line::below(end, block).0 & !Line::below(parent.short_rows(), block).0;
        self.long_rows.clear();
        self.long_rows.extend((0..blocks).map(long).map(Line));
        self.children.clear();
        self.children.extend_from_slice(&parent.rows[children]);
        let node = *parent.node;
        for child in &mut self.children {
            *child = barred(&node, child);
        }
    }

    /// Rules out rows of `N` blocks for each child.
    #[inline(always)]
    fn sieve<S: Simd, const N: usize>(&mut self, simd: S, parent: &Parent<W, P>, first: usize) {
        simd.vectorize(
            #[inline(always)]
            || {
                let blocks: [_; N] = std::array::from_fn(|place| parent.block(first + place));
                let others: [_; N] = std::array::from_fn(|n| Line(!self.long_rows[first + n].0));
                let ([before], turns) = (
                    parent.node.holes.forbidden(),
                    (parent.brancher.setup.problem.sizes.large / W + 1, HOLE_TURNS),
                );
                let lines = self.ruled_out.chunks_exact_mut(self.stride);
                let unfilled = self.unfilled.chunks_exact_mut(self.stride);
                for ((child, lines), unfilled) in self.children.iter().zip(lines).zip(unfilled) {
                    let unions =
                        clashes(simd, blocks, [child.points, child.holes[0] & !before], turns);
                    let (lines, unfilled) = (&mut lines[first..][..N], &mut unfilled[first..][..N]);
                    for place in 0..N {
                        lines[place].store(simd, unions[place]);
                        let all = unite(simd, unions[place], others[place].load(simd));
                        unfilled[place] = unfilled_limbs(simd, all);
                    }
                }
            },
        );
    }

    #[inline(always)]
    fn list_places(&mut self, simd: impl Simd) -> Option<usize> {
        simd.vectorize(
            #[inline(always)]
            || {
                let (mut count, places) = (0, &mut self.places[..]);
                let (ruled_out, long_rows) = (&self.ruled_out[..], &self.long_rows[..]);
                let block_mask = self.stride - 1;
                for (group, unfilled) in self.unfilled.as_chunks().0.iter().enumerate() {
                    for limb in Bits([u64::from_le_bytes(*unfilled)]).iter() {
                        let (line, base) = (8 * group + limb / 8, 64 * (64 * group + limb) as u32);
                        let long = long_rows[line & block_mask].0.0[limb % 8];
                        let rest = long & !ruled_out[line].0.0[limb % 8];
                        count = append::<2>(places, count, base, rest);
                    }
                    if count > MAX_SURVIVORS {
                        return None;
                    }
                }
                Some(count)
            },
        )
    }

    /// Tests in full the rows that are not ruled out. A child has only those before it.
    #[inline(always)]
    fn list_survivors(
        &mut self,
        simd: impl Simd,
        parent: &Parent<W, P>,
        first_child: usize,
        places: usize,
    ) {
        simd.vectorize(
            #[inline(always)]
            || {
                let row_bits = (self.stride * BLOCK).ilog2();
                let (mut count, survivors) = (0, &mut self.survivors);
                let (rows, children) = (parent.rows, &self.children[..]);
                for &place in &self.places[..places] {
                    let (child, place) = (place >> row_bits, place & ((1 << row_bits) - 1));
                    let row = &rows[place as usize];
                    let is_earlier = (place as usize) < first_child + child as usize;
                    let survives = is_earlier & row.is_clear_of(simd, &children[child as usize]);
                    survivors.set(count, child as usize, place, row.points);
                    count += usize::from(survives);
                }
                survivors.end_at(count);
            },
        )
    }
}
