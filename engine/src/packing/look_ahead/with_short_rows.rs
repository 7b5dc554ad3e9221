//! Looks ahead where a child's survivors are some short orbits and a few long ones. It lists them for
//! many children at once, and then puts each list to the test of few rows.

use super::few_rows::{FewRows, MAX_FEW_ROWS, PartnerGraph};
use super::survivors::{ABREAST, CAPACITY, Survivors};
use crate::packing::filtering::columns::{BLOCK, Line};
use crate::packing::filtering::parent::Parent;
use crate::support::lists::append;
use crate::support::simd::{LANES, Simd};
use qcolor_common::bits::Bits;

/// The list of one child.
#[derive(Clone, Copy, Default)]
struct ChildList {
    child: usize,
    /// Where it starts in [`WithShortRows::places`].
    start: usize,
    len: usize,
    short_rows: usize,
}

#[derive(Default)]
pub(crate) struct WithShortRows {
    /// The lists of the children whose survivors have enough codes.
    lists: Vec<ChildList>,
    places: Vec<u32>,
    graph: PartnerGraph,
}

impl WithShortRows {
    /// Makes the list of each child from the short rows that it has not `ruled_out`, and from its long
    /// survivors. Hardly a branch depends on the data.
    #[inline(always)]
    pub fn list<'a, const W: usize, const P: usize>(
        &mut self,
        parent: &Parent<W, P>,
        short_rows: usize,
        ruled_out: impl Iterator<Item = &'a Line>,
        survivors: &Survivors<W>,
        missing: usize,
    ) {
        self.lists.resize(ABREAST, ChildList::default());
        self.places.resize(ABREAST * MAX_FEW_ROWS + BLOCK + CAPACITY + LANES, 0);
        let (lists, places) = (&mut self.lists[..], &mut self.places[..]);
        let lengths = parent.brancher.setup.candidates.max_lengths;
        let short = &Bits::<{ BLOCK / 64 }>::below(short_rows).0[..short_rows.div_ceil(64)];
        let mut ends = [0; ABREAST];
        for (place, &child) in survivors.children().iter().enumerate() {
            ends[child as usize % ABREAST] = place + 1;
        }
        let (mut kept, mut start, mut first_long) = (0, 0, 0);
        for (child, (line, end)) in ruled_out.zip(ends).enumerate() {
            let mut next = start;
            for (limb, (short, ruled_out)) in short.iter().zip(line.0.0).enumerate() {
                next = append::<LANES>(places, next, 64 * limb as u32, short & !ruled_out);
            }
            let (short_rows, long_rows) = (next - start, end.saturating_sub(first_long));
            for copied in (0..long_rows.max(1)).step_by(LANES) {
                places[next + copied..][..LANES]
                    .copy_from_slice(&survivors.rows_at(first_long + copied));
            }
            first_long += long_rows;

            let len = short_rows + long_rows;
            lists[kept] = ChildList { child, start, len, short_rows };
            let is_enough = short_rows * lengths.short + long_rows * lengths.long >= missing;
            kept += usize::from(is_enough);
            // The test of few rows does not read a list with more rows, so the next may overwrite it.
            start += usize::from(is_enough) * len.min(MAX_FEW_ROWS);
        }
        self.lists.truncate(kept);
    }

    /// Returns a bit for each child that may reach an ending. The children are the parent's rows from
    /// `first_child` on.
    #[inline(always)]
    pub fn children_that_may_end<const W: usize, const P: usize>(
        &mut self,
        simd: impl Simd,
        &Parent { brancher, node, rows, .. }: &Parent<W, P>,
        first_child: usize,
        missing: usize,
    ) -> u64 {
        let mut found = 0;
        for &ChildList { child, start, len, short_rows } in &self.lists {
            let node = &brancher.child(node, &rows[first_child + child]);
            let places = &self.places[start..][..len];
            let few = FewRows { brancher, node, rows, places, short_rows, missing };
            found |= u64::from(few.may_end(simd, &mut self.graph)) << child;
        }
        found
    }
}
