//! A run of independent tries from one start.

use super::candidate::{Candidate, Problem, Ranked};
use super::syndromes::{CoordinateGroup, SyndromeCandidate};
use crate::work::counter::NoCounter;
use crate::work::unit_type::UnitType;
use serde::{Deserialize, Serialize};
use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::ops::Range;

/// What a try does.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Step {
    /// Colors the vertices in order, each with the first color that fits.
    FirstFit,
    /// Looks for small groups that preserve a large code.
    Sample,
    /// Looks for larger groups around some of these codes, and fills the other colors under them.
    Grow(Candidate),
    /// Finds other large codes under this group, and relaxes them.
    Redraw(Candidate),
    /// Improves this coloring under ever smaller subgroups of its group.
    Relax(Candidate),
    /// Searches on syndromes. All other steps search on words.
    OnSyndromes(SyndromeStep),
}

/// What a try on syndromes does. The power is even.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum SyndromeStep {
    /// Looks for large codes under groups near this one, and colors a square by their translates.
    Translate(CoordinateGroup),
    /// Looks for colorings whose colors are permuted by groups near this one.
    Permute(CoordinateGroup),
    /// As [`Step::Grow`], on the syndromes of this coloring.
    Grow(SyndromeCandidate),
    /// As [`Step::Redraw`], on the syndromes of this coloring.
    Redraw(SyndromeCandidate),
    /// As [`Step::Relax`], on the syndromes of this coloring.
    Relax(SyndromeCandidate),
}

impl Step {
    /// The coloring of words that the step starts from.
    pub fn parent(&self) -> Option<&Candidate> {
        match self {
            Self::FirstFit | Self::Sample | Self::OnSyndromes(_) => None,
            Self::Grow(parent) | Self::Redraw(parent) | Self::Relax(parent) => Some(parent),
        }
    }

    /// How many of the most promising candidates a task keeps.
    pub fn candidates_kept(&self) -> usize {
        match self {
            Self::FirstFit => 1,
            Self::Sample | Self::Grow(_) => 10,
            Self::Redraw(_) | Self::Relax(_) | Self::OnSyndromes(_) => 3,
        }
    }
}

/// Each try is a function of the step, the seed and its number, and does a set amount of work.
/// The unit ends early at a try that solves the problem.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FindUnit {
    pub problem: Problem,
    pub step: Step,
    pub seed: u64,
    pub tries: Range<u32>,
}

impl UnitType for FindUnit {
    type Counter = NoCounter;
}

impl FindUnit {
    /// The candidate that covers the most, and then the most promising few, each with another
    /// group. Ties go to the earlier try.
    ///
    /// The best of the best of some parts are the best of the whole. So a unit keeps only these,
    /// and those of its task do not depend on how it was split.
    pub fn best<'a, C: Ranked>(&self, all: impl IntoIterator<Item = &'a C>) -> Vec<&'a C> {
        let mut all: Vec<&C> = all.into_iter().collect();
        let coverage = |one: &C| one.coverage(self.problem);
        let most_covered =
            all.iter().copied().min_by(|a, b| coverage(b).total_cmp(&coverage(a)).then(a.cmp(b)));
        all.sort_by_cached_key(|&one| (Reverse(one.promise(self.problem)), one));
        let mut groups = BTreeSet::new();
        all.retain(|one| groups.insert(one.group_invariant()));
        all.truncate(self.step.candidates_kept());
        all.retain(|&one| Some(one) != most_covered);
        most_covered.into_iter().chain(all).collect()
    }
}
