//! Running a unit: when to stop, what to hand back, and how to go on to the end.

use super::error::UnitError;
use qcolor_common::work::{Findings, Outcome, Remainder, Unit};

/// A unit stops by itself at this many items, so that its outcome fits in a message.
const MAX_ITEMS: usize = 2000;

/// The state of one unit while it runs.
pub(crate) struct Run<'a> {
    should_stop: &'a mut dyn FnMut(u64) -> bool,
    polls: u64,
    stopping: bool,
    outcome: Outcome,
    /// Whether the unit names a place in a tree that its walk has not come to.
    pub(super) is_off_path: bool,
}

impl<'a> Run<'a> {
    pub fn new(should_stop: &'a mut dyn FnMut(u64) -> bool) -> Self {
        Self {
            should_stop,
            polls: 0,
            stopping: false,
            outcome: Outcome::default(),
            is_off_path: false,
        }
    }

    /// Says whether to stop and hand back the rest. Call it only after some progress. The points at
    /// which it is called must depend on the unit alone, and never on a clock, a cache or the back end.
    pub fn poll(&mut self) -> bool {
        if !self.stopping {
            self.polls += 1;
            if (self.should_stop)(self.polls) {
                self.outcome.stopped_at = Some(self.polls);
            }
            self.stopping =
                self.outcome.stopped_at.is_some() || self.outcome.findings.items.len() >= MAX_ITEMS;
        }
        self.stopping
    }

    pub fn findings(&mut self) -> &mut Findings {
        &mut self.outcome.findings
    }

    /// Folds a step of the search into the checksum.
    #[inline(always)]
    pub fn witness(&mut self, value: u64) {
        let checksum = &mut self.outcome.checksum;
        *checksum = (checksum.rotate_left(5) ^ value).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    }

    /// Leaves `unit` for later. It is guessed to have `share` of this unit's work.
    pub fn hand_back(&mut self, unit: Unit, share: f64) {
        self.outcome.remaining.push(Remainder { unit, share });
    }

    /// Works through a list, polling after each entry. `rest` makes a unit of a part of the list.
    pub fn each<T>(
        &mut self,
        list: &[T],
        rest: impl Fn(&[T]) -> Unit,
        mut work: impl FnMut(&T, &mut Self) -> Result<(), UnitError>,
    ) -> Result<(), UnitError> {
        for (place, entry) in list.iter().enumerate() {
            work(entry, self)?;
            if self.poll() {
                for half in halves(place as u64 + 1..list.len() as u64) {
                    let half = &list[half.start as usize..half.end as usize];
                    self.hand_back(rest(half), half.len() as f64 / list.len() as f64);
                }
                break;
            }
        }
        Ok(())
    }

    pub fn finish(self) -> Result<Outcome, UnitError> {
        if self.is_off_path { Err(UnitError::StalePath) } else { Ok(self.outcome) }
    }
}

/// What to do at a poll, on the way to the end of a unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AtPoll {
    GoOn,
    /// Stop, and go on with the units that are handed back. The findings are the same.
    Split,
    GiveUp,
}

/// Calls `run` on a unit and on all that it hands back, unless `at_poll` gives up.
pub(crate) fn run_to_end(
    unit: &Unit,
    mut at_poll: impl FnMut(u64) -> AtPoll,
    mut run: impl FnMut(&Unit, &mut dyn FnMut(u64) -> bool) -> Result<Outcome, UnitError>,
) -> Result<Option<Findings>, UnitError> {
    let (mut findings, mut waiting) = (Findings::default(), vec![unit.clone()]);
    while let Some(part) = waiting.pop() {
        let mut answer = AtPoll::GoOn;
        let outcome = run(&part, &mut |poll| {
            answer = at_poll(poll);
            answer != AtPoll::GoOn
        })?;
        if answer == AtPoll::GiveUp {
            return Ok(None);
        }
        findings.merge(outcome.findings);
        waiting.extend(outcome.remaining.into_iter().rev().map(|remainder| remainder.unit));
    }
    Ok(Some(findings))
}

/// The nonempty halves of a range. Handing back both lets an idle thread take one.
pub(crate) fn halves(range: std::ops::Range<u64>) -> impl Iterator<Item = std::ops::Range<u64>> {
    let middle = range.start + range.end.saturating_sub(range.start) / 2;
    [range.start..middle, middle..range.end].into_iter().filter(|half| !half.is_empty())
}
