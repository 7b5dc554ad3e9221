//! Classifies codes by lengthening.
//!
//! A code splits in two at any coordinate. Of its largest halves, the canonical labeling picks one
//! up to symmetry. So each class arises once: from that half's class, with the least other half
//! under that half's group.

mod counts;
pub(crate) mod holes;
mod vertices;

use crate::support::context::Context;
use crate::support::error::UnitError;
use crate::support::rules::Rule;
use crate::support::run::Run;
use crate::support::simd::vectorized;
use crate::support::validate;
use crate::support::walk::Walk;
use counts::CodeCounts;
use holes::{HoleGraph, MAX_HOLES};
use qcolor_common::canonical::{Labeling, label_code};
use qcolor_common::code::Code;
use qcolor_common::isometry::Isometry;
use qcolor_common::word::{Length, Word};
use qcolor_common::work::{CodesUnit, Unit};
use std::collections::BTreeSet;
use vertices::{Narrow, Vertices, Wide};

/// Where each vertex goes under an automorphism of the half.
type VertexMap = [u8; MAX_HOLES];
const _: () = assert!(MAX_HOLES <= 1 << u8::BITS);

/// What each step costs, in roughly nanoseconds. These set the pace of the polls, and so they belong
/// to the search order.
const NODE_WORK: usize = 30;
const LABELING_WORK: usize = 3000;
const IMAGE_WORK: usize = 10;

pub(crate) fn classify(
    unit: &CodesUnit,
    context: &Context,
    run: &mut Run,
) -> Result<(), UnitError> {
    let mut counts = CodeCounts::new(unit);
    match (&unit.half, Length::new(unit.length.get() - 1)) {
        (Some(half), Ok(shorter)) => {
            validate::code(shorter, half)?;
            let lengthen = match HoleGraph::holes_of(shorter, half).len() {
                ..=Narrow::CAPACITY => lengthen::<Narrow>,
                _ => lengthen::<Wide>,
            };
            lengthen(unit, half, shorter, context, &mut counts, run)?
        }
        (None, Err(_)) => classify_directly(unit, &mut counts, run),
        _ => return Err(UnitError::Malformed("codes have a half just if they are longer than 4")),
    }
    counts.finish(run.findings());
    Ok(())
}

/// Tries every set of the eight words of the shortest length.
fn classify_directly(unit: &CodesUnit, counts: &mut CodeCounts, run: &mut Run) {
    let length = unit.length;
    let mut seen = BTreeSet::new();
    for subset in 1..Narrow::only(length.word_count()) {
        let code: Code = subset.members().map(|index| length.even_word(index)).collect();
        if code.size() >= unit.min_size && code.check(length).is_ok() {
            counts.count_labeled(length.group_order());
            let labeling = label_code(length, code.words());
            if seen.insert(code.image(&labeling.to_canonical)) {
                counts.count_class(code.words(), &labeling, run.findings());
            }
        }
    }
}

fn lengthen<V: Vertices>(
    unit: &CodesUnit,
    half: &Code,
    shorter: Length,
    context: &Context,
    counts: &mut CodeCounts,
    run: &mut Run,
) -> Result<(), UnitError> {
    let group = validate::listed_group(&label_code(shorter, half.words()))?;

    // The vertices are sorted orbit by orbit, and the first vertex of each orbit is its least word.
    let least_image = |word: Word| group.elements().iter().map(|g| g.apply(word)).min();
    let mut holes = HoleGraph::holes_of(shorter, half);
    holes.sort_by_cached_key(|&word| (least_image(word), word));
    let starts_orbit = |&vertex: &usize| least_image(holes[vertex]) == Some(holes[vertex]);
    let first_words: Vec<usize> = match context.rules.has(Rule::FirstWord) {
        // The least image of a set starts with the first vertex of an orbit, or it would not be least.
        true => (0..holes.len()).filter(starts_orbit).collect(),
        false => (0..holes.len()).collect(),
    };
    let graph = HoleGraph::<V>::of_width(holes, context.rules)
        .ok_or(UnitError::TooManyCodes { length: unit.length, size: unit.min_size })?;
    let mut vertex_of = vec![0; 1 << shorter.get()];
    for (vertex, &word) in graph.words.iter().enumerate() {
        vertex_of[usize::from(word)] = vertex as u8;
    }
    let map_of = |g: &Isometry| -> VertexMap {
        std::array::from_fn(|v| {
            graph.words.get(v).map_or(0, |&word| vertex_of[usize::from(g.apply(word))])
        })
    };
    let maps: Vec<VertexMap> = group.elements().iter().map(map_of).collect();

    let unit_for = |branches| Unit::Codes(CodesUnit { branches, ..unit.clone() });
    let walk = Walk::new(run, context.rules, &unit.branches, &unit_for);
    let words = half.words().to_vec();
    let mut search = Lengthening {
        unit,
        context,
        graph: &graph,
        maps,
        half_size: half.size(),
        words,
        counts,
        walk,
    };
    search.start(&first_words);
    Ok(())
}

/// How many words of a code have each value at each coordinate but the last. The first 16 bytes count
/// the zeros, and the others the ones. No code of these lengths has more than 144 words, so a byte
/// holds each count.
#[derive(Clone, Copy)]
struct HalfSizes([u8; 32]);

impl HalfSizes {
    #[inline(always)]
    fn with(mut self, word: Word, coordinates: usize) -> Self {
        let counted: Word = (1 << coordinates) - 1;
        let literals = u32::from(word & counted) << Word::BITS | u32::from(!word & counted);
        for (literal, size) in self.0.iter_mut().enumerate() {
            *size += (literals >> literal & 1) as u8;
        }
        self
    }

