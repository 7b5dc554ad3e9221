//! Whether a node with few candidates can reach an ending.
//!
//! One word for each candidate says which earlier ones may go with it. A pack is a clique of that
//! graph, so the search is over single words, and only a clique with enough codes is tested in full.

use crate::packing::branch::{Brancher, Node};
use crate::packing::passes::Outlook;
use crate::packing::rows::Row;
use crate::support::rules::Rule;
use crate::support::simd::{Lanes, Simd};
use qcolor_common::bits::Bits;

pub(super) const MAX_FEW_ROWS: usize = 64;

/// With more codes to come, branching sets prune more than cliques do.
pub(super) const MAX_MISSING_CODES: usize = 4;

/// The earlier rows that one turn compares a row with.
const UNROLL: usize = 4;

/// A node, and the rows of a list that it may still take.
pub(super) struct FewRows<'a, const W: usize, const P: usize> {
    pub brancher: Brancher<'a, W, P>,
    pub node: &'a Node<W>,
    pub rows: &'a [Row<W, P>],
    /// Below, a set of rows is a word with a bit for each of these.
    pub places: &'a [u32],
    /// So many of the first are short orbits.
    pub short_rows: usize,
    /// The codes that the nearest ending still needs.
    pub missing: usize,
}

/// The memory for the graph of some rows.
pub(in crate::packing) struct Graph {
    keys: [Lanes; MAX_FEW_ROWS],
    /// For each row, the earlier ones that may go with it.
    partners: [u64; MAX_FEW_ROWS],
}

impl Default for Graph {
    fn default() -> Self {
        Self { keys: [[0; _]; _], partners: [0; _] }
    }
}

/// False only if no solution has the large codes of the node and some of its rows.
#[inline(always)]
pub(in crate::packing) fn may_go_on<const W: usize, const P: usize>(
    simd: impl Simd,
    brancher: Brancher<W, P>,
    (node, outlook): (&Node<W>, &Outlook),
    rows: &[Row<W, P>],
    graph: &mut Graph,
) -> bool {
    let (candidates, missing) = (&brancher.setup.candidates, outlook.min_codes);
    let pays = rows.len() <= MAX_FEW_ROWS && missing <= MAX_MISSING_CODES;
    if !pays || !outlook.has_short_rows_first() || !brancher.setup.rules.has(Rule::LookAhead) {
        return true;
    }
    simd.vectorize(
        #[inline(always)]
        || {
            let is_short = |row: &Row<W, P>| candidates.is_short(row.points);
            let places: [u32; MAX_FEW_ROWS] = std::array::from_fn(|place| place as u32);
            let (places, short_rows) = (&places[..rows.len()], rows.partition_point(is_short));
            FewRows { brancher, node, rows, places, short_rows, missing }.may_end(simd, graph)
        },
    )
}

impl<const W: usize, const P: usize> FewRows<'_, W, P> {
    /// False only if no solution has the large codes of the node, some of the rows, and no others.
    #[inline(always)]
    pub fn may_end(&self, simd: impl Simd, graph: &mut Graph) -> bool {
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

    /// The most codes in a set of rows.
    #[inline(always)]
    fn code_counter(&self) -> impl Fn(u64) -> usize + use<W, P> {
        let lengths = self.brancher.setup.candidates.max_lengths;
        let long_rows = u64::MAX.unbounded_shl(self.short_rows as u32);
        move |rows| {
            lengths.short * (rows & !long_rows).count_ones() as usize
                + lengths.long * (rows & long_rows).count_ones() as usize
        }
    }

    /// Whether the `chosen` rows and some of the `others` may make an ending.
    #[inline(always)]
    fn ends_with(&self, simd: impl Simd, graph: &Graph, chosen: u64, others: u64) -> bool {
        let (codes_in, mut next) = (self.code_counter(), 0);
        let missing = self.missing.saturating_sub(codes_in(chosen));
        for row in Bits([others]).iter() {
            next |= u64::from(codes_in(others & graph.partners[row] | 1 << row) >= missing) << row;
        }
        (missing == 0 || next != 0) && self.go_on(simd, graph, chosen, (others, next))
    }

    /// Of the `others`, only the `next` have enough partners.
    #[inline(never)]
    fn go_on(
        &self,
        simd: impl Simd,
        graph: &Graph,
        chosen: u64,
        (others, next): (u64, u64),
    ) -> bool {
        simd.vectorize(
            #[inline(always)]
            || {
                if self.code_counter()(chosen) >= self.missing {
                    let Some(node) = self.node_with(simd, chosen) else { return false };
                    if self.brancher.may_end_at(simd, &node) {
                        return true;
                    }
                }
                for row in Bits([next]).iter() {
                    if self.ends_with(simd, graph, chosen | 1 << row, others & graph.partners[row])
                    {
                        return true;
                    }
                }
                false
            },
        )
    }

    /// Nothing if the rows do not go together.
    #[inline(always)]
    fn node_with(&self, simd: impl Simd, chosen: u64) -> Option<Node<W>> {
        let (mut node, mut all_fit) = (*self.node, true);
        for row in Bits([chosen]).iter() {
            let row = &self.rows[self.places[row] as usize];
            let barred = Row { points: !node.free, holes: node.holes.forbidden() };
            all_fit &= row.is_clear_of(simd, &barred);
            node = self.brancher.child(&node, row);
        }
        all_fit.then_some(node)
    }
}
