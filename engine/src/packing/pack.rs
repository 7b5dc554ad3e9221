//! Packs orbits of large codes below one root: the paper's Pack and Exact in one search.
//!
//! The search goes round from `descend` to `visit` to `branch`, and on to one of two ways to filter
//! the list for each child, which call `descend` again. `branch_by_scanning` is here, and
//! `branch_by_columns` is in `filtering/by_columns.rs`.

use super::branching::{Brancher, Node};
use super::candidates::rows::{Row, Rows};
use super::endings::passes::Outlook;
use super::filtering::level::{Level, Scratch};
use super::finishing::{Finisher, report::Pack};
use super::look_ahead::{Need, few_rows};
use super::order::{self, work};
use crate::support::debug_check;
use crate::support::lists::retain;
use crate::support::rules::Rule;
use crate::support::simd::{Simd, vectorized};
use crate::support::walk::Walk;
use qcolor_common::bits::Bits;

/// The state of the search of one pass.
pub(crate) struct Packer<'a, 'f, 'w, 'r, S, const W: usize, const P: usize> {
    pub simd: S,
    /// All that is fixed for the pass.
    pub brancher: Brancher<'a, W, P>,
    /// The orbits that have been chosen on the way to the current node.
    pub pack: Pack<'a, W>,
    pub finisher: &'f mut Finisher<'a, W, P>,
    pub walk: &'f mut Walk<'w, 'r>,
    /// The number of nodes that have been visited or ruled out.
    pub nodes: u64,
}

impl<S: Simd, const W: usize, const P: usize> Packer<'_, '_, '_, '_, S, W, P> {
    /// Adds an orbit with these points to the pack, and searches below `child`, which results.
    ///
    /// The first of the `levels` holds the rows that are disjoint from the points. Their holes have
    /// been tested in the first `planes_tested` planes only.
    #[inline(always)]
    pub fn descend(
        &mut self,
        child: &Node<W>,
        points: Bits<W>,
        planes_tested: usize,
        levels: &mut [Level<W, P>],
    ) {
        self.nodes += 1;
        self.walk.spend(work::NODE);
        debug_check(|| self.pack.chosen.iter().all(|chosen| !chosen.meets(&points)));
        let mut reach = Bits::EMPTY;
        if let Some(outlook) = self.brancher.pass.outlook(child.packed) {
            let Level { rows, list, scratch, .. } = &mut levels[0];
            if planes_tested < P {
                rows.retain(|row| child.holes.allows(&row.holes));
            }
            self.drop_too_long(rows, outlook);
            debug_assert!(child.allows_all(rows));
            self.walk.spend(work::ROW * rows.len());
            let graph = &mut scratch.graph;
            if few_rows::may_go_on(self.simd, self.brancher, (child, outlook), rows, graph) {
                reach = list.fill(rows);
            }
        }
        self.pack.chosen.push(points);
        self.visit(child, reach, levels);
        self.pack.chosen.pop();
    }

    /// Drops the orbits that have more codes than the pass still allows.
    #[inline(always)]
    fn drop_too_long(&self, rows: &mut Rows<W, P>, outlook: &Outlook) {
        let candidates = &self.brancher.setup.candidates;
        if candidates.distinct_lengths.last() <= Some(&outlook.max_length) {
            return;
        }
        let is_allowed = |row: &Row<W, P>| candidates.length(row.points) <= outlook.max_length;
        if outlook.has_short_rows_first() && outlook.max_length >= candidates.max_lengths.short {
            debug_check(|| rows.is_sorted_by_key(|row| !is_allowed(row)));
            rows.truncate(rows.partition_point(is_allowed));
        } else {
            rows.retain(is_allowed);
        }
    }

    /// Searches below a node. Its list is in the first level, and `reach` is the union of that list.
    #[inline(always)]
    fn visit(&mut self, node: &Node<W>, reach: Bits<W>, levels: &mut [Level<W, P>]) {
        let (brancher, demand) = (self.brancher, self.brancher.pass.demand(node.packed));
        let outlook = demand.outlook.as_ref().filter(|outlook| {
            !reach.is_empty() && !brancher.is_out_of_reach(outlook, node.free, reach)
        });
        match (demand.may_end, outlook) {
            (false, None) => {}
            (true, None) => self.finisher.finish(node, &self.pack, self.walk),
            (false, Some(outlook)) => self.branch(node, outlook, levels),
            (true, Some(outlook)) => self.in_two_steps(|packer, step| match step {
                0 => packer.finisher.finish(node, &packer.pack, packer.walk),
                _ => packer.branch(node, outlook, levels),
            }),
        }
    }

