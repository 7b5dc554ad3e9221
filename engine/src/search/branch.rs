//! Whether a node can still lead to a solution, and which candidates to branch on.
//!
//! A branching set is one that every solution below the node meets. Its members are tried in turn,
//! each struck out afterwards, so a solution is found once: under the first member that it holds.

use super::Problem;
use super::candidates::Candidates;
use super::holes::HoleCounts;
use super::list::{List, PointCounts};
use crate::rules::{Rule, Rules};
use qcolor_common::bits::Bits;
use qcolor_common::word::Length;

/// With small codes, looking through the cliques pays only for a list at least this long.
const WORTH_CLIQUES: usize = 24;

/// What a partial pack leaves.
#[derive(Clone, Copy)]
pub(super) struct Node<const W: usize> {
    pub free: Bits<W>,
    pub holes: HoleCounts<W>,
    /// The large codes still to pack.
    pub codes_left: usize,
}

/// All that is fixed for a pair.
pub(super) struct Brancher<'a, const W: usize, const P: usize> {
    pub problem: &'a Problem,
    pub candidates: &'a Candidates<W, P>,
    pub rules: Rules,
}

impl<const W: usize, const P: usize> Brancher<'_, W, P> {
    pub fn root(&self) -> Node<W> {
        let (free, codes_left) = (self.problem.points.all(), self.problem.large_codes);
        Node { free, holes: self.candidates.start_holes, codes_left }
    }

    #[inline(always)]
    pub fn child(&self, node: &Node<W>, list: &List<W>, row: usize) -> Node<W> {
        let id = list.id(row);
        Node {
            free: node.free & !list.points(row),
            holes: node.holes.with(&self.candidates.holes[id]),
            codes_left: node.codes_left - usize::from(self.candidates.sizes[id]),
        }
    }

    /// The free words that no candidate reaches must all go to the small codes.
    #[inline(always)]
    pub fn is_out_of_reach(&self, free: Bits<W>, reach: Bits<W>) -> bool {
        let unreached = free & !reach;
        self.rules.has(Rule::Reach)
            && match self.problem.small_words {
                0 => !unreached.is_empty(),
                room => self.candidates.counter.words_in(unreached) > room,
            }
    }

    /// Puts the smallest branching set that the rules find into `rows`.
    #[inline(always)]
    pub fn choose(&self, node: &Node<W>, list: &List<W>, rows: &mut Vec<u32>) {
        let is_exact_cover = self.problem.small_sizes.is_empty();
        if is_exact_cover && self.rules.has(Rule::BranchOnWords) {
            // With no small codes, some candidate takes each free word.
            let point = list.count_points().rarest();
            return list.select(Bits::from_iter([point]), true, rows);
        }
        self.choose_by_residue(node, list, rows);
        if self.rules.has(Rule::BranchOnWords)
            && rows.len() > 1
            && list.len() >= WORTH_CLIQUES.min(self.problem.points.len() / 4)
        {
            let cheapest = self.cheapest_adjacent_words(node, &list.count_points());
            if let Some((cost, points)) = cheapest.filter(|&(cost, _)| cost < 2 * rows.len()) {
                let mut meeting = Vec::with_capacity(cost);
                list.select(points, true, &mut meeting);
                if meeting.len() < rows.len() {
                    *rows = meeting;
                }
            }
        }
    }

    /// If a number does not divide the codes left, it does not divide the size of some orbit that
    /// is still to come. Failing that, any candidate may come next.
    #[inline(always)]
    fn choose_by_residue(&self, node: &Node<W>, list: &List<W>, rows: &mut Vec<u32>) {
        let size_of = |row: u32| usize::from(self.candidates.sizes[list.id(row as usize)]);
        let mut moduli =
            self.candidates.orbit_sizes.iter().filter(|_| self.rules.has(Rule::BranchOnResidue));
        rows.clear();
        match moduli.find(|&&modulus| !node.codes_left.is_multiple_of(modulus)) {
            Some(&modulus) => rows.extend(
                (0..list.len() as u32)
                    .filter(|&row| size_of(row) != modulus && size_of(row) % modulus != 0),
            ),
            None => rows.extend(0..list.len() as u32),
        }
    }

    /// The s small codes take at most s words of a clique. So of any s + 1 free words in one, some
    /// candidate takes one. Returns the points of those that the fewest hold, after that number.
    #[inline(always)]
    fn cheapest_adjacent_words(
        &self,
        node: &Node<W>,
        counts: &PointCounts<W>,
    ) -> Option<(usize, Bits<W>)> {
        let needed = self.problem.small_sizes.len() + 1;
        let mut cheapest: Option<(usize, Bits<W>)> = None;
        for clique in &self.problem.points.cliques {
            let mut words = [(0, 0); Length::MAX.get()];
            let mut free = 0;
            for &point in &clique.points {
                words[free] = (counts.of(point.into()), point);
                free += usize::from(node.free.contains(point.into()));
            }
            if free < needed {
                continue;
            }
            words[..free].sort_unstable();
            let (mut cost, mut points) = (0, Bits::EMPTY);
            for &(count, point) in &words[..needed] {
                cost += if points.contains(point.into()) { 0 } else { count as usize };
                points.insert(point.into());
            }
            if cheapest.is_none_or(|(least, _)| cost < least) {
                cheapest = Some((cost, points));
                if cost == 0 {
                    break;
                }
            }
        }
        cheapest
    }
}
