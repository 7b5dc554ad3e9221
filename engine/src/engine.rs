//! Hands each unit to its search.

use crate::support::backend::Backend;
use crate::support::context::Context;
use crate::support::error::UnitError;
use crate::support::rules::Rules;
use crate::support::run::{AtPoll, Run, run_to_end};
use qcolor_common::work::{Findings, Outcome, SearchUnit, Unit};

/// Runs units. Share one among threads: it keeps tables that later units use again.
pub struct Engine {
    pub(crate) context: Context,
}

impl Engine {
    pub fn new(backend: Backend) -> Self {
        Self { context: Context::new(backend, Rules::ALL) }
    }

    pub fn backend(&self) -> Backend {
        self.context.backend
    }

    /// Runs a unit until it is finished or `should_stop` says to hand back the rest.
    ///
    /// `should_stop` gets the number of the poll, from 1. It is called between tens and tens of
    /// thousands of times a second, only after some progress, and never again once it says yes.
    /// To repeat a run exactly, pass `|poll| Some(poll) == outcome.stopped_at`.
    pub fn run(
        &self,
        unit: &Unit,
        should_stop: &mut dyn FnMut(u64) -> bool,
    ) -> Result<Outcome, UnitError> {
        let (context, mut run) = (&self.context, Run::new(should_stop));
        match unit {
            Unit::RangeSum(unit) => crate::range_sum::sum(unit.start..unit.end, &mut run),
            Unit::Codes(unit) => crate::codes::classify(unit, context, &mut run)?,
            Unit::Pairs(unit) => crate::pairs::list(unit, &mut run)?,
            Unit::Triples(unit) => crate::pairs::count_triples(unit, &mut run)?,
            Unit::Search(unit) => crate::packing::search(unit, context, &mut run)?,
            Unit::Augment(unit) => crate::augment::augment(unit, &mut run)?,
            Unit::Recolor(unit) => crate::recolor::recolor(unit, context, &mut run)?,
            Unit::Extend(unit) => crate::extend::extend(unit, context, &mut run)?,
            Unit::Find(unit) => crate::find::run(unit, context, &mut run)?,
            Unit::NineCube(unit) => crate::nine_cube::run(unit, context, &mut run)?,
        }
        run.finish()
    }

    /// Runs a unit and all that it hands back, and merges what they find.
    ///
    /// `at_poll` is called as `should_stop` is in [`Engine::run`], and the polls of each part count
    /// from 1. The result is `None` just if it has answered [`AtPoll::GiveUp`].
    pub fn run_to_end(
        &self,
        unit: &Unit,
        at_poll: impl FnMut(u64) -> AtPoll,
    ) -> Result<Option<Findings>, UnitError> {
        run_to_end(unit, at_poll, |part, should_stop| self.run(part, should_stop))
    }

    /// All that a unit finds: [`Engine::run_to_end`], with no split and no deadline.
    pub fn findings(&self, unit: &Unit) -> Result<Findings, UnitError> {
        Ok(self.run_to_end(unit, |_| AtPoll::GoOn)?.expect("it was not told to give up"))
    }

    /// Builds the tables that all pairs with this unit's H share, so that they can be timed apart.
    pub fn prepare_group(&self, unit: &SearchUnit) -> Result<(), UnitError> {
        crate::packing::prepare_group(unit, &self.context)
    }
}
