//! Draws random isometries that normalize a group, and so enlarge it by little.
//!
//! An isometry t normalizes H if t g t⁻¹ lies in H for each generator g. So those images g' are
//! chosen first. Then t(g x) = g' t(x) fixes t on a whole orbit of literals from its value at one.

use super::group::{Element, SmallGroup};
use fastrand::Rng;
use qcolor_common::work::find::{Literal, SignedPermutation, Symmetry};

/// The images to try for one generator before starting again.
const IMAGES_TRIED: usize = 6;

/// One draw in this many commutes with the group.
const CENTRALIZER_ODDS: usize = 4;

/// A draw is given up if this many of its powers lie outside the group. No isometry of a listed
/// word has such a high order.
const MAX_POWERS: usize = 1000;

/// Every prime that divides the order of an isometry, in ascending order.
pub(super) const PRIMES: [usize; 18] =
    [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61];

/// A generator g, and what t g t⁻¹ is to be.
type Conjugation<'a, const N: usize> = (&'a SignedPermutation<N>, &'a SignedPermutation<N>);

/// Whether the isometries may flip coordinates, or only permute them.
#[derive(Clone, Copy)]
pub(super) enum Flips {
    Allowed,
    Forbidden,
}

/// A source of isometries that normalize one group.
pub(super) struct Normalizing<'a, const N: usize> {
    group: &'a SmallGroup<SignedPermutation<N>>,
    coordinates: usize,
    /// The literals that an isometry may take the literal 2i to.
    targets: Vec<Literal>,
    /// For each generator, the elements with its cycle type.
    look_alikes: Vec<Vec<Element>>,
}

impl<'a, const N: usize> Normalizing<'a, N> {
    pub fn new(
        group: &'a SmallGroup<SignedPermutation<N>>,
        coordinates: usize,
        flips: Flips,
    ) -> Self {
        assert!(coordinates <= N && N <= u64::BITS as usize, "a set of coordinates is one u64");
        let types: Vec<u64> = group.elements().map(|g| cycle_type(group.symmetry(g))).collect();
        let look_alikes =
            group.generators().iter().map(cycle_type).map(|wanted| {
                group.elements().filter(|&g| types[usize::from(g)] == wanted).collect()
            });
        let step = match flips {
            Flips::Allowed => 1,
            Flips::Forbidden => 2,
        };
        let targets = (0..2 * coordinates as Literal).step_by(step).collect();
        Self { group, coordinates, targets, look_alikes: look_alikes.collect() }
    }

    /// Returns an isometry that normalizes the group, and whose order modulo the group is a prime of
    /// at most `max_prime`. Returns `None` if this draw gives none, or if the group is trivial.
    pub fn draw(&self, max_prime: usize, random: &mut Rng) -> Option<SignedPermutation<N>> {
        let element = self.random_element(random)?;
        let powers: Vec<SignedPermutation<N>> =
            std::iter::successors(Some(element), |power| Some(element.after(power)))
                .take_while(|power| self.group.element(power).is_none())
                .take(MAX_POWERS)
                .collect();
        let order = Some(powers.len() + 1).filter(|&order| order <= MAX_POWERS)?;
        let fits = |prime: &usize| *prime <= max_prime && order.is_multiple_of(*prime);
        let primes: Vec<usize> = PRIMES.into_iter().filter(fits).collect();
        Some(powers[order / random.choice(primes)? - 1])
    }

    fn random_element(&self, random: &mut Rng) -> Option<SignedPermutation<N>> {
        let generators = self.group.generators();
        // Random images seldom fit a large group, whereas the generators themselves always do.
        if random.usize(..CENTRALIZER_ODDS) == 0 {
            let conjugations: Vec<Conjugation<N>> = generators.iter().zip(generators).collect();
            return self.conjugator(&conjugations, random);
        }
        let mut conjugations = Vec::new();
        let mut element = None;
        for (generator, look_alikes) in generators.iter().zip(&self.look_alikes) {
            let earlier = conjugations.len();
            element = Some((0..IMAGES_TRIED).find_map(|_| {
                conjugations.truncate(earlier);
                conjugations.push((generator, self.group.symmetry(*random.choice(look_alikes)?)));
                self.conjugator(&conjugations, random)
            })?);
        }
        element
    }

    /// Returns a random t that makes all the conjugations, or `None` if there is none.
    ///
    /// No choice need be taken back. If one orbit can go to either of two, then those two are alike
    /// for all the other orbits.
    fn conjugator(
        &self,
        conjugations: &[Conjugation<N>],
        random: &mut Rng,
    ) -> Option<SignedPermutation<N>> {
        let mut partial = PartialMap { map: Symmetry::IDENTITY, sources: 0, targets: 0 };
        let mut targets = self.targets.clone();
        for coordinate in 0..self.coordinates as u8 {
            if partial.sources >> coordinate & 1 == 0 {
                partial = (0..targets.len()).find_map(|place| {
                    targets.swap(place, random.usize(place..self.targets.len()));
                    partial.extended(2 * coordinate, targets[place], conjugations)
                })?;
            }
        }
        debug_assert_eq!(partial.sources, partial.targets, "the map permutes the coordinates");
        Some(partial.map)
    }
}

/// Returns a number that conjugate isometries share: a hash of the lengths and signs of their cycles.
pub(super) fn cycle_type<const N: usize>(isometry: &SignedPermutation<N>) -> u64 {
    let (mut seen, mut hash) = (0u64, 0u64);
    for start in 0..N as Literal {
        let (mut literal, mut length) = (2 * start, 0);
        while seen >> (literal / 2) & 1 == 0 {
            seen |= 1 << (literal / 2);
            (literal, length) = (isometry.image(literal), length + 1);
        }
        hash = hash.wrapping_add(scramble(2 * length + u64::from(literal & 1)));
    }
    hash
}

/// Spreads a number over 64 bits, so that sums of different multisets differ.
pub(super) fn scramble(number: u64) -> u64 {
    Rng::with_seed(number).u64(..)
}

/// An isometry that is known on some coordinates.
#[derive(Clone, Copy)]
struct PartialMap<const N: usize> {
    map: SignedPermutation<N>,
    /// The coordinates on which it is known, and their images, as sets of bits.
    sources: u64,
    targets: u64,
}

impl<const N: usize> PartialMap<N> {
    /// Returns the map that also takes `source` to `target`, with all that the conjugations then
    /// force. Returns `None` if that contradicts what is known.
    fn extended(
        mut self,
        source: Literal,
        target: Literal,
        conjugations: &[Conjugation<N>],
    ) -> Option<Self> {
        self.assign(source, target)?;
        let mut pending: u64 = 1 << (source / 2);
        while pending != 0 {
            let literal = 2 * pending.trailing_zeros() as Literal;
            pending &= pending - 1;
            for (generator, image) in conjugations {
                let source = generator.image(literal);
                let target = image.image(self.map.image(literal));
                if self.sources >> (source / 2) & 1 == 0 {
                    self.assign(source, target)?;
                    pending |= 1 << (source / 2);
                } else if self.map.image(source) != target {
                    return None;
                }
            }
        }
        Some(self)
    }

    /// Returns `None` if the coordinate of `target` is already an image.
    fn assign(&mut self, source: Literal, target: Literal) -> Option<()> {
        (self.targets >> (target / 2) & 1 == 0).then(|| {
            self.map.0[usize::from(source / 2)] = target ^ (source & 1);
            self.sources |= 1 << (source / 2);
            self.targets |= 1 << (target / 2);
        })
    }
}
