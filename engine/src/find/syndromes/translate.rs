//! Colors a square by the translates of one large code.
//!
//! With the parity bit, the coordinates have *points* S, and two syndromes are joined if they differ
//! by the sum of two points. So a set T is a code just if all the sums s + t differ. The translates
//! s + T are then disjoint codes, and tabu search colors the syndromes that they leave.
//!
//! The condition is the same in S and T. So T is also a set of points, for the length |T|, and S is
//! a code there. That *swap* colors a second cube.

use super::action::Actions;
use super::draws::{Drawn, Draws};
use super::groups::Permutations;
use super::kernel::{Reduced, columns_of};
use crate::find::group::{SmallGroup, Subset};
use crate::find::options::CodeOrbit;
use crate::find::partial::Partial;
use crate::find::searcher::Searcher;
use qcolor_common::work::find::{AffineMap, Graph, Problem, SyndromeGraph, Vertex};
use std::ops::RangeInclusive;

/// A graph has about 2^k orbits, for k in this range. With fewer, the best codes are linear.
pub(super) const ORBIT_BITS: RangeInclusive<usize> = 7..=9;

/// Each graph gets the best of this many actions. That is searched if, of `SAMPLES` random orbits,
/// at least `MIN_CODES_IN_SAMPLE` are codes.
const ACTIONS: usize = 4;
const SAMPLES: usize = 16;
const MIN_CODES_IN_SAMPLE: usize = 4;

/// The attempts to find a useful code again with a larger kernel.
const KERNEL_ATTEMPTS: usize = 12;

/// Tabu search stops after this many moves with no new record: for the code, and for the rest.
const CODE_PATIENCE: usize = 100;
const REST_PATIENCE: usize = 3000;

/// A coloring that leaves some syndromes is not kept if it has more than this many in all. It has no
/// group, so it lists each of them.
const MAX_SYNDROMES_KEPT: usize = 1 << 12;

/// Looks for a code that the whole group preserves. Says whether it beats every linear code.
pub(super) fn translate(draws: &mut Draws, Drawn { graph, mut actions, origin }: Drawn) -> bool {
    let Some(group) = roomy_group(draws, graph, &mut actions) else { return false };
    let differences = graph.differences();
    let mut searcher = draws.searcher(graph, &differences);
    // A linear code has at least as many cosets as there are points, and a power of two of them.
    let above_linear = graph.vertex_count() / origin.length.next_power_of_two() + 1;
    let Some(mut partial) = preserved_code(&mut searcher, group, above_linear) else {
        draws.work += searcher.work;
        return false;
    };

    // A larger kernel makes the table shorter. The rest is then easier to color, and the code may
    // get few enough syndromes for the swap. So translations are added to the group.
    let points = [graph.columns(), &[0]].concat();
    let reduce = |partial: &Partial<_>| {
        modulo_own_kernel(&points, &partial.codes[0].code, graph.vertex_count())
    };
    let mut reduced = reduce(&partial);
    let is_useful =
        may_be_useful(draws.problem, points.len(), partial.covered(), graph.vertex_count());
    for _ in 0..if is_useful { KERNEL_ATTEMPTS } else { 0 } {
        let Some(larger) = searcher.larger_group(partial.group()) else { break };
        let Some(other) = preserved_code(&mut searcher, larger, partial.covered()) else {
            continue;
        };
        let other_reduced = reduce(&other);
        if other.covered() > partial.covered() || other_reduced.1.len() < reduced.1.len() {
            reduced = other_reduced;
        }
        partial = other;
    }
    let (points, code) = reduced;
    color_by_translates(draws, origin, &points, &code);
    color_by_translates(draws, origin, &code, &points);

    // The code is kept for its group, which later tries start from.
    let mut candidate = partial.candidate(draws.number);
    candidate.group_invariant = origin.invariant();
    draws.work +=
        searcher.work + (20 * graph.vertex_count() + 3 * origin.group.order().pow(2)) as u64;
    draws.keep(graph, candidate, origin.stored());
    true
}

/// Whether a code of some size, among some syndromes, may help to solve the problem once its kernel
/// is large enough: by its own translates, or as the points of the swap.
fn may_be_useful(problem: Problem, length: usize, size: usize, syndromes: usize) -> bool {
    let lengths = problem.graph.coordinates()..=problem.colors;
    match lengths.contains(&length) {
        true => problem.colors.saturating_mul(size) >= syndromes,
        false => (0..=size.trailing_zeros()).any(|bits| lengths.contains(&(size >> bits))),
    }
}

