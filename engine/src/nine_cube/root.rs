//! The top of a search: a pair of Best codes, the third codes to try, and the candidates below them.

use super::classes::Classes;
use super::columns::{BLOCK, Columns, Lane, Words, all_places, list_members};
use super::near::NearPair;
use super::space::{Packed, holes_of};
use crate::support::backend::Backend;
use crate::support::cache::{MIB, Table};
use crate::support::context::Context;
use crate::support::error::UnitError;
use crate::support::rules::Rule;
use crate::support::simd::vectorized;
use crate::support::words::{WordSet, image};
use qcolor_common::code::Code;
use qcolor_common::work::nine_cube::{Finish, Overlap, PackUnit};
use rustc_hash::FxHashSet;
use std::cmp::Reverse;
use std::sync::{Arc, OnceLock};

/// A Best code that is disjoint from the pair.
#[repr(C, align(64))]
pub(super) struct Candidate {
    pub set: WordSet,
    pub holes: WordSet,
}

impl Candidate {
    #[inline(always)]
    pub fn new(set: WordSet) -> Self {
        Self { set, holes: holes_of(&set) }
    }
}

pub(super) struct Third {
    /// The third code, without the center if there is one.
    pub code: Candidate,
    /// The candidates from this one on may join it.
    pub first_candidate: usize,
    /// The number of codes in its orbit. If they are candidates, this code is the first of them.
    pub orbit_size: usize,
    /// Its part of the count of triples, times [`Third::WHOLE`].
    pub triples: u64,
}

impl Third {
    /// A triple is shared among one, two or three of its pairs, and each of those numbers divides this.
    pub const WHOLE: u64 = 6;
}

/// All that a root depends on, besides the Best code.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct RootKey {
    overlap: Overlap,
    rank: u32,
    class_order: bool,
    pair_group: bool,
    promising_first: bool,
}

pub(super) struct Root {
    pub classes: Arc<Classes>,
    /// The base, and the second code without the center, if there is one.
    pub pair: [WordSet; 2],
    pub center: Option<usize>,
    pub thirds: Vec<Third>,
    pub candidates: Vec<Candidate>,
    pub candidate_words: Vec<Words>,
    word_columns: Columns,
    hole_columns: Columns,
    near: OnceLock<NearPair>,
}

/// Third codes that the group of the pair permutes.
struct Orbit {
    sets: Vec<WordSet>,
    /// How many pairs of each triple could be the root. Those are the pairs of the root's class.
    roots: u64,
}

impl Table for Root {
    type Key = (Code, RootKey);
    /// A few are kept for the rest of a stopped unit. Each takes up to 40 MB, and 20 ms to build.
    const MAX_IDLE_BYTES: usize = 64 * MIB;

    fn bytes(&self) -> usize {
        let lists = size_of_val(&self.candidates[..]) + size_of_val(&self.candidate_words[..]);
        let near = self.near.get().map_or(0, NearPair::bytes);
        lists + size_of_val(&self.thirds[..]) + 2 * self.word_columns.bytes() + near
    }
}

impl Root {
    pub fn of(unit: &PackUnit, context: &Context) -> Result<Arc<Self>, UnitError> {
        // A search for one coloring need not avoid repeats, and does best with every candidate.
        let promising_first = unit.objective.finish == Finish::ColorOne;
        let key = RootKey {
            overlap: unit.overlap,
            rank: unit.rank,
            class_order: context.rules.has(Rule::ClassOrder) && !promising_first,
            pair_group: context.rules.has(Rule::PairGroup),
            promising_first,
        };
        context.cache.get((unit.best.clone(), key), || {
            let classes = Classes::of(&unit.best, unit.overlap, context)?;
            let second = classes.representative(key.rank);
            let second = second.ok_or(UnitError::Malformed("no class of pairs has its rank"))?;
            Ok(vectorized!(context.backend, || Self::build(&classes, key, second)))
        })
    }

