//! Visits the children of a node whose list is worth turning into columns.

use super::batch::Batch;
use super::level::{LastRows, Level, Scratch};
use super::parent::Parent;
use crate::packing::branching::{Brancher, Node};
use crate::packing::candidates::rows::{Rows, fetch_first};
use crate::packing::endings::passes::Outlook;
use crate::packing::look_ahead::{ABREAST, LookAhead, Need, covers_rivals};
use crate::packing::order::{MAX_COLUMN_PLANES, work};
use crate::packing::pack::Packer;
use crate::support::debug_check;
use crate::support::rules::Rule;
use crate::support::simd::{Simd, vectorized};
use qcolor_common::bits::Bits;
use std::ops::Range;

impl<S: Simd, const W: usize, const P: usize> Packer<'_, '_, '_, '_, S, W, P> {
    /// Builds the columns, looks ahead where that pays, and visits the children that are promising.
    #[inline(never)]
    pub fn branch_by_columns(
        &mut self,
        node: &Node<W>,
        last: LastRows,
        need: Option<Need>,
        level: &mut Level<W, P>,
        deeper: &mut [Level<W, P>],
    ) {
        vectorized!(self.simd, || {
            let Level { rows, set, columns, scratch, .. } = level;
            let brancher @ Brancher { setup, pass } = self.brancher;
            // If no long orbit may follow these children, only the short rows need columns.
            let allows_long = |next: &Outlook| next.max_length == setup.problem.group.order();
            let end = match pass.outlook_after_long(node.packed) {
                Some(next) if set.short_rows > 0 && !allows_long(next) => set.short_rows,
                _ => last.end,
            };
            let planes = P.min(if need.is_some() { 1 } else { MAX_COLUMN_PLANES });
            columns.of_rows(self.simd, &rows[..end], planes, setup.rules);

            let parent = Parent { brancher, node, rows, columns };
            let children = self.walk.open(last.count);
            scratch.promising.clear();
            let unseen = match need {
                // There is no need without planes. The guard spares compiling that case.
                Some(need) if P > 0 => self.look_ahead(&parent, need, children, scratch),
                _ => children,
            };
            scratch.promising.extend(unseen.start as u32..unseen.end as u32);
            if let [Some(first), Some(second), third] = last.rival_ends {
                let (ends, survivors) = (([first, second], third), &mut deeper[0].rows);
                self.look_ahead_by_rivals(&parent, ends, scratch, survivors);
            }
            // What looking ahead drops depends on which children it sees together. So an earlier
            // unit may have stopped below a child that this one has now ruled out.
            if scratch.promising.is_empty() {
                self.walk.rule_out_children();
            }
            self.visit_promising(&parent, scratch, deeper);
            self.walk.close();
        });
    }

    /// Lists the promising children, for as long as that pays. Returns those that it has not seen.
    #[inline(always)]
    fn look_ahead(
        &mut self,
        parent: &Parent<W, P>,
        need: Need,
        children: Range<usize>,
        scratch: &mut Scratch<W, P>,
    ) -> Range<usize> {
        let look_ahead = scratch.look_ahead.get_or_insert_with(Box::<LookAhead<W, P>>::default);
        for first in children.clone().step_by(ABREAST) {
            let count = ABREAST.min(children.end - first);
            let places = parent.place(first + count - 1)..parent.place(first) + 1;
            let Some(promising) = look_ahead.promising(self.simd, parent, need, places) else {
                return first..children.end;
            };
            // The bits go by places, and the children go the other way.
            let promising = Bits([promising.reverse_bits() >> (u64::BITS as usize - count)]);
            scratch.promising.extend(promising.iter().map(|child| (first + child) as u32));
            need.rule().applies(promising.len() < count);
            self.nodes += (count - promising.len()) as u64;
            self.walk.spend(work::LOOK_AHEAD * count);
        }
        children.end..children.end
    }

    /// Looks ahead in an exact cover. The list begins with the holders of two or three rivals, and
    /// those of each rival stop at one of these ends.
    #[inline(always)]
    fn look_ahead_by_rivals(
        &mut self,
        parent: &Parent<W, P>,
        (ends, third_end): ([usize; 2], Option<usize>),
        scratch: &mut Scratch<W, P>,
        survivors: &mut Rows<W, P>,
    ) {
        let Scratch { promising, batch, nodes, places: kept, .. } = scratch;
        kept.clear();
        let end = third_end.unwrap_or(ends[1]);
        for children in promising.chunks(Batch::<W>::size_for(end)) {
            self.filter(parent, children, end, batch, nodes);
            for (choice, (&number, child)) in children.iter().zip(&*nodes).enumerate() {
                let places = batch.survivors(choice);
                let [a, b] = ends.map(|end| places.partition_point(|&row| (row as usize) < end));
                survivors.copy(self.simd, parent.rows, places);
                let (two, thirds) = ([&survivors[..a], &survivors[a..b]], &survivors[b..]);
                if covers_rivals(self.simd, child, two, third_end.map(|_| thirds)) {
                    kept.push(number);
                }
            }
        }
        Rule::RivalCover.applies(kept.len() < promising.len());
        self.nodes += (promising.len() - kept.len()) as u64;
        self.walk.spend(work::LOOK_AHEAD_BY_RIVALS * promising.len());
        std::mem::swap(promising, kept);
    }

    /// Finds the survivors of some children among the rows before `end`, and fills in their `nodes`.
    #[inline(always)]
    fn filter(
        &mut self,
        parent @ &Parent { brancher, node, rows, columns }: &Parent<W, P>,
        children: &[u32],
        end: usize,
        batch: &mut Batch<W>,
        nodes: &mut Vec<Node<W>>,
    ) {
        batch.clear();
        nodes.clear();
        for place in children.iter().map(|&child| parent.place(child as usize)) {
            let child = brancher.child(node, &rows[place]);
            let forbidden = child.holes.newly_forbidden::<P>(&node.holes);
            let end = brancher.pass.outlook(child.packed).map_or(0, |_| end.min(place));
            batch.push(rows[place].points, &forbidden[..columns.planes()], end);
            nodes.push(child);
        }
        batch.filter(self.simd, columns);
        self.walk.spend(batch.lines() / work::READS_PER_STEP);
    }

    #[inline(always)]
    fn visit_promising(
        &mut self,
        parent @ &Parent { node, rows, columns, .. }: &Parent<W, P>,
        scratch: &mut Scratch<W, P>,
        deeper: &mut [Level<W, P>],
    ) {
        let Scratch { promising, batch, nodes, .. } = scratch;
        debug_check(|| promising.is_sorted_by(|a, b| a < b));
        for children in promising.chunks(Batch::<W>::size_for(rows.len())) {
            self.filter(parent, children, columns.rows(), batch, nodes);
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
