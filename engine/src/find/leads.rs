//! Grows the group of a *lead*, which is one orbit of large codes.
//!
//! When the group grows, either the stabilizer grows too, or the orbit does. Few groups allow
//! either, and that is quick to test.

use super::group::{SmallGroup, Subset};
use super::options::CodeOrbit;
use super::partial::Partial;
use super::searcher::Searcher;
use super::space::Space;
use qcolor_common::work::find::Symmetry;
use rustc_hash::FxHashSet;

/// One lead in this many is taken from the parent again.
const NEW_START_ODDS: u32 = 8;

/// Each other lead is grown from the least worn of this many random ones.
const LEAD_DRAWS: usize = 4;

/// The most larger stabilizers to try under one larger group.
const MAX_EXTENSIONS: usize = 3;

/// Tabu search stops after this many moves with no new record.
const PATIENCE: usize = 100;

struct Lead<G: Space> {
    partial: Partial<G>,
    /// How often it has been tried for growth.
    draws: usize,
}

impl<G: Space> Lead<G> {
    /// Says how little more is to be expected from this lead. It rises with each draw. It is low for
    /// a long orbit, and for a stabilizer large enough that tabu search finds its codes.
    fn wear(&self) -> usize {
        let colors = self.partial.colors();
        let stabilizer_order = self.partial.order() / colors;
        1000 * (self.draws + 1) / (colors * stabilizer_order.min(4))
    }
}

/// Grows different leads from the large codes of a coloring, until the work reaches `until`.
pub(super) fn leads<G: Space>(
    searcher: &mut Searcher<G>,
    parent: &Partial<G>,
    until: u64,
) -> Vec<Partial<G>> {
    let largest = parent.largest_size();
    let large = if searcher.one_in(2) { largest } else { parent.large_size(searcher.problem) };
    let mut leads: Vec<Lead<G>> = Vec::new();
    let mut seen = FxHashSet::default();
    while searcher.goes_on() && searcher.work < until {
        let starts_anew =
            leads.is_empty() || (parent.codes.len() > 1 && searcher.one_in(NEW_START_ODDS));
        let found = if starts_anew {
            lead_of(searcher, parent, large)
        } else {
            let rivals = (0..LEAD_DRAWS).map(|_| searcher.random.usize(..leads.len()));
            let chosen = rivals.min_by_key(|&place| leads[place].wear()).unwrap_or(0);
            leads[chosen].draws += 1;
            larger_lead(searcher, &leads[chosen].partial, large, &mut seen)
        };
        leads.extend(found.map(|partial| Lead { partial, draws: 0 }));
    }
    leads.into_iter().map(|lead| lead.partial).collect()
}

/// Returns a random orbit of the large codes of a coloring, under a random subgroup.
fn lead_of<G: Space>(
    searcher: &mut Searcher<G>,
    parent: &Partial<G>,
    large: usize,
) -> Option<Partial<G>> {
    let mut lead = searcher.descend_some(parent);
    lead.codes.retain(|orbit| orbit.code.len() >= large);
    searcher.random.shuffle(&mut lead.codes);
    lead.codes.truncate(1);
    (!lead.codes.is_empty()).then_some(lead)
}

/// Looks for an orbit of large codes under a random larger group. It skips the pairs of a group and
/// a stabilizer that were `seen` before.
fn larger_lead<G: Space>(
    searcher: &mut Searcher<G>,
    lead: &Partial<G>,
    large: usize,
    seen: &mut FxHashSet<u64>,
) -> Option<Partial<G>> {
    let larger = searcher.larger_group(lead.group())?;
    let stabilizer = larger.shared_with(lead.group(), &lead.codes[0].stabilizer);
    let mut stabilizers = extensions(&larger, lead.group(), &stabilizer);
    searcher.random.shuffle(&mut stabilizers);
    stabilizers.truncate(MAX_EXTENSIONS);
    if larger.index(&stabilizer) <= searcher.problem.colors {
        stabilizers.insert(0, stabilizer);
    }
    let orbits = searcher.orbits(larger);
    for stabilizer in stabilizers {
        searcher.work += 4 * searcher.problem.graph.vertex_count() as u64;
        if seen.insert(orbits.invariant(&stabilizer)) {
            let orbit = searcher.fill(&orbits, CodeOrbit::empty(stabilizer), &[], large, PATIENCE);
            if orbit.code.len() >= large {
                return Some(Partial { orbits, codes: vec![orbit] });
            }
        }
    }
    None
}

/// Returns the subgroups of `larger` that meet `smaller` in a given subgroup, and that have the same
/// index in `larger` as that has in `smaller`.
fn extensions<S: Symmetry>(
    larger: &SmallGroup<S>,
    smaller: &SmallGroup<S>,
    subgroup: &Subset,
) -> Vec<Subset> {
    let order = subgroup.len() * larger.order() / smaller.order();
    let basis = larger.basis(subgroup);
    let mut done = larger.shared_with(smaller, &smaller.whole());
    let mut extensions = Vec::new();
    for element in larger.elements() {
        if !done.contains(element) {
            let span = larger.span(&[&basis[..], &[element]].concat());
            if span.len() == order {
                span.iter().for_each(|element| done.insert(element));
                extensions.push(span);
            }
        }
    }
    extensions
}
