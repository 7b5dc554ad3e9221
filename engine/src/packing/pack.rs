//! Packs orbits of large codes below one root: the paper's Pack and Exact in one search.

use super::branch::{Brancher, Node};
use super::finish::Finisher;
use super::level::{Level, Scratch};
use super::look_ahead::{self, Need};
use super::passes::Outlook;
use super::report::Pack;
use super::rows::{Row, Rows, retain};
use crate::support::rules::Rule;
use crate::support::simd::Simd;
use crate::support::walk::Walk;
use qcolor_common::bits::Bits;

/// Columns pay for themselves at a node with at least this many children and candidates.
const WORTH_COLUMNS: (usize, usize) = (40, 500);

/// So they do with this many children, if looking ahead drops most of them.
const WORTH_LOOKING_AHEAD: usize = 48;

/// Where the small codes have the words of this many large ones, hardly a child is out of reach.
const TOO_ROOMY_FOR_REACH: usize = 3;

pub(super) struct Packer<'a, 'f, 'w, 'r, S, const W: usize, const P: usize> {
    pub simd: S,
    pub brancher: Brancher<'a, W, P>,
    pub pack: Pack<'a, W>,
    pub finisher: &'f mut Finisher<'a, W, P>,
    pub walk: &'f mut Walk<'w, 'r>,
    pub nodes: u64,
}

impl<S: Simd, const W: usize, const P: usize> Packer<'_, '_, '_, '_, S, W, P> {
    /// Adds an orbit with these points to the pack, which gives `child`. The first level has the
    /// rows that are clear of the points, and of the forbidden holes in so many `planes`.
    #[inline(always)]
    pub fn descend(
        &mut self,
        child: &Node<W>,
        points: Bits<W>,
        planes: usize,
        levels: &mut [Level<W, P>],
    ) {
        self.nodes += 1;
        self.walk.spend(20);
        let mut reach = Bits::EMPTY;
        if let Some(outlook) = &self.brancher.pass.demand(child.packed).outlook {
            let Level { rows, list, scratch, .. } = &mut levels[0];
            if planes < P {
                rows.retain(|row| child.holes.allows(&row.holes));
            }
            self.drop_too_long(rows, outlook);
            self.walk.spend(4 * rows.len());
            let graph = &mut scratch.graph;
            if look_ahead::may_go_on(self.simd, self.brancher, (child, outlook), rows, graph) {
                reach = list.fill(rows);
            }
        }
        self.pack.chosen.push(points);
        self.visit(child, reach, levels);
        self.pack.chosen.pop();
    }

    #[inline(always)]
    fn drop_too_long(&self, rows: &mut Rows<W, P>, outlook: &Outlook) {
        let candidates = &self.brancher.setup.candidates;
        if candidates.distinct_lengths.last() <= Some(&outlook.max_length) {
            return;
        }
        let is_allowed = |row: &Row<W, P>| candidates.length(row.points) <= outlook.max_length;
        if outlook.has_short_rows_first() && outlook.max_length >= candidates.max_lengths.short {
            rows.truncate(rows.partition_point(is_allowed));
        } else {
            rows.retain(is_allowed);
        }
    }

    /// Searches below a node. Its candidates are in the first level, and cover `reach`.
    #[inline(always)]
    fn visit(&mut self, node: &Node<W>, reach: Bits<W>, levels: &mut [Level<W, P>]) {
        let (brancher, demand) = (self.brancher, self.brancher.pass.demand(node.packed));
        let outlook = demand.outlook.as_ref().filter(|outlook| {
            !reach.is_empty() && !brancher.is_out_of_reach(outlook, node.free, reach)
        });
        match (demand.may_end, outlook) {
            (false, None) => {}
            (true, None) => self.finish(node),
            (false, Some(outlook)) => self.branch(node, outlook, levels),
            (true, Some(outlook)) => {
                for step in self.walk.open(2) {
                    match step {
                        0 => self.finish(node),
                        _ => self.branch(node, outlook, levels),
                    }
                    if !self.walk.advance() {
                        break;
                    }
                }
                self.walk.close();
            }
        }
    }

    #[inline(never)]
    fn finish(&mut self, node: &Node<W>) {
        self.finisher.finish(node.packed.codes, node.free, &self.pack, self.walk);
    }

    #[inline(never)]
    fn branch(&mut self, node: &Node<W>, outlook: &Outlook, levels: &mut [Level<W, P>]) {
        let Some((level, deeper)) = levels.split_first_mut() else { return };
        self.simd.vectorize(
            #[inline(always)]
            || {
                let Level { rows, list, set, .. } = level;
                self.walk.run.witness(list.len() as u64);
                self.walk.spend(100 + 4 * list.len());
                self.brancher.choose(self.simd, node, outlook, list, set);
                let children = set.rows.len() - set.short_members();
                let may_scan = self.brancher.setup.rules.has(Rule::ScanShortLists);
                let need = match children >= WORTH_LOOKING_AHEAD || !may_scan {
                    true => Need::of(self.brancher, (node, outlook), rows.len(), set.short_rows),
                    false => None,
                };
                let is_short = children < WORTH_COLUMNS.0 || rows.len() < WORTH_COLUMNS.1;
                if may_scan && is_short && need.is_none() {
                    return self.branch_by_rows(node, outlook, level, deeper);
                }
                let last = level.move_children_to_end(self.simd);
                if level.set.rows.is_empty() {
                    return self.branch_by_columns(node, last, need, level, deeper);
                }
                // A short orbit has far more below it, so its turn comes when the long ones are gone.
                for step in self.walk.open(2) {
                    if step == 0 {
                        self.branch_by_columns(node, last, need, level, deeper);
                    } else {
                        level.rows.truncate(level.rows.len() - last.count);
                        level.list.fill(&level.rows);
                        self.branch_by_rows(node, outlook, level, deeper);
                    }
                    if !self.walk.advance() {
                        break;
                    }
                }
                self.walk.close();
            },
        );
    }

    /// Filters a short list by scanning it for each child.
    #[inline(never)]
    fn branch_by_rows(
        &mut self,
        node: &Node<W>,
        outlook: &Outlook,
        level: &mut Level<W, P>,
        deeper: &mut [Level<W, P>],
    ) {
        self.simd.vectorize(
            #[inline(always)]
            || {
                let Level { rows, list, set, scratch: Scratch { places, .. }, .. } = level;
                let (simd, brancher) = (self.simd, self.brancher);
                let tests_reach =
                    outlook.small_words < TOO_ROOMY_FOR_REACH * brancher.setup.problem.sizes.large;
                let children = self.walk.open(set.rows.len());
                set.rows[..children.start].iter().for_each(|&place| list.strike(place as usize));
                for place in set.rows[children].iter().map(|&place| place as usize) {
                    let taken = list.points(place);
                    let free = node.free & !taken;
                    self.walk.spend(list.len() / 4);
                    if tests_reach
                        && brancher.is_out_of_reach(outlook, free, list.reach(simd, taken))
                    {
                        self.nodes += 1;
                    } else {
                        let child = brancher.child(node, &rows[place]);
                        let barred = Row { points: taken, holes: child.holes.forbidden() };
                        places.clear();
                        list.select(simd, taken, false, 0, places);
                        let fits = |&place: &u32| rows[place as usize].is_clear_of(simd, &barred);
                        deeper[0].rows.copy(simd, rows, retain(places, fits));
                        self.descend(&child, taken, P, deeper);
                    }
                    if !self.walk.advance() {
                        break;
                    }
                    list.strike(place);
                }
                self.walk.close();
            },
        );
    }
}
