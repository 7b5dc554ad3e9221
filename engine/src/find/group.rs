//! A small group of symmetries with its multiplication table, and subsets of it.

use qcolor_common::work::find::{MAX_GROUP_ORDER, Symmetry};
use rustc_hash::FxHashMap;

/// An element of a [`SmallGroup`], by its place in it.
pub(super) type Element = u8;

pub(super) const IDENTITY: Element = 0;

/// A set of elements of one [`SmallGroup`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Subset([u64; MAX_GROUP_ORDER / 64]);

impl Subset {
    pub const TRIVIAL: Self = Self([1 << IDENTITY, 0, 0, 0]);

    pub fn insert(&mut self, element: Element) {
        self.0[usize::from(element / 64)] |= 1 << (element % 64);
    }

    pub fn contains(&self, element: Element) -> bool {
        self.0[usize::from(element / 64)] >> (element % 64) & 1 == 1
    }

    pub fn len(&self) -> usize {
        self.0.iter().map(|bits| bits.count_ones() as usize).sum()
    }

    pub fn intersection(&self, other: &Self) -> Self {
        Self(std::array::from_fn(|place| self.0[place] & other.0[place]))
    }

    pub fn iter(&self) -> impl Iterator<Item = Element> + use<> {
        let (mut rest, mut place) = (self.0, 0);
        std::iter::from_fn(move || {
            while *rest.get(place)? == 0 {
                place += 1;
            }
            let element = 64 * place as Element + rest[place].trailing_zeros() as Element;
            rest[place] &= rest[place] - 1;
            Some(element)
        })
    }
}

impl FromIterator<Element> for Subset {
    fn from_iter<I: IntoIterator<Item = Element>>(elements: I) -> Self {
        let mut subset = Self::default();
        elements.into_iter().for_each(|element| subset.insert(element));
        subset
    }
}

/// How an element was first reached: as a generator times an earlier element.
#[derive(Clone, Copy)]
pub(super) struct Derivation {
    pub generator: usize,
    pub earlier: Element,
}

/// A group of at most [`MAX_GROUP_ORDER`] symmetries.
#[derive(Clone)]
pub(super) struct SmallGroup<S> {
    generators: Vec<S>,
    symmetries: Vec<S>,
    elements: FxHashMap<S, Element>,
    /// The derivation of each element but the identity, in order.
    derivations: Vec<Derivation>,
    products: Vec<Element>,
    inverses: Vec<Element>,
}

impl<S: Symmetry> SmallGroup<S> {
    /// Returns the group that some symmetries generate, or `None` if it is too large.
    pub fn generate(generators: Vec<S>) -> Option<Self> {
        let mut symmetries = vec![S::IDENTITY];
        let mut elements = FxHashMap::from_iter([(S::IDENTITY, IDENTITY)]);
        let mut derivations = Vec::new();
        let mut times_generator = vec![[IDENTITY; MAX_GROUP_ORDER]; generators.len()];
        let mut earlier = 0;
        while earlier < symmetries.len() {
            for (generator, symmetry) in generators.iter().enumerate() {
                let product = symmetry.after(&symmetries[earlier]);
                times_generator[generator][earlier] = match elements.get(&product) {
                    Some(&known) => known,
                    None => {
                        let element = Element::try_from(symmetries.len()).ok()?;
                        symmetries.push(product);
                        elements.insert(product, element);
                        derivations.push(Derivation { generator, earlier: earlier as Element });
                        element
                    }
                };
            }
            earlier += 1;
        }

        let order = symmetries.len();
        let mut products: Vec<Element> = (0..order).map(|element| element as Element).collect();
        for &Derivation { generator, earlier } in &derivations {
            let (start, earlier) = (products.len(), usize::from(earlier) * order);
            products.extend_from_within(earlier..earlier + order);
            let times_generator = &times_generator[generator];
            for product in &mut products[start..] {
                *product = times_generator[usize::from(*product)];
            }
        }
        // The inverse of g·e is e⁻¹·g⁻¹, and g⁻¹ is the element that g takes to the identity.
        let undoing = times_generator.iter().map(|row| row.iter().position(|&e| e == IDENTITY));
        let undoing: Vec<usize> = undoing.collect::<Option<_>>()?;
        let mut inverses = vec![IDENTITY];
        for &Derivation { generator, earlier } in &derivations {
            let row = usize::from(inverses[usize::from(earlier)]) * order;
            inverses.push(products[row + undoing[generator]]);
        }
        debug_assert!(
            (0..order).all(|e| products[e * order + usize::from(inverses[e])] == IDENTITY)
        );
        Some(Self { generators, symmetries, elements, derivations, products, inverses })
    }

