//! No even code of length 11 has 73 words, so Q_10² needs 15 colors.

use crate::codes::{self, ClassifyCodes};
use crate::report::{Check, grouped};
use crate::stage::{Results, Stage, StageId, StageResults};
use qcolor_common::class::CodeClass;
use qcolor_common::code::Code;
use qcolor_common::plan::{StageError, Task};
use qcolor_common::word::Length;
use qcolor_common::work::{CodesCounter, CodesUnit, Count};
use std::collections::BTreeSet;
use std::ops::RangeInclusive;

/// The length of the even words that are the vertices of Q_10².
pub(super) const LENGTH: Length = Length::ELEVEN;

/// The size of code that the job rules out.
pub(super) const TOO_LARGE: usize = 73;

/// The fewest smaller codes that can cover the words.
pub(super) const COLORS: usize = LENGTH.word_count().div_ceil(TOO_LARGE - 1);

/// A size that the same halves do lengthen to.
const CONTROL_SIZE: usize = TOO_LARGE - 1;

pub(super) const CONTROL: StageId<CodesUnit> =
    StageId::new("control", "control: codes of 72 words");

/// Runs the search that finds no code where it has something to find: on the same halves.
pub(super) struct Control;

impl Stage for Control {
    type Unit = CodesUnit;

    fn id(&self) -> StageId<CodesUnit> {
        CONTROL
    }

    fn weight(&self) -> f64 {
        5.0
    }

    fn tasks(&self, earlier: Results) -> Result<Vec<Task<CodesUnit>>, StageError> {
        ClassifyCodes { length: LENGTH, min_size: CONTROL_SIZE, keep: Vec::new() }.tasks(earlier)
    }
}

/// The checks on the stages that are complete. If all are, and these hold, no code is too large.
pub(super) fn checks(results: Results) -> Vec<Check> {
    let mut checks = Vec::new();
    if let Some(stage) = results.finished(&codes::stage_id(LENGTH)) {
        checks.extend([every_half_is_lengthened(results, &stage), none_is_found(stage)]);
    }
    checks.extend(results.finished(&CONTROL).map(|stage| control_finds_some(&stage)));
    checks
}

/// The sizes from `least` up. The cliques around the words of a code are disjoint, which bounds it.
fn sizes_from(least: usize, length: Length) -> RangeInclusive<usize> {
    least..=length.word_count() / length.get()
}

fn sum(stage: &StageResults<CodesUnit>, counters: impl Iterator<Item = CodesCounter>) -> Count {
    counters.map(|counter| stage.total(counter)).sum()
}

/// The halves that the stage was given are all the classes that the stage before it counted.
fn every_half_is_lengthened(results: Results, stage: &StageResults<CodesUnit>) -> Check {
    let least = TOO_LARGE.div_ceil(2);
    let shorter = results.of(&codes::stage_id(Length::TEN));
    let counted = sum(&shorter, sizes_from(least, Length::TEN).map(CodesCounter::Classes));
    let units = stage.tasks.iter().map(|task| task.unit).filter(|unit| unit.min_size <= TOO_LARGE);
    let given: BTreeSet<&Code> = units.filter_map(|unit| unit.half.as_ref()).collect();
    let kept = shorter.items::<CodeClass>().map(|class| &class.code);
    let lengthened = kept.filter(|code| code.size() >= least && given.contains(code));
    let lengthened = lengthened.collect::<BTreeSet<_>>().len() as u64;
    Check::new(
        format!("every class of codes of length 10 with {least} words or more is lengthened"),
        format!("{} of {}", grouped(lengthened), grouped(&counted)),
        lengthened > 0 && counted == lengthened.into(),
    )
}

fn none_is_found(stage: StageResults<CodesUnit>) -> Check {
    let classes = sum(&stage, sizes_from(TOO_LARGE, LENGTH).map(CodesCounter::Classes));
    let labeled = stage.total(CodesCounter::LabeledByHalves);
    Check::new(
        format!("none of them is half of a code of {TOO_LARGE} words or more"),
        format!("{} classes, {} labeled codes", grouped(&classes), grouped(&labeled)),
        classes.is_zero() && labeled.is_zero() && stage.items::<CodeClass>().next().is_none(),
    )
}

fn control_finds_some(stage: &StageResults<CodesUnit>) -> Check {
    let by_classes = sum(stage, sizes_from(CONTROL_SIZE, LENGTH).map(CodesCounter::Labeled));
    let by_halves = stage.total(CodesCounter::LabeledByHalves);
    Check::twice(
        &format!("the labeled codes of {CONTROL_SIZE} words or more that have such a half"),
        [(by_classes, "from their classes"), (by_halves, "from their halves")],
    )
}
