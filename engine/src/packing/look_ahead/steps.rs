//! The steps that many children go through together.
//!
//! A sieve rules out most rows for each child by a few columns. The rows that are left are listed and
//! tested in full, which gives the survivors. Those are then compared with each other.

use super::need::Need;
use super::survivors::{ABREAST, CAPACITY, Survivors};
use super::with_short_rows::WithShortRows;
use crate::packing::candidates::rows::Row;
use crate::packing::filtering::columns::{BLOCK, Halves, Line, Square, unfilled_limbs, unite};
use crate::packing::filtering::parent::Parent;
use crate::packing::order::{HOLES_READ_PER_LIMB, MAX_SURVIVORS_PER_CHILD};
use crate::support::lists::append;
use crate::support::simd::{Simd, vectorized};
use qcolor_common::bits::Bits;
use std::ops::Range;

const MAX_SURVIVORS: usize = MAX_SURVIVORS_PER_CHILD * ABREAST;
const _: () = assert!(MAX_SURVIVORS < CAPACITY);

/// The lines of this many blocks are held in registers together.
const BLOCKS_AT_ONCE: usize = 4;

/// The bytes of `unfilled` for this many lines are read as one number.
const LINES_AT_ONCE: usize = size_of::<u64>();

/// The places of this many rows are written at a time. A limb seldom has more that pass the sieve.
const PLACES_AT_ONCE: usize = 2;

/// The squares of a block: those of the points, and those of the first plane of holes.
type Block<'a, const W: usize> = &'a [[Square; W]; 2];

/// The memory for the steps.
#[derive(Default)]
pub(crate) struct LookAhead<const W: usize, const P: usize> {
    /// For each child, the points and the holes that it bars.
    children: Vec<Row<W, P>>,
    /// Each child has this many lines in `ruled_out`. It is a power of two.
    stride: usize,
    /// For each child and each block, rows that clash with the child. Some that do may be missing.
    ruled_out: Vec<Line>,
    /// For each of those lines, a bit for each limb in which one of `long_rows` is not ruled out.
    unfilled: Vec<u8>,
    /// For each block, the long rows that some of the children may go with.
    long_rows: Vec<Line>,
    /// The long rows that are not ruled out, as places among all the bits of `ruled_out`.
    places: Vec<u32>,
    survivors: Survivors<W>,
    with_short_rows: WithShortRows,
}

impl<const W: usize, const P: usize> LookAhead<W, P> {
    /// Returns a bit for each of the children at these places that may have a solution below it.
    /// Returns `None` if too many rows survive for this to pay.
    #[inline(always)]
    pub fn promising<S: Simd>(
        &mut self,
        simd: S,
        parent: &Parent<W, P>,
        need: Need,
        children: Range<usize>,
    ) -> Option<u64> {
        assert!((1..=ABREAST).contains(&children.len()), "each child has a bit");
        vectorized!(simd, || {
            self.start(parent, children.clone(), need.short_rows());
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
            Some(match need {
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
                Need::WithShortRows { codes, short_rows } => {
                    let lines = self.ruled_out.iter().step_by(self.stride).take(children.len());
                    let lists = &mut self.with_short_rows;
                    lists.list(parent, short_rows, lines, survivors, codes);
                    lists.children_that_may_end(simd, parent, children.start, codes)
                }
            })
        })
    }

    #[inline(always)]
    fn start(&mut self, parent: &Parent<W, P>, children: Range<usize>, short_rows: usize) {
        let end = parent.columns.rows().min(children.end - 1);
        let blocks = end.div_ceil(BLOCK);
        self.stride = blocks.next_power_of_two();
        let lines = self.stride * children.len();
        if self.ruled_out.len() < lines {
            self.ruled_out.resize(lines, Line::default());
            self.places.resize(MAX_SURVIVORS + BLOCK * LINES_AT_ONCE + PLACES_AT_ONCE, 0);
        }
        self.unfilled.clear();
        self.unfilled.resize(lines.next_multiple_of(LINES_AT_ONCE), 0);
        let below = |place: usize, block| Bits::below(place.saturating_sub(block * BLOCK));
        let long = |block| below(end, block) & !below(short_rows, block);
        self.long_rows.clear();
        self.long_rows.extend((0..blocks).map(long).map(Line));
        self.children.clear();
        self.children.extend_from_slice(&parent.rows[children]);
        let node = *parent.node;
        for child in &mut self.children {
            *child = node.barred_by(child);
        }
    }

