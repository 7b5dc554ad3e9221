//! The candidates below three codes, with a bit matrix of the pairs that can join them together.
//!
//! Most of the job's time goes here. A graph has hundreds of vertices and only a few edges for each,
//! so each step goes through a whole list of edges, with hardly a branch that depends on the data.
//!
//! ```text
//! for each block of 256 vertices:
//!     join each vertex to the lower vertices of the block that are disjoint from it
//!     list those edges
//!     remove the edges whose ends share a hole that only one more code may have
//!     mark the upper end of each edge whose ends have enough common neighbors
//! ```

use super::columns::{BLOCK, Block, Lane, Words, common_members};
use super::root::{Candidate, Root, Third};
use super::space::Packed;
use crate::support::lists::{append, retain};
use crate::support::simd::{Simd, vectorized};
use crate::support::words::WordSet;

/// An edge has the number of its upper end in the high half, and that of its lower end in the low half.
type Edge = u32;
const VERTEX_BITS: u32 = Edge::BITS / 2;

/// This many edges are written at a time. A limb of a row seldom has more.
const EDGES_AT_ONCE: usize = 4;

/// A vertex is fetched from memory this many vertices before it is copied.
const FETCH_AHEAD: usize = 16;

#[inline(always)]
fn ends(edge: Edge) -> (usize, usize) {
    ((edge >> VERTEX_BITS) as usize, usize::from(edge as u16))
}

pub(super) struct Graph<'a> {
    root: &'a Root,
    /// The *vertices*, as numbers of the root's candidates in descending order. So the candidates that
    /// may follow a vertex are the lower vertices.
    vertices: Vec<u32>,
    words: Vec<Words>,
    /// For each vertex, its holes that only one more code may have.
    scarce_holes: Vec<WordSet>,
    blocks: usize,
    /// For each vertex, `blocks` lanes. Those after its own block mean nothing.
    rows: Vec<Lane>,
    /// For each vertex, whether it has enough common neighbors with some lower neighbor.
    is_promising: Vec<bool>,
    /// The columns of the current block, and room for the edges whose lower ends lie in it.
    block: Box<Block>,
    edges: Vec<Edge>,
}

impl<'a> Graph<'a> {
    pub fn new(root: &'a Root) -> Self {
        Self {
            root,
            vertices: Vec::new(),
            words: Vec::new(),
            scarce_holes: Vec::new(),
            blocks: 0,
            rows: Vec::new(),
            is_promising: Vec::new(),
            block: Block::new(),
            edges: Vec::new(),
        }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.vertices.len()
    }

