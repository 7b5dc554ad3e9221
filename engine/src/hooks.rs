//! What only tests and benchmarks need of the engine. It is built with the feature `hooks`.

pub use crate::codes::holes::HoleGraph;
pub use crate::nine_cube::outline::Outline;
pub use crate::packing::filtering::rates::{FilterRates, filter_rates};
pub use crate::self_test::{KnownAnswer, known_answers};
pub use crate::support::rules::{Rule, Rules};

use crate::engine::Engine;
use crate::nine_cube::classes::Classes;
use crate::packing::candidates::orbits::Orbits;
use crate::packing::prepared::Prepared;
use crate::support::backend::Backend;
use crate::support::context::Context;
use crate::support::error::UnitError;
use crate::support::run::{AtPoll, Run, run_to_end};
use crate::support::shapes::Shapes;
use qcolor_common::code::Code;
use qcolor_common::work::nine_cube::PackUnit;
use qcolor_common::work::{Findings, SearchUnit, Unit};

impl Engine {
    /// Makes an engine with some rules off. Its units do not mix with those of any other engine.
    pub fn with_rules(backend: Backend, rules: Rules) -> Self {
        Self { context: Context::new(backend, rules) }
    }

    /// Makes an engine with other rules that starts with those of this one's tables on which no rule
    /// bears. They take seconds to build.
    pub fn sibling(&self, rules: Rules) -> Self {
        let sibling = Self::with_rules(self.backend(), rules);
        sibling.context.cache.share::<Classes>(&self.context.cache);
        sibling.context.cache.share::<Shapes>(&self.context.cache);
        sibling.context.cache.share::<Orbits>(&self.context.cache);
        sibling
    }

    /// The top of a unit's search tree, so that a test can search below it by other means.
    pub fn outline(&self, unit: &PackUnit) -> Result<Outline, UnitError> {
        Outline::of(unit, &self.context)
    }

    /// Finds the solutions of a pair that hold the codes `packed`, which H must permute. The unit's
    /// sizes are those of the codes still to come. `at_poll` may split the search, but not give it up.
    pub fn completions(
        &self,
        unit: &SearchUnit,
        packed: &[Code],
        at_poll: impl FnMut(u64) -> AtPoll,
    ) -> Result<Findings, UnitError> {
        let prepared = Prepared::new(unit, packed, &self.context)?;
        let search = |part: &Unit, should_stop: &mut dyn FnMut(u64) -> bool| {
            let Unit::Search(part) = part else { unreachable!("a pair hands back its own parts") };
            let mut run = Run::new(should_stop);
            prepared.search(part, &self.context, &mut run);
            run.finish()
        };
        let findings = run_to_end(&Unit::Search(unit.clone()), at_poll, search)?;
        Ok(findings.expect("it was not told to give up"))
    }
}
