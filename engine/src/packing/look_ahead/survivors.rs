//! The long rows that go with each of some children, laid out to be compared four at a time.

use crate::support::debug_check;
use crate::support::simd::{LANES, Lanes, Simd};
use qcolor_common::bits::Bits;

/// This many children go through each step together, and each has a bit in the result.
pub(crate) const ABREAST: usize = u64::BITS as usize;

/// There are fewer survivors than this, as [`Survivors::end_at`] asserts. So taking a place modulo
/// this number never changes it, and only spares a check of the bounds.
pub(crate) const CAPACITY: usize = 4096;

/// Past the last survivor there is room to read two vectors.
const ROOM: usize = CAPACITY + 2 * LANES;

/// The survivors of the first child come first, then those of the second, and so on.
pub(crate) struct Survivors<const W: usize> {
    len: usize,
    /// The points of the survivors, with an array for each limb.
    points: [[u64; ROOM]; W],
    children: [u64; ROOM],
    rows: [u32; ROOM],
    /// The survivors that are still being compared, before a round and after it.
    unfinished: [[u16; CAPACITY]; 2],
}

impl<const W: usize> Default for Survivors<W> {
    fn default() -> Self {
        let (points, unfinished) = ([[0; ROOM]; W], [[0; CAPACITY]; 2]);
        Self { len: 0, points, children: [0; ROOM], rows: [0; ROOM], unfinished }
    }
}

impl<const W: usize> Survivors<W> {
    #[inline(always)]
    pub fn set(&mut self, place: usize, child: usize, row: u32, points: Bits<W>) {
        debug_assert!(place < CAPACITY && child < ABREAST);
        let place = place % CAPACITY;
        (self.children[place], self.rows[place]) = (child as u64, row);
        for (limbs, limb) in self.points.iter_mut().zip(points.0) {
            limbs[place] = limb;
        }
    }

    /// Keeps the first `len` of those that have been set.
    #[inline(always)]
    pub fn end_at(&mut self, len: usize) {
        assert!(len + LANES < CAPACITY, "no survivor has taken the place of another");
        self.len = len;
        debug_check(|| self.children().is_sorted());
        self.children[len..][..2 * LANES].fill(u64::MAX);
    }

    /// For each survivor, the number of its child.
    #[inline(always)]
    pub fn children(&self) -> &[u64] {
        &self.children[..self.len]
    }

    /// The rows of four survivors from this place on. Past the last survivor they mean nothing.
    #[inline(always)]
    pub fn rows_at(&self, place: usize) -> [u32; LANES] {
        std::array::from_fn(|lane| self.rows[place % CAPACITY + lane])
    }

    #[inline(always)]
    pub fn points(&self, place: usize) -> Bits<W> {
        Bits(self.points.each_ref().map(|limbs| limbs[place]))
    }

    /// Returns a bit for each child that has two disjoint survivors. The first round compares each
    /// survivor with the next four, the second with the four after those, and so on.
    #[inline(always)]
    pub fn children_with_two(&mut self, simd: impl Simd) -> u64 {
        let Self { len, points, children, unfinished: [before, after], .. } = self;
        let (mut before, mut after, mut left) = (before, after, 0);
        for (place, pair) in children[..=*len].windows(2).enumerate() {
            before[left % CAPACITY] = place as u16;
            left += usize::from(pair[0] == pair[1]);
        }
        let (mut found, mut step) = (0, 1);
        while left > 0 {
            for &place in &before[..std::mem::take(&mut left)] {
                debug_assert!(usize::from(place) + step < *len);
                let one = usize::from(place) % CAPACITY;
                let others = (one + step) % CAPACITY;
                let at =
                    |limbs: &[u64; ROOM]| -> Lanes { std::array::from_fn(|n| limbs[others + n]) };
                let (child, mut shared) = (children[one], simd.splat(0));
                for limbs in &*points {
                    shared =
                        simd.or(shared, simd.and(simd.splat(limbs[one]), simd.load(at(limbs))));
                }
                let same_child = simd.equal(simd.splat(child), simd.load(at(children)));
                let are_apart = simd.are_disjoint(same_child, simd.equal(shared, simd.splat(0)));
                found |= u64::from(!are_apart) << (child % 64);
                after[left % CAPACITY] = place;
                left += usize::from(child == children[others + LANES]);
            }
            (before, after, step) = (after, before, step + LANES);
        }
        found
    }
}
