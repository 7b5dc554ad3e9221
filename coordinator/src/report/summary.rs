//! Puts a report together from the records of the stages.

use super::cases::{self, group_orders};
use super::codes::{self, total};
use super::nine_cube::NineCubeReport;
use super::{Augmented, CatalogEntry, Extension, Report, StageTime};
use crate::stages::{StageRecord, classes, stages_of, tasks_of};
use qcolor_common::class::ColoringClass;
use qcolor_common::job::{Goal, Job};
use qcolor_common::word::Length;
use qcolor_common::work::{AugmentUnit, ExtendUnit};
use std::collections::BTreeMap;

impl Report {
    /// Sums up the stages that have begun, complete or not.
    pub fn of(job: &Job, stages: &[StageRecord]) -> Self {
        let time = |stage: &StageRecord| StageTime {
            name: stage.name.clone(),
            complete: stage.complete,
            cpu_seconds: stage.tasks.iter().fold(0.0, |sum, task| sum + task.cpu_seconds),
        };
        let times: Vec<StageTime> = stages.iter().map(time).collect();
        let mut report = Self {
            job: job.name.clone(),
            part: job.source.part.map(|part| part.to_string()),
            complete: stages_of(job).iter().all(|stage| codes::is_complete(stages, &stage.name())),
            codes: codes::counts(stages, job.length),
            failed_checks: codes::failed_checks(stages),
            cpu_seconds: times.iter().fold(0.0, |sum, stage| sum + stage.cpu_seconds),
            stages: times,
            ..Self::default()
        };
        match job.goal {
            Goal::Colorings { augment, extend, .. } => {
                report.add_cases(job, stages);
                report.augmented = augment.then(|| report.add_augmented(stages));
                report.extension = extend.then(|| extension(stages));
                if report.failed_checks.is_empty() {
                    report.conclude(job.length);
                }
            }
            Goal::NineCube => report.add_nine_cube(stages),
            Goal::Codes { .. } => {}
        }
        report
    }

    fn add_cases(&mut self, job: &Job, stages: &[StageRecord]) {
        let mut finders: BTreeMap<&ColoringClass, Vec<String>> = BTreeMap::new();
        for (number, case) in job.cases().iter().enumerate() {
            self.cases.push(cases::report(number, case, stages, &mut self.failed_checks));
            for class in classes::found(stages, Some(number)) {
                finders.entry(class).or_default().push(case.name.clone());
            }
        }
        self.classes = finders.len();
        self.group_orders = group_orders(finders.keys().copied());
        self.catalog = finders
            .into_iter()
            .map(|(class, cases)| CatalogEntry { class: class.clone(), cases })
            .collect();
        self.catalog.sort_by_key(|entry| std::cmp::Reverse(entry.class.group_order));
    }

    fn add_augmented(&mut self, stages: &[StageRecord]) -> Augmented {
        let augmented = classes::augmented(stages);
        let entry = |class: &&ColoringClass| CatalogEntry {
            class: (*class).clone(),
            cases: vec!["augmented".into()],
        };
        self.catalog.extend(augmented.iter().map(entry));
        let not_maximal = total(tasks_of(stages, classes::AUGMENTATION), AugmentUnit::NOT_MAXIMAL);
        Augmented {
            classes: augmented.len(),
            group_orders: group_orders(augmented),
            from_classes: not_maximal.whole().unwrap_or(0) as usize,
        }
    }

    fn add_nine_cube(&mut self, stages: &[StageRecord]) {
        let mut nine_cube = NineCubeReport::of(stages);
        self.failed_checks.extend(nine_cube.failed_checks.iter().cloned());
        // The argument rests on the classes of codes, whose checks are made here.
        nine_cube.chromatic_number.take_if(|_| !self.failed_checks.is_empty());
        let entry = |class| CatalogEntry { class, cases: vec!["nine-cube".into()] };
        self.catalog.extend(nine_cube.best_coloring.clone().map(entry));
        self.nine_cube = Some(nine_cube);
    }

    /// A coloring bounds the chromatic number above, and the largest code bounds it below.
    fn conclude(&mut self, length: Length) {
        let fewest_colors =
            self.catalog.iter().map(|entry| entry.class.partition.codes().len()).min();
        let (Some(colors), Some(largest)) =
            (fewest_colors, self.codes.last().map(|count| count.size))
        else {
            return;
        };
        let (n, words) = (length.get() - 1, length.word_count());
        let bound = words.div_ceil(largest);
        let claim = match bound == colors {
            true => format!("χ(Q_{n}²) = {colors}"),
            false => format!("{bound} ≤ χ(Q_{n}²) ≤ {colors}"),
        };
        self.conclusions.push(format!(
            "{claim}: the search found a coloring with {colors} colors, and the lower bound is \
             ⌈{words}/{largest}⌉ = {bound}, since the classification of codes found none of more than {largest} words."
        ));
        if let Some(Extension { tried, extended: 0 }) =
            self.extension.as_ref().filter(|_| self.complete)
        {
            self.conclusions.push(format!(
                "None of these {tried} classes extends to a coloring of Q_{length}² with as many colors."
            ));
        }
    }
}

fn extension(stages: &[StageRecord]) -> Extension {
    let tried = || tasks_of(stages, classes::EXTENSION).iter().filter(|task| task.complete);
    let extended = tried().filter(|task| !task.findings.count(ExtendUnit::EXTENSIONS).is_zero());
    Extension { tried: tried().count(), extended: extended.count() }
}