    /// Makes two steps the children of a node, so that a unit can be split between them.
    #[inline(always)]
    fn in_two_steps(&mut self, mut take: impl FnMut(&mut Self, usize)) {
        for step in self.walk.open(2) {
            take(self, step);
            if !self.walk.advance() {
                break;
            }
        }
        self.walk.close();
    }

    /// Chooses a branching set, and the cheaper way to filter the list for its members.
    #[inline(never)]
    fn branch(&mut self, node: &Node<W>, outlook: &Outlook, levels: &mut [Level<W, P>]) {
        let (level, deeper) = levels.split_first_mut().expect("each large code has a level");
        vectorized!(self.simd, || {
            let Level { rows, list, set, .. } = level;
            self.walk.run.witness(list.len() as u64);
            self.walk.spend(work::BRANCHING + work::ROW * list.len());
            self.brancher.choose(self.simd, node, outlook, list, set);
            let children = set.members.len() - set.short_members();
            let may_scan = self.brancher.setup.rules.has(Rule::ScanLists);
            let need = match children >= order::MIN_CHILDREN_FOR_LOOK_AHEAD || !may_scan {
                true => Need::of(self.brancher, (node, outlook), rows.len(), set.short_rows),
                false => None,
            };
            let scan_is_cheaper = children < order::MIN_CHILDREN_FOR_COLUMNS
                || rows.len() < order::MIN_ROWS_FOR_COLUMNS;
            if Rule::ScanLists.applies(may_scan && scan_is_cheaper && need.is_none()) {
                return self.branch_by_scanning(node, outlook, level, deeper);
            }
            let last = level.move_children_to_end(self.simd);
            if level.set.members.is_empty() {
                return self.branch_by_columns(node, last, need, level, deeper);
            }
            // A short orbit has far more below it, so its turn comes when the long ones are gone.
            self.in_two_steps(|packer, step| {
                if step == 0 {
                    return packer.branch_by_columns(node, last, need, level, deeper);
                }
                level.rows.truncate(level.rows.len() - last.count);
                level.list.fill(&level.rows);
                packer.branch_by_scanning(node, outlook, level, deeper);
            });
        });
    }

    /// Visits the members of the branching set, and scans the whole list for each.
    #[inline(never)]
    fn branch_by_scanning(
        &mut self,
        node: &Node<W>,
        outlook: &Outlook,
        level: &mut Level<W, P>,
        deeper: &mut [Level<W, P>],
    ) {
        vectorized!(self.simd, || {
            let Level { rows, list, set, scratch: Scratch { places, .. }, .. } = level;
            let (simd, brancher) = (self.simd, self.brancher);
            let large = brancher.setup.problem.sizes.large;
            let tests_reach = outlook.small_words < order::MIN_ROOM_TO_SKIP_REACH * large;
            let children = self.walk.open(set.members.len());
            // The earlier members have had their turn in other units.
            set.members[..children.start].iter().for_each(|&place| list.strike(place as usize));
            for place in set.members[children].iter().map(|&place| place as usize) {
                let taken = list.points(place);
                let free = node.free & !taken;
                self.walk.spend(list.len() / work::READS_PER_STEP);
                if tests_reach && brancher.is_out_of_reach(outlook, free, list.reach(simd, taken)) {
                    self.nodes += 1;
                } else {
                    let child = brancher.child(node, &rows[place]);
                    let barred = child.barred();
                    places.clear();
                    list.select_disjoint(simd, taken, places);
                    let fits = |&place: &u32| {
                        !Rule::Holes.applies(!rows[place as usize].is_clear_of(simd, &barred))
                    };
                    deeper[0].rows.copy(simd, rows, retain(places, fits));
                    self.descend(&child, taken, P, deeper);
                }
                if !self.walk.advance() {
                    break;
                }
                list.strike(place);
            }
            self.walk.close();
        });
    }
}
