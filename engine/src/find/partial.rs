//! A partial coloring with a group that preserves it, and its passage to other groups.

use super::group::{SmallGroup, Subset};
use super::options::CodeOrbit;
use super::orbits::Orbits;
use super::space::Space;
use qcolor_common::work::find::{
    Candidate, CodeGenerators, OrbitShape, PartialColoring, Problem, Vertex,
};
use std::rc::Rc;

/// Disjoint codes, given by one from each of their orbits under a group.
#[derive(Clone)]
pub(super) struct Partial<G: Space> {
    pub orbits: Rc<Orbits<G>>,
    pub codes: Vec<CodeOrbit>,
}

impl<G: Space> Partial<G> {
    /// Returns the coloring that has no colors yet.
    pub fn new(orbits: Rc<Orbits<G>>) -> Self {
        Self { orbits, codes: Vec::new() }
    }

    /// Takes up a well-formed coloring. Returns `None` if its group is too large or lacks one of its
    /// stabilizers, or if it has no colors or too many.
    pub fn load(problem: Problem<G>, stored: &PartialColoring<G::Symmetry>) -> Option<Self> {
        let orbits = Orbits::new(problem.graph, SmallGroup::generate(stored.generators.clone())?);
        let group = &orbits.group;
        let mut codes = Vec::new();
        for CodeGenerators { stabilizer, representatives } in &stored.codes {
            let basis: Option<Vec<_>> = stabilizer.iter().map(|k| group.element(k)).collect();
            let stabilizer = group.span(&basis?);
            codes
                .push(CodeOrbit { code: orbits.closure(&stabilizer, representatives), stabilizer });
        }
        Some(Self { orbits: Rc::new(orbits), codes })
            .filter(|partial| (1..=problem.colors).contains(&partial.colors()))
    }

    pub fn candidate(&self, found_by: u32) -> Candidate<G::Symmetry> {
        let generators = |CodeOrbit { stabilizer, code }: &CodeOrbit| {
            let is_least = |&vertex: &Vertex| {
                stabilizer.iter().all(|k| self.orbits.image(k, vertex) >= vertex)
            };
            CodeGenerators {
                stabilizer: self.group().generators_of(stabilizer),
                representatives: code.iter().copied().filter(is_least).collect(),
            }
        };
        Candidate {
            found_by,
            group_order: self.order() as u16,
            group_invariant: self.orbits.invariant(&Subset::TRIVIAL),
            shape: self.shape(),
            coloring: PartialColoring {
                generators: self.group().generators().to_vec(),
                codes: self.codes.iter().map(generators).collect(),
            },
        }
    }

    pub fn group(&self) -> &SmallGroup<G::Symmetry> {
        &self.orbits.group
    }

    pub fn order(&self) -> usize {
        self.group().order()
    }

    /// Counts the colors that one orbit of codes takes.
    pub fn colors_of(&self, orbit: &CodeOrbit) -> usize {
        self.group().index(&orbit.stabilizer)
    }

    pub fn colors(&self) -> usize {
        self.codes.iter().map(|orbit| self.colors_of(orbit)).sum()
    }

    pub fn covered(&self) -> usize {
        self.codes.iter().map(|orbit| self.colors_of(orbit) * orbit.code.len()).sum()
    }

    pub fn largest_size(&self) -> usize {
        self.codes.iter().map(|orbit| orbit.code.len()).max().unwrap_or(0)
    }

    /// Returns the size from which its codes count as large. That is the average size of a code in a
    /// solution, or the size of its largest code if that is less.
    pub fn large_size(&self, problem: Problem<G>) -> usize {
        self.largest_size().min(problem.large_size())
    }

    pub fn shape(&self) -> Vec<OrbitShape> {
        let shape_of = |orbit: &CodeOrbit| OrbitShape {
            size: orbit.code.len() as u16,
            colors: self.colors_of(orbit) as u16,
        };
        let mut shape: Vec<OrbitShape> = self.codes.iter().map(shape_of).collect();
        shape.sort_unstable_by(|a, b| b.cmp(a));
        shape
    }

    /// Says for each orbit of vertices whether it is covered.
    pub fn taken(&self) -> Vec<bool> {
        let mut taken = vec![false; self.orbits.list.len()];
        for &vertex in self.codes.iter().flat_map(|orbit| &orbit.code) {
            taken[usize::from(self.orbits.place(vertex).orbit)] = true;
        }
        taken
    }

    /// Returns the same codes under a subgroup, which splits their orbits.
    pub fn under_subgroup(&self, smaller: Rc<Orbits<G>>) -> Self {
        let group = self.group();
        let subgroup = group.shared_with(&smaller.group, &smaller.group.whole());
        let mut codes = Vec::new();
        for CodeOrbit { stabilizer, code } in &self.codes {
            let (leaders, coset_of) = group.cosets(stabilizer);
            let mut seen = vec![false; leaders.len()];
            for (coset, &leader) in leaders.iter().enumerate() {
                if seen[coset] {
                    continue;
                }
                for element in subgroup.iter() {
                    seen[usize::from(coset_of[usize::from(group.product(element, leader))])] = true;
                }
                let stabilizer = group.conjugate(stabilizer, leader);
                codes.push(CodeOrbit {
                    stabilizer: smaller.group.shared_with(group, &stabilizer),
                    code: code.iter().map(|&vertex| self.orbits.image(leader, vertex)).collect(),
                });
            }
        }
        let split = Self { orbits: smaller, codes };
        debug_assert_eq!((split.colors(), split.covered()), (self.colors(), self.covered()));
        split
    }

    /// Moves the codes to a larger group, in order. A code is dropped if its new images overlap each
    /// other or an earlier code, or if too few colors are left for them.
    pub fn under_supergroup(&self, larger: Rc<Orbits<G>>, colors: usize) -> Self {
        let mut lifted = Self::new(larger.clone());
        let (mut taken, mut colors_left) = (vec![false; larger.list.len()], colors);
        let mut in_code = vec![false; larger.places().len()];
        for CodeOrbit { code, .. } in &self.codes {
            let mut met: Vec<usize> =
                code.iter().map(|&vertex| larger.place(vertex).orbit.into()).collect();
            if code.is_empty() || met.iter().any(|&orbit| taken[orbit]) {
                continue;
            }
            met.sort_unstable();
            met.dedup();
            code.iter().for_each(|&vertex| in_code[usize::from(vertex)] = true);
            let fixes_code =
                |&g: &_| code.iter().all(|&vertex| in_code[usize::from(larger.image(g, vertex))]);
            let stabilizer: Subset = larger.group.elements().filter(fixes_code).collect();
            code.iter().for_each(|&vertex| in_code[usize::from(vertex)] = false);

            // The images of the code are disjoint just when their sizes add up to what they cover.
            let images = larger.group.index(&stabilizer);
            let covered: usize =
                met.iter().map(|&orbit| usize::from(larger.list[orbit].size)).sum();
            if images * code.len() == covered && images <= colors_left {
                met.into_iter().for_each(|orbit| taken[orbit] = true);
                colors_left -= images;
                lifted.codes.push(CodeOrbit { stabilizer, code: code.clone() });
            }
        }
        lifted
    }
}
