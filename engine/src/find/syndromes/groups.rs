//! Draws groups of permutations of the coordinates.
//!
//! The groups that preserve large codes fix few coordinates, and have few orbits on them. So each
//! new generator is the best of a few in those respects.

use crate::find::group::SmallGroup;
use crate::find::normalizing::{Flips, Normalizing, PRIMES, cycle_type, scramble};
use crate::find::subgroups::random_chain;
use fastrand::Rng;
use qcolor_common::work::find::{CoordinateGroup, MAX_DIMENSION, SignedPermutation, Symmetry};

/// A group grows until it has `MIN_ORDER` elements, doubled a random number of times. It never has
/// over `MAX_ORDER`, since the codes of a larger one would have too few orbits to choose from.
const MIN_ORDER: usize = 8;
const MAX_DOUBLINGS: usize = 3;
const MAX_ORDER: usize = 200;

/// A new generator is the one with the fewest flaws among this many draws.
const RIVALS: usize = 6;

/// An orbit of coordinates is as great a flaw as this many fixed coordinates.
const FLAWS_PER_ORBIT: usize = 4;

/// How far down a chain of subgroups a group near another may lie.
const MAX_STEPS_DOWN: usize = 2;

/// A permutation of the coordinates and the parity bit. It flips none of them.
pub(super) type Permutation = SignedPermutation<{ MAX_DIMENSION + 1 }>;

/// Returns the coordinate that a permutation takes another to.
pub(super) fn moved(permutation: &Permutation, coordinate: usize) -> usize {
    usize::from(permutation.0[coordinate] / 2)
}

/// A group of permutations of the first `length` coordinates.
#[derive(Clone)]
pub(super) struct Permutations {
    pub length: usize,
    pub group: SmallGroup<Permutation>,
}

impl Permutations {
    /// Takes up a well-formed group. Returns `None` if it is too large.
    pub fn load(stored: &CoordinateGroup) -> Option<Self> {
        let permutation = |images: &Vec<u8>| {
            let mut permutation = Permutation::IDENTITY;
            permutation.0.iter_mut().zip(images).for_each(|(literal, image)| *literal = 2 * image);
            permutation
        };
        let group = SmallGroup::generate(stored.generators.iter().map(permutation).collect())?;
        Some(Self { length: stored.length, group })
    }

    pub fn stored(&self) -> CoordinateGroup {
        let images = |g| (0..self.length).map(|coordinate| moved(g, coordinate) as u8).collect();
        let generators = self.group.generators().iter().map(images).collect();
        CoordinateGroup { length: self.length, generators }
    }

    /// Returns a number that conjugate groups share, and others seldom do. It hashes the cycle types
    /// of every two elements and their product.
    pub fn invariant(&self) -> u64 {
        let group = &self.group;
        let types: Vec<u64> = group.elements().map(|g| cycle_type(group.symmetry(g))).collect();
        let of_element = |g| {
            let terms = group.elements().zip(&types).map(|(h, kind)| {
                kind.rotate_left(21).wrapping_mul(types[usize::from(group.product(g, h))])
            });
            scramble(terms.fold(types[usize::from(g)], u64::wrapping_add))
        };
        group.elements().map(of_element).fold(self.length as u64, u64::wrapping_add)
    }

    /// Returns a group with one more generator, or `None` if a few draws give none.
    fn enlarged(&self, random: &mut Rng, work: &mut u64) -> Option<Self> {
        let (length, group) = (self.length, &self.group);
        *work += 10_000 + 1000 * group.order() as u64;
        let generator = if group.order() == 1 {
            of_prime_order(length, random)
        } else {
            let normalizing = Normalizing::new(group, length, Flips::Forbidden);
            let draws = (0..RIVALS).filter_map(|_| {
                *work += 3000 * group.generators().len() as u64;
                normalizing.draw(MAX_ORDER / group.order(), random)
            });
            draws.min_by_key(|generator| self.flaws_with(generator))?
        };
        Some(Self { length, group: group.enlarged(generator, MAX_ORDER)? })
    }

    /// Counts what speaks against a new generator: the coordinates that it fixes, and
    /// the orbits of coordinates that remain.
    fn flaws_with(&self, generator: &Permutation) -> usize {
        let generators = || self.group.generators().iter().chain([generator]);
        let (mut unseen, mut orbits) = (u64::MAX >> (u64::BITS as usize - self.length), 0);
        while unseen != 0 {
            let mut pending = 1 << unseen.trailing_zeros();
            while pending != 0 {
                let coordinate = u64::trailing_zeros(pending) as usize;
                unseen &= !(1 << coordinate);
                pending = generators().fold(pending, |set, g| set | 1 << moved(g, coordinate));
                pending &= unseen;
            }
            orbits += 1;
        }
        let fixed =
            (0..self.length).filter(|&coordinate| moved(generator, coordinate) == coordinate);
        FLAWS_PER_ORBIT * orbits + fixed.count()
    }
}

/// Returns a random group near `start`: that group, a subgroup, or half of the time a subgroup that
/// has grown again. From the trivial group it grows a new one.
pub(super) fn near(start: &Permutations, random: &mut Rng, work: &mut u64) -> Permutations {
    let mut near = start.clone();
    if start.group.order() > 1 {
        let lot = random.u32(..4);
        if lot == 0 {
            return near;
        }
        let chain = random_chain(&start.group, random);
        let steps = random.usize(..=MAX_STEPS_DOWN).min(chain.len() - 1);
        near.group = start.group.restrict(&chain[chain.len() - 1 - steps]);
        *work += 1000 * start.group.order() as u64;
        if lot == 1 && near.group.order() >= MIN_ORDER {
            return near;
        }
    }
    let wanted = (MIN_ORDER << random.usize(..=MAX_DOUBLINGS)).max(near.group.order() + 1);
    while near.group.order() < wanted {
        let Some(larger) = near.enlarged(random, work) else { break };
        near = larger;
    }
    near
}

/// Returns a permutation of prime order, or the identity. It mostly has as many cycles as fit.
fn of_prime_order(length: usize, random: &mut Rng) -> Permutation {
    let fitting = PRIMES.partition_point(|&prime| prime <= length);
    let prime = match random.u32(..8) {
        0..5 => 2,
        5..7 => 3,
        _ => PRIMES[random.usize(..fitting)],
    };
    let most_cycles = length / prime;
    let cycles = most_cycles - if random.bool() { 0 } else { random.usize(..=most_cycles / 3) };
    let mut permutation = Permutation::IDENTITY;
    permutation.0[..cycles * prime].chunks_mut(prime).for_each(|cycle| cycle.rotate_left(1));
    permutation
}
