//! The counts of one branch of the exhaustive search.

use crate::stages::StageRecord;
use crate::stages::nine_cube::records::stage;
use crate::stages::nine_cube::{branch_name, goals};
use qcolor_common::work::Count;
use qcolor_common::work::nine_cube::{Overlap, Target, counter};
use serde::Serialize;
use std::collections::BTreeMap;

#[derive(Clone, Debug, Serialize)]
pub struct BranchReport {
    pub name: String,
    pub complete: bool,
    pub pair_classes: usize,
    pub pair_classes_finished: usize,
    /// The packings that the search came to, by their number of codes of size 40.
    pub packings: BTreeMap<usize, u64>,
    pub targets: Vec<TargetReport>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub opposite_centers: Option<OppositeCenters>,
    #[serde(skip)]
    pub overlap: Overlap,
}

/// The colorings with one number of codes of size 40.
#[derive(Clone, Debug, Serialize)]
pub struct TargetReport {
    pub codes_of_size_40: usize,
    pub codes_of_size_39: usize,
    pub covers: String,
    /// The packings of the codes of size 40 that were finished.
    pub packings: u64,
    /// The ways to add the codes of size 39 to them.
    pub enlarged: u64,
    /// The ways among those whose other words can be colored.
    pub colored: u64,
}

/// The second proof for five codes of size 40.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct OppositeCenters {
    /// Three Best codes through a word with three through its complement.
    pub packings: u64,
    /// Those whose disjoint Best codes reach every other word.
    pub reaching: u64,
}

impl BranchReport {
    /// The branch so far, if it has begun.
    pub(super) fn of(stages: &[StageRecord], overlap: Overlap) -> Option<Self> {
        let record = stage(stages, branch_name(overlap))?;
        let goal = goals::exhaustive(overlap);
        let total = |counter: &str| {
            let mut total = Count::default();
            record.tasks.iter().for_each(|task| total += &task.findings.count(counter));
            // Only a faulty worker gives anything else, and that must not read as "none".
            total.whole().and_then(|whole| whole.try_into().ok()).unwrap_or(u64::MAX)
        };
        let report_on = |target: &Target| TargetReport {
            codes_of_size_40: target.full,
            codes_of_size_39: target.large - target.full,
            covers: covers(target, overlap),
            packings: total(&counter::taken(target.full)),
            enlarged: total(&counter::enlarged(target.full)),
            colored: total(&counter::colored(target.full)),
        };
        let reached = (0..goal.colors).map(|full| (full, total(&counter::reached(full))));
        Some(Self {
            name: record.name.clone(),
            complete: record.complete,
            pair_classes: record.tasks.len(),
            pair_classes_finished: record.tasks.iter().filter(|task| task.complete).count(),
            packings: reached.filter(|&(_, count)| count > 0).collect(),
            targets: goal.targets.iter().map(report_on).collect(),
            opposite_centers: goal.opposite_centers.then(|| OppositeCenters {
                packings: total(counter::OPPOSITE),
                reaching: total(counter::OPPOSITE_REACHING),
            }),
            overlap,
        })
    }
}

fn covers(&Target { full, large, doubled }: &Target, overlap: Overlap) -> String {
    match overlap {
        _ if doubled => format!("a = {full}, two codes in every sunflower"),
        _ if large == full => format!("a ≥ {full}"),
        Overlap::OneWord if large == 2 * full => format!("a = {full}, three in some sunflower"),
        _ => format!("a = {full}"),
    }
}
