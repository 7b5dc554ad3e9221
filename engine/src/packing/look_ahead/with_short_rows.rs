//! Looks ahead where a child's candidates are some short orbits and a few long ones.

use super::few_rows::{FewRows, Graph, MAX_FEW_ROWS};
use super::parent::Parent;
use super::survivors::{ABREAST, CAPACITY, Survivors, append};
use crate::packing::columns::{BLOCK, Line};
use crate::support::simd::{LANES, Simd};

/// The candidates of a child.
#[derive(Clone, Copy, Default)]
struct Candidates {
    child: usize,
    /// Among the places.
    start: usize,
    len: usize,
    short_rows: usize,
}

#[derive(Default)]
pub(super) struct WithShortRows {
    /// Of the children whose candidates have enough codes.
    lists: Vec<Candidates>,
    places: Vec<u32>,
    graph: Graph,
}

impl WithShortRows {
    /// Lists the candidates of the children, from the rows that each rules out in the first block
    /// and from its long survivors. Hardly a branch depends on the data.
    #[inline(always)]
    pub fn list<'a, const W: usize, const P: usize>(
        &mut self,
        parent: &Parent<W, P>,
        ruled_out: impl Iterator<Item = &'a Line>,
        survivors: &Survivors<W>,
        missing: usize,
    ) {
        self.lists.resize(ABREAST, Candidates::default());
        self.places.resize(ABREAST * MAX_FEW_ROWS + BLOCK + CAPACITY + LANES, 0);
        let (lists, places) = (&mut self.lists[..], &mut self.places[..]);
        let lengths = parent.brancher.setup.candidates.max_lengths;
        let short = Line::below(parent.short_rows(), 0).0.0;
        let short = &short[..parent.short_rows().div_ceil(64)];
        let mut ends = [0; ABREAST];
        for (place, &child) in survivors.children().iter().enumerate() {
            ends[child as usize % ABREAST] = place + 1;
        }
        let (mut kept, mut start, mut first_long) = (0, 0, 0);
        for (child, (line, end)) in ruled_out.zip(ends).enumerate() {
            let mut next = start;
            for (limb, (short, ruled_out)) in short.iter().zip(line.0.0).enumerate() {
                next = append::<4>(places, next, 64 * limb as u32, short & !ruled_out);
            }
            let (short_rows, long_rows) = (next - start, end.saturating_sub(first_long));
            for copied in (0..long_rows.max(1)).step_by(LANES) {
                places[next + copied..][..LANES]
                    .copy_from_slice(&survivors.rows_at(first_long + copied));
            }
            first_long += long_rows;

            let len = short_rows + long_rows;
            lists[kept] = Candidates { child, start, len, short_rows };
            let is_enough = short_rows * lengths.short + long_rows * lengths.long >= missing;
            kept += usize::from(is_enough);
            // A longer list is not read.
            start += usize::from(is_enough) * len.min(MAX_FEW_ROWS);
        }
        self.lists.truncate(kept);
    }

    /// A bit for each child. They are the parent's rows from `first_child` on.
    #[inline(always)]
    pub fn children_that_may_end<const W: usize, const P: usize>(
        &mut self,
        simd: impl Simd,
        &Parent { brancher, node, rows, .. }: &Parent<W, P>,
        first_child: usize,
        missing: usize,
    ) -> u64 {
        let mut found = 0;
        for &Candidates { child, start, len, short_rows } in &self.lists {
            let node = &brancher.child(node, &rows[first_child + child]);
            let places = &self.places[start..][..len];
            let few = FewRows { brancher, node, rows, places, short_rows, missing };
            found |= u64::from(few.may_end(simd, &mut self.graph)) << child;
        }
        found
    }
}
