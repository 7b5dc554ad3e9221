//! Lets a group of permutations act on syndromes, with a random translation for each generator.
//!
//! The generator g takes x to A_g·x + b_g, where the linear map A_g is given. Each relation of the
//! group is a linear equation in the b_g, and few of those equations are independent. So:
//!
//! ```text
//! loop:
//!     take a random solution of the equations so far
//!     if it keeps every relation, return it
//!     add the equation of a relation that it breaks
//! ```

use super::groups::Permutation;
use super::kernel::Syndromes;
use crate::find::group::{Derivation, Element, IDENTITY, SmallGroup};
use fastrand::Rng;
use qcolor_common::work::find::{AffineMap, Graph, MAX_GROUP_ORDER, SyndromeGraph, Vertex};

/// Each generator at least doubles the group.
const MAX_GENERATORS: usize = MAX_GROUP_ORDER.ilog2() as usize;

/// A translation b_g for each generator.
pub(super) type Translations = [Vertex; MAX_GENERATORS];

/// The statement that a generator times an element is `product`.
#[derive(Clone, Copy)]
struct Relation {
    factors: Derivation,
    product: Element,
}

fn sum(a: Translations, b: &Translations) -> Translations {
    std::array::from_fn(|place| a[place] ^ b[place])
}

/// The ways in which a group can act on the syndromes of a kernel that it preserves.
pub(super) struct Actions<'a> {
    group: &'a SmallGroup<Permutation>,
    graph: &'a SyndromeGraph,
    /// The linear map of each generator, and the image of each syndrome under it.
    linear: Vec<AffineMap>,
    images: Vec<Vec<Vertex>>,
    /// A basis of the solutions of the equations so far.
    basis: Vec<Translations>,
}

impl<'a> Actions<'a> {
    pub fn new(
        group: &'a SmallGroup<Permutation>,
        syndromes: &Syndromes,
        graph: &'a SyndromeGraph,
    ) -> Self {
        let linear: Vec<_> = group.generators().iter().map(|g| syndromes.linear_map(g)).collect();
        assert!(linear.len() <= MAX_GENERATORS);
        let mut basis = Vec::new();
        for generator in 0..linear.len() {
            for bit in 0..graph.vertex_count().ilog2() {
                basis.push(std::array::from_fn(|place| Vertex::from(place == generator) << bit));
            }
        }
        let images = linear.iter().map(|map| graph.images(map)).collect();
        Self { group, graph, linear, images, basis }
    }

    /// Returns random translations that keep every relation of the group.
    pub fn draw(&mut self, random: &mut Rng) -> Translations {
        loop {
            let solution = self.basis.iter().filter(|_| random.bool()).fold([0; _], sum);
            let Some(broken) = self.broken_relation(&solution) else { return solution };
            let solutions = self.solutions_of(broken);
            assert!(solutions.len() < self.basis.len(), "the equation is new, so the loop ends");
            self.basis = solutions;
        }
    }

    /// Returns the group of affine maps that some drawn translations give.
    pub fn affine_group(&self, translations: Translations) -> SmallGroup<AffineMap> {
        let with_translation = |(&map, translation)| AffineMap { translation, ..map };
        let maps = self.linear.iter().zip(translations).map(with_translation).collect();
        SmallGroup::generate(maps).expect("it is an image of the group of permutations")
    }

    /// Whether the orbit of a syndrome is a code. This is far quicker than listing all the orbits.
    pub fn has_code_as_orbit(&self, translations: &Translations, syndrome: Vertex) -> bool {
        let mut orbit = [syndrome; MAX_GROUP_ORDER];
        (1..).zip(self.group.derivations()).all(|(element, &Derivation { generator, earlier })| {
            orbit[element] = self.image(translations, generator, orbit[usize::from(earlier)]);
            orbit[element] == syndrome || !self.graph.is_short(orbit[element] ^ syndrome)
        })
    }

    fn image(&self, translations: &Translations, generator: usize, syndrome: Vertex) -> Vertex {
        self.images[generator][usize::from(syndrome)] ^ translations[generator]
    }

    /// Returns where an element takes 0, if it is written as its derivation says.
    fn image_of_zero(&self, translations: &Translations, element: Element) -> Vertex {
        if element == IDENTITY {
            return 0;
        }
        let Derivation { generator, earlier } = self.group.derivations()[usize::from(element - 1)];
        self.image(translations, generator, self.image_of_zero(translations, earlier))
    }

    /// Returns a relation whose two sides take 0 to different syndromes, or `None` if there is none.
    fn broken_relation(&self, translations: &Translations) -> Option<Relation> {
        let group = self.group;
        let mut of_zero = vec![0];
        for &Derivation { generator, earlier } in group.derivations() {
            of_zero.push(self.image(translations, generator, of_zero[usize::from(earlier)]));
        }
        group.generators().iter().enumerate().find_map(|(generator, symmetry)| {
            let factor = group.element(symmetry).expect("a generator is an element");
            group.elements().zip(&of_zero).find_map(|(earlier, &start)| {
                let product = group.product(factor, earlier);
                (self.image(translations, generator, start) != of_zero[usize::from(product)])
                    .then_some(Relation { factors: Derivation { generator, earlier }, product })
            })
        })
    }

    /// Returns a basis of the solutions so far that also keep a relation, by Gaussian elimination.
    fn solutions_of(&self, relation: Relation) -> Vec<Translations> {
        let Relation { factors: Derivation { generator, earlier }, product } = relation;
        let (mut pivots, mut solutions): (Vec<(Vertex, Translations)>, _) = (vec![], vec![]);
        for mut vector in self.basis.iter().copied() {
            let mut error = self.image(&vector, generator, self.image_of_zero(&vector, earlier))
                ^ self.image_of_zero(&vector, product);
            for (pivot_error, pivot) in &pivots {
                if error ^ pivot_error < error {
                    (error, vector) = (error ^ pivot_error, sum(vector, pivot));
                }
            }
            match error {
                0 => solutions.push(vector),
                _ => pivots.push((error, vector)),
            }
        }
        solutions
    }
}
