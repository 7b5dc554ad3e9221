//! Whether a node can still lead to a solution, and which candidates to branch on.
//!
//! A *branching set* is a part of a node's list that every solution below the node meets. Its members
//! are tried in turn, and each is struck out afterwards. So a solution is found once, under the first
//! member that it holds. The lengths of the orbits give such sets, and so do `cliques` and `rivals`.

pub(crate) mod cliques;
pub(crate) mod rivals;

use super::candidates::{holes::HoleCounts, rows::Row};
use super::endings::passes::{Outlook, Packed, Pass, Wanted};
use super::filtering::list::PointList;
use super::order::{self, SHORT_SURCHARGE};
use super::setup::Setup;
use crate::support::debug_check;
use crate::support::rules::Rule;
use crate::support::simd::Simd;
use cliques::{Costs, NeededPoints};
use qcolor_common::bits::Bits;

/// What a partial pack leaves.
#[derive(Clone, Copy)]
pub(crate) struct Node<const W: usize> {
    /// The points that no orbit of the pack holds.
    pub free: Bits<W>,
    pub holes: HoleCounts<W>,
    pub packed: Packed,
}

impl<const W: usize> Node<W> {
    /// The node above the roots, where nothing is packed.
    pub fn top<const P: usize>(Setup { problem, candidates, .. }: &Setup<W, P>) -> Self {
        let (free, holes) = (problem.points.all(), candidates.hole_finder.start);
        Self { free, holes, packed: Packed::default() }
    }

    /// The points and the holes that no further orbit may have.
    #[inline(always)]
    pub fn barred<const P: usize>(&self) -> Row<W, P> {
        Row { points: !self.free, holes: self.holes.forbidden() }
    }

    /// Whether each of these rows may be the next orbit. Only assertions need this.
    #[inline(never)]
    pub fn allows_all<const P: usize>(&self, rows: &[Row<W, P>]) -> bool {
        rows.iter().all(|row| !row.points.meets(&!self.free) && self.holes.allows(&row.holes))
    }

    /// The points and the holes that no other row of the list may have, once `row` is chosen.
    #[inline(always)]
    pub fn barred_by<const P: usize>(&self, row: &Row<W, P>) -> Row<W, P> {
        Row { points: row.points, holes: self.holes.with(&row.holes).forbidden() }
    }
}

#[derive(Default)]
pub(crate) struct BranchingSet<const W: usize> {
    /// The places of the members in the list, in ascending order.
    pub members: Vec<u32>,
    /// The members are the rows that hold one of these points. It is `None` if they were chosen by
    /// their lengths.
    pub points: Option<NeededPoints<W>>,
    /// In an exact cover, two or three rivals of the point that the members hold, to look ahead by.
    pub rivals: Vec<usize>,
    /// The number of short orbits at the start of the list if long ones follow, and otherwise 0.
    pub short_rows: usize,
    /// This field and the next are memory that [`Brancher::choose`] uses again.
    other_members: Vec<u32>,
    costs: Costs,
}

impl<const W: usize> BranchingSet<W> {
    /// How many of the members are among the `short_rows`.
    #[inline(always)]
    pub fn short_members(&self) -> usize {
        self.short_among(&self.members)
    }

    #[inline(always)]
    fn short_among(&self, places: &[u32]) -> usize {
        debug_check(|| places.is_sorted());
        places.partition_point(|&place| (place as usize) < self.short_rows)
    }

    #[inline(always)]
    fn cost_of(&self, places: &[u32]) -> usize {
        places.len() + SHORT_SURCHARGE as usize * self.short_among(places)
    }
}

/// All that is fixed for a pass.
#[derive(Clone, Copy)]
pub(crate) struct Brancher<'a, const W: usize, const P: usize> {
    pub setup: &'a Setup<W, P>,
    pub pass: &'a Pass,
}

