//! The stages that settle the chromatic number of the square of the 9-cube.
//!
//! docs/nine-cube.md has the argument.

pub mod goals;
pub mod records;

use super::{Stage, StageError, StageRecord, Task};
use qcolor_common::word::Length;
use qcolor_common::work::nine_cube::{NineCubeItem, NineCubeUnit, Overlap, PackUnit, PairCensus};
use qcolor_common::work::{Item, Outcome, Unit};
use records::{best_code, census};

pub const PAIRS: &str = "pairs of Best codes";
pub const ONE_MORE_COLOR: &str = "a 14-coloring";
pub const OVERLAPS: [Overlap; 2] = [Overlap::Disjoint, Overlap::OneWord];

/// The name of the stage that searches below the pairs with this overlap.
pub fn branch_name(overlap: Overlap) -> &'static str {
    match overlap {
        Overlap::Disjoint => "13 colors from disjoint codes",
        Overlap::OneWord => "13 colors from three codes through a word",
    }
}

/// The stages that follow the classification of the (10, ≥ 37, 4) codes.
pub fn stages() -> Vec<Box<dyn Stage>> {
    let [first, second] = OVERLAPS.map(Branch);
    vec![Box::new(Pairs), Box::new(OneMoreColor), Box::new(first), Box::new(second)]
}

fn task(unit: NineCubeUnit, weight: f64) -> Task {
    Task { unit: Unit::NineCube(unit), weight }
}

/// Classifies the pairs, and surveys the Best code.
struct Pairs;

impl Stage for Pairs {
    fn name(&self) -> String {
        PAIRS.into()
    }

    fn weight(&self) -> f64 {
        2.0
    }

    fn tasks(&self, earlier: &[StageRecord]) -> Result<Vec<Task>, StageError> {
        let best = &best_code(earlier)?.code;
        let pairs = |overlap| task(NineCubeUnit::Pairs { best: best.clone(), overlap }, 1.0);
        let survey = task(NineCubeUnit::Survey { best: best.clone() }, 0.05);
        Ok(OVERLAPS.map(pairs).into_iter().chain([survey]).collect())
    }
}

/// Runs the packing and finishing code where it has something to find.
struct OneMoreColor;

impl Stage for OneMoreColor {
    fn name(&self) -> String {
        ONE_MORE_COLOR.into()
    }

    fn weight(&self) -> f64 {
        0.1
    }

    fn tasks(&self, earlier: &[StageRecord]) -> Result<Vec<Task>, StageError> {
        let best = best_code(earlier)?.code.clone();
        // The last class has the most third codes, provided that the earlier classes stay allowed.
        let rank = census(earlier, Overlap::Disjoint)?.classes.len().saturating_sub(1) as u32;
        let mut unit = PackUnit::new(best, Overlap::Disjoint, rank, goals::one_more_color());
        unit.pruning.class_order = false;
        Ok(vec![task(NineCubeUnit::Pack(unit), 1.0)])
    }
}

/// One branch of the exhaustive search, with a task for each class of pairs.
struct Branch(Overlap);

impl Stage for Branch {
    fn name(&self) -> String {
        branch_name(self.0).into()
    }

    fn weight(&self) -> f64 {
        match self.0 {
            Overlap::Disjoint => 320.0,
            Overlap::OneWord => 240.0,
        }
    }

    fn tasks(&self, earlier: &[StageRecord]) -> Result<Vec<Task>, StageError> {
        let (best, goal) = (&best_code(earlier)?.code, goals::exhaustive(self.0));
        let task_for = |(rank, seconds)| {
            let unit = PackUnit::new(best.clone(), self.0, rank, goal.clone());
            task(NineCubeUnit::Pack(unit), seconds)
        };
        Ok((0..).zip(guess_seconds(census(earlier, self.0)?)).map(task_for).collect())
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

/// Checks what is particular to these units in an outcome from the network.
pub fn check_outcome(unit: &NineCubeUnit, outcome: &Outcome) -> Result<(), String> {
    let items = &outcome.findings.items;
    let mut remaining = outcome.remaining.iter().map(|rest| &rest.unit);
    if !items.iter().all(|item| belongs_to(item, unit)) {
        return Err("it holds an item that its unit cannot find".into());
    }
    match unit {
        NineCubeUnit::Pack(unit) if remaining.all(|rest| is_part_of(rest, unit)) => Ok(()),
        NineCubeUnit::Pack(_) => Err("it hands back work that is no part of its unit".into()),
        _ if items.len() == 1 && outcome.remaining.is_empty() => Ok(()),
        _ => Err("it does not hold the one answer that its unit has".into()),
    }
}

fn belongs_to(item: &Item, unit: &NineCubeUnit) -> bool {
    match (item, unit) {
        (Item::NineCube(NineCubeItem::Survey(_)), NineCubeUnit::Survey { .. }) => true,
        (Item::NineCube(NineCubeItem::Pairs(census)), NineCubeUnit::Pairs { overlap, .. }) => {
            let divides = |order| Length::TEN.group_order().is_multiple_of(order);
            census.overlap == *overlap && census.classes.iter().all(|c| divides(c.group_order))
        }
        (Item::Coloring(class), NineCubeUnit::Pack(unit)) => {
            let coloring = &class.partition;
            coloring.length() == Length::TEN && coloring.codes().len() <= unit.goal.colors
        }
        _ => false,
    }
}

fn is_part_of(part: &Unit, whole: &PackUnit) -> bool {
    let Unit::NineCube(NineCubeUnit::Pack(part)) = part else { return false };
    let resume_after = whole.resume_after.clone();
    let widened = PackUnit { from: whole.from, to: whole.to, resume_after, ..part.clone() };
    widened == *whole && whole.from <= part.from && part.to <= whole.to
}
