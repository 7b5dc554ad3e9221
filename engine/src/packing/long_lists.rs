//! Visits the children of a node whose list is long enough for columns.

use super::branch::{Brancher, Node};
use super::columns::MAX_PLANES;
use super::filter::Batch;
use super::level::{Arranged, LastRows, Level, Scratch};
use super::look_ahead::{self, LookAhead, Need, Parent};
use super::pack::Packer;
use super::passes::Outlook;
use super::rows::{Rows, fetch_first};
use crate::support::rules::Rule;
use crate::support::simd::Simd;
use qcolor_common::bits::Bits;
use std::ops::Range;

impl<S: Simd, const W: usize, const P: usize> Packer<'_, '_, '_, '_, S, W, P> {
    /// Filters a long list by its columns, for a batch of children at a time.
    #[inline(never)]
    pub fn branch_by_columns(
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
}
