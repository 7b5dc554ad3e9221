//! Improves a partial coloring while its symmetry is let go, one subgroup at a time.

use super::options::CodeOrbit;
use super::partial::Partial;
use super::searcher::Searcher;
use super::space::Space;
use super::subgroups;

/// Gains are quick under a large group. So most walks stop at this many orbits of vertices, and one
/// in `DEEP_ODDS` goes down to the trivial group.
pub(super) const SHALLOW_ORBITS: usize = 400;
const DEEP_ODDS: u32 = 4;

/// How often codes are emptied under each group.
const SHAKES: usize = 3;

/// One shake in this many also changes how the group permutes the emptied codes.
const NEW_STABILIZERS_ODDS: u32 = 3;

/// Tabu search stops after this many moves with no new record.
const PATIENCE: usize = 600;

pub(super) fn relax<G: Space>(searcher: &mut Searcher<G>, parent: &Partial<G>) {
    while searcher.goes_on() {
        let mut partial = parent.clone();
        if parent.order() <= 3 || searcher.one_in(3) {
            partial = shake(searcher, partial, SHAKES);
        }
        let max_orbits = if searcher.one_in(DEEP_ODDS) { usize::MAX } else { SHALLOW_ORBITS };
        walk_down(searcher, partial, SHAKES, max_orbits);
    }
}

/// Shakes a coloring under each of a random chain of subgroups, while they have at most
/// `max_orbits` orbits. Returns the number of vertices that are covered in the end.
pub(super) fn walk_down<G: Space>(
    searcher: &mut Searcher<G>,
    mut partial: Partial<G>,
    shakes: usize,
    max_orbits: usize,
) -> usize {
    while !searcher.is_solved() && !searcher.is_overdue() {
        let Some(smaller) = searcher.descend(&partial) else { break };
        if smaller.orbits.list.len() > max_orbits
            || (smaller.order() == 1 && max_orbits < usize::MAX)
        {
            break;
        }
        partial = shake(searcher, smaller, shakes);
    }
    partial.covered()
}

/// Improves a coloring under its own group. Tabu search first starts from it as it is, and then
/// `shakes` times from the best so far with some codes emptied.
fn shake<G: Space>(searcher: &mut Searcher<G>, mut best: Partial<G>, shakes: usize) -> Partial<G> {
    let orbits = best.orbits.clone();
    let Some(mut options) = searcher.options(&orbits, &best.codes, &[]) else { return best };
    searcher.improve(&mut options, &mut best.codes, PATIENCE);
    for _ in 0..shakes {
        if best.covered() == searcher.problem.graph.vertex_count() || searcher.is_overdue() {
            break;
        }
        let mut next = best.clone();
        empty_some(searcher, &mut next);
        let mut new_options = None;
        if searcher.one_in(NEW_STABILIZERS_ODDS) {
            replace_stabilizers(searcher, &mut next);
            new_options = searcher.options(&orbits, &next.codes, &[]);
            if new_options.is_none() {
                break;
            }
        }
        searcher.improve(new_options.as_mut().unwrap_or(&mut options), &mut next.codes, PATIENCE);
        if next.covered() >= best.covered() {
            best = next;
            options = new_options.unwrap_or(options);
        }
    }
    searcher.report(&best);
    best
}

/// Empties the small codes, or a few orbits of codes, or both.
fn empty_some<G: Space>(searcher: &mut Searcher<G>, partial: &mut Partial<G>) {
    let large = partial.large_size(searcher.problem);
    let (small_codes, random_codes) =
        [(true, false), (false, true), (true, true)][searcher.random.usize(..3)];
    if small_codes {
        let small = partial.codes.iter_mut().filter(|orbit| orbit.code.len() < large);
        small.for_each(|orbit| orbit.code.clear());
    }
    if random_codes {
        for _ in 0..searcher.random.usize(1..=3) {
            let place = searcher.random.usize(..partial.codes.len());
            partial.codes[place].code.clear();
        }
    }
}

/// Lets the group permute the colors of the empty codes in another way.
fn replace_stabilizers<G: Space>(searcher: &mut Searcher<G>, partial: &mut Partial<G>) {
    const MAX_CLASSES: usize = 20;
    partial.codes.retain(|orbit| !orbit.code.is_empty());
    let group = &partial.orbits.group;
    let mut colors_left = searcher.problem.colors.saturating_sub(partial.colors());
    let mut classes = subgroups::classes(group, colors_left, MAX_CLASSES, &mut searcher.random);
    searcher.work += 2000 * group.order() as u64;
    while let Some(&stabilizer) = searcher.random.choice(&classes) {
        partial.codes.push(CodeOrbit::empty(stabilizer));
        colors_left -= group.index(&stabilizer);
        classes.retain(|class| group.index(class) <= colors_left);
    }
}
