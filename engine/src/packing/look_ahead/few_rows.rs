//! Whether a node with few rows can reach an ending.
//!
//! A 64-bit mask for each row holds its *partners*, which are the earlier rows that may go with it.
//! The rows of a pack are partners of each other. So the search intersects masks, and it tests a set
//! of rows in full only if that has enough codes.

use crate::packing::branching::{Brancher, Node};
use crate::packing::candidates::rows::Row;
use crate::packing::endings::passes::Outlook;
use crate::packing::order::MAX_MISSING_CODES;
use crate::support::debug_check;
use crate::support::rules::Rule;
use crate::support::simd::{Lanes, Simd, vectorized};
use qcolor_common::bits::Bits;

/// A set of rows, with one bit for each entry of [`FewRows::places`].
type Mask = u64;

pub(crate) const MAX_FEW_ROWS: usize = Mask::BITS as usize;

/// One turn of the innermost loop compares a row with this many earlier ones.
const UNROLL: usize = 4;

/// The search for an ending among the few rows that a node may still take.
pub(crate) struct FewRows<'a, const W: usize, const P: usize> {
    pub brancher: Brancher<'a, W, P>,
    pub node: &'a Node<W>,
    pub rows: &'a [Row<W, P>],
    /// The places in `rows` of those that the node may take.
    pub places: &'a [u32],
    /// This many of the first places are those of short orbits.
    pub short_rows: usize,
    /// The number of codes that the nearest ending still needs.
    pub missing: usize,
}

/// The memory for the partners of some rows.
pub(crate) struct PartnerGraph {
    /// For each row, the points and the holes that it can share with no other row.
    keys: [Lanes; MAX_FEW_ROWS],
    /// For each row, the earlier ones that may go with it.
    partners: [Mask; MAX_FEW_ROWS],
}

impl Default for PartnerGraph {
    fn default() -> Self {
        Self { keys: [[0; _]; _], partners: [0; _] }
    }
}

/// Returns false only if no solution has the large codes of the node and at least one of its rows.
#[inline(always)]
pub(crate) fn may_go_on<const W: usize, const P: usize>(
    simd: impl Simd,
    brancher: Brancher<W, P>,
    (node, outlook): (&Node<W>, &Outlook),
    rows: &[Row<W, P>],
    graph: &mut PartnerGraph,
) -> bool {
    let (candidates, missing) = (&brancher.setup.candidates, outlook.min_codes);
    let pays = rows.len() <= MAX_FEW_ROWS && missing <= MAX_MISSING_CODES;
    if !pays || !outlook.has_short_rows_first() || !brancher.setup.rules.has(Rule::FewRows) {
        return true;
    }
    vectorized!(simd, || {
        let is_short = |row: &Row<W, P>| candidates.is_short(row.points);
        debug_check(|| rows.is_sorted_by_key(|row| !is_short(row)));
        let places: [u32; MAX_FEW_ROWS] = std::array::from_fn(|place| place as u32);
        let (places, short_rows) = (&places[..rows.len()], rows.partition_point(is_short));
        let few = FewRows { brancher, node, rows, places, short_rows, missing };
        !Rule::FewRows.applies(!few.may_end(simd, graph))
    })
}

impl<const W: usize, const P: usize> FewRows<'_, W, P> {
    /// Returns false only if no solution has just the large codes of the node and of some rows.
    #[inline(always)]
    pub fn may_end(&self, simd: impl Simd, graph: &mut PartnerGraph) -> bool {
        if self.places.len() > MAX_FEW_ROWS {
            return true;
        }
        // Two rows clash if they share a point, or a hole that only one more code may have.
        let holes = [self.node.holes.nearly_full()];
        let exclusive = simd.load(Row { points: !Bits::EMPTY, holes }.lanes(0));
        let (codes_in, mut firsts) = (self.code_counter(), 0);
        for (number, &place) in self.places.iter().enumerate() {
            let key = simd.and(simd.load(self.rows[place as usize].lanes(0)), exclusive);
            let mut clear = 0;
            for keys in graph.keys.as_chunks::<UNROLL>().0[..number.div_ceil(UNROLL)].iter().rev() {
                for &other in keys.iter().rev() {
                    clear = 2 * clear + u64::from(simd.are_disjoint(key, simd.load(other)));
                }
            }
            let partners = clear & ((1 << number) - 1);
            (graph.keys[number], graph.partners[number]) = (simd.lanes(key), partners);
            firsts |= u64::from(codes_in(partners | 1 << number) >= self.missing) << number;
        }
        for row in Bits([firsts]).iter() {
            if self.ends_with(simd, graph, 1 << row, graph.partners[row]) {
                return true;
            }
        }
        false
    }

    /// Makes a function that bounds the number of codes in a set of rows from above.
    #[inline(always)]
    fn code_counter(&self) -> impl Fn(Mask) -> usize + use<W, P> {
        let lengths = self.brancher.setup.candidates.max_lengths;
        let long_rows = u64::MAX.unbounded_shl(self.short_rows as u32);
        move |rows| {
            lengths.short * (rows & !long_rows).count_ones() as usize
                + lengths.long * (rows & long_rows).count_ones() as usize
        }
    }

    /// Whether the `chosen` rows and some of the `others` may make an ending.
    #[inline(always)]
    fn ends_with(&self, simd: impl Simd, graph: &PartnerGraph, chosen: Mask, others: Mask) -> bool {
        let (codes_in, mut next) = (self.code_counter(), 0);
        let missing = self.missing.saturating_sub(codes_in(chosen));
        for row in Bits([others]).iter() {
            next |= u64::from(codes_in(others & graph.partners[row] | 1 << row) >= missing) << row;
        }
        (missing == 0 || next != 0) && self.go_on(simd, graph, chosen, (others, next))
    }

    /// Tries to end with the `chosen` rows, and then to add each of `next`. Those are the rows among
    /// the `others` that have enough partners.
    #[inline(never)]
    fn go_on(
        &self,
        simd: impl Simd,
        graph: &PartnerGraph,
        chosen: Mask,
        (others, next): (Mask, Mask),
    ) -> bool {
        vectorized!(simd, || {
            if self.code_counter()(chosen) >= self.missing {
                let Some(node) = self.node_with(simd, chosen) else { return false };
                if self.may_end_at(simd, &node) {
                    return true;
                }
            }
            for row in Bits([next]).iter() {
                if self.ends_with(simd, graph, chosen | 1 << row, others & graph.partners[row]) {
                    return true;
                }
            }
            false
        })
    }

    /// Returns false only if no solution has just the large codes of this node.
    #[inline(always)]
    fn may_end_at(&self, simd: impl Simd, node: &Node<W>) -> bool {
        let Brancher { setup, pass } = self.brancher;
        pass.demand(node.packed).may_end
            && match &setup.swapped_pairs[node.packed.codes] {
                Some(pairs) => !Rule::SwappedPairs.applies(!pairs.can_color(simd, node.free)),
                None => true,
            }
    }

    /// The node that has the `chosen` rows too, or `None` if they do not all go together.
    #[inline(always)]
    fn node_with(&self, simd: impl Simd, chosen: Mask) -> Option<Node<W>> {
        let (mut node, mut all_fit) = (*self.node, true);
        for row in Bits([chosen]).iter() {
            let row = &self.rows[self.places[row] as usize];
            all_fit &= row.is_clear_of(simd, &node.barred());
            node = self.brancher.child(&node, row);
        }
        all_fit.then_some(node)
    }
}
