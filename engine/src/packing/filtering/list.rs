//! The points of a list of candidates, laid out so that one vector operation scans four of them.

use crate::packing::candidates::rows::Row;
use crate::support::simd::{LANES, Lanes, Simd};
use qcolor_common::bits::Bits;
use qcolor_common::case::MAX_CANDIDATES;

/// How many candidates of a list hold each point.
pub(crate) struct PointCounts<const W: usize>([[u32; 64]; W]);

impl<const W: usize> PointCounts<W> {
    /// Counting leaves bit `8b + j` of a limb at place `8j + b`. This swap is its own inverse.
    #[inline(always)]
    const fn swapped(place: usize) -> usize {
        place % 8 * 8 + place / 8
    }

    #[inline(always)]
    pub fn of(&self, point: usize) -> u32 {
        self.0[point / 64][Self::swapped(point % 64)]
    }

    /// The point that the fewest candidates hold, among the points that at least one holds.
    #[inline(always)]
    pub fn rarest(&self) -> usize {
        // Each key has a count above a place. Taking 1 from the count makes 0 the greatest.
        const PLACE_BITS: u32 = 9;
        const { assert!(64 * W <= 1 << PLACE_BITS && MAX_CANDIDATES < 1 << (32 - PLACE_BITS)) };
        let mut least = u32::MAX;
        for (place, count) in self.0.as_flattened().iter().enumerate() {
            least = least.min(count.wrapping_sub(1) << PLACE_BITS | place as u32);
        }
        let place = least as usize % (64 * W);
        place / 64 * 64 + Self::swapped(place % 64)
    }
}

/// The points of some candidates. The storage only grows, and the first `len` entries are in use.
#[derive(Default)]
pub(crate) struct PointList<const W: usize> {
    /// Each group has a vector for each limb of four candidates. The lanes past the last one are 0.
    groups: Vec<[Lanes; W]>,
    len: usize,
}

impl<const W: usize> PointList<W> {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub fn points(&self, row: usize) -> Bits<W> {
        let group = &self.groups[row / LANES];
        Bits(std::array::from_fn(|limb| group[limb][row % LANES]))
    }

    #[inline(always)]
    fn groups(&self) -> &[[Lanes; W]] {
        &self.groups[..self.len.div_ceil(LANES)]
    }

    #[inline(always)]
    pub fn prefetch(&self, simd: impl Simd, row: usize) {
        self.groups[row / LANES].iter().for_each(|lanes| simd.prefetch(&lanes[row % LANES]));
    }

    pub fn reserve(&mut self, len: usize) {
        self.groups.reserve_exact(len.div_ceil(LANES));
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        self.groups.clear();
        self.len = 0;
    }

    /// Appends a candidate. A list that has been filled must be cleared first.
    #[inline(always)]
    pub fn push(&mut self, points: Bits<W>) {
        debug_assert_eq!(self.groups.len(), self.len.div_ceil(LANES));
        if self.len.is_multiple_of(LANES) {
            self.groups.push([[0; LANES]; W]);
        }
        put(&mut self.groups[self.len / LANES], self.len % LANES, points);
        self.len += 1;
    }

    /// Replaces the contents with the points of some rows, and returns their union.
    #[inline(always)]
    pub fn fill<const P: usize>(&mut self, rows: &[Row<W, P>]) -> Bits<W> {
        let (whole, rest) = rows.as_chunks::<LANES>();
        if self.groups.len() <= whole.len() {
            self.groups.resize(whole.len() + 1, [[0; LANES]; W]);
        }
        self.len = rows.len();
        let mut union = Bits::EMPTY;
        for (group, rows) in self.groups.iter_mut().zip(whole) {
            for (lane, row) in rows.iter().enumerate() {
                put(group, lane, row.points);
                union |= row.points;
            }
        }
        let last = &mut self.groups[whole.len()];
        *last = [[0; LANES]; W];
        for (lane, row) in rest.iter().enumerate() {
            put(last, lane, row.points);
            union |= row.points;
        }
        union
    }

    /// Makes a candidate clash with every choice from now on.
    #[inline(always)]
    pub fn strike(&mut self, row: usize) {
        for lanes in &mut self.groups[row / LANES] {
            lanes[row % LANES] = u64::MAX;
        }
    }

    /// Returns all ones in the lanes of the candidates that are disjoint from `points`.
    #[inline(always)]
    fn clear_lanes<S: Simd>(simd: S, group: &[Lanes; W], points: Bits<W>) -> S::Vector {
        let mut shared = simd.splat(0);
        for (lanes, limb) in group.iter().zip(points.0) {
            shared = simd.or(shared, simd.and(simd.load(*lanes), simd.splat(limb)));
        }
        simd.equal(shared, simd.splat(0))
    }