impl<const W: usize, const P: usize> Brancher<'_, W, P> {
    #[inline(always)]
    pub fn child(&self, node: &Node<W>, row: &Row<W, P>) -> Node<W> {
        Node {
            free: node.free & !row.points,
            holes: node.holes.with(&row.holes),
            packed: self.pass.after(node.packed, self.setup.candidates.length(row.points)),
        }
    }

    /// Whether the small codes are too small for the free words outside `reach`. No candidate holds
    /// those words, so the small codes would have to take them all.
    #[inline(always)]
    pub fn is_out_of_reach(&self, outlook: &Outlook, free: Bits<W>, reach: Bits<W>) -> bool {
        let unreached = free & !reach;
        self.setup.rules.has(Rule::Reach)
            && Rule::Reach.applies(match outlook.small_words {
                0 => !unreached.is_empty(),
                room => self.setup.candidates.counter.words_in(unreached) > room,
            })
    }

    /// Makes `set` the cheapest branching set that the rules give.
    #[inline(always)]
    pub fn choose<S: Simd>(
        &self,
        simd: S,
        node: &Node<W>,
        outlook: &Outlook,
        list: &PointList<W>,
        set: &mut BranchingSet<W>,
    ) {
        let on_words = self.setup.rules.has(Rule::BranchOnWords);
        (set.points, set.short_rows) = (None, 0);
        set.rivals.clear();
        set.members.clear();
        if outlook.small_words == 0 && on_words {
            return self.choose_for_exact_cover(simd, node, list, set);
        }
        let costly = self.choose_by_length(outlook, list, set);
        let few_members = self.setup.problem.points.len() / order::POINTS_PER_MEMBER_FOR_CLIQUES;
        if !on_words || set.members.len() < few_members.min(order::MIN_MEMBERS_FOR_CLIQUES) {
            return;
        }
        if let Some(needed) = self.cheapest_points(simd, node.free & !costly, outlook, list, set) {
            set.other_members.clear();
            list.select_meeting(simd, needed.points, &mut set.other_members);
            if needed.rule.applies(set.cost_of(&set.other_members) < set.cost_of(&set.members)) {
                std::mem::swap(&mut set.members, &mut set.other_members);
                set.points = Some(needed);
            }
        }
    }

    /// Branches on the holders of one point. With no small code, some candidate takes each free point.
    #[inline(always)]
    fn choose_for_exact_cover(
        &self,
        simd: impl Simd,
        node: &Node<W>,
        list: &PointList<W>,
        set: &mut BranchingSet<W>,
    ) {
        let (rules, counts) = (self.setup.rules, list.count_points(simd, list.len()));
        let mut point = counts.rarest();
        let is_large = list.len() >= order::MIN_ROWS_FOR_RIVALS || !rules.has(Rule::ScanLists);
        // Only short orbits hold a point of fewer than |H| words. Where such a point is the rarest,
        // branching on it saves more than looking ahead by other points would.
        let problem = &self.setup.problem;
        let words = problem.points.words.get(point).map(|words| words.len());
        let may_pay = is_large && words == Some(problem.group.order());
        // The search does not look ahead from the top node, where no code is packed.
        if may_pay && node.packed.codes > 0 && rules.has(Rule::RivalCover) {
            let by =
                |needed| self.setup.rivals.to_look_ahead_by(needed, node.free, &counts, list.len());
            // A short orbit goes with so much that three rivals prune little, so four are tried first.
            let four = (self.setup.candidates.short_orbits > 0).then(|| by(4)).flatten();
            if let Some(rivals) = four.or_else(|| by(3)) {
                point = rivals[0];
                set.rivals.extend(&rivals[1..]);
            }
        }
        debug_assert!(list.len() == 0 || node.free.contains(point));
        let (points, rule) = (Bits::from_iter([point]), Rule::BranchOnWords);
        list.select_meeting(simd, points, &mut set.members);
        set.points = Some(NeededPoints { cost: set.members.len(), points, commonest: point, rule });
    }

    /// Makes the rows that the outlook wants the members. If those are the long orbits, it returns the
    /// points of the short ones. Such a point is costly to branch on, however few rows hold it.
    #[inline(always)]
    fn choose_by_length(
        &self,
        outlook: &Outlook,
        list: &PointList<W>,
        set: &mut BranchingSet<W>,
    ) -> Bits<W> {
        let candidates = &self.setup.candidates;
        let points = |place: u32| list.points(place as usize);
        let is_short = |&place: &u32| candidates.is_short(points(place));
        set.members.extend(0..list.len() as u32);
        let short = set.members.partition_point(is_short);
        if outlook.has_short_rows_first() && short < list.len() {
            debug_check(|| set.members.is_sorted_by_key(|place| !is_short(place)));
            set.short_rows = short;
        }
        let mut costly = Bits::EMPTY;
        match outlook.wanted {
            Wanted::Any => {}
            Wanted::Indivisible(modulus) => set.members.retain(|&place| {
                let length = candidates.length(points(place));
                !Rule::BranchOnResidue.applies(length.is_multiple_of(modulus))
            }),
            Wanted::Long => set.members.drain(..short).for_each(|place| costly |= points(place)),
        }
        costly
    }

    /// Among `points`, finds some that the small codes cannot all take and that few rows hold.
    #[inline(always)]
    fn cheapest_points<S: Simd>(
        &self,
        simd: S,
        points: Bits<W>,
        outlook: &Outlook,
        list: &PointList<W>,
        set: &mut BranchingSet<W>,
    ) -> Option<NeededPoints<W>> {
        let words = self.setup.candidates.counter.words_in(points);
        if outlook.takers.iter().all(|&takers| takers >= words) {
            return None;
        }
        let [all, short] =
            [list.count_points(simd, list.len()), list.count_points(simd, set.short_rows)];
        set.costs.set(points, |point| all.of(point) + SHORT_SURCHARGE * short.of(point));
        let costs = &set.costs;
        let mut cheapest = self.setup.rivals.cheapest(outlook.small_orbits + 1, points, costs);
        for (cliques, takers) in self.setup.cliques.iter().zip(&outlook.takers) {
            if let Some(needed) = cliques.cheapest(takers + 1, costs)
                && cheapest.as_ref().is_none_or(|cheapest| needed.cost < cheapest.cost)
            {
                if needed.cost < list.len() / order::ROWS_PER_CHEAP_HOLDER {
                    return Some(needed);
                }
                cheapest = Some(needed);
            }
        }
        cheapest
    }
}
