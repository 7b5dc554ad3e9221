//! The orbits of a group on the vertices of a graph.

use super::group::{Element, IDENTITY, SmallGroup, Subset};
use super::normalizing::scramble;
use super::space::Space;
use qcolor_common::work::find::{MAX_GROUP_ORDER, Vertex};

/// A vertex as an element times the first vertex of an orbit.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub orbit: u16,
    pub element: Element,
}

pub(super) struct Orbit {
    pub first: Vertex,
    pub size: u16,
    /// The elements that fix the first vertex.
    fixing: Subset,
    /// The elements that fix the first vertex or take it to a neighbor.
    fixing_or_joining: Subset,
}

impl Orbit {
    /// Whether the first vertex can lie in a code whose stabilizer is this subgroup. What fixes the
    /// vertex must fix its code, and what fixes the code must not take the vertex to a neighbor.
    #[inline]
    pub fn fits(&self, stabilizer: &Subset) -> bool {
        self.fixing_or_joining.intersection(stabilizer) == self.fixing
    }
}

pub(super) struct Orbits<G: Space> {
    graph: G,
    pub group: SmallGroup<G::Symmetry>,
    pub list: Vec<Orbit>,
    places: Vec<Place>,
    /// For each orbit, the image of its first vertex under each element.
    images: Vec<Vertex>,
}

impl<G: Space> Orbits<G> {
    /// It is inlined so that the caller can give it the instruction that counts bits.
    #[inline(always)]
    pub fn new(graph: G, group: SmallGroup<G::Symmetry>) -> Self {
        let generators: Vec<Vec<Vertex>> =
            group.generators().iter().map(|generator| graph.images(generator)).collect();
        // Only the very last vertex can really have this place.
        const UNSEEN: Place = Place { orbit: u16::MAX, element: IDENTITY };
        let mut places = vec![UNSEEN; graph.vertex_count()];
        let (mut list, mut images) = (Vec::new(), Vec::new());
        let mut row = [0; MAX_GROUP_ORDER];
        for first in graph.vertices() {
            if places[usize::from(first)].orbit != UNSEEN.orbit {
                continue;
            }
            let orbit = list.len() as u16;
            let (mut fixing, mut fixing_or_joining) = (Subset::TRIVIAL, Subset::TRIVIAL);
            row[usize::from(IDENTITY)] = first;
            places[usize::from(first)] = Place { orbit, element: IDENTITY };
            for (element, derivation) in group.elements().skip(1).zip(group.derivations()) {
                let earlier = row[usize::from(derivation.earlier)];
                let image = generators[derivation.generator][usize::from(earlier)];
                row[usize::from(element)] = image;
                places[usize::from(image)] = Place { orbit, element };
                if graph.is_short(first ^ image) {
                    fixing_or_joining.insert(element);
                    if image == first {
                        fixing.insert(element);
                    }
                }
            }
            let size = group.index(&fixing) as u16;
            list.push(Orbit { first, size, fixing, fixing_or_joining });
            images.extend_from_slice(&row[..group.order()]);
        }
        debug_assert_eq!(
            list.iter().map(|orbit| usize::from(orbit.size)).sum::<usize>(),
            graph.vertex_count(),
            "the orbits partition the vertices"
        );
        Self { graph, group, list, places, images }
    }

    pub fn places(&self) -> &[Place] {
        &self.places
    }

    #[inline]
    pub fn place(&self, vertex: Vertex) -> Place {
        self.places[usize::from(vertex)]
    }

    #[inline]
    pub fn image(&self, g: Element, vertex: Vertex) -> Vertex {
        let Place { orbit, element } = self.place(vertex);
        let product = self.group.product(g, element);
        self.images[usize::from(orbit) * self.group.order() + usize::from(product)]
    }

    /// Returns the images of some vertices under a subgroup. No two of the vertices may be in one
    /// orbit of that subgroup.
    pub fn closure(&self, subgroup: &Subset, vertices: &[Vertex]) -> Vec<Vertex> {
        let mut closure = Vec::with_capacity(vertices.len() * subgroup.len());
        for &vertex in vertices {
            let start = closure.len();
            closure.extend(subgroup.iter().map(|k| self.image(k, vertex)));
            if closure[start + 1..].contains(&vertex) {
                let mut images = closure.split_off(start);
                images.sort_unstable();
                images.dedup();
                closure.append(&mut images);
            }
        }
        closure
    }

    /// Returns a number that stays the same if the group and a subgroup are conjugated together, and
    /// that other pairs seldom share. It hashes how far each type of element moves each orbit.
    pub fn invariant(&self, subgroup: &Subset) -> u64 {
        let group = &self.group;
        let (leaders, _) = group.cosets(subgroup);
        let mut types: Vec<u64> = group.elements().map(|g| G::kind_of(group.symmetry(g))).collect();
        for leader in leaders {
            for element in group.conjugate(subgroup, leader).iter() {
                types[usize::from(element)] = scramble(types[usize::from(element)]);
            }
        }
        let of_orbit = |images: &[Vertex]| {
            let moves = images
                .iter()
                .zip(&types)
                .map(|(image, kind)| kind.rotate_left(5 * self.graph.distance(images[0], *image)));
            scramble(moves.fold(0, u64::wrapping_add))
        };
        self.images.chunks(group.order()).map(of_orbit).fold(0, u64::wrapping_add)
    }
}
