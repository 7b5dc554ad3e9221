//! How the normalizer of H permutes sets of points. It is the normalizer in Aut(C), or in the whole
//! group if there is no C.

use crate::packing::problem::Problem;
use qcolor_common::bits::Bits;
use qcolor_common::canonical::label_partition;
use qcolor_common::case::MAX_LISTED_GROUP_ORDER;
use qcolor_common::group::{Group, Normalizer};
use qcolor_common::isometry::Isometry;
use rustc_hash::FxHashSet;

/// Of the products of ever more generators, every third is tried as a generator itself.
const PRODUCT_STEP: usize = 3;

#[derive(Default)]
pub(crate) struct Symmetries<const W: usize> {
    /// For each generator, the image of each point.
    permutations: Vec<Vec<Bits<W>>>,
    /// This field and the next two are memory that [`Self::other_images`] uses again.
    orbit: Vec<Bits<W>>,
    seen: FxHashSet<Bits<W>>,
    points: Vec<usize>,
}

impl<const W: usize> Symmetries<W> {
    pub fn of(problem: &Problem) -> Self {
        let permutation = |generator: &Isometry| {
            let images = problem.points.permutation(generator).into_iter();
            images.map(|point| Bits::from_iter([point.into()])).collect()
        };
        let permutations = generators(problem).iter().map(permutation).collect();
        Self { permutations, ..Self::default() }
    }

    /// The other members of the orbit of a set.
    #[inline(always)]
    pub fn other_images(&mut self, set: Bits<W>) -> &[Bits<W>] {
        let Self { permutations, orbit, seen, points } = self;
        if permutations.is_empty() {
            return &[];
        }
        orbit.clear();
        orbit.push(set);
        seen.clear();
        seen.insert(set);
        let mut closed = 0;
        while let Some(member) = orbit.get(closed) {
            closed += 1;
            points.clear();
            points.extend(member.iter());
            for permutation in permutations.iter() {
                let image = points.iter().fold(Bits::EMPTY, |set, &point| set | permutation[point]);
                if seen.insert(image) {
                    orbit.push(image);
                }
            }
        }
        &orbit[1..]
    }
}

/// Isometries that generate the normalizer together with H. There are none if Aut(C) is too large to
/// list, and then no symmetry is used.
fn generators(problem: &Problem) -> Vec<Isometry> {
    let group = &problem.group;
    if problem.placed.codes().is_empty() {
        let Normalizer { generators, order } = group.normalizer(problem.points.length);
        if order > MAX_LISTED_GROUP_ORDER as u64 {
            return generators;
        }
        // Products of many generators are like random elements, and a few of those generate the group.
        let products = generators.iter().cycle().scan(Isometry::IDENTITY, |product, generator| {
            *product = product.after(generator);
            Some(*product)
        });
        let products = products.skip(generators.len()).step_by(PRODUCT_STEP).take(generators.len());
        return needed_among(group, products.chain(generators.iter().copied()));
    }
    let labeling = label_partition(&problem.placed);
    let is_worth_listing =
        (group.order() as u64 + 1..=MAX_LISTED_GROUP_ORDER as u64).contains(&labeling.group_order);
    let automorphisms = is_worth_listing
        .then(|| Group::generate(&labeling.generators, MAX_LISTED_GROUP_ORDER))
        .flatten();
    // The last elements move the most coordinates, so that few of them are needed.
    let elements = automorphisms.iter().flat_map(Group::elements).rev().copied();
    needed_among(group, elements.filter(|element| group.is_normalized_by(element)))
}

/// Keeps each element that H and the elements before it do not generate. They must all lie in a group
/// that is small enough to list.
fn needed_among(group: &Group, elements: impl Iterator<Item = Isometry>) -> Vec<Isometry> {
    let mut generated = group.clone();
    for element in elements {
        if !generated.contains(&element) {
            let generators = [generated.generators(), &[element]].concat();
            generated = Group::generate(&generators, MAX_LISTED_GROUP_ORDER)
                .expect("a subgroup is no larger");
        }
    }
    generated.generators()[group.generators().len()..].to_vec()
}
