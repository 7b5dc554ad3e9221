//! The memory that one depth of the search uses again and again, and the order of its rows.

use super::batch::Batch;
use super::columns::Columns;
use super::list::PointList;
use crate::packing::branching::{BranchingSet, Node};
use crate::packing::candidates::rows::Rows;
use crate::packing::look_ahead::{LookAhead, few_rows::PartnerGraph};
use crate::support::simd::Simd;
use qcolor_common::bits::Bits;

#[derive(Default)]
pub(crate) struct Level<const W: usize, const P: usize> {
    /// The list of the node at this depth.
    pub rows: Rows<W, P>,
    /// The points of those rows. It is out of date once the rows have been moved.
    pub list: PointList<W>,
    /// The rows are copied to here when they are moved.
    spare: Rows<W, P>,
    pub set: BranchingSet<W>,
    pub columns: Columns<W>,
    pub scratch: Scratch<W, P>,
}

/// The memory for filtering and for looking ahead.
#[derive(Default)]
pub(crate) struct Scratch<const W: usize, const P: usize> {
    /// This is made on first use, because it is large and most depths never need it.
    pub look_ahead: Option<Box<LookAhead<W, P>>>,
    pub graph: PartnerGraph,
    /// The numbers of the children that are worth a visit.
    pub promising: Vec<u32>,
    pub batch: Batch<W>,
    /// The node of each choice in the batch.
    pub nodes: Vec<Node<W>>,
    pub places: Vec<u32>,
}

/// Where the children are, once they have been moved to the end of a list.
#[derive(Clone, Copy)]
pub(crate) struct LastRows {
    /// The number of children.
    pub count: usize,
    /// No row from this place on survives any child.
    pub end: usize,
    /// If the branching set has rivals, the holders of each come first, and stop at these places.
    pub rival_ends: [Option<usize>; 3],
}

impl<const W: usize, const P: usize> Level<W, P> {
    /// Takes the members out of the branching set, except for its short rows, and moves them to the
    /// end of the list. The holders of the commonest point come last, because they all clash with
    /// each other and so need no columns. Each part keeps its order.
    #[inline(always)]
    pub fn move_children_to_end(&mut self, simd: impl Simd) -> LastRows {
        let Self { rows, list, spare, set, scratch: Scratch { places: order, .. }, .. } = self;
        let (staying, len) = (set.short_members(), rows.len());
        let moving = &set.members[staying..];
        let mut last = LastRows { count: moving.len(), end: len, rival_ends: [None; 3] };
        let are_last = moving.first().is_none_or(|&first| first as usize == len - moving.len());
        if set.points.is_some() || !are_last {
            order.clear();
            match &set.points {
                Some(needed) => {
                    order.extend(0..set.short_rows as u32);
                    let mut placed = needed.points;
                    for (end, &rival) in last.rival_ends.iter_mut().zip(&set.rivals) {
                        list.select_meeting(simd, Bits::from_iter([rival]), order);
                        placed.insert(rival);
                        *end = Some(order.len());
                    }
                    list.select(simd, placed, |disjoint| disjoint, set.short_rows, order);
                }
                None => {
                    order.extend((0..len as u32).filter(|row| moving.binary_search(row).is_err()))
                }
            }
            assert_eq!(order.len() + moving.len(), len, "each row gets just one new place");
            let common = Bits::from_iter(set.points.as_ref().map(|needed| needed.commonest));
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
        set.members.truncate(staying);
        last
    }
}
