//! Finds the candidates of a long list that survive each of some choices.
//!
//! It takes one block of candidates at a time through a whole batch of choices, so that the block's
//! columns stay in the first-level cache.

use super::columns::{BLOCK, Columns, Halves, Line, Square, unite};
use super::list::List;
use crate::support::simd::Simd;
use qcolor_common::bits::Bits;

/// The most choices that go through the blocks together.
const MAX_BATCH: usize = 128;

/// The most choices times rows in one batch. It bounds the memory for the survivors.
const MAX_CELLS: usize = 12_000_000;

/// The columns read in one turn of the innermost loop.
const UNROLL: usize = 4;

/// The lines of the next block that are fetched with each choice.
const FETCHED: usize = 6;

/// For each byte, the places of the bits that it lacks. The rest is filler.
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
    /// Its part of `offsets`.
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

/// Rows, ascending, with room to write past the last.
#[derive(Default)]
struct Survivors {
    rows: Vec<u32>,
    len: usize,
}

/// Some choices, and for each the rows that survive it.
#[derive(Default)]
pub(super) struct Batch<const W: usize> {
    choices: Vec<Choice<W>>,
    /// The points of the choices, once they are sorted.
    points: List<W>,
    /// The choices that may have survivors in the current block.
    active: Vec<u32>,
    /// The columns that rule rows out, as byte offsets into a block.
    offsets: Vec<[u32; UNROLL]>,
    /// The most planes of holes that a choice has.
    planes: usize,
    survivors: Vec<Survivors>,
    /// For the choices that have survivors in the current block.
    ruled_out: Vec<RuledOut>,
}

impl<const W: usize> Batch<W> {
    /// How many choices to take together through a list of this length.
    pub fn size_for(rows: usize) -> usize {
        (MAX_CELLS / rows.max(1)).clamp(1, MAX_BATCH)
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

    /// The lines that filtering reads at most.
    pub fn lines(&self) -> usize {
        self.choices.iter().map(|choice| UNROLL * choice.turns * choice.end.div_ceil(BLOCK)).sum()
    }

    /// Finds the survivors of each choice in every `step`-th block.
    #[inline(always)]
    pub fn filter<S: Simd>(&mut self, simd: S, columns: &Columns<W>, step: usize) {
        assert!(self.planes <= columns.planes() && self.choices.len() <= MAX_BATCH);
        let count = self.choices.len();
        if self.survivors.len() < count {
            self.survivors.resize_with(count, Survivors::default);
            self.ruled_out.resize(count, RuledOut::default());
        }
        self.survivors[..count].iter_mut().for_each(|survivors| survivors.len = 0);
        // The end of the innermost loop is then easy to predict.
        self.choices.sort_unstable_by_key(|choice| choice.turns);
        self.points.clear();
        self.choices.iter().for_each(|choice| self.points.push(choice.points));
        let first_end = self.choices.iter().fold(usize::MAX, |end, choice| choice.end.min(end));
        let end = self.choices.iter().fold(0, |end, choice| choice.end.max(end));
        simd.vectorize(
            #[inline(always)]
            || {
                for block in (0..end.div_ceil(BLOCK)).step_by(step) {
                    let is_last = (block + step) * BLOCK >= end;
                    let next = if is_last { &[] } else { columns.block(block + step) };
                    // A choice that holds a point of every candidate of the block clashes with them all.
                    self.active.clear();
                    self.points.select(
                        simd,
                        columns.shared_points(block),
                        false,
                        0,
                        &mut self.active,
                    );
                    if block * BLOCK >= first_end {
                        self.active
                            .retain(|&place| block * BLOCK < self.choices[place as usize].end);
                    }
                    self.filter_block(simd, columns, block, next.as_flattened());
                }
            },
        );
        for choice in &self.choices {
            let Survivors { rows, len } = &mut self.survivors[choice.number];
            while *len > 0 && rows[*len - 1] as usize >= choice.end {
                *len -= 1;
            }
        }
    }

    /// Meanwhile it fetches the `next` lines, or as many as it has time for.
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
                    // and of `planes` planes, and `filter` has checked that a block has those.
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

    /// The survivors of a choice, ascending.
    #[inline(always)]
    pub fn survivors(&mut self, choice: usize) -> &mut [u32] {
        let Survivors { rows, len } = &mut self.survivors[choice];
        &mut rows[..*len]
    }
}

impl Survivors {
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
            let slots = &mut room[found % BLOCK..][..8];
            for (slot, bit) in slots.iter_mut().zip(CLEAR_BITS[usize::from(byte)]) {
                *slot = base + bit;
            }
            found += 8 - u32::from(byte).count_ones() as usize;
        }
        self.len += found;
    }
}

/// A bit for each byte that lacks some row.
#[inline(always)]
fn unfilled_bytes<S: Simd>(simd: S, [low, high]: Halves<S>) -> u64 {
    let ones = simd.splat(u64::MAX);
    !(u64::from(simd.equal_bytes(low, ones)) | u64::from(simd.equal_bytes(high, ones)) << 32)
}
