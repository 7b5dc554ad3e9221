//! The stages by name, and what the finished ones hold for the later ones and the report.

use super::objectives::most_full_codes;
use crate::codes;
use crate::stage::{Results, StageId, StageResults, TaskResults};
use qcolor_common::class::CodeClass;
use qcolor_common::word::Length;
use qcolor_common::work::Count;
use qcolor_common::work::nine_cube::{
    FULL_SIZE, Finish, NineCubeCounter, NineCubeItem, NineCubeUnit, Overlap, PairCensus, PairClass,
    Survey,
};
use std::collections::BTreeSet;

type Id = StageId<NineCubeUnit>;

pub(super) const PAIRS: Id = Id::new("pairs of Best codes", "pairs of Best codes");
pub(super) const ONE_MORE_COLOR: Id = Id::new("a 14-coloring", "a 14-coloring");
pub(super) const OVERLAPS: [Overlap; 2] = [Overlap::Disjoint, Overlap::OneWord];

/// The stage that searches below the pairs with this overlap.
pub(super) fn branch_id(overlap: Overlap) -> Id {
    match overlap {
        Overlap::Disjoint => {
            Id::new("13 colors from disjoint codes", "13 colors from disjoint codes")
        }
        Overlap::OneWord => Id::new(
            "13 colors from three codes through a word",
            "13 colors from three codes through a word",
        ),
    }
}

/// How a sentence goes on after "pairs" or "triples".
pub(super) fn described(overlap: Overlap) -> &'static str {
    match overlap {
        Overlap::Disjoint => "of disjoint Best codes",
        Overlap::OneWord => "of Best codes that share one word",
    }
}

pub(super) type SearchResults<'a> = TaskResults<'a, NineCubeUnit>;

/// The stage of one branch.
pub(super) struct BranchTasks<'a> {
    pub overlap: Overlap,
    pub complete: bool,
    pub controls: Vec<SearchResults<'a>>,
    /// One for each class of pairs, by rank.
    pub searches: Vec<SearchResults<'a>>,
}

impl<'a> BranchTasks<'a> {
    /// The branch so far, if it has begun.
    pub fn of(results: Results<'a>, overlap: Overlap) -> Option<Self> {
        let stage = Some(results.of(&branch_id(overlap))).filter(|stage| stage.has_begun)?;
        let (controls, searches) = stage.tasks.into_iter().partition(|task| {
            matches!(task.unit, NineCubeUnit::Pack(unit) if unit.objective.finish == Finish::Recount)
        });
        Some(Self { overlap, complete: stage.complete, controls, searches })
    }

    /// Whether release 0.1.0 ran it. That had no controls, and neither classified packings nor
    /// counted those that it refuted.
    pub fn is_from_first_release(&self) -> bool {
        let counts_refuted = |search: &SearchResults| {
            (0..=most_full_codes())
                .any(|full| !search.count(NineCubeCounter::Refuted(full)).is_zero())
        };
        self.controls.is_empty() && !self.searches.iter().any(counts_refuted)
    }
}

/// The earlier stages do not give what the argument needs.
#[derive(Debug, thiserror::Error)]
pub(super) enum Unfounded {
    #[error(
        "the search rests on there being one class of codes of size {FULL_SIZE} and none larger, \
         but the classification gave the sizes {0:?}: run the job again in a new directory"
    )]
    NoBestCode(Vec<usize>),
    #[error("the stage `{}` gave no {}: run the job again in a new directory", PAIRS.title(), .0)]
    Missing(&'static str),
}

/// The classes of codes of length 10 with at least `size` words.
pub(super) fn codes_from(results: Results<'_>, size: usize) -> BTreeSet<&CodeClass> {
    let stage = results.finished(&codes::stage_id(Length::TEN));
    let classes = stage.into_iter().flat_map(StageResults::items::<CodeClass>);
    classes.filter(|class| class.length == Length::TEN && class.code.size() >= size).collect()
}

/// The one class of codes with 40 words or more.
pub(super) fn best_code(results: Results<'_>) -> Result<&CodeClass, Unfounded> {
    match Vec::from_iter(codes_from(results, FULL_SIZE))[..] {
        [best] if best.code.size() == FULL_SIZE && best.group_order > 0 => Ok(best),
        ref classes => Err(Unfounded::NoBestCode(classes.iter().map(|c| c.code.size()).collect())),
    }
}

fn items_of_pairs(results: Results<'_>) -> impl Iterator<Item = &NineCubeItem> {
    results.finished(&PAIRS).into_iter().flat_map(StageResults::items)
}

pub(super) fn census(results: Results<'_>, overlap: Overlap) -> Result<&PairCensus, Unfounded> {
    let census = items_of_pairs(results).find_map(|item| match item {
        NineCubeItem::Pairs(census) => Some(census).filter(|census| census.overlap == overlap),
        NineCubeItem::Survey(_) | NineCubeItem::Packing(_) | NineCubeItem::PackingClass(_) => None,
    });
    census.ok_or(Unfounded::Missing("classes of pairs"))
}

pub(super) fn survey(results: Results<'_>) -> Result<&Survey, Unfounded> {
    let survey = items_of_pairs(results).find_map(|item| match item {
        NineCubeItem::Survey(survey) => Some(survey),
        NineCubeItem::Pairs(_) | NineCubeItem::Packing(_) | NineCubeItem::PackingClass(_) => None,
    });
    survey.ok_or(Unfounded::Missing("Fourier coefficients"))
}

pub(super) fn labeled_pairs(class: &PairClass) -> u64 {
    Length::TEN.group_order().checked_div(class.group_order).unwrap_or(0)
}

/// The sum of a count over all labeled pairs, given its value at one pair of each class.
pub(super) fn over_labeled_pairs<'a>(
    counts: impl Iterator<Item = (&'a PairClass, Count)>,
) -> Count {
    counts.map(|(class, count)| count * labeled_pairs(class)).sum()
}
