//! Draws a linear code of even words that a group of permutations preserves.
//!
//! The code grows from {0}. Each step adds a word with all its images, and the word is chosen so that
//! those span little.

use super::groups::{Permutation, Permutations, moved};
use crate::find::space::with_few_images;
use fastrand::Rng;
use qcolor_common::work::find::{AffineMap, MAX_SYNDROME_BITS, Symmetry, Vertex};

/// A kernel stops growing after this many words in a row that could not be added.
const MAX_REFUSALS: usize = 8;

/// Returns the places of the ones of a word, from the lowest.
fn ones(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        place
    })
}

/// Some vectors modulo a subspace, each reduced so that it has ones only in the `free` places.
#[derive(Clone)]
pub(super) struct Reduced {
    pub vectors: Vec<u64>,
    free: u64,
}

impl Reduced {
    /// Takes vectors of some length, modulo {0}.
    pub fn new(vectors: Vec<u64>, length: usize) -> Self {
        Self { vectors, free: u64::MAX >> (u64::BITS as usize - length) }
    }

    /// Adds a reduced vector other than 0 to the subspace.
    pub fn divide_by(&mut self, new: u64) {
        debug_assert!(new != 0 && new & !self.free == 0, "the vector is reduced");
        let pivot = new.ilog2();
        self.vectors.iter_mut().for_each(|vector| *vector ^= new * (*vector >> pivot & 1));
        self.free ^= 1 << pivot;
    }

    /// Returns the bits of each vector in the first `bits` free places.
    pub fn packed(&self, bits: usize) -> Vec<Vertex> {
        assert!(bits <= MAX_SYNDROME_BITS);
        let pack = |vector: &u64| {
            let places = ones(self.free).take(bits).enumerate();
            places.map(|(bit, place)| ((vector >> place & 1) as Vertex) << bit).sum::<Vertex>()
        };
        self.vectors.iter().map(pack).collect()
    }

    pub fn free_count(&self) -> usize {
        self.free.count_ones() as usize
    }
}

/// A linear code of even words, given by the *points*: the words of weight 1 modulo the code.
#[derive(Clone)]
pub(super) struct Kernel {
    points: Reduced,
}

impl Kernel {
    /// Draws a kernel that has no word of weight 1 to `power`, and whose syndromes have `bits`
    /// bits, give or take one. Returns `None` if it gets stuck with more.
    pub fn draw(
        origin: &Permutations,
        power: usize,
        bits: usize,
        random: &mut Rng,
        work: &mut u64,
    ) -> Option<Self> {
        let Permutations { length, group } = origin;
        let words = (0..*length).map(|coordinate| 1 << coordinate).collect();
        let mut kernel = Self { points: Reduced::new(words, *length) };
        let mut refusals = 0;
        while kernel.bits() > bits && refusals < MAX_REFUSALS {
            *work += 2000 + 30 * *length as u64;
            // The last free place makes the word even.
            let odd_or_even = random.u64(..) & kernel.points.free;
            let start = odd_or_even ^ u64::from(odd_or_even.count_ones() % 2) << kernel.last_free();
            let larger = (start != 0).then(|| {
                let image = |g, word| kernel.image(group.symmetry(g), word);
                kernel.with_images(with_few_images(start, group.order(), image, random), origin)
            });
            match larger.filter(|k| k.bits() + 1 >= bits && k.has_no_light_word(power, work)) {
                Some(larger) => (kernel, refusals) = (larger, 0),
                None => refusals += 1,
            }
        }
        (kernel.bits() <= (bits + 1).min(MAX_SYNDROME_BITS)).then_some(kernel)
    }

    /// The bits of a syndrome. The even words have one fewer than all words.
    fn bits(&self) -> usize {
        self.points.free_count() - 1
    }

    fn last_free(&self) -> usize {
        self.points.free.ilog2() as usize
    }

    /// Returns the image of a word, reduced.
    fn image(&self, permutation: &Permutation, word: u64) -> u64 {
        ones(word).fold(0, |sum, place| sum ^ self.points.vectors[moved(permutation, place)])
    }

    /// Returns the least kernel that the group preserves, and that holds this one and an even word.
    fn with_images(&self, word: u64, origin: &Permutations) -> Self {
        let (mut larger, mut pending) = (self.clone(), vec![word]);
        while let Some(word) = pending.pop() {
            let word = larger.image(&Permutation::IDENTITY, word);
            if word != 0 {
                debug_assert!(word.count_ones().is_multiple_of(2));
                pending.extend(origin.group.generators().iter().map(|g| larger.image(g, word)));
                larger.points.divide_by(word);
            }
        }
        larger
    }

    /// Whether it has no word of weight 1 to `power`, which is even and less than the length. Such
    /// a word is the sum of two different words of half that weight, and their syndromes are equal.
    fn has_no_light_word(&self, power: usize, work: &mut u64) -> bool {
        let points = &self.points.vectors;
        // Each sum comes with the first point that may still be added to it.
        let mut sums = vec![(0, 0)];
        for _ in 0..power / 2 {
            let longer = sums.iter().flat_map(|&(sum, first): &(u64, usize)| {
                (first..points.len()).map(move |place| (sum ^ points[place], place + 1))
            });
            // No graph within the limit has room for more sums than this.
            sums = longer.take((1 << MAX_SYNDROME_BITS) + 1).collect();
            *work += 20 * sums.len() as u64;
            if sums.len() > 1 << MAX_SYNDROME_BITS {
                return false;
            }
        }
        sums.sort_unstable_by_key(|&(sum, _)| sum);
        sums.windows(2).all(|pair| pair[0].0 != pair[1].0)
    }

    /// Numbers the cosets of the kernel. It must have at most [`MAX_SYNDROME_BITS`] bits.
    pub fn syndromes(&self) -> Syndromes {
        let points = self.points.packed(self.bits());
        Syndromes { points, free: ones(self.points.free).collect() }
    }
}

/// The syndromes of a [`Kernel`]. That of an even word is the sum of the points at its ones.
pub(super) struct Syndromes {
    points: Vec<Vertex>,
    /// Bit i of a syndrome stands for the word with ones at `free[i]` and at the last of these.
    free: Vec<usize>,
}

impl Syndromes {
    /// The last coordinate is the parity bit, so a one elsewhere comes with a one there.
    pub fn columns(&self) -> Vec<Vertex> {
        columns_of(&self.points)
    }

    /// Returns what a permutation that preserves the kernel does to the syndromes.
    pub fn linear_map(&self, permutation: &Permutation) -> AffineMap {
        let point_at = |&place: &usize| self.points[moved(permutation, place)];
        let images = columns_of(&self.free.iter().map(point_at).collect::<Vec<_>>());
        let mut map = AffineMap::IDENTITY;
        map.linear[..images.len()].copy_from_slice(&images);
        map
    }
}

/// Returns the sum of each other point with the last one.
pub(super) fn columns_of(points: &[Vertex]) -> Vec<Vertex> {
    let (last, others) = points.split_last().expect("a word has a coordinate");
    others.iter().map(|point| point ^ last).collect()
}
