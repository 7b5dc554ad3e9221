//! Finds the rows that survive each of some choices, from the columns of a list.
//!
//! It takes one block of rows at a time through a whole *batch* of choices, so that the block's
//! columns stay in the first-level cache.

use super::columns::{BLOCK, Columns, Halves, Line, Square, unite};
use super::list::PointList;
use crate::packing::order::{MAX_BATCH_CELLS, MAX_BATCH_CHOICES};
use crate::support::rules::Rule;
use crate::support::simd::{Simd, vectorized};
use qcolor_common::bits::Bits;

/// One turn of the innermost loop reads this many columns.
const UNROLL: usize = 4;

/// This many lines of the next block are fetched with each choice.
const FETCHED: usize = 6;

/// For each byte, the places of the bits that it lacks. The entries after those mean nothing.
static CLEAR_BITS: [[u32; 8]; 256] = {
    let (mut table, mut byte) = ([[0; 8]; 256], 0);
    while byte < 256 {
        let (mut clear, mut found) = (!byte as u8, 0);
        while clear != 0 {
            table[byte][found] = clear.trailing_zeros();
            (clear, found) = (clear & (clear - 1), found + 1);
        }
        byte += 1;
    }
    table
};

#[derive(Clone, Copy)]
struct Choice<const W: usize> {
    number: usize,
    points: Bits<W>,
    /// Only the rows before this one can survive.
    end: usize,
    /// Its columns are the `turns` entries of [`Batch::offsets`] from this one on.
    first_turn: usize,
    turns: usize,
}

/// The rows of one block that a choice rules out.
#[derive(Clone, Copy, Default)]
struct RuledOut {
    rows: Line,
    unfilled_bytes: u64,
    choice: usize,
}

/// The places of some rows in ascending order, with room to write past the last.
#[derive(Default)]
struct PlaceBuffer {
    rows: Vec<u32>,
    len: usize,
}

/// Some choices, and for each the rows that survive it.
#[derive(Default)]
pub(crate) struct Batch<const W: usize> {
    choices: Vec<Choice<W>>,
    /// The points of the choices, once they are sorted.
    points: PointList<W>,
    /// The choices that may have survivors in the current block.
    active: Vec<u32>,
    /// The columns that rule rows out, as byte offsets into a block.
    offsets: Vec<[u32; UNROLL]>,
    /// The most planes of holes that a choice has.
    planes: usize,
    survivors: Vec<PlaceBuffer>,
    /// It has an entry for each choice that has survivors in the current block.
    ruled_out: Vec<RuledOut>,
}

impl<const W: usize> Batch<W> {
    /// How many choices to take together through a list with this many rows.
    pub fn size_for(rows: usize) -> usize {
        (MAX_BATCH_CELLS / rows.max(1)).clamp(1, MAX_BATCH_CHOICES)
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        self.choices.clear();
        self.offsets.clear();
        self.planes = 0;
    }

    /// Adds a choice that rules out the rows from `end` on, and those with a `forbidden` hole.
    #[inline(always)]
    pub fn push(&mut self, points: Bits<W>, forbidden: &[Bits<W>], end: usize) {
        let count = forbidden.iter().fold(points.len(), |count, plane| count + plane.len());
        let offset_of = |square: usize, column: u32| {
            (square * size_of::<Square>() + column as usize * size_of::<Line>()) as u32
        };
        let (first_turn, turns) = (self.offsets.len(), count.div_ceil(UNROLL));
        self.offsets.resize(first_turn + turns, [offset_of(0, u64::BITS); UNROLL]);
        let slots = self.offsets[first_turn..].as_flattened_mut();
        let mut filled = 0;
        for (part, set) in std::iter::once(&points).chain(forbidden).enumerate() {
            for (limb, mut bits) in set.0.into_iter().enumerate() {
                while bits != 0 {
                    slots[filled] = offset_of(W * part + limb, bits.trailing_zeros());
                    (filled, bits) = (filled + 1, bits & (bits - 1));
                }
            }
        }
        self.planes = self.planes.max(forbidden.len());
        self.choices.push(Choice { number: self.choices.len(), points, end, first_turn, turns });
    }

    /// The most lines that filtering reads.
    pub fn lines(&self) -> usize {
        self.choices.iter().map(|choice| UNROLL * choice.turns * choice.end.div_ceil(BLOCK)).sum()
    }

    /// Finds the survivors of each choice.
    #[inline(always)]
    pub fn filter(&mut self, simd: impl Simd, columns: &Columns<W>) {
        self.filter_every(simd, columns, 1);
    }

