//! Packs orbits of large codes below one root: the paper's Pack and Exact in one search.

use super::branch::{Brancher, Node};
use super::columns::MAX_PLANES;
use super::filter::Batch;
use super::finish::Finisher;
use super::level::{Arranged, LastRows, Level, Scratch};
use super::look_ahead::{self, LookAhead, Need, Parent};
use super::passes::Outlook;
use super::report::Pack;
use super::rows::{Row, Rows, fetch_first, retain};
use crate::support::rules::Rule;
use crate::support::simd::Simd;
use crate::support::walk::Walk;
use qcolor_common::bits::Bits;
use std::ops::Range;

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

    /// Filters a long list by its columns, for a batch of children at a time.
    #[inline(never)]
    fn branch_by_columns(
        &mut self,
        node: &Node<W>,
        last: LastRows,
        need: Option<Need>,
        level: &mut Level<W, P>,
        deeper: &mut [Level<W, P>],
    ) {
        self.simd.vectorize(
            #[inline(always)]
            || {
                let Level { rows, set, columns, scratch, .. } = level;
                let Brancher { setup, pass } = self.brancher;
                let allows_long = |next: &Outlook| next.max_length == setup.problem.group.order();
                let end = match pass.outlook_after_long(node.packed) {
                    Some(next) if set.short_rows > 0 && !allows_long(next) => set.short_rows,
                    _ => last.end,
                };
                let planes = P.min(if need.is_some() { 1 } else { MAX_PLANES });
                columns.of_rows(self.simd, &rows[..end], planes, setup.rules.has(Rule::SkipBlocks));

                let arranged = Arranged { node, rows, columns, end };
                let children = self.walk.open(last.count);
                scratch.promising.clear();
                let unseen = match need {
                    Some(need) if P > 0 => self.look_ahead(&arranged, need, children, scratch),
                    _ => children,
                };
                scratch.promising.extend(unseen.start as u32..unseen.end as u32);
                if let [Some(first), Some(second), third] = last.rival_ends {
                    let (ends, survivors) = (([first, second], third), &mut deeper[0].rows);
                    self.look_ahead_by_rivals(&arranged, ends, scratch, survivors);
                }
                self.visit_promising(&arranged, scratch, deeper);
                self.walk.close();
            },
        );
    }

    /// Lists the promising children, for as long as that pays. Returns those that it has not seen.
    #[inline(always)]
    fn look_ahead(
        &mut self,
        arranged: &Arranged<W, P>,
        need: Need,
        children: Range<usize>,
        scratch: &mut Scratch<W, P>,
    ) -> Range<usize> {
        let &Arranged { node, rows, columns, end } = arranged;
        let parent = Parent { brancher: self.brancher, node, rows, columns, need };
        let look_ahead = scratch.look_ahead.get_or_insert_with(Box::<LookAhead<W, P>>::default);
        for first in children.clone().step_by(look_ahead::ABREAST) {
            let last = children.end.min(first + look_ahead::ABREAST) - 1;
            let places = arranged.place(last)..arranged.place(first) + 1;
            let (count, end) = (places.len(), end.min(arranged.place(first)));
            let Some(promising) = look_ahead.promising(self.simd, &parent, places, end) else {
                return first..children.end;
            };
            let ascending = Bits([promising.reverse_bits() >> (u64::BITS as usize - count)]);
            scratch.promising.extend(ascending.iter().map(|place| (first + place) as u32));
            self.nodes += (count - ascending.len()) as u64;
            self.walk.spend(100 * count);
        }
        children.end..children.end
    }

    /// Looks ahead in an exact cover. The holders of two or three rivals come first, up to these ends.
    #[inline(always)]
    fn look_ahead_by_rivals(
        &mut self,
        arranged: &Arranged<W, P>,
        (ends, third_end): ([usize; 2], Option<usize>),
        scratch: &mut Scratch<W, P>,
        survivors: &mut Rows<W, P>,
    ) {
        let Scratch { promising, batch, nodes, places: kept, .. } = scratch;
        kept.clear();
        let end = third_end.unwrap_or(ends[1]);
        for children in promising.chunks(Batch::<W>::size_for(end)) {
            self.filter(&Arranged { end, ..*arranged }, children, batch, nodes);
            for (choice, (&number, child)) in children.iter().zip(&*nodes).enumerate() {
                let places = batch.survivors(choice);
                let [a, b] = ends.map(|end| places.partition_point(|&row| (row as usize) < end));
                survivors.copy(self.simd, arranged.rows, places);
                let (two, thirds) = ([&survivors[..a], &survivors[a..b]], &survivors[b..]);
                if look_ahead::covers_rivals(self.simd, child, two, third_end.map(|_| thirds)) {
                    kept.push(number);
                }
            }
        }
        self.nodes += (promising.len() - kept.len()) as u64;
        self.walk.spend(300 * promising.len());
        std::mem::swap(promising, kept);
    }

    /// Finds the survivors of some children, and their `nodes`.
    #[inline(always)]
    fn filter(
        &mut self,
        arranged: &Arranged<W, P>,
        children: &[u32],
        batch: &mut Batch<W>,
        nodes: &mut Vec<Node<W>>,
    ) {
        let &Arranged { node, rows, columns, end } = arranged;
        batch.clear();
        nodes.clear();
        for place in children.iter().map(|&child| arranged.place(child as usize)) {
            let child = self.brancher.child(node, &rows[place]);
            let forbidden = child.holes.newly_forbidden::<P>(&node.holes);
            let goes_on = self.brancher.pass.demand(child.packed).outlook.is_some();
            let end = if goes_on { end.min(place) } else { 0 };
            batch.push(rows[place].points, &forbidden[..columns.planes()], end);
            nodes.push(child);
        }
        batch.filter(self.simd, columns, 1);
        self.walk.spend(batch.lines() / 4);
    }

    #[inline(always)]
    fn visit_promising(
        &mut self,
        arranged: &Arranged<W, P>,
        scratch: &mut Scratch<W, P>,
        deeper: &mut [Level<W, P>],
    ) {
        let &Arranged { node, rows, columns, .. } = arranged;
        let Scratch { promising, batch, nodes, .. } = scratch;
        for children in promising.chunks(Batch::<W>::size_for(rows.len())) {
            self.filter(arranged, children, batch, nodes);
            for (choice, (&number, child)) in children.iter().zip(&*nodes).enumerate() {
                deeper[0].rows.copy(self.simd, rows, batch.survivors(choice));
                if choice + 1 < children.len() {
                    fetch_first(self.simd, rows, batch.survivors(choice + 1));
                }
                self.walk.skip_to(number as usize);
                self.descend(child, node.free & !child.free, columns.planes(), deeper);
                if !self.walk.advance() {
                    return;
                }
            }
        }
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