    #[inline(always)]
    pub fn code(&self, vertex: usize) -> &'a Candidate {
        &self.root.candidates[self.vertices[vertex] as usize]
    }

    pub fn codes(&self) -> impl Iterator<Item = &'a Candidate> {
        (0..self.vertices.len()).map(|vertex| self.code(vertex))
    }

    /// The lower vertices that are disjoint from this one and share no scarce hole with it.
    #[inline(always)]
    pub fn row(&self, vertex: usize) -> &[Lane] {
        &self.rows[vertex * self.blocks..][..=vertex / BLOCK]
    }

    /// Returns false only if no vertex in this one's row has as many neighbors there as were `needed`.
    #[inline(always)]
    pub fn is_promising(&self, vertex: usize) -> bool {
        self.is_promising[vertex]
    }

    /// Becomes the graph below a third code, and returns its number of edges. `packed` holds all
    /// three codes. [`Self::is_promising`] goes by the number of common neighbors that are `needed`.
    #[inline(always)]
    pub fn build<S: Simd>(
        &mut self,
        simd: S,
        third: &Third,
        packed: &Packed,
        needed: usize,
    ) -> usize {
        self.root.list_below(third, packed, &mut self.vertices);
        self.vertices.reverse();
        debug_assert!(self.vertices.is_sorted_by(|a, b| a > b));
        debug_assert!(self.codes().all(|code| !code.set.meets(&packed.covered)));
        assert!(self.len() <= 1 << VERTEX_BITS, "three Best codes leave a few thousand others");
        self.copy_vertices(simd, packed.nearly_spent());
        self.blocks = self.len().div_ceil(BLOCK);
        self.rows.resize(self.rows.len().max(self.len() * self.blocks), Lane::EMPTY);
        self.is_promising.clear();
        self.is_promising.resize(self.len(), needed == 0);
        let mut all_edges = 0;
        for block in 0..self.blocks {
            self.join_disjoint(simd, block);
            let edges = self.list_edges(simd, block);
            let edges = self.part_by_holes(simd, block, edges);
            self.mark_promising(simd, block, edges, needed);
            all_edges += edges;
        }
        all_edges
    }

    #[inline(always)]
    fn copy_vertices(&mut self, simd: impl Simd, scarce: WordSet) {
        let Root { candidates, candidate_words, .. } = self.root;
        self.words.clear();
        self.scarce_holes.clear();
        vectorized!(simd, || {
            for (vertex, &candidate) in self.vertices.iter().enumerate() {
                if let Some(&later) = self.vertices.get(vertex + FETCH_AHEAD) {
                    simd.prefetch(&candidates[later as usize].holes);
                    candidate_words[later as usize].prefetch(simd);
                }
                self.words.push(candidate_words[candidate as usize]);
                self.scarce_holes.push(candidates[candidate as usize].holes & scarce);
            }
        });
    }

    /// Joins each vertex to the lower vertices of a block that are disjoint from it.
    #[inline(always)]
    fn join_disjoint(&mut self, simd: impl Simd, block: usize) {
        vectorized!(simd, || {
            let columns = &mut *self.block;
            columns.clear();
            let rows = self.rows.chunks_exact_mut(self.blocks);
            let mut rows = rows.zip(&self.words).skip(block * BLOCK);
            let mut lower = Lane::EMPTY;
            for (place, (row, words)) in (0..BLOCK).zip(&mut rows) {
                let (meeting, this) = columns.add(simd, words, place);
                row[block] = lower & !meeting;
                lower |= this;
            }
            for (row, words) in rows {
                row[block] = !columns.meeting(simd, words);
            }
        });
    }

    /// Lists the edges whose lower ends lie in a block, and returns their number.
    #[inline(always)]
    fn list_edges(&mut self, simd: impl Simd, block: usize) -> usize {
        vectorized!(simd, || {
            let (first, mut count) = (block * BLOCK, 0);
            for upper in first..self.len() {
                if self.edges.len() < count + BLOCK + EDGES_AT_ONCE {
                    self.edges.resize(2 * (count + BLOCK + EDGES_AT_ONCE), 0);
                }
                let row = &self.rows[upper * self.blocks + block].0;
                let mut edge = (upper << VERTEX_BITS | first) as Edge;
                for &limb in row.iter().take((upper - first).div_ceil(64)) {
                    count = append::<EDGES_AT_ONCE>(&mut self.edges, count, edge, limb);
                    edge += u64::BITS;
                }
            }
            count
        })
    }

    /// Removes those of the listed edges whose ends share a scarce hole, and returns how many stay.
    #[inline(always)]
    fn part_by_holes<S: Simd>(&mut self, simd: S, block: usize, edges: usize) -> usize {
        vectorized!(simd, || {
            let (rows, holes, blocks) = (&mut self.rows[..], &self.scarce_holes[..], self.blocks);
            let stays = |&edge: &Edge| {
                let (upper, lower) = ends(edge);
                let clash = simd.sets_meet(&holes[upper], &holes[lower]);
                rows[upper * blocks + block].0[lower % BLOCK / 64] ^=
                    u64::from(clash) << (lower % 64);
                !clash
            };
            retain(&mut self.edges[..edges], stays).len()
        })
    }

    /// Marks the upper end of each listed edge whose ends have `needed` common neighbors. Those lie
    /// below its lower end, so the rows are complete as far as they are read.
    #[inline(always)]
    fn mark_promising<S: Simd>(&mut self, simd: S, block: usize, edges: usize, needed: usize) {
        vectorized!(simd, || {
            let (rows, blocks) = (&self.rows[..], self.blocks);
            let row = |vertex: usize| &rows[vertex * blocks..][..=block];
            let is_in_triangle = |&edge: &Edge| {
                let ((upper, lower), mut common) = (ends(edge), simd.splat(0));
                for (a, b) in row(upper).iter().zip(row(lower)) {
                    common = simd.or(common, simd.and(simd.load(a.0), simd.load(b.0)));
                }
                !simd.are_disjoint(common, common)
            };
            for &edge in &*retain(&mut self.edges[..edges], is_in_triangle) {
                let (upper, lower) = ends(edge);
                self.is_promising[upper] |= common_members(row(upper), row(lower)) >= needed;
            }
        });
    }
}
