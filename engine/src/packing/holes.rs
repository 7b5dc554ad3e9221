//! The rule of holes.
//!
//! The L words of a clique lie in L different codes, so with k codes exactly k − L miss it. A
//! candidate that would make more codes miss some clique is in no solution.
//!
//! The rule only ever drops candidates, so it may leave things out: it follows the first 64·W
//! cliques, counts at most P holes of one candidate, and is off where k − L is above 4.

use super::points::Points;
use qcolor_common::bits::Bits;

const MAX_HOLES: usize = 4;

/// Plane `i` holds the cliques that more than `i` codes of an orbit miss.
pub(super) type Planes<const W: usize, const P: usize> = [Bits<W>; P];

/// Plane `i` holds the cliques that have used up more than `i` of their four holes.
#[derive(Clone, Copy)]
pub(super) struct HoleCounts<const W: usize>([Bits<W>; MAX_HOLES]);

impl<const W: usize> HoleCounts<W> {
    pub const NONE: Self = Self([Bits::EMPTY; MAX_HOLES]);

    /// The counts after the placed codes. Holes that a clique cannot have count as used up.
    fn start(points: &Points, allowed: usize) -> Self {
        let mut planes = [Bits::EMPTY; MAX_HOLES];
        for (bit, clique) in points.cliques.iter().take(64 * W).enumerate() {
            let used = MAX_HOLES - allowed + clique.holes;
            planes.iter_mut().take(used).for_each(|plane| plane.insert(bit));
        }
        Self(planes)
    }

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

    /// What a further orbit's planes must stay clear of.
    #[inline(always)]
    pub fn forbidden<const P: usize>(&self) -> Planes<W, P> {
        std::array::from_fn(|i| self.0[MAX_HOLES - 1 - i])
    }

    /// The same, less what the candidates of the parent's list are clear of already. Each plane of
    /// an orbit lies within the one before, so a clique needs to be forbidden in the first alone.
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

/// A byte for each clique. Byte `b` of lane `j` belongs to bit `8b + j` of its limb, so shifts
/// alone gather a bit from every byte.
type CliqueBytes<const W: usize> = [[u64; 8]; W];

const EACH_BYTE: u64 = 0x0101_0101_0101_0101;

/// Finds the planes of a candidate from its points.
pub(super) struct HoleFinder<const W: usize> {
    pub start: HoleCounts<W>,
    followed: Bits<W>,
    /// For each point, how many of its words lie in each clique.
    hits: Vec<CliqueBytes<W>>,
}

impl<const W: usize> HoleFinder<W> {
    /// `allowed` is k − L, or nothing to turn the rule off.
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

    /// An orbit of `codes` codes misses a clique once for each code, less its words there.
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
        let mut planes = [Bits::EMPTY; P];
        for (i, plane) in planes.iter_mut().enumerate() {
            for (limb, holes) in plane.0.iter_mut().zip(&holes) {
                for (lane, holes) in holes.iter().enumerate() {
                    // The top bit of a byte ends up set just if it held more than `i`.
                    let carried = holes.wrapping_add((127 - i as u64) * EACH_BYTE);
                    *limb |= (carried & EACH_BYTE << 7) >> (7 - lane);
                }
            }
            *plane &= self.followed;
        }
        planes
    }
}
