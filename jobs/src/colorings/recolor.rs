//! The stage that recolors a few codes of each class, round after round, until no class is new.

use super::added::{catalog, so_far};
use super::case_report::group_orders;
use super::classes::{self, in_batches};
use crate::report::{Block, Report, Section, grouped};
use crate::stage::{Results, Stage, StageId, StageResults};
use qcolor_common::class::ColoringClass;
use qcolor_common::code::Partition;
use qcolor_common::plan::{RoundProgress, StageError, Task};
use qcolor_common::work::{Branches, RecolorUnit};
use serde_json::json;
use std::collections::BTreeSet;

/// What an export selects the classes by that recoloring adds.
const RECOLORED: &str = "recolored";

/// No round begins once recoloring has added more classes than this.
pub(super) const MAX_RECOLORED_CLASSES: usize = 100_000;

/// A class is stored once for each task that reaches it, so the tasks are large. The first unit of one
/// still fits in a record of the store.
const CLASSES_PER_TASK: usize = 64;

#[derive(Debug, thiserror::Error)]
#[error(
    "recoloring has added {0} classes, past the limit of {MAX_RECOLORED_CLASSES}. They are kept, and \
     `qcolor report` shows them. To complete the job, run it again with a lower `recolor` or with none. \
     That drops these classes, so save them first with `qcolor export` if you want them"
)]
struct TooManyClasses(usize);

/// It recolors this many codes at a time.
#[derive(Clone, Copy)]
pub(super) struct Recolor(pub usize);

impl Recolor {
    /// The classes that recoloring has reached from some other class.
    pub fn reached(self, results: Results<'_>) -> BTreeSet<&ColoringClass> {
        results.rounds(self.id()).into_iter().flat_map(StageResults::items).collect()
    }

    /// The classes that recoloring has reached, and the stages before it have not.
    fn added(self, results: Results<'_>) -> BTreeSet<&ColoringClass> {
        &self.reached(results) - &classes::found_or_augmented(results)
    }

    /// The classes that have been recolored in full, and the other known ones.
    fn done_and_waiting(self, results: Results<'_>) -> [BTreeSet<&ColoringClass>; 2] {
        let tasks = results
            .rounds(self.id())
            .into_iter()
            .flat_map(|round| round.tasks)
            .filter(|task| task.complete);
        let done: BTreeSet<&Partition> = tasks.flat_map(|task| &task.unit.partitions).collect();
        let known = &self.reached(results) | &classes::found_or_augmented(results);
        known.into_iter().partition(|class| done.contains(&class.partition)).into()
    }

    pub fn report(self, results: Results, report: &mut Report) {
        let [_, waiting] = self.done_and_waiting(results);
        if report.complete && !waiting.is_empty() {
            report.fail("Some classes were never recolored.".into());
        }
        let (added, found) = (self.added(results), classes::found(results, None));
        let found_again = self.reached(results).intersection(&found).count();
        let keys = json!({
            "codes": self.0,
            "classes": added.len(),
            "group_orders": group_orders(added.iter().copied()),
            "found_again": found_again,
        });
        report.set_key(RECOLORED, keys);
        report.figure(grouped(added.len()), "more by recoloring");

        let again = "Classes of the search that are reached from another class";
        let mut blocks = vec![Block::Fact(again.into(), found_again.into())];
        let meaning = "Reached from one of the other classes by recoloring a few codes.";
        blocks.extend(catalog(added, RECOLORED, meaning, report));
        let title = so_far(&format!("Recoloring {} codes", self.0), report.complete);
        report.show(Section::new(title, blocks).explained(&[
            "The words of any few codes are colored again in every way, until no new class appears.",
        ]));
    }
}

impl Stage for Recolor {
    type Unit = RecolorUnit;

    /// The name holds the number of codes, so that a job with another number starts its rounds afresh.
    fn id(&self) -> StageId<RecolorUnit> {
        StageId::named(format!("recolor {} codes", self.0), "recoloring")
    }

    fn weight(&self) -> f64 {
        1.0
    }

    fn repeats(&self) -> bool {
        true
    }

    fn tasks(&self, earlier: Results) -> Result<Vec<Task<RecolorUnit>>, StageError> {
        let ([_, waiting], added) = (self.done_and_waiting(earlier), self.added(earlier).len());
        if added > MAX_RECOLORED_CLASSES && !waiting.is_empty() {
            return Err(TooManyClasses(added).into());
        }
        let unit = |partitions| RecolorUnit { codes: self.0, partitions, branches: Branches::ALL };
        Ok(in_batches(waiting, CLASSES_PER_TASK, unit))
    }

    fn round_progress(&self, earlier: Results) -> Option<RoundProgress> {
        let [done, waiting] = self.done_and_waiting(earlier).map(|classes| classes.len());
        let note = format!(
            "{} of {} classes recolored in finished rounds",
            grouped(done),
            grouped(done + waiting)
        );
        Some(RoundProgress { fraction: done as f64 / (done + waiting).max(1) as f64, note })
    }
}
