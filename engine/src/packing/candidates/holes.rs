//! The rule of holes.
//!
//! The L words of a clique lie in L different codes, so with k codes exactly k − L miss it. A
//! candidate that would make more codes miss some clique is in no solution.
//!
//! The rule only ever drops candidates, so it may leave things out: it follows the first 64·W
//! cliques, counts at most P holes of one candidate, and is off where k − L is above 4.

use crate::packing::problem::points::Points;
use crate::support::debug_check;
use qcolor_common::bits::Bits;
use qcolor_common::case::MAX_SUBGROUP_ORDER;

/// The most holes of one clique that can be counted.
const MAX_HOLES: usize = 4;

/// The holes of an orbit of codes, counted in unary. *Plane* `i` is the set of the cliques that more
/// than `i` of its codes miss, so each plane lies within the one before it.
pub(crate) type Planes<const W: usize, const P: usize> = [Bits<W>; P];

/// The holes of a pack. Plane `i` holds the cliques that have used up more than `i` of their
/// [`MAX_HOLES`] holes.
#[derive(Clone, Copy)]
pub(crate) struct HoleCounts<const W: usize>([Bits<W>; MAX_HOLES]);

impl<const W: usize> HoleCounts<W> {
    pub const NONE: Self = Self([Bits::EMPTY; MAX_HOLES]);

    /// The counts after the placed codes. If a clique may have fewer than [`MAX_HOLES`] holes, the
    /// others count as used up from the start.
    fn start(points: &Points, allowed: usize) -> Self {
        let mut planes = [Bits::EMPTY; MAX_HOLES];
        for (bit, clique) in points.cliques.iter().take(64 * W).enumerate() {
            let used = MAX_HOLES - allowed + clique.holes;
            planes.iter_mut().take(used).for_each(|plane| plane.insert(bit));
        }
        Self(planes)
    }

    /// Adds the holes of an orbit. A count that would pass [`MAX_HOLES`] stays there.
    #[inline(always)]
    pub fn with<const P: usize>(self, orbit: &Planes<W, P>) -> Self {
        let mut sum = self.0;
        for (i, &plane) in orbit.iter().enumerate() {
            sum[i] |= plane;
            for (total, &used) in sum[i + 1..].iter_mut().zip(&self.0) {
                *total |= plane & used;
            }
        }
        Self(sum)
    }

    /// The cliques that at most one more code may miss.
    #[inline(always)]
    pub fn nearly_full(&self) -> Bits<W> {
        self.0[MAX_HOLES - 2]
    }

    /// For each plane of a further orbit, the cliques that it must not hold.
    #[inline(always)]
    pub fn forbidden<const P: usize>(&self) -> Planes<W, P> {
        std::array::from_fn(|i| self.0[MAX_HOLES - 1 - i])
    }

    /// The part of [`Self::forbidden`] that the rows of the parent's list have not been tested for.
    /// Each plane of an orbit lies within the one before, so a clique that is forbidden in several
    /// planes is kept in the first of them alone.
    #[inline(always)]
    pub fn newly_forbidden<const P: usize>(&self, parent: &Self) -> Planes<W, P> {
        let (now, before) = (self.forbidden::<P>(), parent.forbidden::<P>());
        std::array::from_fn(|i| {
            now[i] & !before[i] & if i > 0 { !now[i - 1] } else { !Bits::EMPTY }
        })
    }

    #[inline(always)]
    pub fn allows<const P: usize>(&self, orbit: &Planes<W, P>) -> bool {
        let forbidden = self.forbidden::<P>();
        (0..P).fold(Bits::EMPTY, |excess, i| excess | (forbidden[i] & orbit[i])).is_empty()
    }
}

/// One byte for each clique. Byte `b` of lane `j` belongs to bit `8b + j` of its limb, so shifts
/// alone gather a bit from every byte.
type CliqueBytes<const W: usize> = [[u64; 8]; W];

const EACH_BYTE: u64 = 0x0101_0101_0101_0101;

/// The greatest byte that has no top bit. A count of holes is at most |H|, so it stays below this,
/// and no sum of the two carries into the next byte.
const BELOW_TOP_BIT: u64 = 127;
const _: () = assert!(MAX_SUBGROUP_ORDER as u64 <= BELOW_TOP_BIT);

/// Finds the planes of a candidate from its points.
pub(crate) struct HoleFinder<const W: usize> {
    pub start: HoleCounts<W>,
    /// The cliques whose holes are counted.
    followed: Bits<W>,
    /// For each point, how many of its words lie in each clique.
    hits: Vec<CliqueBytes<W>>,
}

impl<const W: usize> HoleFinder<W> {
    /// `allowed` is k − L, or `None` to turn the rule off.
    pub fn new(points: &Points, allowed: Option<usize>) -> Self {
        let mut hits = vec![[[0; 8]; W]; 64 * W];
        let Some(allowed) = allowed.filter(|&allowed| allowed <= MAX_HOLES) else {
            return Self { start: HoleCounts::NONE, followed: Bits::EMPTY, hits };
        };
        for (bit, clique) in points.cliques.iter().take(64 * W).enumerate() {
            for &point in &clique.points {
                hits[usize::from(point)][bit / 64][bit % 8] += 1 << (bit % 64 / 8 * 8);
            }
        }
        let followed = Bits::below(points.cliques.len().min(64 * W));
        Self { start: HoleCounts::start(points, allowed), followed, hits }
    }

    /// Each code has at most one word in a clique. So the number of codes of an orbit that miss the
    /// clique is the number of its `codes`, less the number of its words there.
    #[inline(always)]
    pub fn planes<const P: usize>(&self, points: Bits<W>, codes: usize) -> Planes<W, P> {
        if P == 0 {
            return [Bits::EMPTY; P];
        }
        let mut holes: CliqueBytes<W> = [[codes as u64 * EACH_BYTE; 8]; W];
        for point in points.iter() {
            for (limb, hits) in holes.iter_mut().zip(&self.hits[point]) {
                for lane in 0..8 {
                    limb[lane] = limb[lane].wrapping_sub(hits[lane]);
                }
            }
        }
        // A byte that had gone below 0 would be far above the number of codes now.
        let is_count = |lane: &u64| lane.to_le_bytes().iter().all(|&b| usize::from(b) <= codes);
        debug_check(|| holes.as_flattened().iter().all(is_count));
        let mut planes = [Bits::EMPTY; P];
        for (i, plane) in planes.iter_mut().enumerate() {
            for (limb, holes) in plane.0.iter_mut().zip(&holes) {
                for (lane, holes) in holes.iter().enumerate() {
                    // The top bit of a byte ends up set just if it held more than `i`.
                    let carried = holes.wrapping_add((BELOW_TOP_BIT - i as u64) * EACH_BYTE);
                    *limb |= (carried & EACH_BYTE << 7) >> (7 - lane);
                }
            }
            *plane &= self.followed;
        }
        debug_check(|| planes.is_sorted_by(|outer, inner| !inner.meets(&!*outer)));
        planes
    }
}
