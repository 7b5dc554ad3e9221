//! The memory that one depth of the search uses again and again, and the order of its rows.

use super::branch::{BranchingSet, Node};
use super::columns::Columns;
use super::filter::Batch;
use super::list::List;
use super::look_ahead::{Graph, LookAhead};
use super::rows::{Row, Rows};
use crate::support::simd::Simd;
use qcolor_common::bits::Bits;

#[derive(Default)]
pub(super) struct Level<const W: usize, const P: usize> {
    pub rows: Rows<W, P>,
    /// Their points, until the rows are moved.
    pub list: List<W>,
    spare: Rows<W, P>,
    pub set: BranchingSet<W>,
    pub columns: Columns<W>,
    pub scratch: Scratch<W, P>,
}

#[derive(Default)]
pub(super) struct Scratch<const W: usize, const P: usize> {
    /// It is large, and most depths never need it.
    pub look_ahead: Option<Box<LookAhead<W, P>>>,
    pub graph: Graph,
    /// The children that are worth a visit.
    pub promising: Vec<u32>,
    pub batch: Batch<W>,
    pub nodes: Vec<Node<W>>,
    pub places: Vec<u32>,
}

/// The last rows of a list, which are the children in reverse order. Each is struck out after its turn, so
/// its candidates are among the rows before it.
#[derive(Clone, Copy)]
pub(super) struct LastRows {
    pub count: usize,
    /// No child has a row from here on as a candidate.
    pub end: usize,
    /// If the branching set has rivals, their holders come first, and end here.
    pub rival_ends: [Option<usize>; 3],
}

/// A node whose children are the [`LastRows`] of its list.
pub(super) struct Arranged<'a, const W: usize, const P: usize> {
    pub node: &'a Node<W>,
    pub rows: &'a [Row<W, P>],
    pub columns: &'a Columns<W>,
    /// As in [`LastRows`].
    pub end: usize,
}

impl<const W: usize, const P: usize> Arranged<'_, W, P> {
    #[inline(always)]
    pub fn place(&self, child: usize) -> usize {
        self.rows.len() - 1 - child
    }
}

impl<const W: usize, const P: usize> Level<W, P> {
    /// Takes the members out of the branching set, all but its short rows, and moves them to the end
    /// of the rows. Last come those with the commonest point. Each part keeps its order.
    #[inline(always)]
    pub fn move_children_to_end(&mut self, simd: impl Simd) -> LastRows {
        let Self { rows, list, spare, set, scratch: Scratch { places: order, .. }, .. } = self;
        let (staying, len) = (set.short_members(), rows.len());
        let moving = &set.rows[staying..];
        let mut last = LastRows { count: moving.len(), end: len, rival_ends: [None; 3] };
        let are_last = moving.first().is_none_or(|&first| first as usize == len - moving.len());
        if set.words.is_some() || !are_last {
            order.clear();
            match &set.words {
                Some(words) => {
                    order.extend(0..set.short_rows as u32);
                    let mut placed = words.points;
                    for (end, &rival) in last.rival_ends.iter_mut().zip(&set.rivals) {
                        list.select(simd, Bits::from_iter([rival]), true, 0, order);
                        placed.insert(rival);
                        *end = Some(order.len());
                    }
                    list.select(simd, placed, false, set.short_rows, order);
                }
                None => {
                    order.extend((0..len as u32).filter(|row| moving.binary_search(row).is_err()))
                }
            }
            let common = Bits::from_iter(set.words.as_ref().map(|words| words.commonest));
            let mut next = order.len();
            order.resize(len + 1, 0);
            for holds_common in [false, true] {
                last.end = next;
                for &row in moving {
                    order[next] = row;
                    next += usize::from(rows[row as usize].points.meets(&common) == holds_common);
                }
            }
            for (row, &place) in spare.reset(len).iter_mut().zip(&*order) {
                *row = rows[place as usize];
            }
            std::mem::swap(rows, spare);
        }
        set.rows.truncate(staying);
        last
    }
}
