//! A partial coloring, written as orbits under a group that preserves it.

use super::graph::{Graph, Vertex};
use super::symmetry::SignedPermutation;
use serde::{Deserialize, Serialize};

/// The largest group under which the search works.
pub const MAX_GROUP_ORDER: usize = 256;

/// A code, as the images of some vertices under a group.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct CodeGenerators<S = SignedPermutation> {
    pub stabilizer: Vec<S>,
    pub representatives: Vec<Vertex>,
}

/// Disjoint codes: the images of some codes under a group.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct PartialColoring<S = SignedPermutation> {
    pub generators: Vec<S>,
    /// One from each orbit. An empty one still says how the group is to permute some colors.
    pub codes: Vec<CodeGenerators<S>>,
}

impl<S> PartialColoring<S> {
    /// Whether it is made of vertices and automorphisms of the graph, and not too many of them.
    pub fn is_well_formed(&self, graph: impl Graph<Symmetry = S>) -> bool {
        self.has_few_parts(graph.vertex_count())
            && self.groups().flatten().all(|generator| graph.admits(generator))
    }

    /// Whether its lists and its vertices are within what a graph with so many vertices needs.
    pub(super) fn has_few_parts(&self, vertex_count: usize) -> bool {
        let vertices = || self.codes.iter().flat_map(|code| &code.representatives);
        // Each generator at least doubles the group.
        self.groups().all(|generators| generators.len() <= MAX_GROUP_ORDER.ilog2() as usize)
            && self.codes.len() <= vertex_count
            && vertices().count() <= vertex_count
            && vertices().all(|&vertex| usize::from(vertex) < vertex_count)
    }

    /// The generators of its group, and of each stabilizer.
    fn groups(&self) -> impl Iterator<Item = &Vec<S>> {
        self.codes.iter().map(|code| &code.stabilizer).chain([&self.generators])
    }

    /// Every code that is not empty, sorted. `None` if it is malformed, or if two codes overlap.
    /// The distances within a code are not checked.
    pub fn expand(&self, graph: impl Graph<Symmetry = S>) -> Option<Vec<Vec<Vertex>>> {
        if !self.is_well_formed(graph) {
            return None;
        }
        let mut owners = vec![None; graph.vertex_count()];
        let mut codes: Vec<Vec<Vertex>> = Vec::new();
        let mut pending: Vec<Vec<Vertex>> = Vec::new();
        for given in self.codes.iter().filter(|code| !code.representatives.is_empty()) {
            pending.push(given.expand(graph));
            while let Some(mut code) = pending.pop() {
                code.sort_unstable();
                if owners[usize::from(code[0])].is_some_and(|owner: usize| codes[owner] == code) {
                    continue;
                }
                for &vertex in &code {
                    if owners[usize::from(vertex)].replace(codes.len()).is_some() {
                        return None;
                    }
                }
                pending.extend(self.generators.iter().map(|generator| {
                    code.iter().map(|&vertex| graph.image(generator, vertex)).collect()
                }));
                codes.push(code);
            }
        }
        codes.sort_unstable();
        Some(codes)
    }
}

impl<S> CodeGenerators<S> {
    fn expand(&self, graph: impl Graph<Symmetry = S>) -> Vec<Vertex> {
        let mut code = std::collections::BTreeSet::new();
        let mut pending = self.representatives.clone();
        while let Some(vertex) = pending.pop() {
            if code.insert(vertex) {
                pending.extend(self.stabilizer.iter().map(|k| graph.image(k, vertex)));
            }
        }
        code.into_iter().collect()
    }
}