    /// Rules out rows of `N` blocks for each child.
    #[inline(always)]
    fn sieve<S: Simd, const N: usize>(&mut self, simd: S, parent: &Parent<W, P>, first: usize) {
        vectorized!(simd, || {
            let blocks: [Block<W>; N] = std::array::from_fn(|n| {
                let parts = parent.columns.block(first + n).as_chunks().0;
                parts.first_chunk().expect("the columns have a plane of holes")
            });
            let others: [_; N] = std::array::from_fn(|n| Line(!self.long_rows[first + n].0));
            let [before] = parent.node.holes.forbidden();
            // A long orbit has a point for each word of a code, and they spread over the limbs.
            let points_per_limb = parent.brancher.setup.problem.sizes.large / W + 1;
            let lines = self.ruled_out.chunks_exact_mut(self.stride);
            let unfilled = self.unfilled.chunks_exact_mut(self.stride);
            for ((child, lines), unfilled) in self.children.iter().zip(lines).zip(unfilled) {
                let holes = (child.holes[0] & !before, HOLES_READ_PER_LIMB);
                let unions = clashes(simd, blocks, [(child.points, points_per_limb), holes]);
                let (lines, unfilled) = (&mut lines[first..][..N], &mut unfilled[first..][..N]);
                for place in 0..N {
                    lines[place].store(simd, unions[place]);
                    let all = unite(simd, unions[place], others[place].load(simd));
                    unfilled[place] = unfilled_limbs(simd, all);
                }
            }
        });
    }

    /// Lists the long rows that the sieve has left, and returns their number. Returns `None` if they
    /// are more than [`MAX_SURVIVORS`].
    #[inline(always)]
    fn list_places(&mut self, simd: impl Simd) -> Option<usize> {
        vectorized!(simd, || {
            let (mut count, places) = (0, &mut self.places[..]);
            let (ruled_out, long_rows) = (&self.ruled_out[..], &self.long_rows[..]);
            let block_mask = self.stride - 1;
            for (group, unfilled) in self.unfilled.as_chunks().0.iter().enumerate() {
                for limb in Bits([u64::from_le_bytes(*unfilled)]).iter() {
                    let line = LINES_AT_ONCE * group + limb / 8;
                    let base = (LINES_AT_ONCE * BLOCK * group + 64 * limb) as u32;
                    let long = long_rows[line & block_mask].0.0[limb % 8];
                    let rest = long & !ruled_out[line].0.0[limb % 8];
                    count = append::<PLACES_AT_ONCE>(places, count, base, rest);
                }
                if count > MAX_SURVIVORS {
                    return None;
                }
            }
            Some(count)
        })
    }

    /// Tests the listed rows in full. A row can survive a child only if it comes before that child.
    #[inline(always)]
    fn list_survivors(
        &mut self,
        simd: impl Simd,
        parent: &Parent<W, P>,
        first_child: usize,
        places: usize,
    ) {
        vectorized!(simd, || {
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
        })
    }
}

/// Finds rows that hold one of some points, or that have one of some holes. Each set comes with the
/// number of members to read from each of its limbs, whether that limb has fewer or more.
#[inline(always)]
fn clashes<S: Simd, const W: usize, const N: usize>(
    simd: S,
    blocks: [Block<W>; N],
    points_and_holes: [(Bits<W>, usize); 2],
) -> [Halves<S>; N] {
    let mut unions = [[simd.splat(0); 2]; N];
    for (part, (mut set, turns)) in points_and_holes.into_iter().enumerate() {
        for _ in 0..turns {
            for limb in 0..W {
                let column = set.0[limb].trailing_zeros() as usize;
                set.0[limb] &= set.0[limb].wrapping_sub(1);
                for (union, block) in unions.iter_mut().zip(blocks) {
                    *union = unite(simd, *union, block[part][limb][column].load(simd));
                }
            }
        }
    }
    unions
}