/// Returns the best of a few actions, by how many random syndromes have a code as their orbit.
/// Returns `None` if too few have, since a large code is then unlikely.
fn roomy_group(
    draws: &mut Draws,
    graph: &SyndromeGraph,
    actions: &mut Actions,
) -> Option<SmallGroup<AffineMap>> {
    let rated = (0..ACTIONS).map(|_| {
        let translations = actions.draw(&mut draws.random);
        let samples = (0..SAMPLES).map(|_| draws.random.usize(..graph.vertex_count()) as Vertex);
        (samples.filter(|&x| actions.has_code_as_orbit(&translations, x)).count(), translations)
    });
    let (codes, translations) = rated.max()?;
    draws.work += 4000 * ACTIONS as u64;
    let group = (codes >= MIN_CODES_IN_SAMPLE).then(|| actions.affine_group(translations))?;
    draws.work += 400 * group.order() as u64;
    Some(group)
}

/// Looks for a code of at least some size that the whole group preserves.
fn preserved_code<'g>(
    searcher: &mut Searcher<&'g SyndromeGraph>,
    group: SmallGroup<AffineMap>,
    size: usize,
) -> Option<Partial<&'g SyndromeGraph>> {
    let empty = CodeOrbit::empty(group.whole());
    let orbits = searcher.orbits(group);
    let orbit = searcher.fill(&orbits, empty, &[], size, CODE_PATIENCE);
    (orbit.code.len() >= size).then(|| Partial { orbits, codes: vec![orbit] })
}

/// Returns the points and the code modulo all the translations that preserve the code. That often
/// takes some bits off the syndromes, and so shortens the code's list.
fn modulo_own_kernel(
    points: &[Vertex],
    code: &[Vertex],
    syndromes: usize,
) -> (Vec<Vertex>, Vec<Vertex>) {
    let mut in_code = vec![false; syndromes];
    code.iter().for_each(|&word| in_code[usize::from(word)] = true);
    let vectors = points.iter().chain(code).map(|&vector| vector.into()).collect();
    let mut reduced = Reduced::new(vectors, syndromes.ilog2() as usize);
    for (place, word) in code.iter().enumerate() {
        let shift = reduced.vectors[points.len() + place] ^ reduced.vectors[points.len()];
        if shift != 0 && code.iter().all(|other| in_code[usize::from(other ^ word ^ code[0])]) {
            reduced.divide_by(shift);
        }
    }
    let mut points_left = reduced.packed(reduced.free_count());
    let mut code_left = points_left.split_off(points.len());
    code_left.sort_unstable();
    code_left.dedup();
    debug_assert_eq!(code_left.len() * syndromes, code.len() << reduced.free_count());
    (points_left, code_left)
}

/// Colors the graph of some points by the translates of a code, and the rest by tabu search. Does
/// nothing if the points are too few for the problem, or if the rest is plainly too large.
fn color_by_translates(
    draws: &mut Draws,
    origin: &Permutations,
    points: &[Vertex],
    code: &[Vertex],
) {
    let problem = draws.problem;
    if !(problem.graph.coordinates()..=problem.colors).contains(&points.len()) {
        return;
    }
    let Some(graph) = SyndromeGraph::new(columns_of(points), problem.graph.power()) else { return };
    // The other codes are not expected to beat this one. A syndrome of the code lies outside the
    // graph if the points do not span it.
    if problem.colors.saturating_mul(code.len()) < graph.vertex_count()
        || code.iter().any(|&word| usize::from(word) >= graph.vertex_count())
    {
        return;
    }
    let differences = graph.differences();
    let mut searcher = draws.searcher(&graph, &differences);
    let mut partial = Partial::new(searcher.orbits(SmallGroup::trivial()));
    for shift in graph.columns().iter().chain([&0]) {
        let code = code.iter().map(|word| word ^ shift).collect();
        partial.codes.push(CodeOrbit { stabilizer: Subset::TRIVIAL, code });
    }
    let (orbits, taken) = (partial.orbits.clone(), partial.taken());
    debug_assert_eq!(taken.iter().filter(|&&is_taken| is_taken).count(), partial.covered());

    // First fit needs fewer than twice as many colors as there are points, so more are no use.
    let colors_left = (searcher.problem.colors - points.len()).min(points.len());
    let mut rest = vec![CodeOrbit::empty(Subset::TRIVIAL); colors_left];
    if let Some(mut options) = searcher.options(&orbits, &rest, &taken) {
        searcher.improve(&mut options, &mut rest, REST_PATIENCE);
    }
    partial.codes.append(&mut rest);
    draws.work += searcher.work;
    if partial.covered() == graph.vertex_count() || graph.vertex_count() <= MAX_SYNDROMES_KEPT {
        draws.keep(&graph, partial.candidate(draws.number), origin.stored());
    }
}
