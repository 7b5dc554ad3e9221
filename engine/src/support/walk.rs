//! A position in a search tree, which lets any search resume from a unit and split into more.

use super::rules::Rules;
use super::run::{Run, halves};
use qcolor_common::work::{Branches, Unit};
use std::ops::Range;

/// A node whose children from `first` up to `end` are being visited.
struct Frame {
    first: u32,
    current: u32,
    end: u32,
}

/// A search calls [`Walk::open`] at each inner node, [`Walk::advance`] after each child, and then
/// [`Walk::close`]. A prefix is walked again, so an inner node may report findings only before its
/// children, and only if [`Walk::is_first_visit`].
///
/// A unit whose path does not fit the tree would skip or repeat work. So it is an error if the walk
/// does not come to the end of the prefix, or if the node there lacks the unit's range of children.
pub(crate) struct Walk<'a, 'r> {
    pub run: &'a mut Run<'r>,
    start: &'a Branches,
    /// Makes the unit for another part of this tree.
    unit_for: &'a dyn Fn(Branches) -> Unit,
    frames: Vec<Frame>,
    /// For each child of the top node, a guess at the work below it. It is empty if they are alike.
    top_weights: &'a [f64],
    work: u64,
    work_per_poll: u64,
    may_split: bool,
    stopped: bool,
}

impl<'a, 'r> Walk<'a, 'r> {
    pub fn new(
        run: &'a mut Run<'r>,
        rules: Rules,
        start: &'a Branches,
        unit_for: &'a dyn Fn(Branches) -> Unit,
    ) -> Self {
        let work_per_poll = rules.work_per_poll;
        run.is_off_path = *start != Branches::ALL;
        Self {
            run,
            start,
            unit_for,
            frames: Vec::new(),
            top_weights: &[],
            work: 0,
            work_per_poll,
            may_split: true,
            stopped: false,
        }
    }

    /// Makes the walk never poll, and give up after this much work. A brief search for one
    /// solution then finds the same one with any number of workers.
    pub fn in_one_piece(self, max_work: u64) -> Self {
        Self { work_per_poll: max_work, may_split: false, ..self }
    }

    /// Lets the shares of what is handed back follow a weight for each child of the top node.
    pub fn with_top_weights(self, top_weights: &'a [f64]) -> Self {
        Self { top_weights, ..self }
    }

    /// Whether the node that is about to be opened lies below the prefix, where no earlier unit was.
    #[inline(always)]
    pub fn is_first_visit(&self) -> bool {
        self.frames.len() > self.start.prefix.len()
    }

    /// Enters a node with `count` children, and says which of them belong to this unit.
    #[inline(always)]
    pub fn open(&mut self, count: usize) -> Range<usize> {
        let count = u32::try_from(count).expect("the children of a node can be numbered");
        let children = if self.is_first_visit() { 0..count } else { self.children_on_path(count) };
        let Range { start: first, end } = children;
        self.frames.push(Frame { first, current: first, end });
        first as usize..end as usize
    }

    /// The children that the unit names at a node on its path. There are none if it does not fit.
    #[cold]
    fn children_on_path(&mut self, count: u32) -> Range<u32> {
        let &Branches { ref prefix, from, to } = self.start;
        let step = prefix.get(self.frames.len());
        let children = match step {
            Some(&step) => step..step.saturating_add(1),
            None => from..if to == Branches::ALL.to { count } else { to },
        };
        if children.is_empty() || children.end > count {
            return 0..0;
        }
        self.run.is_off_path &= step.is_some();
        children
    }

    /// Notes that the children of the current node have no solution, although they were not visited.
    /// If the unit's path leads through one of them, the unit is finished and is no error.
    #[inline(always)]
    pub fn rule_out_children(&mut self) {
        self.run.is_off_path &= self.frames.last().is_none_or(|frame| frame.first == frame.end);
    }

    /// Makes a later child the current one. The children before it must have no solution.
    #[inline(always)]
    pub fn skip_to(&mut self, child: usize) {
        if let Some(frame) = self.frames.last_mut() {
            debug_assert!((frame.current..frame.end).contains(&(child as u32)));
            frame.current = child as u32;
        }
    }

    /// Accounts for work, in steps of roughly a nanosecond. It sets the pace of polls.
    #[inline(always)]
    pub fn spend(&mut self, work: usize) {
        self.work += work as u64;
    }

    /// Marks the current child as done. Returns false once the rest has been handed back.
    #[inline(always)]
    #[must_use]
    pub fn advance(&mut self) -> bool {
        if self.work >= self.work_per_poll && !self.stopped {
            self.poll();
        }
        if let Some(frame) = self.frames.last_mut() {
            frame.current += 1;
        }
        !self.stopped
    }

    #[inline(always)]
    pub fn close(&mut self) {
        self.frames.pop();
    }

    /// Ends the walk and hands nothing back, because the answer is known.
    pub fn abandon(&mut self) {
        self.stopped = true;
    }

    #[cold]
    fn poll(&mut self) {
        if !self.may_split {
            return self.abandon();
        }
        self.work = 0;
        self.stopped = self.run.poll();
        if self.stopped {
            self.hand_back_rest();
        }
    }

    fn weight(&self, depth: usize, children: Range<u64>) -> f64 {
        match self.top_weights.get(children.start as usize..children.end as usize) {
            Some(weights) if depth == 0 => weights.iter().sum::<f64>().max(f64::MIN_POSITIVE),
            _ => (children.end - children.start) as f64,
        }
    }

    /// Hands back the children after the current one at every depth, the deepest first.
    fn hand_back_rest(&mut self) {
        let mut widest = true;
        let mut share = 1.0;
        let mut rest = Vec::new();
        for (depth, frame) in self.frames.iter().enumerate() {
            let (current, end) = (u64::from(frame.current), u64::from(frame.end));
            let share_per_weight = share / self.weight(depth, frame.first.into()..end);
            share = share_per_weight * self.weight(depth, current..current + 1);
            let later = current + 1..end;
            if later.is_empty() {
                continue;
            }
            // Nearly all that is left lies at the top, so only that range is worth halving.
            let pieces =
                if std::mem::take(&mut widest) { halves(later).collect() } else { vec![later] };
            for piece in pieces.into_iter().rev() {
                let prefix = self.frames[..depth].iter().map(|frame| frame.current).collect();
                let branches = Branches { prefix, from: piece.start as u32, to: piece.end as u32 };
                rest.push((branches, share_per_weight * self.weight(depth, piece)));
            }
        }
        for (branches, share) in rest.into_iter().rev() {
            self.run.hand_back((self.unit_for)(branches), share);
        }
    }
}
