//! The stages that classify codes, one for each length up to the job's.

use super::{Stage, StageError, StageRecord, Task, tasks_of};
use qcolor_common::case::{Case, FixedCode};
use qcolor_common::class::CodeClass;
use qcolor_common::job::{Goal, Job};
use qcolor_common::word::Length;
use qcolor_common::work::{Branches, CodesUnit, Keep, Unit};

/// The smallest codes of length 10 that the nine-cube argument speaks of.
const NINE_CUBE_MIN_SIZE: usize = 37;

pub(crate) fn stage_name(length: Length) -> String {
    format!("codes of length {length}")
}

/// The classes that the stage of a length has kept.
pub(crate) fn classes(stages: &[StageRecord], length: Length) -> impl Iterator<Item = &CodeClass> {
    tasks_of(stages, &stage_name(length)).iter().flat_map(|task| task.findings.codes())
}

struct ClassifyCodes {
    length: Length,
    min_size: usize,
    keep: Vec<Keep>,
}

impl ClassifyCodes {
    fn keeping_all(length: Length, min_size: usize) -> Self {
        Self {
            length,
            min_size,
            keep: vec![Keep { min_size, max_size: length.word_count(), min_group_order: 1 }],
        }
    }

    /// The stage before this one. A code has a half of at least half its size.
    fn shorter(&self) -> Option<Self> {
        let length = Length::new(self.length.get() - 1).ok()?;
        Some(Self::keeping_all(length, self.min_size.div_ceil(2)))
    }
}

pub(super) fn stages(job: &Job) -> Vec<Box<dyn Stage>> {
    let length = job.length;
    let last = match &job.goal {
        Goal::NineCube => ClassifyCodes::keeping_all(length, NINE_CUBE_MIN_SIZE),
        &Goal::Codes { min_size, representatives: true } => {
            ClassifyCodes::keeping_all(length, min_size)
        }
        &Goal::Codes { min_size, .. } => ClassifyCodes { length, min_size, keep: Vec::new() },
        Goal::Colorings { cases, .. } => {
            let keep: Vec<Keep> = cases.iter().flat_map(needs).collect();
            let min_size = keep.iter().map(|keep| keep.min_size).min().unwrap_or(1);
            ClassifyCodes { length, min_size, keep }
        }
    };
    let longest_first: Vec<ClassifyCodes> =
        std::iter::successors(Some(last), ClassifyCodes::shorter).collect();
    longest_first.into_iter().rev().map(|stage| Box::new(stage) as _).collect()
}

/// A case needs all its large codes, and the fixed codes whose groups have room for some H.
fn needs(case: &Case) -> Vec<Keep> {
    let of_size = |size, min_group_order| Keep { min_size: size, max_size: size, min_group_order };
    let least_order = case.symmetry.orders().first().copied();
    let mut needs = vec![of_size(case.large_size(), 1)];
    if let FixedCode::EveryClass { size, .. } = case.fixed {
        needs.push(of_size(size, least_order.unwrap_or(1) as u64));
    }
    needs
}

impl Stage for ClassifyCodes {
    fn name(&self) -> String {
        stage_name(self.length)
    }

    fn weight(&self) -> f64 {
        // The classes grow about tenfold with each word less, until they level off.
        let growth = |slow_size: f64| 8f64.powf((slow_size - self.min_size as f64).min(2.0));
        match self.length.get() {
            9 => 0.01 + 2.5 * growth(16.0),
            10 => 0.01 + 2.5 * growth(35.0),
            _ => 0.01,
        }
    }

    fn tasks(&self, earlier: &[StageRecord]) -> Result<Vec<Task>, StageError> {
        let task = |half: Option<&CodeClass>| Task {
            unit: Unit::Codes(CodesUnit {
                length: self.length,
                half: half.map(|half| half.code.clone()),
                min_size: self.min_size,
                keep: self.keep.clone(),
                branches: Branches::ALL,
            }),
            weight: 1.0,
        };
        Ok(match self.shorter() {
            Some(shorter) => classes(earlier, shorter.length).map(Some).map(task).collect(),
            None => vec![task(None)],
        })
    }
}
