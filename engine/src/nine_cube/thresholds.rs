//! A unit's objective, checked, and turned into what to do at each number of full codes.

use crate::support::error::UnitError;
use crate::support::rules::{Rule, Rules};
use crate::support::validate::require;
use qcolor_common::work::nine_cube::{Finish, Overlap, PackUnit, Target};

/// The most colors that an objective may have.
pub(super) const MAX_CODES: usize = 14;

/// The most colors that may be left for the other words. With more, one coloring can take hours.
const MAX_SMALL_CODES: usize = 4;

#[derive(Clone, Copy)]
pub(super) struct Step {
    pub target: Option<Target>,
    /// The fewest candidates with which a later target can be met.
    pub to_go_on: usize,
    /// The fewest candidates with which this target or a later one can be met.
    pub to_enter: usize,
}

pub(super) struct Thresholds {
    /// How many of the first three codes are full. It is all three, or the one that keeps the center.
    pub full_at_top: usize,
    /// What to do at each number of full codes.
    pub steps: [Step; MAX_CODES + 1],
}

impl Thresholds {
    pub fn new(unit: &PackUnit, rules: Rules) -> Result<Self, UnitError> {
        let objective = &unit.objective;
        let has_center = unit.overlap == Overlap::OneWord;
        let full_at_top = unit.overlap.full_at_top();
        require((13..=MAX_CODES).contains(&objective.colors), "the colors are not 13 or 14")?;
        require(has_center || !objective.opposite_centers, "disjoint codes have no center")?;
        let ascending = objective.targets.is_sorted_by(|a, b| a.full < b.full);
        require(ascending, "the targets do not ascend")?;
        for &Target { full, large, doubled } in &objective.targets {
            let packed = full.saturating_add(3 - full_at_top);
            let in_order = full_at_top <= full && packed <= large && large <= objective.colors;
            require(in_order, "a target has too few or too many codes")?;
            let colorable = matches!(objective.finish, Finish::List | Finish::Recount)
                || objective.colors - large <= MAX_SMALL_CODES;
            require(colorable, "a target leaves too much to color")?;
            require(!(doubled && has_center), "three codes through a center are not doubled")?;
        }

        let step = |full: usize| {
            // Each further full code is a candidate of this list. So is the second code of its
            // sunflower, if it must have one.
            let needs = |target: &Target| match rules.has(Rule::ListLength) {
                true => (target.full - full) * (1 + usize::from(target.doubled)),
                false => 0,
            };
            let later = objective.targets.iter().filter(|target| target.full > full);
            let to_go_on = later.map(needs).min().unwrap_or(usize::MAX);
            let target = objective.targets.iter().find(|target| target.full == full).copied();
            Step { target, to_go_on, to_enter: if target.is_some() { 0 } else { to_go_on } }
        };
        Ok(Self { full_at_top, steps: std::array::from_fn(step) })
    }

    /// The fewest candidates that two codes below the third must leave, if the first of the two is to
    /// be worth a visit. It is 0 if that code reaches a target by itself.
    pub fn needed_after_two(&self) -> usize {
        let [first, second] = [1, 2].map(|codes| self.steps[self.full_at_top + codes]);
        if first.target.is_some() { 0 } else { second.to_enter }
    }
}
