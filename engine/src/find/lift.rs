//! Moves a partial coloring to another group, with as many of its codes as can stay unchanged.
//!
//! The images of those codes under the new elements take the place of the others. So a good half of
//! a coloring can be doubled.

use super::complete::complete;
use super::partial::Partial;
use super::searcher::Searcher;
use super::space::Space;
use std::cmp::Reverse;

/// A lift keeps the best of this many groups.
const DRAWS: usize = 8;

/// Completes some of the codes under a group that shares a subgroup with theirs.
pub(super) fn lift<G: Space>(searcher: &mut Searcher<G>, parent: &Partial<G>) {
    let mut start = searcher.descend_some(parent);
    searcher.random.shuffle(&mut start.codes);
    start.codes.sort_by_key(|orbit| Reverse(orbit.code.len()));
    let mut best: Option<Partial<G>> = None;
    for _ in 0..DRAWS {
        let Some(larger) = searcher.larger_group(start.group()) else { continue };
        if larger.generators().iter().all(|g| parent.group().element(g).is_some()) {
            continue;
        }
        let lifted = start.under_supergroup(searcher.orbits(larger), searcher.problem.colors);
        if lifted.covered() > best.as_ref().map_or(parent.covered() / 2, Partial::covered) {
            best = Some(lifted);
        }
    }
    if let Some(mut lifted) = best {
        if searcher.one_in(2) {
            // Small codes stand in the way of better ones.
            let largest = lifted.largest_size();
            lifted.codes.retain(|orbit| 5 * orbit.code.len() >= 3 * largest);
        }
        complete(searcher, lifted);
    }
}
