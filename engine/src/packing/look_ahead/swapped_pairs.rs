//! Whether some points can be colored with two pairs of codes, each swapped by an involution.
//!
//! Under an involution that fixes large codes, billions of packs leave just this to do, and nearly
//! none can do it. This is the finisher's search for four codes with no sizes to mind, which is
//! twice as fast. It only answers: the finisher builds the colorings where there are any.

use crate::packing::endings::Ending;
use crate::packing::problem::small_orbits::SmallOrbits;
use crate::support::simd::{Lanes, Simd, vectorized};
use qcolor_common::bits::Bits;

/// The involution swaps codes 0 and 1, and codes 2 and 3.
const CODES: usize = 4;

/// A set of points. An involution of length 9 that fixes no word has 128.
type Set = u128;

const POINTS: usize = Set::BITS as usize;

/// A set for each code of a pair, side by side in a vector.
type Both = Lanes;

/// For each pair, the points whose first words its codes hold or may still take.
type Open = [Both; 2];

#[derive(Clone, Copy, Default)]
#[repr(C, align(128))]
struct Point {
    /// What its first word closes to a pair, if it goes to the first code and if to the second.
    closes: [Both; 2],
    itself: Set,
    neighbors: Set,
}

pub(crate) struct SwappedPairs {
    /// The points whose words the involution moves.
    usable: Set,
    /// The points that close another to both codes of a pair. A search that starts there ends sooner.
    good_starts: Set,
    points: Box<[Point; POINTS]>,
}

impl SwappedPairs {
    /// Returns `None` unless the small codes of this ending can only be two such pairs.
    pub fn of(ending: &Ending, orbits: &SmallOrbits) -> Option<Self> {
        let [kind] = &ending.kinds[..] else { return None };
        let (kind, group_order) = (&orbits.kinds[kind.number], orbits.word_maps.len());
        let are_two_pairs = kind.members.len() == 2 && ending.small.count == CODES;
        if group_order != 2 || !are_two_pairs || orbits.neighbors.len() > POINTS {
            return None;
        }
        let mut points = Box::new([Point::default(); POINTS]);
        let mut good_starts = 0;
        for (number, adjacent) in orbits.adjacent.as_chunks().0.iter().enumerate() {
            let [to_code, to_image] = adjacent.map(set_of);
            let closes = [both(to_code, to_image), both(to_image, to_code)];
            points[number] = Point { closes, itself: 1 << number, neighbors: to_code | to_image };
            good_starts |= to_code & to_image;
        }
        Some(Self { usable: set_of(kind.usable), good_starts, points })
    }

    #[inline(always)]
    pub fn can_color<const W: usize>(&self, simd: impl Simd, points: Bits<W>) -> bool {
        let all = set_of(points);
        if all == 0 || all & !self.usable != 0 {
            return all == 0;
        }
        let starts = if all & self.good_starts != 0 { all & self.good_starts } else { all };
        let closed = |point: &Point| {
            let [to_code, to_image] = sets(point.closes[0]);
            (to_code & all).count_ones() + (to_image & all).count_ones()
        };
        // The codes can be renamed so that the first holds any one word.
        let (first, mut open) = (self.best(starts, closed), [both(all, all); 2]);
        give(simd, first, 0, &mut open);
        self.color(simd, all ^ first.itself, &mut open)
    }

    #[inline(never)]
    fn color(&self, simd: impl Simd, uncolored: Set, open: &mut Open) -> bool {
        vectorized!(simd, || {
            let Some(uncolored) = self.give_forced(simd, uncolored, open) else { return false };
            if uncolored == 0 {
                return true;
            }
            let by_code = open.map(sets);
            let point = self.most_constrained(uncolored, by_code);
            let is_open =
                |code: usize| u64::from(by_code[code / 2][code % 2] & point.itself != 0) << code;
            // Where codes 2 and 3 are open to the same points, they can be renamed too.
            let last = is_open(3) * u64::from(by_code[1][0] != by_code[1][1]);
            for code in Bits([is_open(0) | is_open(1) | is_open(2) | last]).iter() {
                let mut open = *open;
                give(simd, point, code, &mut open);
                if self.color(simd, uncolored ^ point.itself, &mut open) {
                    return true;
                }
            }
            false
        })
    }

    /// Colors the points that have only one option, while there are any. Returns the other points, or
    /// `None` if a point is left with no option.
    #[inline(always)]
    fn give_forced(&self, simd: impl Simd, mut uncolored: Set, open: &mut Open) -> Option<Set> {
        // The points of one round may close each other's only option, so they are looked at again.
        let watched = uncolored;
        loop {
            let [[a, b], [c, d]] = open.map(sets);
            if watched & !(a | b | c | d) != 0 {
                return None;
            }
            let mut forced = uncolored & !(a & b | c & d | (a | b) & (c | d));
            if forced == 0 {
                return Some(uncolored);
            }
            uncolored ^= forced;
            // These two sets give the low and the high bit of the number of a point's only code.
            let bits_of_code = [b | d, c | d].map(|set| [set as u64, (set >> 64) as u64]);
            while forced != 0 {
                let point = take_first(&mut forced);
                let [low, high] = bits_of_code
                    .each_ref()
                    .map(|set| (set[point / 64] >> (point % 64) & 1) as usize);
                give(simd, &self.points[point], low + 2 * high, open);
            }
        }
    }

    /// Picks a point that is open to the fewest codes, and has the most neighbors among such points.
    #[inline(always)]
    fn most_constrained(&self, uncolored: Set, [[a, b], [c, d]]: [[Set; 2]; 2]) -> &Point {
        let more_than = [a & b & (c | d) | c & d & (a | b), a & b & c & d];
        let with_few = more_than.map(|more| uncolored & !more);
        let points = with_few.into_iter().find(|&points| points != 0).unwrap_or(uncolored);
        self.best(points, |point| (point.neighbors & points).count_ones())
    }

    #[inline(always)]
    fn best(&self, mut points: Set, score: impl Fn(&Point) -> u32) -> &Point {
        let mut best = 0;
        while points != 0 {
            let point = take_first(&mut points);
            best = best.max(score(&self.points[point]) as usize * POINTS + point);
        }
        &self.points[best % POINTS]
    }
}

#[inline(always)]
fn give(simd: impl Simd, point: &Point, code: usize, open: &mut Open) {
    debug_assert!(code < CODES);
    let pair = &mut open[code / 2 % 2];
    *pair = simd.lanes(simd.and_not(simd.load(*pair), simd.load(point.closes[code % 2])));
}

#[inline(always)]
fn take_first(points: &mut Set) -> usize {
    debug_assert!(*points != 0);
    let first = points.trailing_zeros() as usize % POINTS;
    *points &= *points - 1;
    first
}

#[inline(always)]
fn set_of<const W: usize>(points: Bits<W>) -> Set {
    debug_assert!(points.0.iter().skip(2).all(|&limb| limb == 0));
    points.0.iter().take(2).rev().fold(0, |set, &limb| set << 64 | Set::from(limb))
}

#[inline(always)]
fn both(first: Set, second: Set) -> Both {
    [first, first >> 64, second, second >> 64].map(|limb| limb as u64)
}

#[inline(always)]
fn sets([a, b, c, d]: Both) -> [Set; 2] {
    [set_of(Bits([a, b])), set_of(Bits([c, d]))]
}
