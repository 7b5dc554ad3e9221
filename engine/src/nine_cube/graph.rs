//! The candidates below three codes, with a bit matrix of the pairs that can join them together.
//!
//! Most of the job's time goes into building these matrices and reading them.

use super::columns::{BLOCK, Block, Lane};
use super::root::{Candidate, Root, Third};
use super::space::{Packed, Words};
use crate::support::transpose::transpose;

pub(super) struct Graph<'a> {
    root: &'a Root,
    /// The *vertices*, as numbers of the root's candidates in ascending order.
    vertices: Vec<u32>,
    /// The words of the vertices. One tight loop copies them, so that its misses of the cache overlap.
    words: Vec<Words>,
    blocks: usize,
    /// For each vertex, `blocks` lanes. Those before its own block mean nothing.
    rows: Vec<Lane>,
    block: Box<Block>,
    /// The odd words that only one more code may have as a hole.
    scarce: Vec<usize>,
    /// For each 64 of the scarce words and each vertex, which of them are its holes.
    scarce_holes: Vec<u64>,
}

impl<'a> Graph<'a> {
    pub fn new(root: &'a Root) -> Self {
        Self {
            root,
            vertices: Vec::new(),
            words: Vec::new(),
            blocks: 0,
            rows: Vec::new(),
            block: Block::new(),
            scarce: Vec::new(),
            scarce_holes: Vec::new(),
        }
    }

    #[inline(always)]
    pub fn blocks(&self) -> usize {
        self.blocks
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

    /// The later vertices that are disjoint from this one and share no scarce hole with it, as a
    /// list that starts at its block.
    #[inline(always)]
    pub fn row(&self, vertex: usize) -> &[Lane] {
        &self.rows[vertex * self.blocks + vertex / BLOCK..(vertex + 1) * self.blocks]
    }

    /// Becomes the graph below a third code. `packed` holds all three codes.
    #[inline(always)]
    pub fn build(&mut self, third: &Third, packed: &Packed) {
        self.root.list_below(third, packed, &mut self.vertices);
        debug_assert!(self.vertices.is_sorted_by(|a, b| a < b));
        debug_assert!(self.codes().all(|code| !code.set.meets(&packed.covered)));
        self.words.clear();
        self.words.extend(self.vertices.iter().map(|&c| self.root.candidate_words[c as usize]));
        self.blocks = self.vertices.len().div_ceil(BLOCK);
        self.scarce.clear();
        self.scarce.extend(packed.nearly_spent().iter());
        self.scarce_holes.resize(self.scarce.len().div_ceil(64) * self.blocks * BLOCK, 0);
        if self.rows.len() < self.vertices.len() * self.blocks {
            self.rows.resize(self.vertices.len() * self.blocks, Lane::EMPTY);
        }
        // It goes a block at a time, so that the block's columns stay in the first-level cache.
        for block in 0..self.blocks {
            self.join_disjoint(block);
            self.part_by_holes(block);
        }
    }

    /// Joins each vertex to the later vertices of a block that are disjoint from it.
    #[inline(always)]
    fn join_disjoint(&mut self, block: usize) {
        let (start, end) = (block * BLOCK, self.vertices.len().min((block + 1) * BLOCK));
        let codes = self.vertices[start..end].iter().map(|&c| &self.root.candidates[c as usize]);
        let places = self.block.fill(codes.map(|code| &code.set));
        let mut later = places;
        let rows = self.rows.chunks_exact_mut(self.blocks);
        for (vertex, (row, words)) in rows.zip(&self.words[..end]).enumerate() {
            if vertex >= start {
                later = places & !Lane::below(vertex + 1 - start);
            }
            row[block] = later & !self.block.meeting(words);
        }
    }

    /// Parts each vertex again from the vertices of a block that share a scarce hole with it.
    #[inline(always)]
    fn part_by_holes(&mut self, block: usize) {
        let (start, end) = (block * BLOCK, self.vertices.len().min((block + 1) * BLOCK));
        let codes = self.vertices[start..end].iter().map(|&c| &self.root.candidates[c as usize]);
        self.block.fill(codes.map(|code| &code.holes));
        let masks = self.scarce_holes.chunks_exact_mut(self.blocks * BLOCK);
        for (scarce, masks) in self.scarce.chunks(64).zip(masks) {
            let mut columns = [Lane::EMPTY; 64];
            for (column, &hole) in columns.iter_mut().zip(scarce) {
                *column = self.block.column(hole);
            }
            // The unions of every four columns turn a loop over holes into a few look-ups.
            let mut unions = [[Lane::EMPTY; 16]; 16];
            let unions = &mut unions[..scarce.len().div_ceil(4)];
            for (unions, columns) in unions.iter_mut().zip(columns.as_chunks::<4>().0) {
                for subset in 1..16usize {
                    let lowest = subset.trailing_zeros() as usize;
                    unions[subset] = unions[subset & (subset - 1)] | columns[lowest];
                }
            }
            transpose::<4>(&mut columns);
            for (place, mask) in masks[start..end].iter_mut().enumerate() {
                *mask = columns[place % 64].0[place / 64];
            }
            for (row, &mask) in self.rows.chunks_exact_mut(self.blocks).zip(&masks[..end]) {
                let (mut sharing, mut mask) = (Lane::EMPTY, mask);
                for unions in &*unions {
                    sharing |= unions[mask as usize % 16];
                    mask >>= 4;
                }
                row[block] &= !sharing;
            }
        }
    }
}
