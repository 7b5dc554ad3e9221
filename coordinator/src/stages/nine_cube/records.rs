//! What the finished stages hold, for the later stages and the report.

use super::PAIRS;
use crate::stages::{StageError, StageRecord};
use qcolor_common::class::CodeClass;
use qcolor_common::word::Length;
use qcolor_common::work::Item;
use qcolor_common::work::nine_cube::{FULL_SIZE, NineCubeItem, Overlap, PairCensus, Survey};
use std::collections::BTreeSet;

/// The stage that classifies the codes of length 10.
pub const CODES: &str = "codes of length 10";

pub fn stage<'a>(stages: &'a [StageRecord], name: &str) -> Option<&'a StageRecord> {
    stages.iter().find(|stage| stage.name == name)
}

pub fn finished<'a>(stages: &'a [StageRecord], name: &str) -> Option<&'a StageRecord> {
    stage(stages, name).filter(|stage| stage.complete)
}

fn items<'a>(stages: &'a [StageRecord], name: &str) -> impl Iterator<Item = &'a Item> + use<'a> {
    let tasks = finished(stages, name).into_iter().flat_map(|stage| &stage.tasks);
    tasks.flat_map(|task| &task.findings.items)
}

/// The classes of codes of length 10 with at least `size` words.
pub fn codes_from(stages: &[StageRecord], size: usize) -> BTreeSet<&CodeClass> {
    let classes = items(stages, CODES).filter_map(|item| match item {
        Item::Code(class) => Some(class),
        _ => None,
    });
    classes.filter(|class| class.length == Length::TEN && class.code.size() >= size).collect()
}

/// The one class of codes with 40 words or more.
pub fn best_code(stages: &[StageRecord]) -> Result<&CodeClass, StageError> {
    match Vec::from_iter(codes_from(stages, FULL_SIZE))[..] {
        [best] if best.code.size() == FULL_SIZE && best.group_order > 0 => Ok(best),
        ref classes => Err(StageError(format!(
            "the search rests on there being one class of codes of size {FULL_SIZE} and none \
             larger, but the classification gave the sizes {:?}: run the job again in a new directory",
            classes.iter().map(|class| class.code.size()).collect::<Vec<_>>()
        ))),
    }
}

pub fn census(stages: &[StageRecord], overlap: Overlap) -> Result<&PairCensus, StageError> {
    let census = items(stages, PAIRS).find_map(|item| match item {
        Item::NineCube(NineCubeItem::Pairs(census)) if census.overlap == overlap => Some(census),
        _ => None,
    });
    census.ok_or_else(|| missing("classes of pairs"))
}

pub fn survey(stages: &[StageRecord]) -> Result<&Survey, StageError> {
    let survey = items(stages, PAIRS).find_map(|item| match item {
        Item::NineCube(NineCubeItem::Survey(survey)) => Some(survey),
        _ => None,
    });
    survey.ok_or_else(|| missing("Fourier coefficients"))
}

fn missing(what: &str) -> StageError {
    StageError(format!("the stage `{PAIRS}` gave no {what}: run the job again in a new directory"))
}
