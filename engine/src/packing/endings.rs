//! The ways in which a pack can end: the numbers of large codes whose small codes H allows.

use super::points::{PointSet, Points};
use super::sizes::{Sizes, SmallCodes};
use super::small_orbits::{SmallOrbit, SmallOrbits};
use crate::support::rules::{Rule, Rules};
use std::collections::BTreeSet;

/// Past this many small codes, so many can take a word that counting them gains nothing.
const MAX_COUNTED_CODES: usize = 16;

/// The most regions besides that of all points. Each costs time at every node.
const MAX_NARROW_REGIONS: usize = 3;

/// The small codes that go with some number of large ones.
pub(super) struct Ending {
    pub small: SmallCodes,
    /// The kinds of orbits that they can form, each with the greatest size of its codes.
    pub kinds: Vec<(usize, usize)>,
}

/// Some points, of which only a few small codes can take any word.
pub(super) struct Region {
    pub points: PointSet,
    /// By the number of large codes: the most small codes that meet the region.
    pub takers: Vec<usize>,
}

/// By the number of large codes.
pub(super) struct Endings(Vec<Option<Ending>>);

impl Endings {
    pub fn new(sizes: &Sizes, orbits: &SmallOrbits, rules: Rules) -> Self {
        let ending = |small: &Option<SmallCodes>| match rules.has(Rule::SizeBound) {
            true => Ending::bounded(small.clone()?, &orbits.kinds),
            false => Some(Ending::unbounded(small.clone()?, &orbits.kinds)),
        };
        Self(sizes.small.iter().map(ending).collect())
    }

    #[inline(always)]
    pub fn with(&self, large_codes: usize) -> Option<&Ending> {
        self.0.get(large_codes)?.as_ref()
    }

    /// The numbers of large codes that have an ending, ascending.
    pub fn large_counts(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.0.len()).filter(|&count| self.0[count].is_some())
    }

    pub fn max_large_codes(&self) -> usize {
        self.large_counts().last().unwrap_or(0)
    }

    /// Drops the endings whose large codes cannot be made up of orbits of these lengths.
    pub fn keep_sums_of(&mut self, lengths: &[usize]) {
        let mut is_sum = vec![true; self.0.len()];
        for count in 1..self.0.len() {
            is_sum[count] = lengths.iter().any(|&length| length <= count && is_sum[count - length]);
            self.0[count].take_if(|_| !is_sum[count]);
        }
    }

    /// By the number of large codes: the most orbits that the small ones can form.
    pub fn most_small_orbits(&self, orbits: &SmallOrbits) -> Vec<usize> {
        let most = |ending: &Ending| ending.most_orbits(&orbits.kinds);
        self.0.iter().map(|ending| ending.as_ref().map_or(0, most)).collect()
    }

    /// The regions that few codes can meet, and last that of all points.
    ///
    /// A word at distance 2 from its image under an involution lies in no fixed code, for example,
    /// and a fixed word in no other. In general a region has the points that only some kinds of
    /// orbits can take.
    pub fn regions(&self, points: &Points, orbits: &SmallOrbits, rules: Rules) -> Vec<Region> {
        let takers = |count: &dyn Fn(&Ending) -> usize| -> Vec<usize> {
            self.0.iter().map(|ending| ending.as_ref().map_or(0, count)).collect()
        };
        let whole = Region { points: points.all(), takers: takers(&|ending| ending.small.count) };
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
                takers: takers(&|ending| ending.most_codes_of(&can_take, &orbits.kinds)),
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
    fn unbounded(small: SmallCodes, kinds: &[SmallOrbit]) -> Self {
        Self { kinds: (0..kinds.len()).map(|kind| (kind, small.words)).collect(), small }
    }

    /// Keeps the kinds that can be among orbits with enough codes and enough words, if there are any.
    fn bounded(small: SmallCodes, all: &[SmallOrbit]) -> Option<Self> {
        let sized = |(number, kind): (usize, &SmallOrbit)| {
            Some((number, small.greatest_size_of(kind.members.len(), kind.size_step)?))
        };
        let mut kinds: Vec<(usize, usize)> = all.iter().enumerate().filter_map(sized).collect();
        let most = most_words(small.count, kinds.iter().map(|&(kind, size)| (&all[kind], size)));
        kinds.retain(|&(kind, size)| {
            let codes = all[kind].members.len();
            most[small.count - codes].is_some_and(|rest| rest + codes * size >= small.words)
        });
        (most[small.count] >= Some(small.words)).then_some(Self { small, kinds })
    }

    /// The most orbits that can have the small codes, and enough words.
    fn most_orbits(&self, all: &[SmallOrbit]) -> usize {
        let count = self.small.count;
        if count > MAX_COUNTED_CODES {
            return count;
        }
        let kinds = || self.kinds.iter().map(|&(kind, size)| (all[kind].members.len(), size));
        // By the number of codes: the most words in just so many orbits.
        let (mut most, mut most_orbits) = (vec![Some(0)], 0);
        for orbits in 1..=count {
            most = (0..=count).map(|codes| with_one_more_orbit(&most, codes, kinds())).collect();
            if most[count] >= Some(self.small.words) {
                most_orbits = orbits;
            }
        }
        most_orbits
    }

    /// The most codes that can lie in orbits of the `marked` kinds.
    fn most_codes_of(&self, marked: &[bool], all: &[SmallOrbit]) -> usize {
        let count = self.small.count;
        if count > MAX_COUNTED_CODES {
            return count;
        }
        let [inside, outside] = [true, false].map(|is_marked| {
            let kinds = self.kinds.iter().filter(|&&(kind, _)| marked[kind] == is_marked);
            most_words(count, kinds.map(|&(kind, size)| (&all[kind], size)))
        });
        let hold_enough = |&codes: &usize| {
            inside[codes]
                .zip(outside[count - codes])
                .is_some_and(|(a, b)| a + b >= self.small.words)
        };
        (0..=count).rev().find(hold_enough).unwrap_or(0)
    }
}

/// For each number of codes up to `max_codes`, the most words in orbits of these kinds and sizes
/// that have just so many codes.
fn most_words<'a>(
    max_codes: usize,
    kinds: impl Iterator<Item = (&'a SmallOrbit, usize)>,
) -> Vec<Option<usize>> {
    let kinds: BTreeSet<(usize, usize)> =
        kinds.map(|(kind, size)| (kind.members.len(), size)).collect();
    let mut most = vec![Some(0)];
    for codes in 1..=max_codes {
        most.push(with_one_more_orbit(&most, codes, kinds.iter().copied()));
    }
    most
}

/// The most words in so many codes, if one orbit has one of these lengths and sizes, and `most` gives
/// the words of the others by their number of codes.
fn with_one_more_orbit(
    most: &[Option<usize>],
    codes: usize,
    kinds: impl Iterator<Item = (usize, usize)>,
) -> Option<usize> {
    let words = |(length, size)| Some((*most.get(codes.checked_sub(length)?)?)? + length * size);
    kinds.filter_map(words).max()
}