    /// Does the same for at most 16 groups, and returns a bit for each candidate.
    #[inline(always)]
    fn clear_bits<S: Simd>(simd: S, groups: &[[Lanes; W]], points: Bits<W>) -> u64 {
        let mut clear = 0;
        for group in groups.iter().rev() {
            clear =
                clear << LANES | u64::from(simd.top_bits(Self::clear_lanes(simd, group, points)));
        }
        clear
    }

    /// The union of the candidates that are disjoint from `taken`.
    #[inline(always)]
    pub fn reach<S: Simd>(&self, simd: S, taken: Bits<W>) -> Bits<W> {
        let mut unions = [simd.splat(0); W];
        for group in self.groups() {
            let clear = Self::clear_lanes(simd, group, taken);
            for (union, lanes) in unions.iter_mut().zip(group) {
                *union = simd.or(*union, simd.and(clear, simd.load(*lanes)));
            }
        }
        let mut reach = Bits::EMPTY;
        for (limb, union) in reach.0.iter_mut().zip(unions) {
            let [a, b, c, d] = simd.lanes(union);
            *limb = a | b | c | d;
        }
        reach
    }

    /// Appends the places of the candidates that hold one of the points.
    #[inline(always)]
    pub fn select_meeting(&self, simd: impl Simd, points: Bits<W>, places: &mut Vec<u32>) {
        self.select(simd, points, |disjoint| !disjoint, 0, places);
    }

    /// Appends the places of the candidates that hold none of the points.
    #[inline(always)]
    pub fn select_disjoint(&self, simd: impl Simd, points: Bits<W>, places: &mut Vec<u32>) {
        self.select(simd, points, |disjoint| disjoint, 0, places);
    }

    /// Appends the places that are `wanted`, from `first` on. That function is given a bit for each of
    /// 64 candidates that is disjoint from the points.
    #[inline(always)]
    pub fn select(
        &self,
        simd: impl Simd,
        points: Bits<W>,
        wanted: impl Fn(u64) -> u64,
        first: usize,
        places: &mut Vec<u32>,
    ) {
        for (number, groups) in self.groups().chunks(64 / LANES).enumerate().skip(first / 64) {
            let in_use = u64::MAX >> (64 * (number + 1)).saturating_sub(self.len)
                & u64::MAX << first.saturating_sub(64 * number);
            let mut selected = wanted(Self::clear_bits(simd, groups, points)) & in_use;
            places.extend((0..selected.count_ones()).map(|_| {
                let bit = selected.trailing_zeros();
                selected &= selected - 1;
                64 * number as u32 + bit
            }));
        }
    }

    /// Counts the holders of each point among the first `rows`, and the rest of their last group.
    ///
    /// It adds in nibbles, then in bytes, and only then in whole numbers. Each run of additions is
    /// as long as it can be without a carry.
    #[inline(always)]
    pub fn count_points<S: Simd>(&self, simd: S, rows: usize) -> PointCounts<W> {
        const NIBBLE_RUN: usize = 15;
        const BYTE_RUN: usize = 255 / LANES / NIBBLE_RUN * NIBBLE_RUN;
        const { assert!(NIBBLE_RUN < 1 << 4 && LANES * BYTE_RUN < 1 << 8) };
        let (low_bits, low_nibbles) = (simd.splat(u64::MAX / 0xf), simd.splat(u64::MAX / 0x11));
        let mut counts = [[0; 64]; W];
        for (limb, counts) in counts.iter_mut().enumerate() {
            for run in self.groups[..rows.div_ceil(LANES)].chunks(BYTE_RUN) {
                let mut bytes = [simd.splat(0); 8];
                for run in run.chunks(NIBBLE_RUN) {
                    let mut nibbles = [simd.splat(0); 4];
                    for group in run {
                        for (shift, sum) in nibbles.iter_mut().enumerate() {
                            let shifted = simd.shift_right(simd.load(group[limb]), shift);
                            *sum = simd.add(*sum, simd.and(shifted, low_bits));
                        }
                    }
                    for (shift, sum) in bytes.iter_mut().enumerate() {
                        let shifted = simd.shift_right(nibbles[shift % 4], shift / 4 * 4);
                        *sum = simd.add(*sum, simd.and(shifted, low_nibbles));
                    }
                }
                for (counts, sum) in counts.as_chunks_mut::<8>().0.iter_mut().zip(bytes) {
                    let [a, b, c, d] = simd.lanes(sum);
                    for (count, byte) in counts.iter_mut().zip((a + b + c + d).to_le_bytes()) {
                        *count += u32::from(byte);
                    }
                }
            }
        }
        PointCounts(counts)
    }
}

#[inline(always)]
fn put<const W: usize>(group: &mut [Lanes; W], lane: usize, points: Bits<W>) {
    for (lanes, limb) in group.iter_mut().zip(points.0) {
        lanes[lane] = limb;
    }
}
