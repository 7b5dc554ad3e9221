//! Looks for small groups that preserve a large code.
//!
//! Some code of a coloring has at least the average size, and few groups preserve one that large.
//! The groups of colorings are grown from those few.

use super::group::{SmallGroup, Subset};
use super::options::CodeOrbit;
use super::partial::Partial;
use super::searcher::Searcher;
use qcolor_common::work::find::{CubePower, Graph};
use rustc_hash::FxHashSet;

/// Tabu search seldom finds the best code among more orbits of vertices than this.
const MAX_ORBITS: usize = 1100;

/// A group is grown until it has this order. On a large graph it grows on until its orbits are few.
const LAST_ORDER: usize = 6;

/// Tabu search stops after this many moves with no new record.
const PATIENCE: usize = 200;

pub(super) fn sample(searcher: &mut Searcher<CubePower>) {
    let vertices = searcher.problem.graph.vertex_count();
    let last_order = (vertices / 256).max(LAST_ORDER);
    let mut seen = FxHashSet::default();
    let trivial = searcher.orbits(SmallGroup::trivial());
    let mut orbits = trivial.clone();
    let mut wanted = 0;
    while searcher.goes_on() {
        let larger =
            (orbits.group.order() < last_order).then(|| searcher.larger_group(&orbits.group));
        let Some(larger) = larger.flatten().filter(|_| !searcher.one_in(16)) else {
            orbits = trivial.clone();
            continue;
        };
        let larger = searcher.orbits(larger);
        let whole = larger.group.whole();
        let fitting = larger.list.iter().filter(|orbit| orbit.fits(&whole));
        // A group that takes most vertices to their neighbors has no large code.
        if fitting.map(|orbit| usize::from(orbit.size)).sum::<usize>() < vertices / 8 {
            continue;
        }
        orbits = larger;
        if orbits.list.len() <= MAX_ORBITS && seen.insert(orbits.invariant(&Subset::TRIVIAL)) {
            let code = searcher.fill(&orbits, CodeOrbit::empty(whole), &[], wanted, PATIENCE);
            if code.code.len() >= wanted {
                wanted = code.code.len().min(searcher.problem.large_size());
                searcher.report(&Partial { orbits: orbits.clone(), codes: vec![code] });
            }
        }
    }
}
