//! A node whose children are looked through, and what clashes with them.

use super::need::Need;
use crate::packing::branch::{Brancher, Node};
use crate::packing::columns::{Columns, Halves, Square, unite};
use crate::packing::rows::Row;
use crate::support::simd::Simd;
use qcolor_common::bits::Bits;

/// A node with its list, which has the children last.
pub(in crate::packing) struct Parent<'a, const W: usize, const P: usize> {
    pub brancher: Brancher<'a, W, P>,
    pub node: &'a Node<W>,
    pub rows: &'a [Row<W, P>],
    /// With the first plane of holes.
    pub columns: &'a Columns<W>,
    pub need: Need,
}

/// The squares of a block: those of the points, and those of the first plane of holes.
pub(super) type Block<'a, const W: usize> = &'a [[Square; W]; 2];

impl<'a, const W: usize, const P: usize> Parent<'a, W, P> {
    #[inline(always)]
    pub(super) fn short_rows(&self) -> usize {
        match self.need {
            Need::Codes(_) | Need::TwoOrbits => 0,
            Need::WithShortRows { short_rows, .. } => short_rows,
        }
    }

    #[inline(always)]
    pub(super) fn block(&self, number: usize) -> Block<'a, W> {
        let parts = self.columns.block(number).as_chunks().0;
        parts.first_chunk().expect("the columns have a plane of holes")
    }
}

/// What the further rows of a node must be clear of, once it has one more row.
#[inline(always)]
pub(super) fn barred<const W: usize, const P: usize>(node: &Node<W>, row: &Row<W, P>) -> Row<W, P> {
    Row { points: row.points, holes: node.holes.with(&row.holes).forbidden() }
}

/// Rows that hold one of the points, or have a forbidden hole. It reads a set number of each from
/// each limb, whether the limb has fewer or more.
#[inline(always)]
pub(super) fn clashes<S: Simd, const W: usize, const N: usize>(
    simd: S,
    blocks: [Block<W>; N],
    [points, forbidden]: [Bits<W>; 2],
    (point_turns, hole_turns): (usize, usize),
) -> [Halves<S>; N] {
    let mut unions = [[simd.splat(0); 2]; N];
    let parts = [(points, point_turns), (forbidden, hole_turns)];
    for (part, (mut set, turns)) in parts.into_iter().enumerate() {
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
