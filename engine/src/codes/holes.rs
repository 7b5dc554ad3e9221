//! The graph in which the other half of a lengthened code is a clique.

use super::vertices::{Narrow, Vertices};
use crate::support::backend::Backend;
use crate::support::rules::{Rule, Rules};
use crate::support::simd::vectorized;
use qcolor_common::code::Code;
use qcolor_common::word::{Length, Word, distance};

/// The holes of a code: the odd words at distance 3 or more from all of it. A set of them at
/// mutual distance 4 or more is exactly what lengthens the code.
pub struct HoleGraph<V = Narrow> {
    pub words: Vec<Word>,
    /// For each hole, the holes at distance 2. Vertices are below [`MAX_HOLES`], so taking one modulo
    /// that number only spares a check of the bounds.
    near: [V; MAX_HOLES],
    use_cover: bool,
}

/// The most holes in a graph of any width.
pub(super) const MAX_HOLES: usize = 256;

impl HoleGraph {
    /// The holes of a code, in ascending order.
    pub fn holes_of(length: Length, code: &Code) -> Vec<Word> {
        let is_hole = |&word: &Word| length.neighbors(word).all(|next| !code.contains(next));
        length.odd_words().filter(is_hole).collect()
    }

    /// Makes the graph on `words`, in that order. Returns `None` if [`Narrow`] sets cannot hold them.
    pub fn new(words: Vec<Word>, rules: Rules) -> Option<Self> {
        Self::of_width(words, rules)
    }
}

impl<V: Vertices> HoleGraph<V> {
    /// Makes the graph on `words`, in that order. Returns `None` if `V` cannot hold them.
    pub(super) fn of_width(words: Vec<Word>, rules: Rules) -> Option<Self> {
        const { assert!(V::CAPACITY <= MAX_HOLES) };
        if words.len() > V::CAPACITY {
            return None;
        }
        let mut near = [V::NONE; MAX_HOLES];
        for (vertex, &word) in words.iter().enumerate() {
            let adjacent = (0..words.len()).filter(|&other| distance(word, words[other]) == 2);
            near[vertex] = adjacent.fold(V::NONE, |set, other| set | V::only(other));
        }
        Some(Self { words, near, use_cover: rules.has(Rule::CliqueCover) })
    }

    pub(crate) fn vertices_from(&self, first: usize) -> V {
        (first..self.words.len()).fold(V::NONE, |set, vertex| set | V::only(vertex))
    }

    /// What is left of `open` once `vertex` is chosen.
    #[inline(always)]
    pub(crate) fn after(&self, open: V, vertex: usize) -> V {
        debug_assert!(vertex < self.words.len() && open & V::only(vertex) != V::NONE);
        open & !self.near[vertex % MAX_HOLES] & !V::only(vertex)
    }

    /// Finds a part of `open` that every set of `wanted` compatible vertices of `open` meets.
    ///
    /// A code has at most one word in a set of mutually adjacent words. So once `wanted − 1` such
    /// sets are taken out of `open`, it has a word among those that are left.
    #[inline(always)]
    pub(crate) fn must_meet(&self, mut open: V, wanted: usize) -> V {
        if !self.use_cover {
            return open;
        }
        for _ in 1..wanted {
            if open == V::NONE {
                break;
            }
            let mut adjacent = open;
            while let Some(vertex) = adjacent.least() {
                open = open & !V::only(vertex);
                adjacent = adjacent & self.near[vertex % MAX_HOLES];
            }
        }
        open
    }

    /// Lists all the largest sets of holes at mutual distance 4 or more. The list is empty if they
    /// have fewer than `least` words.
    pub fn largest_codes(&self, backend: Backend, least: usize) -> Vec<Code> {
        let (all, mut codes) = (self.vertices_from(0), Vec::new());
        for size in (least..=self.words.len()).rev() {
            self.complete(backend, V::NONE, all, size, &mut |set| {
                codes.push(set.members().map(|vertex| self.words[vertex]).collect());
            });
            if !codes.is_empty() {
                break;
            }
        }
        codes
    }

    /// Calls `found` on `chosen` together with each set of `wanted` compatible vertices of `open`.
    fn complete(
        &self,
        backend: Backend,
        chosen: V,
        mut open: V,
        wanted: usize,
        found: &mut dyn FnMut(V),
    ) {
        if wanted == 0 {
            return found(chosen);
        }
        vectorized!(backend, || {
            for vertex in self.must_meet(open, wanted).members() {
                let rest = self.after(open, vertex);
                self.complete(backend, chosen | V::only(vertex), rest, wanted - 1, found);
                open = open & !V::only(vertex);
            }
        })
    }
}
