//! Finds mutually adjacent words that the small codes cannot all take, and that few candidates hold.
//!
//! A code takes at most one word of a clique. So if at most t small codes meet a region, then of any
//! t + 1 free words of a clique in that region, a large code takes one.

use crate::packing::endings::Region;
use crate::packing::order::SHORT_SURCHARGE;
use crate::packing::problem::points::Points;
use crate::support::rules::Rule;
use qcolor_common::bits::Bits;
use qcolor_common::case::MAX_CANDIDATES;
use qcolor_common::word::Length;

/// This many cliques go through a sort together.
const ABREAST: usize = 16;

const MAX_CLIQUE_WORDS: usize = Length::TEN.get();

/// The cost of a word that may not be chosen. Words that cost this much together are never taken.
const BARRED: u32 = 1 << 27;

// If the sum for a clique could wrap, words that are barred might pass for cheap ones.
const _: () = {
    let most = 2 * (1 + SHORT_SURCHARGE as u64) * MAX_CANDIDATES as u64;
    assert!(MAX_CLIQUE_WORDS as u64 * most <= u32::MAX as u64 && BARRED as u64 <= most);
};

/// A word of a clique, as its place in [`Costs`]. It is 0 for no word. Otherwise it is twice its point
/// plus 1, or plus 2 if that point has another word in the clique.
type Entry = u16;

/// What it costs to branch on each word. A point costs twice its number of holders, and if it has
/// several words in a clique, each costs half of that.
pub(crate) struct Costs(Vec<u32>);

impl Default for Costs {
    fn default() -> Self {
        Self(vec![BARRED])
    }
}

impl Costs {
    /// Sets the costs of the words of `points`, and bars all other words.
    #[inline(always)]
    pub fn set<const W: usize>(&mut self, points: Bits<W>, holders: impl Fn(usize) -> u32) {
        self.0.clear();
        self.0.resize(1 + 2 * 64 * W, BARRED);
        let by_point = self.0[1..].as_chunks_mut().0;
        for point in points.iter() {
            by_point[point] = [2 * holders(point), holders(point)];
        }
    }

    #[inline(always)]
    pub fn of_point(&self, point: usize) -> usize {
        self.0[2 + 2 * point] as usize
    }
}

/// The parts of the cliques that lie in one region.
pub(crate) struct Cliques {
    /// Each group has the first words of its cliques side by side, then their second words, and so on.
    groups: Vec<[[Entry; ABREAST]; MAX_CLIQUE_WORDS]>,
    /// For each group, the number of words in its largest clique. These numbers descend.
    widths: Vec<usize>,
    rule: Rule,
}

/// Some points of which a large code of every solution takes at least one.
pub(crate) struct NeededPoints<const W: usize> {
    /// About how many rows hold one of them, with a surcharge for the short ones.
    pub cost: usize,
    pub points: Bits<W>,
    /// The one of them that the most rows hold.
    pub commonest: usize,
    /// The rule that says so.
    pub rule: Rule,
}

impl Cliques {
    pub fn within(region: &Region, points: &Points) -> Self {
        let entries = |clique: &[u16]| -> Vec<Entry> {
            let repeats = |point| clique.iter().filter(|&&other| other == point).count() > 1;
            let inside = clique.iter().filter(|&&point| region.points.contains(point.into()));
            inside.map(|&point| 1 + 2 * point + u16::from(repeats(point))).collect()
        };
        let mut cliques: Vec<Vec<Entry>> =
            points.cliques.iter().map(|clique| entries(&clique.points)).collect();
        cliques.sort_by_key(|clique| std::cmp::Reverse(clique.len()));
        let abreast = |cliques: &[Vec<Entry>]| {
            let entry = |word, lane| cliques.get(lane).and_then(|clique: &Vec<_>| clique.get(word));
            std::array::from_fn(|word| {
                std::array::from_fn(|lane| entry(word, lane).copied().unwrap_or(0))
            })
        };
        Self {
            groups: cliques.chunks(ABREAST).map(abreast).collect(),
            widths: cliques.chunks(ABREAST).map(|cliques| cliques[0].len()).collect(),
            rule: region.rule,
        }
    }

    /// Finds the cheapest `needed` words that lie in one clique, unless no clique has that many.
    #[inline(always)]
    pub fn cheapest<const W: usize>(
        &self,
        needed: usize,
        costs: &Costs,
    ) -> Option<NeededPoints<W>> {
        let cost_of = |entry: Entry| costs.0[usize::from(entry)];
        let mut cheapest = (BARRED, 0, 0);
        for (number, (group, &width)) in self.groups.iter().zip(&self.widths).enumerate() {
            if width < needed {
                break;
            }
            let mut table = [[BARRED; ABREAST]; MAX_CLIQUE_WORDS];
            for (lanes, entries) in table[..width].iter_mut().zip(group) {
                for (cost, &entry) in lanes.iter_mut().zip(entries) {
                    *cost = cost_of(entry);
                }
            }
            for (lane, sum) in sums_of_least(needed, &mut table[..width]).into_iter().enumerate() {
                if sum < cheapest.0 {
                    cheapest = (sum, number, lane);
                }
            }
        }
        let (cost, number, lane) = cheapest;
        (cost < BARRED).then(|| {
            let mut words = self.groups[number].map(|entries| entries[lane]);
            words.sort_unstable_by_key(|&entry| (cost_of(entry), entry));
            let points = || words[..needed].iter().map(|&entry| usize::from(entry - 1) / 2);
            let commonest = points().max_by_key(|&point| costs.0[1 + 2 * point]).unwrap_or(0);
            let (cost, rule) = (cost as usize / 2, self.rule);
            NeededPoints { cost, points: points().collect(), commonest, rule }
        })
    }
}

/// Sums the `count` least costs in each lane. It uses a partial bubble sort, which has no branches.
#[inline(always)]
fn sums_of_least(count: usize, table: &mut [[u32; ABREAST]]) -> [u32; ABREAST] {
    let mut sums = [0; ABREAST];
    for place in 0..count {
        let mut least = table[place];
        for other in &mut table[place + 1..] {
            for (least, other) in least.iter_mut().zip(other) {
                (*least, *other) = ((*least).min(*other), (*least).max(*other));
            }
        }
        sums.iter_mut().zip(least).for_each(|(sum, least)| *sum += least);
    }
    sums
}