    #[inline(always)]
    fn build(classes: &Arc<Classes>, key: RootKey, second: usize) -> Self {
        let partners = &classes.partners;
        let shared = partners.base & classes.sets()[second];
        let pair = [partners.base, classes.sets()[second] & !shared];
        let mut orbits = orbits_of_thirds(classes, key, second);
        if key.promising_first {
            sort_by_promise(&mut orbits);
        }

        let mut thirds = Vec::with_capacity(orbits.len());
        let mut candidates = Vec::new();
        for orbit in orbits {
            // Map the first orbit that a packing meets to that orbit's first code: the packing then
            // holds this code, and otherwise only later ones.
            let first_candidate = if shared.is_empty() { candidates.len() + 1 } else { 0 };
            debug_assert!(Third::WHOLE.is_multiple_of(orbit.roots));
            let triples = orbit.sets.len() as u64 * Third::WHOLE / orbit.roots;
            let code = Candidate::new(orbit.sets[0] & !shared);
            thirds.push(Third { code, first_candidate, orbit_size: orbit.sets.len(), triples });
            if shared.is_empty() {
                candidates.extend(orbit.sets.into_iter().map(Candidate::new));
            }
        }
        if !shared.is_empty() {
            let disjoint = partners.sets(Overlap::Disjoint).iter().filter(|s| !s.meets(&pair[1]));
            candidates.extend(disjoint.copied().map(Candidate::new));
        }
        Self {
            classes: Arc::clone(classes),
            pair,
            center: shared.first(),
            thirds,
            candidate_words: candidates.iter().map(|code| Words::of(&code.set)).collect(),
            word_columns: Columns::new(&candidates, |code| &code.set),
            hole_columns: Columns::new(&candidates, |code| &code.holes),
            candidates,
            near: OnceLock::new(),
        }
    }

    /// Lists the candidates that may join a third code. `packed` holds all three codes.
    #[inline(always)]
    pub fn list_below(&self, third: &Third, packed: &Packed, list: &mut Vec<u32>) {
        let blocks = self.candidates.len().div_ceil(BLOCK);
        let skipped = (third.first_candidate / BLOCK).min(blocks) * BLOCK;
        let mut left = all_places(self.candidates.len().saturating_sub(skipped));
        if let Some(lane) = left.first_mut() {
            *lane &= !Lane::below(third.first_candidate - skipped);
        }
        self.word_columns.drop_meeting(&third.code.set, &mut left);
        self.hole_columns.drop_meeting(&packed.spent(), &mut left);
        list_members(&left, skipped, list);
    }

    /// This is built only when a packing needs it, because many roots have no such packing.
    pub fn near(&self, backend: Backend) -> &NearPair {
        let covered = self.pair[0] | self.pair[1];
        self.near.get_or_init(|| NearPair::new(&self.classes.partners, &covered, backend))
    }
}

#[inline(always)]
fn orbits_of_thirds(classes: &Classes, key: RootKey, second: usize) -> Vec<Orbit> {
    let sets = classes.sets();
    let shared = classes.partners.base & sets[second];
    let second_to_base = classes.map_to_base(&sets[second]);
    let group = if key.pair_group { classes.group_of_pair(second) } else { Vec::new() };
    // The root is a pair of the least class that could be the root, so no third code forms an
    // earlier class with either of its members.
    let least_rank = if key.class_order { key.rank } else { 0 };
    let mut seen = FxHashSet::default();
    let mut orbits = Vec::new();
    for (set, &rank) in sets.iter().zip(&classes.ranks) {
        if rank < least_rank || !(*set & sets[second] ^ shared).is_empty() || seen.contains(set) {
            continue;
        }
        let other_rank = classes.ranks[classes.place_of(&image(set, &second_to_base))];
        if other_rank < least_rank {
            continue;
        }
        let mut orbit = vec![*set];
        seen.insert(*set);
        orbit.extend(group.iter().map(|map| image(set, map)).filter(|image| seen.insert(*image)));
        let could_be_root = |rank| u64::from(rank == key.rank || !key.class_order);
        let roots = 1 + could_be_root(rank) + could_be_root(other_rank);
        orbits.push(Orbit { sets: orbit, roots });
    }
    orbits
}

/// Puts first the codes that are disjoint from the most others.
#[inline(always)]
fn sort_by_promise(orbits: &mut [Orbit]) {
    let sets: Vec<WordSet> = orbits.iter().flat_map(|orbit| orbit.sets.iter().copied()).collect();
    let columns = Columns::new(&sets, |set| set);
    let all = all_places(sets.len());
    orbits.sort_by_cached_key(|orbit| {
        let mut disjoint = all.clone();
        columns.drop_meeting(&orbit.sets[0], &mut disjoint);
        Reverse(disjoint.iter().map(Lane::len).sum::<usize>())
    });
}
