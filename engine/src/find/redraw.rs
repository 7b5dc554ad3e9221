//! Finds the large codes of a partial coloring anew, under the same group, and relaxes the result.
//!
//! One group allows many sets of large codes. They look alike, but only a few lead to a coloring.

use super::complete::{complete, max_orbits};
use super::options::CodeOrbit;
use super::partial::Partial;
use super::relax::{SHALLOW_ORBITS, walk_down};
use super::searcher::Searcher;
use super::space::Space;
use std::cmp::Reverse;

/// A group with fewer orbits of vertices has few sets of codes, and they are soon all seen. So a
/// subgroup takes its place, except one time in `STAY_ODDS`.
const MIN_ORBITS: usize = 64;
const STAY_ODDS: u32 = 8;

/// The try ends after this many poor draws in a row, and leaves the time to other groups.
const MAX_FAILURES: usize = 10;

/// Each good draw gets a few walks down. One that has reached the record of its try gets many.
const FEW_WALKS: usize = 2;
const MANY_WALKS: usize = 8;

/// Tabu search stops after this many moves with no new record.
const PATIENCE: usize = 200;

pub(super) fn redraw<G: Space>(searcher: &mut Searcher<G>, parent: &Partial<G>) {
    let problem = searcher.problem;
    let bar = problem.bar(&parent.shape());
    let (mut record, mut failures) = (0, 0);
    explore(searcher, parent, &mut record);
    while searcher.goes_on() && failures < MAX_FAILURES {
        let old = with_enough_orbits(searcher, parent.clone());
        let new = new_large_codes(searcher, old).and_then(|new| complete(searcher, new));
        match new.filter(|new| problem.promise(&new.shape()) >= bar) {
            Some(new) => {
                failures = 0;
                explore(searcher, &new, &mut record);
            }
            None => failures += 1,
        }
    }
}

fn with_enough_orbits<G: Space>(searcher: &mut Searcher<G>, mut partial: Partial<G>) -> Partial<G> {
    while partial.orbits.list.len() < MIN_ORBITS && !searcher.one_in(STAY_ODDS) {
        match searcher.descend(&partial) {
            Some(smaller) if smaller.orbits.list.len() <= max_orbits(searcher.problem) => {
                partial = smaller
            }
            _ => break,
        }
    }
    partial
}

/// Finds other codes for the stabilizers of the large ones. Returns `None` unless two thirds of their
/// colors get large codes again.
fn new_large_codes<G: Space>(
    searcher: &mut Searcher<G>,
    mut old: Partial<G>,
) -> Option<Partial<G>> {
    let large = old.large_size(searcher.problem);
    old.codes.retain(|orbit| orbit.code.len() >= large);
    searcher.random.shuffle(&mut old.codes);
    old.codes.sort_by_key(|orbit| Reverse(orbit.stabilizer.len()));
    let mut new = Partial::new(old.orbits.clone());
    for orbit in &old.codes {
        let empty = CodeOrbit::empty(orbit.stabilizer);
        let filled = searcher.fill(&old.orbits, empty, &new.taken(), large, PATIENCE);
        if filled.code.len() < large || searcher.is_overdue() {
            break;
        }
        new.codes.push(filled);
    }
    (3 * new.colors() >= 2 * old.colors()).then_some(new)
}

/// Walks down from a coloring a few times, and some more if it reaches the record of this try.
fn explore<G: Space>(searcher: &mut Searcher<G>, start: &Partial<G>, record: &mut usize) {
    let (mut walks, mut reached) = (0, 0);
    while (walks < FEW_WALKS || (walks < MANY_WALKS && reached >= *record)) && searcher.goes_on() {
        reached = reached.max(walk_down(searcher, start.clone(), 0, SHALLOW_ORBITS));
        walks += 1;
    }
    *record = reached.max(*record);
}