    /// Returns the group with one more generator, or `None` if that is no larger or has over
    /// `max_order` elements.
    pub fn enlarged(&self, generator: S, max_order: usize) -> Option<Self> {
        let has_room = self.generators.len() < MAX_GROUP_ORDER.ilog2() as usize;
        if !has_room || self.element(&generator).is_some() {
            return None;
        }
        Self::generate([&self.generators[..], &[generator]].concat())
            .filter(|larger| larger.order() <= max_order)
    }

    pub fn trivial() -> Self {
        Self::generate(Vec::new()).expect("it has one element")
    }

    pub fn order(&self) -> usize {
        self.symmetries.len()
    }

    pub fn generators(&self) -> &[S] {
        &self.generators
    }

    pub fn derivations(&self) -> &[Derivation] {
        &self.derivations
    }

    pub fn elements(&self) -> std::ops::RangeInclusive<Element> {
        0..=(self.order() - 1) as Element
    }

    pub fn whole(&self) -> Subset {
        self.elements().collect()
    }

    pub fn symmetry(&self, element: Element) -> &S {
        &self.symmetries[usize::from(element)]
    }

    pub fn element(&self, symmetry: &S) -> Option<Element> {
        self.elements.get(symmetry).copied()
    }

    /// Returns the element that applies `b`, and then `a`.
    #[inline]
    pub fn product(&self, a: Element, b: Element) -> Element {
        self.products[usize::from(a) * self.order() + usize::from(b)]
    }

    #[inline]
    pub fn inverse(&self, element: Element) -> Element {
        self.inverses[usize::from(element)]
    }

    pub fn index(&self, subgroup: &Subset) -> usize {
        debug_assert!(self.order().is_multiple_of(subgroup.len()), "it is a subgroup");
        self.order() / subgroup.len()
    }

    /// Returns g·K·g⁻¹ for a subgroup K. If K is the stabilizer of x, that is the stabilizer of g·x.
    pub fn conjugate(&self, subgroup: &Subset, g: Element) -> Subset {
        subgroup.iter().map(|k| self.product(self.product(g, k), self.inverse(g))).collect()
    }

    /// Returns the first element of each left coset of a subgroup, and the coset of each element.
    pub fn cosets(&self, subgroup: &Subset) -> (Vec<Element>, Vec<u8>) {
        let (mut leaders, mut coset_of) = (Vec::new(), vec![0; self.order()]);
        let mut seen = Subset::default();
        for leader in self.elements() {
            if !seen.contains(leader) {
                for element in subgroup.iter().map(|k| self.product(leader, k)) {
                    seen.insert(element);
                    coset_of[usize::from(element)] = leaders.len() as u8;
                }
                leaders.push(leader);
            }
        }
        (leaders, coset_of)
    }

    /// Returns the subgroup that some elements generate.
    pub fn span(&self, generators: &[Element]) -> Subset {
        let (mut span, mut found, mut count) = (Subset::TRIVIAL, [IDENTITY; MAX_GROUP_ORDER], 1);
        let mut next = 0;
        while next < count {
            for &generator in generators {
                let product = self.product(generator, found[next]);
                if !span.contains(product) {
                    span.insert(product);
                    found[count] = product;
                    count += 1;
                }
            }
            next += 1;
        }
        span
    }

    /// Returns a few elements that generate a subgroup.
    pub fn basis(&self, subgroup: &Subset) -> Vec<Element> {
        let (mut basis, mut span) = (Vec::new(), Subset::TRIVIAL);
        for element in subgroup.iter() {
            if !span.contains(element) {
                basis.push(element);
                span = self.span(&basis);
            }
        }
        basis
    }

    pub fn generators_of(&self, subgroup: &Subset) -> Vec<S> {
        self.basis(subgroup).into_iter().map(|element| *self.symmetry(element)).collect()
    }

    /// Returns a subgroup as a group of its own.
    pub fn restrict(&self, subgroup: &Subset) -> Self {
        Self::generate(self.generators_of(subgroup)).expect("a subgroup is no larger")
    }

    /// Returns the elements of this group that lie in a subset of another.
    pub fn shared_with(&self, other: &Self, subset: &Subset) -> Subset {
        subset.iter().filter_map(|element| self.element(other.symmetry(element))).collect()
    }
}
