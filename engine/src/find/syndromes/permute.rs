//! Colors a graph of syndromes under a group that permutes the colors, as the search on words does.

use super::draws::{Drawn, Draws};
use crate::find::complete::complete;
use crate::find::options::CodeOrbit;
use crate::find::partial::Partial;
use crate::find::subgroups;
use qcolor_common::work::find::Graph;
use std::ops::RangeInclusive;

/// A graph has about 2^k orbits, for k in this range. Tabu search seldom fills all colors on more.
pub(super) const ORBIT_BITS: RangeInclusive<usize> = 4..=7;

/// One group in this many gets a translation as another generator.
const TRANSLATION_ODDS: u32 = 3;

/// The first orbit of codes must have at least one in this many of the colors that it could have.
const LEAD_SHARE: usize = 4;

/// The most classes of subgroups that are tried as the stabilizer of the first code.
const MAX_CLASSES: usize = 8;

/// Tabu search stops after this many moves with no new record.
const PATIENCE: usize = 60;

/// Looks for a long orbit of large codes, which few graphs have, and completes a coloring from it.
/// Says whether there was one.
pub(super) fn permute(draws: &mut Draws, Drawn { graph, mut actions, origin }: Drawn) -> bool {
    let differences = graph.differences();
    let mut searcher = draws.searcher(graph, &differences);
    let translations = actions.draw(&mut searcher.random);
    let mut group = actions.affine_group(translations);
    searcher.work += 400 * group.order() as u64;
    // Some translations may permute the colors too, as they do in a doubled coloring.
    while searcher.one_in(TRANSLATION_ODDS) {
        group = searcher.larger_group(&group).unwrap_or(group);
    }
    let (colors, large) = (searcher.problem.colors, searcher.problem.large_size());
    let mut stabilizers = subgroups::classes(&group, colors, MAX_CLASSES, &mut searcher.random);
    searcher.work += 1000 * group.order() as u64;
    stabilizers
        .retain(|stabilizer| LEAD_SHARE * group.index(stabilizer) >= colors.min(group.order()));
    stabilizers.sort_by_key(|stabilizer| stabilizer.len());
    stabilizers.truncate(MAX_CLASSES);

    let orbits = searcher.orbits(group);
    let lead = stabilizers.into_iter().find_map(|stabilizer| {
        let orbit = searcher.fill(&orbits, CodeOrbit::empty(stabilizer), &[], large, PATIENCE);
        (orbit.code.len() >= large).then_some(orbit)
    });
    let is_good = lead.is_some();
    if let Some(orbit) = lead {
        complete(&mut searcher, Partial { orbits, codes: vec![orbit] });
    }
    draws.keep_best(searcher, &origin.stored());
    is_good
}
