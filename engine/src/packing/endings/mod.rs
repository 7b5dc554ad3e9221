//! The ways in which a pack can end.
//!
//! An *ending* is a number of large codes for which the small codes can hold the other words, and can
//! form orbits of H. The endings also say how few small codes can meet each *region*, which gives
//! small branching sets, and they decide the `passes`.

pub(crate) mod passes;

use super::order::{MAX_COUNTED_CODES, MAX_NARROW_REGIONS};
use super::problem::points::{PointSet, Points};
use super::problem::sizes::{Sizes, SmallCodes};
use super::problem::small_orbits::{SmallOrbit, SmallOrbits};
use crate::support::rules::{Rule, Rules};
use std::collections::BTreeSet;

/// The small codes that go with some number of large ones.
pub(crate) struct Ending {
    pub small: SmallCodes,
    /// The kinds of orbits that they can form.
    pub kinds: Vec<SizedKind>,
    /// The most orbits that they can form.
    pub max_orbits: usize,
}

/// A kind of small orbit, as an ending allows it.
#[derive(Clone, Copy)]
pub(crate) struct SizedKind {
    /// Its place in [`SmallOrbits::kinds`].
    pub number: usize,
    /// The number of codes in such an orbit.
    length: usize,
    /// The most words in each of those codes.
    max_size: usize,
}

/// Some points, of which only a few small codes can take any word.
pub(crate) struct Region {
    pub points: PointSet,
    /// For each number of large codes, the most small codes that meet the region.
    pub takers: Vec<usize>,
    /// The rule that its branching sets rest on.
    pub rule: Rule,
}

/// For each number of large codes, its ending if it is one.
pub(crate) struct Endings(Vec<Option<Ending>>);

impl Endings {
    pub fn new(sizes: &Sizes, orbits: &SmallOrbits, rules: Rules) -> Self {
        let ending = |small: &Option<SmallCodes>| Ending::new(small.clone()?, &orbits.kinds, rules);
        Self(sizes.small.iter().map(ending).collect())
    }

    #[inline(always)]
    pub fn with(&self, large_codes: usize) -> Option<&Ending> {
        self.0.get(large_codes)?.as_ref()
    }

    /// Each ending after its number of large codes, in ascending order.
    pub fn iter(&self) -> impl Iterator<Item = (usize, &Ending)> {
        (0..self.0.len()).filter_map(|count| Some((count, self.with(count)?)))
    }

    pub fn max_large_codes(&self) -> usize {
        self.iter().last().map_or(0, |(count, _)| count)
    }

    /// Drops the endings whose large codes cannot be made up of orbits of these lengths.
    pub fn keep_sums_of(&mut self, lengths: &[usize]) {
        let mut is_sum = vec![true; self.0.len()];
        for count in 1..self.0.len() {
            is_sum[count] = lengths.iter().any(|&length| length <= count && is_sum[count - length]);
            self.0[count].take_if(|_| !is_sum[count]);
        }
    }

    /// The regions that few codes can meet, the narrowest first, and then the region of all points.
    ///
    /// A word at distance 2 from its image under an involution lies in no fixed code, for example,
    /// and a fixed word in no other. In general a region has the points that only some kinds of
    /// orbits can take.
    pub fn regions(&self, points: &Points, orbits: &SmallOrbits, rules: Rules) -> Vec<Region> {
        let takers = |count: &dyn Fn(&Ending) -> usize| -> Vec<usize> {
            self.0.iter().map(|ending| ending.as_ref().map_or(0, count)).collect()
        };
        let all_codes = takers(&|ending| ending.small.count);
        let whole = Region { points: points.all(), takers: all_codes, rule: Rule::BranchOnWords };
        if !rules.has(Rule::FewTakers) {
            return vec![whole];
        }
        let kinds_at = |point: usize| -> Vec<bool> {
            orbits.kinds.iter().map(|kind| kind.usable.contains(point)).collect()
        };
        let region = |can_take: Vec<bool>| {
            let others = orbits.kinds.iter().zip(&can_take).filter(|&(_, &can_take)| !can_take);
            Region {
                points: others.fold(whole.points, |points, (kind, _)| points & !kind.usable),
                takers: takers(&|ending| ending.most_codes_of(&can_take)),
                rule: Rule::FewTakers,
            }
        };
        let distinct: BTreeSet<Vec<bool>> = whole.points.iter().map(kinds_at).collect();
        let mut regions: Vec<Region> = distinct.into_iter().map(region).collect();
        regions.retain(|region| region.takers != whole.takers);
        regions.sort_by_key(|region| region.takers.iter().sum::<usize>());
        regions.truncate(MAX_NARROW_REGIONS);
        regions.push(whole);
        regions
    }
}

