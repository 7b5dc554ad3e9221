//! Whether a node can still lead to a solution, and which candidates to branch on.
//!
//! A branching set is one that every solution below the node meets. Its members are tried in turn,
//! each struck out afterwards, so a solution is found once: under the first member that it holds.

use super::cliques::{AdjacentWords, Costs};
use super::holes::HoleCounts;
use super::list::List;
use super::passes::{Outlook, Packed, Pass, Wanted};
use super::rows::Row;
use super::setup::Setup;
use crate::support::rules::Rule;
use crate::support::simd::Simd;
use qcolor_common::bits::Bits;

/// With small codes, looking through the cliques pays only to shorten a set at least this large.
const WORTH_CLIQUES: usize = 16;

/// An exact cover looks ahead by rivals in a list at least this long.
const WORTH_RIVALS: usize = 3000;

/// A short orbit has about this many times more below it than a long one.
const SHORT_SURCHARGE: u32 = 25;

/// What a partial pack leaves.
#[derive(Clone, Copy)]
pub(super) struct Node<const W: usize> {
    pub free: Bits<W>,
    pub holes: HoleCounts<W>,
    pub packed: Packed,
}

#[derive(Default)]
pub(super) struct BranchingSet<const W: usize> {
    /// Ascending.
    pub rows: Vec<u32>,
    /// They are the rows with one of these, unless they were chosen by their lengths.
    pub words: Option<AdjacentWords<W>>,
    /// In an exact cover: two or three rivals of the point that the rows hold, to look ahead by.
    pub rivals: Vec<usize>,
    /// The short orbits at the start of the list, if long ones follow. Otherwise 0.
    pub short_rows: usize,
    other_rows: Vec<u32>,
    costs: Costs,
}

impl<const W: usize> BranchingSet<W> {
    /// How many of its rows are among the `short_rows`.
    #[inline(always)]
    pub fn short_members(&self) -> usize {
        self.short_among(&self.rows)
    }

    #[inline(always)]
    fn short_among(&self, rows: &[u32]) -> usize {
        rows.partition_point(|&row| (row as usize) < self.short_rows)
    }

    #[inline(always)]
    fn cost_of(&self, rows: &[u32]) -> usize {
        rows.len() + SHORT_SURCHARGE as usize * self.short_among(rows)
    }
}

/// All that is fixed for a pass.
#[derive(Clone, Copy)]
pub(super) struct Brancher<'a, const W: usize, const P: usize> {
    pub setup: &'a Setup<W, P>,
    pub pass: &'a Pass,
}

