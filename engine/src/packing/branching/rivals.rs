//! Finds points that the small orbits cannot all take, and that few candidates hold.
//!
//! Two points are *rivals* if a word of one is adjacent to every word of the other. Each code of an
//! orbit has a word of each of the orbit's points, so no orbit holds both. Hence if the small codes
//! form at most t orbits, then of any t + 1 free rivals a large orbit takes one.

use super::cliques::{Costs, NeededPoints};
use crate::packing::filtering::list::PointCounts;
use crate::packing::order::{CHILDREN_PER_PROMISING, MAX_RIVALS};
use crate::packing::problem::points::Points;
use crate::support::rules::Rule;
use crate::support::words::WordSet;
use qcolor_common::bits::Bits;
use std::collections::BTreeSet;

/// Sets of mutual rivals.
#[derive(Default)]
pub(crate) struct Rivals<const W: usize>(Vec<Bits<W>>);

impl<const W: usize> Rivals<W> {
    /// Grows a set of mutual rivals from each point, greedily.
    pub fn new(points: &Points) -> Self {
        let (length, mut rivals) = (points.length, vec![Bits::<W>::EMPTY; points.words.len()]);
        for (point, word) in points.first_words() {
            let near = length.neighbors(word).flat_map(|odd| length.neighbors(odd));
            let near: WordSet =
                near.filter(|&other| other != word).map(|other| length.index(other)).collect();
            let others = near.iter().filter_map(|other| points.of_word[other]).map(usize::from);
            rivals[point] =
                others.filter(|&other| (points.words[other] & !near).is_empty()).collect();
        }
        let grow = |first: usize| {
            let (mut set, mut others) = (Bits::from_iter([first]), rivals[first]);
            while let Some(next) = others.first().filter(|_| set.len() < MAX_RIVALS) {
                set.insert(next);
                others &= rivals[next];
            }
            set
        };
        // Points of one word each are rivals just if they are adjacent, and `Cliques` covers that case.
        let has_more_words = |set: &Bits<W>| set.iter().any(|point| points.words[point].len() > 1);
        let sets = (0..rivals.len()).map(grow).filter(|set| set.len() > 1 && has_more_words(set));
        Self(sets.collect::<BTreeSet<_>>().into_iter().collect())
    }

    /// Finds the `needed` free rivals that make looking ahead in an exact cover cheapest, and returns
    /// them with the rarest first. Returns `None` if it is cheaper to filter all the `rows` for each
    /// holder of the rarest point.
    #[inline(always)]
    pub fn to_look_ahead_by(
        &self,
        needed: usize,
        free: Bits<W>,
        counts: &PointCounts<W>,
        rows: usize,
    ) -> Option<Vec<usize>> {
        let holders = |point: usize| counts.of(point) as usize;
        let rarest = |set: Bits<W>| {
            let mut points: Vec<usize> = set.iter().collect();
            points.sort_by_key(|&point| holders(point));
            points.truncate(needed);
            points
        };
        let cost = |points: &Vec<usize>| {
            let others: usize = points[1..].iter().map(|&point| holders(point)).sum();
            holders(points[0]) * (others + rows / CHILDREN_PER_PROMISING)
        };
        let sets = self.0.iter().map(|&set| set & free).filter(|set| set.len() >= needed);
        let plain = holders(counts.rarest()) * rows;
        sets.map(rarest).min_by_key(cost).filter(|points| cost(points) < plain)
    }

    /// Finds the cheapest `needed` rivals among the `points`, whose `costs` must have been set.
    #[inline(always)]
    pub fn cheapest(
        &self,
        needed: usize,
        points: Bits<W>,
        costs: &Costs,
    ) -> Option<NeededPoints<W>> {
        let mut cheapest: Option<NeededPoints<W>> = None;
        for mut set in self.0.iter().map(|&set| set & points).filter(|set| set.len() >= needed) {
            let costliest = |set: Bits<W>| set.iter().max_by_key(|&point| costs.of_point(point));
            for _ in needed..set.len() {
                set.remove(costliest(set)?);
            }
            let cost = set.iter().map(|point| costs.of_point(point)).sum();
            if cheapest.as_ref().is_none_or(|cheapest| cost < cheapest.cost) {
                let (commonest, rule) = (costliest(set)?, Rule::Rivals);
                cheapest = Some(NeededPoints { cost, points: set, commonest, rule });
            }
        }
        cheapest
    }
}
