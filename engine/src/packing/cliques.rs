//! Finds mutually adjacent words that the small codes cannot all take, and that few candidates hold.
//!
//! A code takes at most one word of a clique. So if at most t small codes meet a region, then of any
//! t + 1 free words of a clique in that region, a large code takes one.

use super::points::{PointSet, Points};
use qcolor_common::bits::Bits;
use qcolor_common::word::Length;

/// The cliques that go through a sort together.
const ABREAST: usize = 16;

const MAX_CLIQUE_WORDS: usize = Length::TEN.get();

/// The cost of a word that may not be chosen: more than any clique of other words costs.
const BARRED: u32 = 1 << 27;

/// A word of a clique, as its place in [`Costs`]: 0 for none, or else twice its point plus 1, and 1
/// more if that point has another word in the clique.
type Entry = u16;

/// What each word costs: the candidates that hold its point, shared among the point's words.
pub(super) struct Costs(Vec<u32>);

impl Default for Costs {
    fn default() -> Self {
        Self(vec![BARRED])
    }
}

impl Costs {
    /// Only the words of `points` may be chosen.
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
pub(super) struct Cliques {
    /// Word by word, several cliques abreast.
    groups: Vec<[[Entry; ABREAST]; MAX_CLIQUE_WORDS]>,
    /// For each group, the words in its largest clique. They descend.
    widths: Vec<usize>,
}

/// Some words of one clique.
pub(super) struct AdjacentWords<const W: usize> {
    /// About how many candidates hold one of them.
    pub holders: usize,
    pub points: Bits<W>,
    /// The point that the most candidates hold.
    pub commonest: usize,
}

impl Cliques {
    pub fn within(region: &PointSet, points: &Points) -> Self {
        let entries = |clique: &[u16]| -> Vec<Entry> {
            let repeats = |point| clique.iter().filter(|&&other| other == point).count() > 1;
            let inside = clique.iter().filter(|&&point| region.contains(point.into()));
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
        }
    }

    /// The cheapest `needed` words that lie in one clique.
    #[inline(always)]
    pub fn cheapest<const W: usize>(
        &self,
        needed: usize,
        costs: &Costs,
    ) -> Option<AdjacentWords<W>> {
        let cost_of = |entry: Entry| costs.0[usize::from(entry)];
        let mut cheapest = (BARRED, 0, 0);
        for (number, (group, &width)) in self.groups.iter().zip(&self.widths).enumerate() {
            if width < needed {
                break;
            }
            let mut rows = [[BARRED; ABREAST]; MAX_CLIQUE_WORDS];
            for (row, entries) in rows[..width].iter_mut().zip(group) {
                for (cost, &entry) in row.iter_mut().zip(entries) {
                    *cost = cost_of(entry);
                }
            }
            for (lane, sum) in sums_of_least(needed, &mut rows[..width]).into_iter().enumerate() {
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
            AdjacentWords { holders: cost as usize / 2, points: points().collect(), commonest }
        })
    }
}

/// In each lane, the sum of the `count` least costs. A partial bubble sort has no branches.
#[inline(always)]
fn sums_of_least(count: usize, rows: &mut [[u32; ABREAST]]) -> [u32; ABREAST] {
    let mut sums = [0; ABREAST];
    for place in 0..count {
        let mut least = rows[place];
        for other in &mut rows[place + 1..] {
            for (least, other) in least.iter_mut().zip(other) {
                (*least, *other) = ((*least).min(*other), (*least).max(*other));
            }
        }
        sums.iter_mut().zip(least).for_each(|(sum, least)| *sum += least);
    }
    sums
}
