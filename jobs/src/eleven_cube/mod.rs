//! The kind `eleven-cube`: the chromatic numbers of the squares of the 10-cube and the 11-cube.
//!
//! docs/eleven-cube.md has the argument.

mod lower_bound;
mod report;
#[cfg(test)]
mod tests;

use crate::codes::ClassifyCodes;
use crate::file::{Keys, Mistake};
use crate::find::{DEFAULT_SEED, Search};
use crate::kind::{Kind, KindEntry, built_in, meaning};
use crate::report::Report;
use crate::stage::{Results, Stages, boxed};
use lower_bound::{COLORS, Control, LENGTH, TOO_LARGE};
use qcolor_common::job_source::Part;
use qcolor_common::work::find::{CubePower, Problem};
use serde::Deserialize;

pub(crate) const KIND: KindEntry =
    KindEntry { name: "eleven-cube", read, built_in: built_in!["eleven-cube"] };

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct ElevenCube {
    /// Of the search for the coloring.
    seed: Option<u64>,
}

fn read(keys: Keys, _: Option<Part>) -> Result<Box<dyn Kind>, Mistake> {
    Ok(Box::new(keys.read::<ElevenCube>()?))
}

impl ElevenCube {
    fn search(&self) -> Search {
        let graph = CubePower::new(11, 2).expect("the search takes the 11-cube");
        let seed = self.seed.unwrap_or(DEFAULT_SEED);
        let problem = Problem { graph, colors: COLORS };
        Search { problem, seed, seconds: None, ignores_bounds: false }
    }
}

impl Kind for ElevenCube {
    fn is_open_ended(&self) -> bool {
        true
    }

    fn meaning(&self) -> Vec<u8> {
        meaning(&("eleven-cube", self.search().seed))
    }

    fn stages(&self) -> Stages {
        let mut stages = ClassifyCodes::keeping_all(LENGTH, TOO_LARGE).with_shorter_lengths();
        stages.extend([boxed(Control), boxed(self.search())]);
        stages
    }

    fn report(&self, results: Results, report: &mut Report) {
        report::report(results, self.search().best(results), report);
    }
}
