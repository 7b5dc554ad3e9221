//! The stages that follow the classification of the (10, ≥ 37, 4) codes.

use super::objectives;
use super::records::{BranchTasks, ONE_MORE_COLOR, OVERLAPS, PAIRS, best_code, branch_id, census};
use crate::stage::{Results, Stage, StageId};
use qcolor_common::plan::{StageError, Task};
use qcolor_common::work::nine_cube::{NineCubeUnit, Overlap, PackUnit, PairCensus};

fn task(unit: NineCubeUnit, weight: f64) -> Task<NineCubeUnit> {
    Task { unit, weight }
}

/// Classifies the pairs, and surveys the Best code.
pub(super) struct Pairs;

impl Stage for Pairs {
    type Unit = NineCubeUnit;

    fn id(&self) -> StageId<NineCubeUnit> {
        PAIRS
    }

    fn weight(&self) -> f64 {
        2.0
    }

    fn tasks(&self, earlier: Results) -> Result<Vec<Task<NineCubeUnit>>, StageError> {
        let best = &best_code(earlier)?.code;
        let pairs = |overlap| task(NineCubeUnit::Pairs { best: best.clone(), overlap }, 1.0);
        let survey = task(NineCubeUnit::Survey { best: best.clone() }, 0.05);
        Ok(OVERLAPS.map(pairs).into_iter().chain([survey]).collect())
    }
}

/// Runs the packing and finishing code where it has something to find.
pub(super) struct OneMoreColor;

impl Stage for OneMoreColor {
    type Unit = NineCubeUnit;

    fn id(&self) -> StageId<NineCubeUnit> {
        ONE_MORE_COLOR
    }

    fn weight(&self) -> f64 {
        0.1
    }

    fn tasks(&self, earlier: Results) -> Result<Vec<Task<NineCubeUnit>>, StageError> {
        let best = best_code(earlier)?.code.clone();
        // The last class has the most third codes, provided that the earlier classes stay allowed.
        let rank = census(earlier, Overlap::Disjoint)?.classes.len().saturating_sub(1) as u32;
        let unit = PackUnit::new(best, Overlap::Disjoint, rank, objectives::one_more_color());
        Ok(vec![task(NineCubeUnit::Pack(unit), 1.0)])
    }
}

/// One branch of the exhaustive search, with its controls and then a task for each class of pairs.
pub(super) struct Branch(pub Overlap);

impl Stage for Branch {
    type Unit = NineCubeUnit;

    fn id(&self) -> StageId<NineCubeUnit> {
        branch_id(self.0)
    }

    fn is_outdated(&self, results: Results) -> bool {
        BranchTasks::of(results, self.0).is_some_and(|branch| branch.is_from_first_release())
    }

    fn weight(&self) -> f64 {
        match self.0 {
            Overlap::Disjoint => 460.0,
            Overlap::OneWord => 240.0,
        }
    }

    fn tasks(&self, earlier: Results) -> Result<Vec<Task<NineCubeUnit>>, StageError> {
        let (best, objective) = (&best_code(earlier)?.code, objectives::exhaustive(self.0));
        let task_for = |(rank, seconds)| {
            let unit = PackUnit::new(best.clone(), self.0, rank, objective.clone());
            task(NineCubeUnit::Pack(unit), seconds)
        };
        let searches = (0..).zip(guess_seconds(census(earlier, self.0)?)).map(task_for);
        let controls = objectives::controls(best, self.0).map(NineCubeUnit::Pack);
        Ok(controls.into_iter().map(|control| task(control, 0.3)).chain(searches).collect())
    }
}

/// A guess at the work below each class, fitted to measured times.
fn guess_seconds(census: &PairCensus) -> impl Iterator<Item = f64> {
    let labeled = |order: u64| 1.0 / order.max(1) as f64;
    let all: f64 = census.classes.iter().map(|class| labeled(class.group_order)).sum();
    let mut allowed = all;
    census.classes.iter().map(move |class| {
        // A third code must form an allowed class with both codes of the pair.
        let thirds = class.thirds as f64 * (allowed / all).powi(2);
        allowed -= labeled(class.group_order);
        let (fixed, search) = match census.overlap {
            Overlap::Disjoint => (0.005, 4.5e-9 * thirds.powi(2)),
            Overlap::OneWord => (0.025, 1.2e-12 * thirds * (class.thirds as f64).powi(3)),
        };
        fixed + search * labeled(class.group_order)
    })
}
