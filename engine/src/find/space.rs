//! What the search needs to know about the symmetries of a graph: of words, or of syndromes.

use super::group::{Element, SmallGroup};
use super::normalizing::{Flips, Normalizing, PRIMES, cycle_type};
use fastrand::Rng;
use qcolor_common::work::find::{
    AffineMap, CubePower, Graph, SignedPermutation, Symmetry, SyndromeGraph, Vertex,
};

/// A graph that the steps can search on.
pub(super) trait Space: Graph {
    /// Returns a number that conjugate symmetries share.
    fn kind_of(symmetry: &Self::Symmetry) -> u64;

    /// Returns a source of random symmetries that are likely to enlarge a group by a factor of at
    /// most `max_index`. A draw may fail, and the caller checks what it gives.
    fn new_generators(
        self,
        group: &SmallGroup<Self::Symmetry>,
        max_index: usize,
    ) -> impl Fn(&mut Rng) -> Option<Self::Symmetry>;
}

impl Space for CubePower {
    fn kind_of(isometry: &SignedPermutation) -> u64 {
        cycle_type(isometry)
    }

    fn new_generators(
        self,
        group: &SmallGroup<SignedPermutation>,
        max_index: usize,
    ) -> impl Fn(&mut Rng) -> Option<SignedPermutation> {
        let normalizing = Normalizing::new(group, self.coordinates(), Flips::Allowed);
        move |random| match group.order() {
            1 => Some(of_prime_order(self.coordinates(), random)),
            _ => normalizing.draw(max_index, random),
        }
    }
}

/// Returns an isometry of prime order, or the identity. Its cycle type is drawn directly, since the
/// powers of a random isometry mostly move few coordinates, and so take words to their neighbors.
fn of_prime_order(coordinates: usize, random: &mut Rng) -> SignedPermutation {
    /// The primes up to 17, which is the most coordinates that a listed word has.
    const FITTING_PRIMES: usize = 7;
    let prime = match random.u32(..8) {
        0..5 => 2,
        5..7 => 3,
        _ => PRIMES[random.usize(2..FITTING_PRIMES)],
    };
    let most_cycles = coordinates / prime;
    let cycles = random.usize(..=most_cycles).max(random.usize(..=most_cycles));
    let mut isometry: SignedPermutation = Symmetry::IDENTITY;
    let (cycled, rest) = isometry.0[..coordinates].split_at_mut(cycles * prime);
    cycled.chunks_mut(prime).for_each(|cycle| cycle.rotate_left(1));
    if prime == 2 {
        let flips = random.usize(..=rest.len());
        rest[..flips].iter_mut().for_each(|image| *image ^= 1);
    }
    isometry
}

impl Space for &SyndromeGraph {
    /// Only translations are told from the other maps.
    fn kind_of(map: &AffineMap) -> u64 {
        1 + u64::from(map.linear == AffineMap::IDENTITY.linear)
    }

    /// The linear maps were drawn with the columns, which seldom admit any others. So a group grows
    /// by translations, which every graph of syndromes admits.
    fn new_generators(
        self,
        group: &SmallGroup<AffineMap>,
        _: usize,
    ) -> impl Fn(&mut Rng) -> Option<AffineMap> {
        move |random| {
            let start = random.u64(1..self.vertex_count() as u64);
            let image = |g, vector| group.symmetry(g).linear_image(vector as Vertex).into();
            let translation = with_few_images(start, group.order(), image, random) as Vertex;
            Some(AffineMap { translation, ..AffineMap::IDENTITY })
        }
    }
}

/// How often a sum of images is tried in [`with_few_images`].
const SHRINKING_STEPS: usize = 24;

/// Returns a vector, not 0, whose images under a linear action of a group likely span little.
///
/// It lies in the span of the images of `start`. Each step replaces the vector v by v + gv or by
/// v + gv + hv, unless that is 0. The span of the images can only shrink that way.
pub(super) fn with_few_images(
    start: u64,
    group_order: usize,
    image: impl Fn(Element, u64) -> u64,
    random: &mut Rng,
) -> u64 {
    debug_assert_ne!(start, 0);
    (0..SHRINKING_STEPS).fold(start, |vector, _| {
        let terms = if random.u32(..4) == 0 { 2 } else { 1 };
        let images = (0..terms).map(|_| image(random.usize(..group_order) as Element, vector));
        Some(images.fold(vector, |sum, term| sum ^ term)).filter(|&sum| sum != 0).unwrap_or(vector)
    })
}