impl<const W: usize, const P: usize> Brancher<'_, W, P> {
    pub fn root(&self) -> Node<W> {
        let (free, holes) =
            (self.setup.problem.points.all(), self.setup.candidates.hole_finder.start);
        Node { free, holes, packed: Packed::default() }
    }

    #[inline(always)]
    pub fn child(&self, node: &Node<W>, row: &Row<W, P>) -> Node<W> {
        Node {
            free: node.free & !row.points,
            holes: node.holes.with(&row.holes),
            packed: self.pass.after(node.packed, self.setup.candidates.length(row.points)),
        }
    }

    /// False only if no solution has just the large codes of this node.
    #[inline(always)]
    pub fn may_end_at(&self, simd: impl Simd, node: &Node<W>) -> bool {
        self.pass.demand(node.packed).may_end
            && match &self.setup.swapped_pairs[node.packed.codes] {
                Some(pairs) => pairs.can_color(simd, node.free),
                None => true,
            }
    }

    /// The free words that no candidate reaches must all go to the small codes.
    #[inline(always)]
    pub fn is_out_of_reach(&self, outlook: &Outlook, free: Bits<W>, reach: Bits<W>) -> bool {
        let unreached = free & !reach;
        self.setup.rules.has(Rule::Reach)
            && match outlook.small_words {
                0 => !unreached.is_empty(),
                room => self.setup.candidates.counter.words_in(unreached) > room,
            }
    }

    /// Finds the smallest branching set that the rules give.
    #[inline(always)]
    pub fn choose<S: Simd>(
        &self,
        simd: S,
        node: &Node<W>,
        outlook: &Outlook,
        list: &List<W>,
        set: &mut BranchingSet<W>,
    ) {
        let on_words = self.setup.rules.has(Rule::BranchOnWords);
        (set.words, set.short_rows) = (None, 0);
        set.rivals.clear();
        set.rows.clear();
        if outlook.small_words == 0 && on_words {
            return self.choose_for_exact_cover(simd, node, list, set);
        }
        let costly = self.choose_by_length(outlook, list, set);
        let worth_cliques = WORTH_CLIQUES.min(self.setup.problem.points.len() / 4);
        if !on_words || set.rows.len() < worth_cliques {
            return;
        }
        if let Some(words) = self.cheapest_words(simd, node.free & !costly, outlook, list, set) {
            set.other_rows.clear();
            list.select(simd, words.points, true, 0, &mut set.other_rows);
            if set.cost_of(&set.other_rows) < set.cost_of(&set.rows) {
                std::mem::swap(&mut set.rows, &mut set.other_rows);
                set.words = Some(words);
            }
        }
    }

    /// With no small codes, some candidate takes each free word.
    #[inline(always)]
    fn choose_for_exact_cover(
        &self,
        simd: impl Simd,
        node: &Node<W>,
        list: &List<W>,
        set: &mut BranchingSet<W>,
    ) {
        let (rules, counts) = (self.setup.rules, list.count_points(simd, list.len()));
        let mut point = counts.rarest();
        let is_long = list.len() >= WORTH_RIVALS || !rules.has(Rule::ScanShortLists);
        // The roots are not looked through.
        if is_long && node.packed.codes > 0 && rules.has(Rule::LookAhead) {
            let by =
                |needed| self.setup.rivals.to_look_ahead_by(needed, node.free, &counts, list.len());
            // A short orbit goes with so much that two more rivals prune little.
            let four = (self.setup.candidates.short_orbits > 0).then(|| by(4)).flatten();
            if let Some(rivals) = four.or_else(|| by(3)) {
                point = rivals[0];
                set.rivals.extend(&rivals[1..]);
            }
        }
        let points = Bits::from_iter([point]);
        list.select(simd, points, true, 0, &mut set.rows);
        set.words = Some(AdjacentWords { holders: set.rows.len(), points, commonest: point });
    }

    /// Lists the rows that are wanted. Where those are the long orbits, it returns the points of the
    /// short ones, which have far more below them than their number says.
    #[inline(always)]
    fn choose_by_length(
        &self,
        outlook: &Outlook,
        list: &List<W>,
        set: &mut BranchingSet<W>,
    ) -> Bits<W> {
        let candidates = &self.setup.candidates;
        let points = |row: u32| list.points(row as usize);
        set.rows.extend(0..list.len() as u32);
        let short = set.rows.partition_point(|&row| candidates.is_short(points(row)));
        if outlook.has_short_rows_first() && short < list.len() {
            set.short_rows = short;
        }
        let mut costly = Bits::EMPTY;
        match outlook.wanted {
            Wanted::Any => {}
            Wanted::Indivisible(modulus) => {
                set.rows.retain(|&row| !candidates.length(points(row)).is_multiple_of(modulus))
            }
            Wanted::Long => set.rows.drain(..short).for_each(|row| costly |= points(row)),
        }
        costly
    }

    #[inline(always)]
    fn cheapest_words<S: Simd>(
        &self,
        simd: S,
        points: Bits<W>,
        outlook: &Outlook,
        list: &List<W>,
        set: &mut BranchingSet<W>,
    ) -> Option<AdjacentWords<W>> {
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
            if let Some(words) = cliques.cheapest(takers + 1, costs)
                && cheapest.as_ref().is_none_or(|cheapest| words.holders < cheapest.holders)
            {
                // A wider region seldom has words that fewer than half the candidates hold.
                let is_cheap = words.holders < list.len() / 2;
                cheapest = Some(words);
                if is_cheap {
                    break;
                }
            }
        }
        cheapest
    }
}
