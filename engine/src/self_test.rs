//! Small searches with known answers, which catch a faulty processor before it does any work.

use crate::engine::Engine;
use crate::support::backend::Backend;
use crate::support::context::Context;
use crate::support::error::UnitError;
use crate::support::rules::Rule;
use qcolor_common::case::hamming_code;
use qcolor_common::isometry::Isometry;
use qcolor_common::word::Length;
use qcolor_common::work::{
    Branches, CodesCounter, CodesUnit, Count, Counter, Pair, SearchCounter, SearchUnit, Unit,
};

#[derive(Clone, Debug, thiserror::Error)]
pub enum SelfTestError {
    #[error(transparent)]
    Refused(#[from] UnitError),
    #[error("it counts {found} {what}, and there are {known}")]
    WrongCount { what: &'static str, found: Count, known: u64 },
    #[error("the {} code and the portable code disagree on the {what}", .backend.name())]
    BackendsDisagree { what: &'static str, backend: Backend },
}

/// A unit, and what one of its counters must come to.
pub struct KnownAnswer {
    what: &'static str,
    pub unit: Unit,
    counter: String,
    pub count: u64,
}

impl Engine {
    /// Checks some known counts. The outcomes must also equal those of the portable code.
    pub fn self_test(&self) -> Result<(), SelfTestError> {
        known_answers().iter().try_for_each(|answer| answer.check(self))
    }
}

impl KnownAnswer {
    /// Runs one unit, and compares its count with the known one.
    pub fn check(&self, engine: &Engine) -> Result<(), SelfTestError> {
        let KnownAnswer { what, ref unit, ref counter, count: known } = *self;
        // The normalizer takes longer to list than the search takes.
        let rules = engine.context.rules.without(Rule::Normalizer);
        let run_on =
            |backend| Engine { context: Context::new(backend, rules) }.run(unit, &mut |_| false);
        let (backend, outcome) = (engine.backend(), run_on(engine.backend())?);
        let found = outcome.findings.counts.get(counter).cloned().unwrap_or_default();
        if found != known.into() {
            return Err(SelfTestError::WrongCount { what, found, known });
        }
        if backend != Backend::PORTABLE && run_on(Backend::PORTABLE)? != outcome {
            return Err(SelfTestError::BackendsDisagree { what, backend });
        }
        Ok(())
    }
}

/// The first count is in OEIS A355226. A test takes the second from the paper's own algorithm.
pub fn known_answers() -> [KnownAnswer; 2] {
    let (length, code) = (Length::new(8).expect("8 is a supported length"), hamming_code());
    let half = code.words().iter().copied().filter(|word| word >> 7 == 0).collect();
    let (min_size, branches) = (code.size(), Branches::ALL);
    let codes = CodesUnit { length, half: Some(half), min_size, keep: Vec::new(), branches };
    let partitions = SearchUnit {
        case_number: 0,
        length,
        pair: Pair {
            generators: vec![Isometry::new(&[0, 2, 4, 6, 3, 1, 7, 5], 0)],
            code: code.clone(),
            subgroup_order: 7,
            code_group_order: 0,
            conjugates: 0,
        },
        sizes: vec![code.size(); 7],
        large_codes: vec![code],
        branches: Branches::ALL,
    };
    [
        KnownAnswer {
            what: "labeled Hamming codes",
            unit: codes.into(),
            counter: CodesCounter::Labeled(min_size).stored_name(),
            count: 240,
        },
        KnownAnswer {
            what: "partitions into Hamming codes that keep one of them and a symmetry of order 7",
            unit: partitions.into(),
            counter: SearchCounter::Partitions.stored_name(),
            count: 2,
        },
    ]
}
