//! The partial colorings that tries start from: the most promising one under each group.
//!
//! The best partial colorings are often dead ends, and the groups that lead to a solution look no
//! better than many others. So effort is spread evenly over all that are nearly as good as the best:
//! first over their orders, since groups of order 2^k far outnumber the rest, and then within each.

use super::history::FinishedTask;
use fastrand::Rng;
use qcolor_common::work::find::{Candidate, Graph, Problem, Step};
use std::cmp::Reverse;
use std::collections::BTreeMap;

/// "Nearly as good" is measured from the group of this rank, so that a few outliers do not set it.
const BAR_RANK: usize = 8;

/// One choice in so many may fall on any group, however poor.
const WILD_GROW: usize = 3;
const WILD_REDRAW: usize = 8;

/// A choice is the least used of so many draws.
const ORDER_DRAWS: usize = 2;
const GROUP_DRAWS: usize = 4;

/// An order gets effort in proportion to its good groups, up to this many.
const MAX_GROUPS_COUNTED: usize = 16;

/// Colorings under a group with more orbits of vertices than this are only relaxed.
const MAX_ORBITS: usize = 200;

#[derive(Clone, Copy)]
pub(super) enum Use {
    Grow,
    Redraw,
}

struct Entry<'a> {
    candidate: &'a Candidate,
    promise: usize,
    /// The tries that have started from this group, for each [`Use`].
    uses: [usize; 2],
}

/// The groups of one order, the most promising first.
struct Order<'a> {
    entries: Vec<Entry<'a>>,
    good: usize,
}

pub(super) struct Pool<'a> {
    /// Single large codes, each with a small group.
    samples: Vec<&'a Candidate>,
    /// The most promising first.
    orders: Vec<Order<'a>>,
    /// By the vertices that they cover and by their promise, and of equals the newest first.
    fullest: Vec<&'a Candidate>,
}

impl<'a> Pool<'a> {
    pub fn new(problem: Problem, tasks: &[FinishedTask<'a>]) -> Self {
        let mut samples = BTreeMap::new();
        let mut entries: BTreeMap<u64, Entry> = BTreeMap::new();
        let mut fullest: BTreeMap<u64, (usize, usize, &Candidate)> = BTreeMap::new();
        for (age, task) in tasks.iter().enumerate().filter(|(_, t)| t.unit.problem == problem) {
            let used = match &task.unit.step {
                Step::FirstFit | Step::OnSyndromes(_) => continue,
                Step::Sample => {
                    let key = |sample: &Candidate| (sample.group_invariant, sample.largest_size());
                    samples.extend(task.best.iter().map(|&sample| (key(sample), sample)));
                    continue;
                }
                Step::Grow(parent) => Some((parent, Use::Grow)),
                Step::Redraw(parent) => Some((parent, Use::Redraw)),
                Step::Relax(_) => None,
            };
            if let Some((parent, purpose)) = used
                && let Some(entry) = entries.get_mut(&parent.group_invariant)
            {
                entry.uses[purpose as usize] += 1;
            }
            for &candidate in &task.best {
                let (group, promise) =
                    (candidate.group_invariant, problem.promise(&candidate.shape));
                let entry =
                    entries.entry(group).or_insert(Entry { candidate, promise, uses: [0; 2] });
                if promise >= entry.promise {
                    (entry.candidate, entry.promise) = (candidate, promise);
                }
                let ranked = (2 * candidate.covered() + promise, age, candidate);
                fullest.entry(group).and_modify(|old| *old = ranked.max(*old)).or_insert(ranked);
            }
        }

        let mut samples: Vec<&Candidate> = samples.into_values().collect();
        let largest = samples.iter().map(|sample| sample.largest_size()).max().unwrap_or(0);
        samples.retain(|sample| sample.largest_size() >= largest.min(problem.large_size()));
        let mut fullest: Vec<_> = fullest.into_values().collect();
        fullest.sort_by_key(|&(score, age, _)| Reverse((score, age)));
        Self {
            samples,
            orders: by_order(problem, entries.into_values().collect()),
            fullest: fullest.into_iter().map(|(_, _, candidate)| candidate).collect(),
        }
    }

    pub fn sample(&self, random: &mut Rng) -> Option<Candidate> {
        random.choice(&self.samples).copied().cloned()
    }

    pub fn nearly_complete(&self, random: &mut Rng) -> Option<Candidate> {
        const FAVORED: usize = 8;
        let count = self.fullest.len();
        (count > 0).then(|| self.fullest[draw(count, FAVORED, true, random)].clone())
    }

    pub fn promising(&mut self, purpose: Use, random: &mut Rng) -> Option<Candidate> {
        if self.orders.is_empty() {
            return None;
        }
        let is_wild = 0
            == random.usize(
                ..match purpose {
                    Use::Grow => WILD_GROW,
                    Use::Redraw => WILD_REDRAW,
                },
            );
        let uses = |entry: &Entry| entry.uses[purpose as usize];

        let good_orders = self.orders.iter().filter(|order| order.good > 0).count().max(2);
        let draws = (0..ORDER_DRAWS).map(|_| draw(self.orders.len(), good_orders, is_wild, random));
        let place = draws.min_by_key(|&place| {
            let Order { entries, good } = &self.orders[place];
            100 * entries.iter().map(uses).sum::<usize>() / (*good).clamp(1, MAX_GROUPS_COUNTED)
        })?;

        let Order { entries, good } = &mut self.orders[place];
        let draws = (0..GROUP_DRAWS).map(|_| draw(entries.len(), *good, is_wild, random));
        let place = draws.min_by_key(|&place| uses(&entries[place]))?;
        entries[place].uses[purpose as usize] += 1;
        Some(entries[place].candidate.clone())
    }
}

fn by_order<'a>(problem: Problem, mut entries: Vec<Entry<'a>>) -> Vec<Order<'a>> {
    entries.sort_by_key(|entry| Reverse(entry.promise));
    let standard = entries.get(BAR_RANK).or(entries.last());
    let bar = standard.map_or(0, |entry| problem.bar(&entry.candidate.shape));
    let min_order = (problem.graph.vertex_count() / MAX_ORBITS).clamp(4, 64);
    entries.retain(|entry| usize::from(entry.candidate.group_order) >= min_order);

    let mut orders: BTreeMap<u16, Order> = BTreeMap::new();
    for entry in entries {
        let order = orders.entry(entry.candidate.group_order);
        let order = order.or_insert(Order { entries: Vec::new(), good: 0 });
        order.good += usize::from(entry.promise >= bar);
        order.entries.push(entry);
    }
    let mut orders: Vec<Order> = orders.into_values().collect();
    orders.sort_by_key(|order| Reverse(order.entries[0].promise));
    orders
}

/// A random place in a list that is not empty, among its first `favored`. A wild draw goes twice as
/// far, or four times as far with half the odds, and so on.
pub(super) fn draw(count: usize, favored: usize, is_wild: bool, random: &mut Rng) -> usize {
    let mut limit = favored.max(1);
    if is_wild {
        limit *= 2;
        while limit < count && random.bool() {
            limit *= 2;
        }
    }
    random.usize(..limit.min(count))
}
