//! A list turned on its side. The *column* of a point has a bit for each row that holds the point.
//!
//! The rows that clash with a choice are then the union of a few columns.

use super::list::PointList;
use crate::packing::candidates::{holes::Planes, rows::Row};
use crate::support::rules::{Rule, Rules};
use crate::support::simd::{LANES, Lanes, Simd, vectorized};
use crate::support::transpose::transpose;
use qcolor_common::bits::Bits;
use std::borrow::{Borrow, BorrowMut};
use std::ops::Range;

/// The number of rows in a *block*. Each column of a block then fills one cache line.
pub(crate) const BLOCK: usize = 512;

/// A set of the rows of one block.
#[derive(Clone, Copy, Default)]
#[repr(C, align(64))]
pub(crate) struct Line(pub Bits<8>);

/// A [`Line`] in registers.
pub(crate) type Halves<S> = [<S as Simd>::Vector; 2];

impl Line {
    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> Halves<S> {
        let halves: &[Lanes] = self.0.0.as_chunks().0;
        [simd.load(halves[0]), simd.load(halves[1])]
    }

    #[inline(always)]
    pub fn store<S: Simd>(&mut self, simd: S, [low, high]: Halves<S>) {
        let halves: &mut [Lanes] = self.0.0.as_chunks_mut().0;
        (halves[0], halves[1]) = (simd.lanes(low), simd.lanes(high));
    }
}

#[inline(always)]
pub(crate) fn unite<S: Simd>(simd: S, a: Halves<S>, b: Halves<S>) -> Halves<S> {
    [simd.or(a[0], b[0]), simd.or(a[1], b[1])]
}

/// Returns a bit for each limb that lacks some row.
#[inline(always)]
pub(crate) fn unfilled_limbs<S: Simd>(simd: S, [low, high]: Halves<S>) -> u8 {
    let ones = simd.splat(u64::MAX);
    !(simd.top_bits(simd.equal(low, ones)) | simd.top_bits(simd.equal(high, ones)) << LANES) as u8
}

impl Borrow<Bits<8>> for Line {
    #[inline(always)]
    fn borrow(&self) -> &Bits<8> {
        &self.0
    }
}

impl BorrowMut<Bits<8>> for Line {
    #[inline(always)]
    fn borrow_mut(&mut self) -> &mut Bits<8> {
        &mut self.0
    }
}

/// The 64 columns of one limb in one block, and an empty one. A limb that has run out of members has
/// 64 trailing zeros, and so picks the empty column.
pub(crate) type Square = [Line; 65];

#[derive(Default)]
pub(crate) struct Columns<const W: usize> {
    /// Each block has a square for each limb of the points, and then for each limb of each plane.
    squares: Vec<Square>,
    /// The number of rows that have columns.
    rows: usize,
    /// The number of planes of holes that have columns.
    planes: usize,
    /// For each block, the points that all its candidates hold.
    shared: Vec<Bits<W>>,
}

impl<const W: usize> Columns<W> {
    pub fn bytes(&self) -> usize {
        size_of_val(&self.squares[..])
    }

    #[inline(always)]
    pub fn blocks(&self) -> usize {
        self.shared.len()
    }

    #[inline(always)]
    pub fn rows(&self) -> usize {
        self.rows
    }

    #[inline(always)]
    pub fn planes(&self) -> usize {
        self.planes
    }

    #[inline(always)]
    pub fn block(&self, number: usize) -> &[Square] {
        let squares = W * (1 + self.planes);
        &self.squares[number * squares..][..squares]
    }

    #[inline(always)]
    pub fn shared_points(&self, block: usize) -> Bits<W> {
        self.shared[block]
    }

    /// Builds the columns of some rows, with this many of their planes of holes.
    #[inline(always)]
    pub fn of_rows<const P: usize>(
        &mut self,
        simd: impl Simd,
        rows: &[Row<W, P>],
        planes: usize,
        rules: Rules,
    ) {
        self.build(
            simd,
            (rows.len(), planes),
            rules,
            #[inline(always)]
            |parts, places| {
                let (points, holes) = parts.split_first_mut().expect("the points come first");
                let rows = &rows[places];
                for (plane, part) in holes.iter_mut().enumerate().take(P) {
                    put(part, rows, |row| row.holes[plane]);
                }
                put(points, rows, |row| row.points)
            },
        );
    }

    /// Builds the columns of `count` candidates, whose places `place_of` gives, with this many planes
    /// of their holes.
    #[inline(always)]
    pub fn of_candidates<const P: usize>(
        &mut self,
        simd: impl Simd,
        (list, holes): (&PointList<W>, &[Planes<W, P>]),
        (count, place_of): (usize, impl Fn(usize) -> usize),
        planes: usize,
        rules: Rules,
    ) {
        let mut places = Vec::with_capacity(BLOCK);
        self.build(
            simd,
            (count, planes),
            rules,
            #[inline(always)]
            |parts, rows| {
                places.clear();
                places.extend(rows.map(&place_of));
                for (plane, part) in parts[1..].iter_mut().enumerate().take(P) {
                    put(part, &places, |&place| holes[place][plane]);
                }
                put(&mut parts[0], &places, |&place| list.points(place))
            },
        );
    }

    /// `fill` puts the rows of a block into its squares, and returns the points that they share. The
    /// rest of the last block keeps stale bits.
    #[inline(always)]
    fn build(
        &mut self,
        simd: impl Simd,
        (rows, planes): (usize, usize),
        rules: Rules,
        mut fill: impl FnMut(&mut [[Square; W]], Range<usize>) -> Bits<W>,
    ) {
        let per_block = W * (1 + planes);
        let squares = rows.div_ceil(BLOCK) * per_block;
        if self.squares.len() < squares {
            self.squares.resize(squares, [Line::default(); _]);
        }
        (self.rows, self.planes) = (rows, planes);
        let skip_blocks = rules.has(Rule::SkipBlocks);
        self.shared.clear();
        vectorized!(simd, || {
            let blocks = self.squares[..squares].chunks_exact_mut(per_block);
            for (block, first) in blocks.zip((0..rows).step_by(BLOCK)) {
                let shared = fill(block.as_chunks_mut().0, first..rows.min(first + BLOCK));
                self.shared.push(if skip_blocks { shared } else { Bits::EMPTY });
                for square in block.iter_mut().filter_map(|square| square.first_chunk_mut()) {
                    transpose::<8>(square);
                }
            }
        });
    }
}

/// Writes a set of each row where transposing the squares will make columns of them. Returns what
/// the sets have in common.
#[inline(always)]
fn put<T, const W: usize>(
    squares: &mut [Square; W],
    rows: &[T],
    set_of: impl Fn(&T) -> Bits<W>,
) -> Bits<W> {
    let mut shared = !Bits::EMPTY;
    for (lane, rows) in (0..8).zip(rows.chunks(64)) {
        for (place, row) in (0..64).zip(rows) {
            let set = set_of(row);
            shared &= set;
            for (square, limb) in squares.iter_mut().zip(set.0) {
                square[place].0.0[lane] = limb;
            }
        }
    }
    shared
}
