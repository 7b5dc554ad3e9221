//! Lists of sets, stored by columns: for each word, one bit for each set that holds it.

use super::space::{WORDS, Words};
use crate::support::transpose::transpose;
use crate::support::words::WordSet;
use qcolor_common::bits::Bits;

/// The number of sets in a block. A bit for each of them fills one vector register.
pub(super) const BLOCK: usize = 256;

/// One bit for each set of a block.
pub(super) type Lane = Bits<4>;

/// The list of all of `count` sets.
#[inline(always)]
pub(super) fn all_places(count: usize) -> Vec<Lane> {
    (0..count).step_by(BLOCK).map(|start| Lane::below(count - start)).collect()
}

/// The columns of one block of sets.
#[repr(align(64))]
pub(super) struct Block([Lane; WORDS]);

impl Block {
    pub fn new() -> Box<Self> {
        Box::new(Self([Lane::EMPTY; WORDS]))
    }

    /// Takes up to [`BLOCK`] sets, and returns their places. The other places hold leftovers.
    #[inline(always)]
    pub fn fill<'a>(&mut self, sets: impl ExactSizeIterator<Item = &'a WordSet>) -> Lane {
        assert!(sets.len() <= BLOCK, "no set is left out of its block");
        let places = Lane::below(sets.len());
        for (place, set) in sets.enumerate().take(BLOCK) {
            for limb in 0..set.0.len() {
                self.0[64 * limb + place % 64].0[place / 64] = set.0[limb];
            }
        }
        for square in self.0.as_chunks_mut().0 {
            transpose::<4>(square);
        }
        places
    }

    #[inline(always)]
    pub fn column(&self, word: usize) -> Lane {
        // The remainder only spares a check of the bounds.
        debug_assert!(word < WORDS);
        self.0[word % WORDS]
    }

    /// The sets that hold any of these words.
    #[inline(always)]
    pub fn meeting(&self, words: &Words) -> Lane {
        let mut meeting = Lane::EMPTY;
        for &word in words {
            meeting |= self.column(word.into());
        }
        meeting
    }
}

/// The columns of a list of many blocks. Each column lies in one piece of memory.
pub(super) struct Columns {
    blocks: usize,
    lanes: Vec<Lane>,
}

impl Columns {
    #[inline(always)]
    pub fn new<T>(items: &[T], set_of: impl Fn(&T) -> &WordSet) -> Self {
        let blocks = items.len().div_ceil(BLOCK);
        let mut lanes = vec![Lane::EMPTY; WORDS * blocks];
        let mut block = Block::new();
        for (number, items) in items.chunks(BLOCK).enumerate() {
            block.fill(items.iter().map(&set_of));
            for word in 0..WORDS {
                lanes[word * blocks + number] = block.column(word);
            }
        }
        Self { blocks, lanes }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.lanes[..])
    }

    /// Drops the sets that hold any of `words` from `list`, which spans the last blocks.
    #[inline(always)]
    pub fn drop_meeting(&self, words: &WordSet, list: &mut [Lane]) {
        for word in words.iter() {
            let end = (word + 1) * self.blocks;
            let column = &self.lanes[end - list.len()..end];
            for (limb, holders) in limbs_mut(list).iter_mut().zip(limbs(column)) {
                *limb &= !holders;
            }
        }
    }

    /// Drops the sets that hold two of `words` from `list`, and those of `met` that hold one. Both
    /// span all the blocks.
    #[inline(always)]
    pub fn drop_meeting_twice(&self, words: &WordSet, met: &mut [Lane], list: &mut [Lane]) {
        for word in words.iter() {
            let column = limbs(&self.lanes[word * self.blocks..][..self.blocks]);
            for ((limb, met), holders) in limbs_mut(list).iter_mut().zip(limbs_mut(met)).zip(column)
            {
                *limb &= !(*met & holders);
                *met |= holders;
            }
        }
    }
}

/// The same bits, 64 at a time.
#[inline(always)]
pub(super) fn limbs(lanes: &[Lane]) -> &[u64] {
    // SAFETY: `Lane` is a transparent wrapper of `[u64; 4]`.
    unsafe { std::slice::from_raw_parts(lanes.as_ptr().cast(), 4 * lanes.len()) }
}

#[inline(always)]
fn limbs_mut(lanes: &mut [Lane]) -> &mut [u64] {
    // SAFETY: `Lane` is a transparent wrapper of `[u64; 4]`.
    unsafe { std::slice::from_raw_parts_mut(lanes.as_mut_ptr().cast(), 4 * lanes.len()) }
}

/// The members, in ascending order, of a list that spans the last of `blocks` blocks.
#[inline(always)]
pub(super) fn members(list: &[Lane], blocks: usize) -> impl Iterator<Item = usize> {
    let first = blocks - list.len();
    let of_block = |(block, lane): (usize, &Lane)| lane.iter().map(move |at| block * BLOCK + at);
    (first..).zip(list).flat_map(of_block)
}
