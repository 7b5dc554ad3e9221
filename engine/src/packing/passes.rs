//! The passes of a search, and what each demands of a partial pack.
//!
//! An orbit of large codes is *long* if it has |H| codes, and otherwise *short*. Short orbits are
//! rare but clash with little, so packs that mix the two freely are many. A deep search therefore
//! packs long orbits first, and for that it must know how many a solution has. Where a solution has
//! room for `a` of them, the main pass finds those with at least `a − 2`, and each smaller number
//! has a pass of its own. So each solution belongs to just one pass.

use super::endings::{Ending, Endings, Region};
use crate::support::rules::{Rule, Rules};
use std::ops::RangeInclusive;

/// A shallower search gains nothing from several passes.
const WORTH_PASSES: usize = 3;

/// How much has been packed.
#[derive(Clone, Copy, Default)]
pub(super) struct Packed {
    pub codes: usize,
    pub long_orbits: usize,
}

/// Orbits of which every solution below a node has one more.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wanted {
    Any,
    Long,
    /// Those whose length is no multiple of this.
    Indivisible(usize),
}

/// What holds for every solution that has more large codes than a node.
pub(super) struct Outlook {
    pub wanted: Wanted,
    /// The fewest codes still to pack.
    pub min_codes: usize,
    /// The longest orbit that may come.
    pub max_length: usize,
    /// The most words in the small codes.
    pub small_words: usize,
    /// For each region, the most small codes that meet it.
    pub takers: Vec<usize>,
    /// The most orbits of small codes.
    pub small_orbits: usize,
}

impl Outlook {
    /// Whether the short orbits are at the start of the list. They are at first, and only an exact
    /// cover moves them.
    #[inline(always)]
    pub fn has_short_rows_first(&self) -> bool {
        self.small_words > 0
    }
}

pub(super) struct Demand {
    /// Whether the pack may end here.
    pub may_end: bool,
    /// Nothing if it must.
    pub outlook: Option<Outlook>,
}

/// A guess at the work of a pass, measured on the involutions of length 9.
#[derive(Clone, Copy)]
pub(super) struct Work {
    /// Relative to the main pass.
    pub weight: f64,
    /// The work below a root goes as its candidates to half this power.
    pub half_powers: usize,
}

/// `base` to half a power. Guesses end up in outcomes, which must be the same on every machine, and
/// `powf` need not be.
pub(super) fn to_the_half(base: f64, power: usize) -> f64 {
    std::iter::repeat_n(base.sqrt(), power).product()
}

pub(super) struct Pass {
    pub work: Work,
    group_order: usize,
    /// By long orbits and then codes.
    demands: Vec<Vec<Demand>>,
}

/// All that the demands follow from.
pub(super) struct PassBuilder<'a> {
    pub endings: &'a Endings,
    pub regions: &'a [Region],
    /// By the number of large codes: the most orbits of small ones.
    pub small_orbits: &'a [usize],
    /// The lengths that the candidates have, ascending.
    pub lengths: &'a [usize],
    pub short_orbits: usize,
    pub long_orbits: usize,
    pub group_order: usize,
    pub rules: Rules,
}

impl PassBuilder<'_> {
    pub fn passes(&self) -> Vec<Pass> {
        let Some(fewest) = self.endings.large_counts().find(|&count| count > 0) else {
            return Vec::new();
        };
        let room = fewest / self.group_order;
        let is_mixed = self.lengths.len() > 1 && self.lengths.contains(&self.group_order);
        let is_exact_cover = self.ending(fewest).small.count == 0;
        let is_worth_it = is_mixed && !is_exact_cover && room >= WORTH_PASSES;
        let in_main = if is_worth_it && self.rules.has(Rule::Passes) { room - 2 } else { 0 };
        let with_just = |long: usize| self.pass(long..=long, self.work_with(long));
        // The roots drop no short orbit, so the work on those falls off more slowly.
        let main = Work { weight: 1.0, half_powers: if is_worth_it { 4 } else { 5 } };
        (0..in_main).map(with_just).chain([self.pass(in_main..=usize::MAX, main)]).collect()
    }

    /// Each long orbit that the pass goes without is made up for by |H| short ones.
    fn work_with(&self, long: usize) -> Work {
        let substitutes = to_the_half(self.short_orbits as f64, 2 * self.group_order);
        let weight = (substitutes / self.long_orbits as f64 / 50.0).clamp(0.001, 0.15);
        Work { weight, half_powers: 2 * long.saturating_sub(1) }
    }

    fn ending(&self, large_codes: usize) -> &Ending {
        self.endings.with(large_codes).expect("this count is that of an ending")
    }

    /// The pass for the solutions with so many long orbits.
    fn pass(&self, long_orbits: RangeInclusive<usize>, work: Work) -> Pass {
        let max_codes = self.endings.max_large_codes();
        let demand = |packed: Packed| Demand {
            may_end: long_orbits.contains(&packed.long_orbits)
                && self.endings.with(packed.codes).is_some(),
            outlook: self.outlook(packed, &long_orbits),
        };
        let row = |long_orbits| {
            (0..=max_codes).map(|codes| demand(Packed { codes, long_orbits })).collect()
        };
        let demands = (0..=max_codes / self.group_order).map(row).collect();
        Pass { work, group_order: self.group_order, demands }
    }

    fn outlook(&self, packed: Packed, long_orbits: &RangeInclusive<usize>) -> Option<Outlook> {
        let long_needed = long_orbits.start().saturating_sub(packed.long_orbits);
        let long_allowed = long_orbits.end().checked_sub(packed.long_orbits)?;
        let at_least = packed.codes + (long_needed * self.group_order).max(1);
        let counts = self.endings.large_counts().filter(|&count| count >= at_least);
        let (fewest, most) = (counts.clone().next()?, counts.clone().last()?);

        // The lengths of the orbits to come add up to the codes to come. So if a number does not
        // divide the second, it does not divide one of the first.
        let divides_none = |modulus: &usize| {
            self.rules.has(Rule::BranchOnResidue)
                && counts.clone().all(|count| !(count - packed.codes).is_multiple_of(*modulus))
        };
        let wanted = if long_needed > 0 {
            Wanted::Long
        } else {
            self.lengths.iter().copied().find(divides_none).map_or(Wanted::Any, Wanted::Indivisible)
        };
        let most_takers = |region: &Region| {
            counts.clone().fold(0, |takers, count| region.takers[count].max(takers))
        };
        Some(Outlook {
            wanted,
            min_codes: fewest - packed.codes,
            max_length: (most - packed.codes)
                .min(self.group_order - usize::from(long_allowed == 0)),
            small_words: self.ending(fewest).small.words,
            small_orbits: counts.clone().map(|count| self.small_orbits[count]).max()?,
            takers: self.regions.iter().map(most_takers).collect(),
        })
    }
}

impl Pass {
    /// With one more orbit of this length.
    #[inline(always)]
    pub fn after(&self, packed: Packed, length: usize) -> Packed {
        Packed {
            codes: packed.codes + length,
            long_orbits: packed.long_orbits + usize::from(length == self.group_order),
        }
    }

    #[inline(always)]
    pub fn outlook_after_long(&self, packed: Packed) -> Option<&Outlook> {
        self.demand(self.after(packed, self.group_order)).outlook.as_ref()
    }

    #[inline(always)]
    pub fn demand(&self, packed: Packed) -> &Demand {
        const OVERFULL: &Demand = &Demand { may_end: false, outlook: None };
        let row = self.demands.get(packed.long_orbits);
        row.and_then(|row| row.get(packed.codes)).unwrap_or(OVERFULL)
    }
}
