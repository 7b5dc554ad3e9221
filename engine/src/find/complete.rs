//! Gives a partial coloring the colors that it lacks, and so chooses how its group permutes them.

use super::group::Subset;
use super::options::CodeOrbit;
use super::partial::Partial;
use super::searcher::Searcher;
use super::space::Space;
use super::subgroups;
use qcolor_common::work::find::Problem;
use std::cmp::Reverse;

/// The most classes of subgroups that are tried as stabilizers.
const MAX_CLASSES: usize = 60;

/// Tabu search stops after this many moves with no new record: for one orbit of codes, and for all.
const RATING_PATIENCE: usize = 60;
const JOINT_PATIENCE: usize = 100;

/// A stabilizer, and the size of the code that it last gave, with a random fraction to break ties.
struct Rated {
    stabilizer: Subset,
    rating: usize,
}

/// Returns the most orbits of vertices that are worth completing a coloring on. Among more, tabu
/// search seldom finds large codes from nothing.
pub(super) fn max_orbits<G: Space>(problem: Problem<G>) -> usize {
    const ON_SMALL_GRAPHS: usize = 200;
    ON_SMALL_GRAPHS.max(problem.graph.vertex_count() / 64)
}

/// Adds one orbit of codes at a time, always with the largest codes that fit in what is left.
/// Then it improves them all together, and reports and returns the result. Returns `None` if it
/// has to give up.
pub(super) fn complete<G: Space>(
    searcher: &mut Searcher<G>,
    mut partial: Partial<G>,
) -> Option<Partial<G>> {
    let orbits = partial.orbits.clone();
    let group = &orbits.group;
    let mut colors_left = searcher.problem.colors.checked_sub(partial.colors())?;
    let classes = subgroups::classes(group, colors_left, MAX_CLASSES, &mut searcher.random);
    searcher.work += 2000 * group.order() as u64;
    let mut stabilizers: Vec<Rated> =
        classes.into_iter().map(|stabilizer| Rated { stabilizer, rating: usize::MAX }).collect();
    while colors_left > 0 {
        stabilizers.retain(|rated| group.index(&rated.stabilizer) <= colors_left);
        let orbit = best_addition(searcher, &partial, &mut stabilizers)?;
        colors_left -= partial.colors_of(&orbit);
        partial.codes.push(orbit);
    }
    let mut options = searcher.options(&orbits, &partial.codes, &[])?;
    searcher.improve(&mut options, &mut partial.codes, JOINT_PATIENCE);
    searcher.report(&partial);
    Some(partial)
}

/// Returns the orbit of largest codes that fits in what is left, or `None` if the try is overdue.
/// Ratings only fall as vertices are taken, so most stabilizers need not be rated again.
fn best_addition<G: Space>(
    searcher: &mut Searcher<G>,
    partial: &Partial<G>,
    stabilizers: &mut [Rated],
) -> Option<CodeOrbit> {
    const FRACTIONS: usize = 256;
    let taken = partial.taken();
    searcher.work += partial.covered() as u64;
    stabilizers.sort_by_key(|rated| Reverse(rated.rating));
    let (mut best, mut best_rating) = (None, 0);
    for Rated { stabilizer, rating } in stabilizers {
        if searcher.is_overdue() {
            return None;
        }
        if *rating <= best_rating {
            break;
        }
        let empty = CodeOrbit::empty(*stabilizer);
        let orbit = searcher.fill(&partial.orbits, empty, &taken, 0, RATING_PATIENCE);
        *rating = orbit.code.len() * FRACTIONS + searcher.random.usize(1..FRACTIONS);
        if *rating > best_rating {
            (best, best_rating) = (Some(orbit), *rating);
        }
    }
    best
}