    /// Finds the survivors of each choice in every `step`-th block.
    #[inline(always)]
    pub fn filter_every<S: Simd>(&mut self, simd: S, columns: &Columns<W>, step: usize) {
        assert!(self.planes <= columns.planes() && self.choices.len() <= MAX_BATCH_CHOICES);
        let count = self.choices.len();
        if self.survivors.len() < count {
            self.survivors.resize_with(count, PlaceBuffer::default);
            self.ruled_out.resize(count, RuledOut::default());
        }
        self.survivors[..count].iter_mut().for_each(|survivors| survivors.len = 0);
        // Sorting by the number of turns makes the end of the innermost loop easy to predict.
        self.choices.sort_unstable_by_key(|choice| choice.turns);
        self.points.clear();
        self.choices.iter().for_each(|choice| self.points.push(choice.points));
        let first_end = self.choices.iter().fold(usize::MAX, |end, choice| choice.end.min(end));
        let end = self.choices.iter().fold(0, |end, choice| choice.end.max(end));
        assert!(end <= columns.rows(), "the bits past the last row are stale");
        vectorized!(simd, || {
            for block in (0..end.div_ceil(BLOCK)).step_by(step) {
                let is_last = (block + step) * BLOCK >= end;
                let next = if is_last { &[] } else { columns.block(block + step) };
                // A choice clashes with a whole block if it holds a point that all its rows share.
                let shared = columns.shared_points(block);
                self.active.clear();
                self.points.select_disjoint(simd, shared, &mut self.active);
                Rule::SkipBlocks.applies(self.active.len() < count);
                if block * BLOCK >= first_end {
                    self.active.retain(|&place| block * BLOCK < self.choices[place as usize].end);
                }
                self.filter_block(simd, columns, block, next.as_flattened());
            }
        });
        for choice in &self.choices {
            let PlaceBuffer { rows, len } = &mut self.survivors[choice.number];
            while *len > 0 && rows[*len - 1] as usize >= choice.end {
                *len -= 1;
            }
        }
    }

    /// Takes one block through the active choices. Meanwhile it fetches as many of the `next` lines
    /// as it has time for.
    #[inline(always)]
    fn filter_block<S: Simd>(
        &mut self,
        simd: S,
        columns: &Columns<W>,
        block: usize,
        next: &[Line],
    ) {
        let Self { choices, active, offsets, survivors, ruled_out, .. } = self;
        let (choices, offsets, survivors) = (&choices[..], &offsets[..], &mut survivors[..]);
        // In a sparse list it is hard to predict which choices have survivors, so no branch asks.
        let (ruled_out, mut count) = (&mut ruled_out[..], 0);

        let (squares, mut next) = (columns.block(block), next.as_chunks::<FETCHED>().0.iter());
        for choice in active.iter().map(|&place| &choices[place as usize]) {
            let [mut even, mut odd] = [[simd.splat(0); 2]; 2];
            for offsets in &offsets[choice.first_turn..][..choice.turns] {
                let column = |turn: usize| {
                    let offset = offsets[turn] as usize;
                    debug_assert!(offset < size_of_val(squares));
                    // SAFETY: `push` makes each offset that of a line in the squares of the points
                    // and of `planes` planes, and `filter_every` checked that a block has those.
                    unsafe { &*squares.as_ptr().cast::<Line>().byte_add(offset) }.load(simd)
                };
                // Two unions halve the chain of instructions that wait for each other.
                even = unite(simd, unite(simd, even, column(0)), column(2));
                odd = unite(simd, unite(simd, odd, column(1)), column(3));
            }
            let union = unite(simd, even, odd);
            let bytes = unfilled_bytes(simd, union);
            let entry = &mut ruled_out[count];
            entry.rows.store(simd, union);
            (entry.choice, entry.unfilled_bytes) = (choice.number, bytes);
            count += usize::from(bytes != 0);
            next.next().into_iter().flatten().for_each(|line| simd.prefetch(line));
        }
        for entry in &ruled_out[..count] {
            survivors[entry.choice].add_rest_of(entry, block * BLOCK);
        }
    }

    /// The places of the survivors of a choice, in ascending order.
    #[inline(always)]
    pub fn survivors(&mut self, choice: usize) -> &mut [u32] {
        let PlaceBuffer { rows, len } = &mut self.survivors[choice];
        &mut rows[..*len]
    }
}

impl PlaceBuffer {
    /// Appends the rows of a block that are not ruled out, a byte of them at a time.
    #[inline(always)]
    fn add_rest_of(&mut self, ruled_out: &RuledOut, first_row: usize) {
        const ROOM: usize = BLOCK + 8;
        if self.rows.len() < self.len + ROOM {
            self.rows.resize(self.len + 2 * ROOM, 0);
        }
        let room = &mut self.rows[self.len..][..ROOM];
        let mut found = 0;
        for place in Bits([ruled_out.unfilled_bytes]).iter() {
            let byte = (ruled_out.rows.0.0[place / 8 % 8] >> (place % 8 * 8)) as u8;
            let base = (first_row + 8 * place) as u32;
            // At most 63 bytes come before this one. The remainder only spares a check of the bounds.
            debug_assert!(found < BLOCK);
            let slots = &mut room[found % BLOCK..][..8];
            for (slot, bit) in slots.iter_mut().zip(CLEAR_BITS[usize::from(byte)]) {
                *slot = base + bit;
            }
            found += 8 - u32::from(byte).count_ones() as usize;
        }
        self.len += found;
    }
}

/// Returns a bit for each byte that lacks some row.
#[inline(always)]
fn unfilled_bytes<S: Simd>(simd: S, [low, high]: Halves<S>) -> u64 {
    let ones = simd.splat(u64::MAX);
    !(u64::from(simd.equal_bytes(low, ones)) | u64::from(simd.equal_bytes(high, ones)) << 32)
}
