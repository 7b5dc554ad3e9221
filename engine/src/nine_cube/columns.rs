//! Lists of sets, stored by columns: for each word, one bit for each set that holds it.

use super::space::WORDS;
use crate::support::lists::append;
use crate::support::simd::Simd;
use crate::support::transpose::transpose;
use crate::support::words::WordSet;
use qcolor_common::bits::Bits;
use qcolor_common::work::nine_cube::FULL_SIZE;

/// The number of sets in a block. A bit for each of them fills one vector register.
pub(super) const BLOCK: usize = 256;

/// One bit for each set of a block.
pub(super) type Lane = Bits<4>;

/// The list of all of `count` sets.
#[inline(always)]
pub(super) fn all_places(count: usize) -> Vec<Lane> {
    let mut places = vec![!Lane::EMPTY; count.div_ceil(BLOCK)];
    if let Some(partly_filled) = places.get_mut(count / BLOCK) {
        *partly_filled = Lane::below(count % BLOCK);
    }
    places
}

/// The words of a Best code, each as the offset in bytes of its column in a [`Block`].
#[derive(Clone, Copy)]
pub(super) struct Words([u16; FULL_SIZE]);

impl Words {
    #[inline(always)]
    pub fn of(set: &WordSet) -> Self {
        assert_eq!(set.len(), FULL_SIZE, "a missing word would be taken for the word 0");
        let mut offsets = [0; FULL_SIZE];
        for (offset, word) in offsets.iter_mut().zip(set.iter()) {
            *offset = (word * size_of::<Lane>()) as u16;
        }
        Self(offsets)
    }

    /// Fetches both ends, since they lie in different cache lines.
    #[inline(always)]
    pub fn prefetch(&self, simd: impl Simd) {
        simd.prefetch(&self.0[0]);
        simd.prefetch(&self.0[FULL_SIZE - 1]);
    }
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

    #[inline(always)]
    pub fn clear(&mut self) {
        self.0.fill(Lane::EMPTY);
    }

    #[inline(always)]
    fn column_at(&mut self, words: &Words, number: usize) -> &mut Lane {
        const { assert!(WORDS == 8 * size_of::<WordSet>()) };
        // SAFETY: only `Words::of` makes offsets, and each is that of the column of a word.
        unsafe { &mut *self.0.as_mut_ptr().byte_add(words.0[number].into()) }
    }

    /// The sets that hold any of these words.
    #[inline(always)]
    pub fn meeting<S: Simd>(&mut self, simd: S, words: &Words) -> Lane {
        let mut meeting = simd.splat(0);
        for number in 0..FULL_SIZE {
            meeting = simd.or(meeting, simd.load(self.column_at(words, number).0));
        }
        Bits(simd.lanes(meeting))
    }

    /// Puts a code at an empty place. Returns the other sets that it meets, and that place as a list.
    #[inline(always)]
    pub fn add<S: Simd>(&mut self, simd: S, words: &Words, place: usize) -> (Lane, Lane) {
        static ALONE: [Lane; BLOCK] = {
            let (mut lists, mut place) = ([Lane::EMPTY; BLOCK], 0);
            while place < BLOCK {
                lists[place].0[place / 64] = 1 << (place % 64);
                place += 1;
            }
            lists
        };
        let (this, mut meeting) = (simd.load(ALONE[place].0), simd.splat(0));
        for number in 0..FULL_SIZE {
            let column = self.column_at(words, number);
            let holders = simd.load(column.0);
            meeting = simd.or(meeting, holders);
            column.0 = simd.lanes(simd.or(holders, this));
        }
        (Bits(simd.lanes(meeting)), ALONE[place])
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
fn limbs(lanes: &[Lane]) -> &[u64] {
    // SAFETY: `Lane` is a transparent wrapper of `[u64; 4]`.
    unsafe { std::slice::from_raw_parts(lanes.as_ptr().cast(), 4 * lanes.len()) }
}

#[inline(always)]
fn limbs_mut(lanes: &mut [Lane]) -> &mut [u64] {
    // SAFETY: `Lane` is a transparent wrapper of `[u64; 4]`.
    unsafe { std::slice::from_raw_parts_mut(lanes.as_mut_ptr().cast(), 4 * lanes.len()) }
}

/// The number of members that two lists share.
#[inline(always)]
pub(super) fn common_members(a: &[Lane], b: &[Lane]) -> usize {
    let mut common = 0;
    for (a, b) in a.iter().zip(b) {
        common += (*a & *b).len();
    }
    common
}

/// Replaces `members` by those of a list whose first bit stands for `first`, in ascending order.
#[inline(always)]
pub(super) fn list_members(list: &[Lane], first: usize, members: &mut Vec<u32>) {
    const AT_ONCE: usize = 4;
    members.resize(common_members(list, list) + AT_ONCE, 0);
    let mut count = 0;
    for (base, &limb) in (first as u32..).step_by(64).zip(limbs(list)) {
        count = append::<AT_ONCE>(members, count, base, limb);
    }
    members.truncate(count);
}

/// The members of a list, from the highest down.
#[inline(always)]
pub(super) fn descending(list: &[Lane]) -> impl Iterator<Item = usize> {
    let (limbs, mut number, mut limb) = (limbs(list), 4 * list.len(), 0u64);
    std::iter::from_fn(
        #[inline(always)]
        move || {
            while limb == 0 {
                number = number.checked_sub(1)?;
                limb = limbs[number];
            }
            let bit = limb.ilog2();
            limb ^= 1 << bit;
            Some(64 * number + bit as usize)
        },
    )
}