impl Ending {
    /// Returns `None` if no orbits of these kinds have the right number of codes and enough words.
    fn new(small: SmallCodes, all: &[SmallOrbit], rules: Rules) -> Option<Self> {
        let has_bound = rules.has(Rule::SizeBound);
        let sized = |(number, kind): (usize, &SmallOrbit)| {
            let length = kind.members.len();
            let max_size = match has_bound {
                true => small.greatest_size_of(length, kind.size_step)?,
                false => small.words,
            };
            Some(SizedKind { number, length, max_size })
        };
        let mut kinds: Vec<SizedKind> = all.iter().enumerate().filter_map(sized).collect();
        if has_bound {
            // A kind is of use only if the other codes can hold all the words that its orbit leaves.
            let most = most_words(small.count, &kinds);
            most[small.count].filter(|&words| words >= small.words)?;
            kinds.retain(|&SizedKind { length, max_size, .. }| {
                most[small.count - length].is_some_and(|w| w + length * max_size >= small.words)
            });
        }
        Some(Self { max_orbits: most_orbits(&small, &kinds), small, kinds })
    }

    /// The most codes that can lie in orbits of the `marked` kinds.
    fn most_codes_of(&self, marked: &[bool]) -> usize {
        let count = self.small.count;
        if count > MAX_COUNTED_CODES {
            return count;
        }
        let (inside, outside): (Vec<_>, Vec<_>) =
            self.kinds.iter().partition(|kind| marked[kind.number]);
        let [inside, outside] = [inside, outside].map(|kinds| most_words(count, &kinds));
        let hold_enough = |&codes: &usize| {
            let words = inside[codes].zip(outside[count - codes]);
            words.is_some_and(|(inside, outside)| inside + outside >= self.small.words)
        };
        (0..=count).rev().find(hold_enough).unwrap_or(0)
    }
}

/// The most orbits of these kinds that have all the small codes, and room for all their words.
fn most_orbits(small: &SmallCodes, kinds: &[SizedKind]) -> usize {
    if small.count > MAX_COUNTED_CODES {
        return small.count;
    }
    // For each number of codes, `most` has the most words in exactly `orbits` orbits.
    let (mut most, mut most_orbits) = (vec![Some(0)], 0);
    for orbits in 1..=small.count {
        most = (0..=small.count).map(|codes| with_one_more_orbit(&most, codes, kinds)).collect();
        if most[small.count] >= Some(small.words) {
            most_orbits = orbits;
        }
    }
    most_orbits
}

/// For each number of codes up to `max_codes`, the most words in orbits of these kinds that have
/// exactly that many codes. It is `None` where no such orbits do.
fn most_words(max_codes: usize, kinds: &[SizedKind]) -> Vec<Option<usize>> {
    let mut most = vec![Some(0)];
    for codes in 1..=max_codes {
        most.push(with_one_more_orbit(&most, codes, kinds));
    }
    most
}

/// The most words in this many codes, if one orbit is of one of these kinds, and `most` gives the
/// words of the other orbits by their number of codes.
fn with_one_more_orbit(most: &[Option<usize>], codes: usize, kinds: &[SizedKind]) -> Option<usize> {
    let words = |&SizedKind { length, max_size, .. }| {
        Some((*most.get(codes.checked_sub(length)?)?)? + length * max_size)
    };
    kinds.iter().filter_map(words).max()
}