    #[inline(always)]
    fn largest(&self) -> usize {
        self.0.iter().fold(0, |largest, &size| largest.max(size)).into()
    }
}

struct Lengthening<'a, 'w, 'r, 't, V> {
    unit: &'a CodesUnit,
    context: &'a Context,
    graph: &'a HoleGraph<V>,
    maps: Vec<VertexMap>,
    half_size: usize,
    /// The words of the given half, followed by those of the last other half that was considered.
    words: Vec<Word>,
    counts: &'a mut CodeCounts<'t>,
    walk: Walk<'w, 'r>,
}

impl<V: Vertices> Lengthening<'_, '_, '_, '_, V> {
    fn last_coordinate(&self) -> usize {
        self.unit.length.get() - 1
    }

    /// Branches on the size of the other half and on its first word.
    fn start(&mut self, first_words: &[usize]) {
        let last = self.last_coordinate();
        let sizes =
            self.words.iter().fold(HalfSizes([0; 32]), |sizes, &word| sizes.with(word, last));
        let mut starts = Vec::new();
        for wanted in self.unit.min_size.saturating_sub(self.half_size)..=self.half_size {
            match wanted {
                0 => starts.push((0, None)),
                _ => starts.extend(first_words.iter().map(|&vertex| (wanted, Some(vertex)))),
            }
        }
        for branch in self.walk.open(starts.len()) {
            match starts[branch] {
                (wanted, Some(vertex)) => {
                    self.choose(V::NONE, self.graph.vertices_from(vertex), vertex, wanted, sizes)
                }
                (_, None) => self.consider(V::NONE),
            }
            if !self.walk.advance() {
                break;
            }
        }
        self.walk.close();
    }

    /// Adds `vertex`, the first of `wanted` more words, to the other half.
    fn choose(&mut self, chosen: V, open: V, vertex: usize, wanted: usize, sizes: HalfSizes) {
        vectorized!(self.context.backend, || {
            let word = self.graph.words[vertex];
            let sizes = sizes.with(word, self.last_coordinate());
            self.walk.spend(NODE_WORK);
            // The given half must be a largest one, and the others only grow.
            if sizes.largest() > self.half_size
                && (wanted == 1 || self.context.rules.has(Rule::LargestHalf))
            {
                return;
            }
            let chosen = chosen | V::only(vertex);
            if wanted == 1 {
                return self.consider(chosen);
            }
            let mut open = self.graph.after(open, vertex);
            let branches = self.graph.must_meet(open, wanted - 1);
            if branches == V::NONE {
                return;
            }
            let range = self.walk.open(branches.count());
            for (branch, next) in (0..range.end).zip(branches.members()) {
                if branch >= range.start {
                    self.choose(chosen, open, next, wanted - 1, sizes);
                    if !self.walk.advance() {
                        break;
                    }
                }
                open = open & !V::only(next);
            }
            self.walk.close();
        })
    }

    /// Counts the automorphisms of the half that fix `set`. Returns `None` if it has a lesser image.
    #[inline(always)]
    fn stabilizer_if_least(&self, set: V) -> Option<u64> {
        let mut stabilizer = 1;
        for map in &self.maps[1..] {
            let image =
                set.members().fold(V::NONE, |image, vertex| image | V::only(map[vertex].into()));
            match (image ^ set).least() {
                None => stabilizer += 1,
                Some(differ) if image & V::only(differ) != V::NONE => return None,
                Some(_) => {}
            }
        }
        Some(stabilizer)
    }

    /// Counts the code with this other half, if this is the one way in which its class arises.
    #[inline(always)]
    fn consider(&mut self, other_half: V) {
        self.walk.run.witness(other_half.digest());
        let Some(stabilizer) = self.stabilizer_if_least(other_half) else { return };
        let (length, last) = (self.unit.length, self.last_coordinate());
        self.words.truncate(self.half_size);
        self.words.extend(other_half.members().map(|vertex| self.graph.words[vertex] | 1 << last));
        let size_of = |literal: usize| {
            self.words
                .iter()
                .filter(|&&word| usize::from(word >> (literal / 2) & 1) == literal % 2)
                .count()
        };
        let largest: Vec<usize> =
            (0..2 * length.get()).filter(|&l| size_of(l) == self.half_size).collect();
        debug_assert_eq!(Code::from(self.words.clone()).check(length), Ok(()));
        debug_assert!((0..2 * length.get()).all(|literal| size_of(literal) <= self.half_size));
        // This is one orbit of pairs (code, largest half), and it has |G_n| / stabilizer such pairs.
        self.counts.count_labeled(stabilizer * largest.len() as u64);

        let labeling = label_code(length, &self.words);
        self.walk.spend(LABELING_WORK + IMAGE_WORK * self.maps.len());
        if is_canonical_half(&labeling, &largest, 2 * last) {
            self.counts.count_class(&self.words, &labeling, self.walk.run.findings());
        }
    }
}

/// Whether an automorphism maps `literal` to the first of `largest` in the canonical order.
fn is_canonical_half(labeling: &Labeling, largest: &[usize], literal: usize) -> bool {
    let first = largest.iter().min_by_key(|&&other| labeling.to_canonical.apply_to_literal(other));
    let mut orbit = vec![literal];
    let mut next = 0;
    while let Some(&member) = orbit.get(next) {
        next += 1;
        for image in labeling.generators.iter().map(|g| g.apply_to_literal(member)) {
            if !orbit.contains(&image) {
                orbit.push(image);
            }
        }
    }
    first.is_some_and(|first| orbit.contains(first))
}
