//! Chooses the steps of a search on syndromes, from the groups and the colorings that it has found.
//!
//! Few groups preserve a large code, and their neighbors often preserve a larger one. So about half
//! of the tries start from the best groups so far, and the others from nothing.

use super::history::FinishedTask;
use super::pool::draw;
use fastrand::Rng;
use qcolor_common::work::find::{
    CoordinateGroup, MAX_DIMENSION, Problem, Ranked, Step, SyndromeCandidate, SyndromeStep,
};
use std::cmp::Reverse;
use std::collections::BTreeMap;

/// Most choices fall on twice this many of the best candidates.
const FAVORED: usize = 4;

/// The most coordinates that are searched beyond those that the problem has.
const MAX_EXTRA_LENGTH: usize = 8;

pub(super) struct SyndromePool<'a> {
    problem: Problem,
    /// The largest single code under each group, the largest first.
    codes: Vec<&'a SyndromeCandidate>,
    /// The most promising partial coloring under each group, the most promising first.
    colorings: Vec<&'a SyndromeCandidate>,
}

impl<'a> SyndromePool<'a> {
    pub fn new(problem: Problem, tasks: &[FinishedTask<'a>]) -> Self {
        let (mut codes, mut colorings) = (BTreeMap::new(), BTreeMap::new());
        for (age, task) in tasks.iter().enumerate().filter(|(_, t)| t.unit.problem == problem) {
            for &one in &task.best_on_syndromes {
                let is_code = matches!(one.candidate.shape[..], [only] if only.colors() == 1);
                // Of equals the newest comes first, so that the search drifts.
                let ranked = (one.promise(problem), age, one);
                let list = if is_code { &mut codes } else { &mut colorings };
                let old = list.entry(one.group_invariant()).or_insert(ranked);
                *old = ranked.max(*old);
            }
        }
        let [codes, colorings] = [codes, colorings].map(|by_group| {
            let mut ranked: Vec<_> = by_group.into_values().collect();
            ranked.sort_by_key(|&(promise, age, _)| Reverse((promise, age)));
            ranked.into_iter().map(|(_, _, one)| one).collect()
        });
        Self { problem, codes, colorings }
    }

    /// Returns a step that looks for large codes of one length, and colors by their translates.
    pub fn translate(&self, length: usize, random: &mut Rng) -> Step {
        Step::OnSyndromes(SyndromeStep::Translate(start(&self.codes, length, random)))
    }

    /// Returns a step of any sort, for a problem that no search is known to solve.
    pub fn any_step(&self, random: &mut Rng) -> Step {
        let (length, is_square) = (self.own_length(random), self.problem.graph.power() == 2);
        let step = match (random.u32(..8), choose(&self.colorings, random).cloned()) {
            (0, _) if is_square => return self.translate(length, random),
            (1, _) if is_square => {
                return self.translate(self.swapped_length(random).unwrap_or(length), random);
            }
            (2, _) => SyndromeStep::Permute(start(&self.codes, length, random)),
            (5, Some(parent)) => SyndromeStep::Grow(parent),
            (6, Some(parent)) => SyndromeStep::Redraw(parent),
            (7, Some(parent)) => SyndromeStep::Relax(parent),
            _ => SyndromeStep::Permute(start(&self.colorings, length, random)),
        };
        Step::OnSyndromes(step)
    }

    /// Returns the length of the problem's even words, or half of the time a greater one. A longer
    /// cube has more symmetries, and can be the easier one.
    fn own_length(&self, random: &mut Rng) -> usize {
        let least = self.problem.graph.coordinates();
        let most = (least + MAX_EXTRA_LENGTH).min(self.problem.colors - 1).min(MAX_DIMENSION + 1);
        if most <= least || random.bool() { least } else { random.usize(least..=most) }
    }

    /// Returns a length whose codes may serve as the points of the problem, or `None` if this draw
    /// gives none. The L translates of such a code fit among the 2^m syndromes, and L words times
    /// the number of colors are enough to cover those.
    fn swapped_length(&self, random: &mut Rng) -> Option<usize> {
        let Problem { graph, colors } = self.problem;
        let lengths = (6..=12)
            .flat_map(|bits| (1usize << bits).div_ceil(colors)..=(1 << bits) / graph.coordinates());
        let lengths: Vec<usize> =
            lengths.filter(|length| (8..=graph.coordinates()).contains(length)).collect();
        random.choice(lengths)
    }
}

/// Returns the group of one of the best candidates of a length, or else the trivial group.
fn start(ranked: &[&SyndromeCandidate], length: usize, random: &mut Rng) -> CoordinateGroup {
    let of_length: Vec<_> =
        ranked.iter().copied().filter(|one| one.origin.length == length).collect();
    match choose(&of_length, random).filter(|_| random.bool()) {
        Some(one) => one.origin.clone(),
        None => CoordinateGroup::trivial(length),
    }
}

/// Returns one of the first few, or less often a later one.
fn choose<'a>(ranked: &[&'a SyndromeCandidate], random: &mut Rng) -> Option<&'a SyndromeCandidate> {
    (!ranked.is_empty()).then(|| ranked[draw(ranked.len(), FAVORED, true, random)])
}
