//! The passes of a search, and what each demands of a partial pack.
//!
//! An orbit of large codes is *long* if it has |H| codes, and otherwise *short*. Short orbits are
//! rare but clash with little, so there are many packs that mix the two freely. A deep search
//! therefore packs long orbits first, and for that it must know how many a solution has. Where a
//! solution has room for `a` of them, the main pass finds those with at least `a − 2`, and each
//! smaller number has a side pass of its own. So each solution belongs to just one pass.

use super::{Ending, Endings, Region};
use crate::packing::candidates::Candidates;
use crate::packing::order::{MAIN_PASS_SHORTFALL, MIN_ORBITS_FOR_PASSES};
use crate::support::rules::{Rule, Rules};
use std::ops::RangeInclusive;

/// How much has been packed.
#[derive(Clone, Copy, Default)]
pub(crate) struct Packed {
    pub codes: usize,
    pub long_orbits: usize,
}

/// The orbits of which every solution below a node has at least one more.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Wanted {
    Any,
    Long,
    /// The orbits whose length is no multiple of this number.
    Indivisible(usize),
}

/// What holds for every solution that has more large codes than a node.
pub(crate) struct Outlook {
    pub wanted: Wanted,
    /// The fewest codes that are still to be packed.
    pub min_codes: usize,
    /// The most codes in one further orbit.
    pub max_length: usize,
    /// The most words in the small codes together.
    pub small_words: usize,
    /// For each region, the most small codes that meet it.
    pub takers: Vec<usize>,
    /// The most orbits that the small codes form.
    pub small_orbits: usize,
}

impl Outlook {
    /// Whether the short orbits are at the start of the list. They are there at first, and only an
    /// exact cover moves them.
    #[inline(always)]
    pub fn has_short_rows_first(&self) -> bool {
        self.small_words > 0
    }
}

/// What a pass may do with a pack.
pub(crate) struct Demand {
    /// Whether a solution of the pass can have just these large codes.
    pub may_end: bool,
    /// `None` if no solution of the pass has more large codes.
    pub outlook: Option<Outlook>,
}

/// A guess at the work of a pass, which was fitted to the involutions of length 9.
#[derive(Clone, Copy)]
pub(crate) struct Work {
    /// The work of the whole pass, where that of the main pass is 1.
    pub weight: f64,
    /// The work below a root grows as the square root of its candidates, to this power.
    pub half_powers: usize,
}

/// A side pass would weigh 1 if there were this many sets of |H| short orbits for each long one.
const SUBSTITUTES_PER_WEIGHT: f64 = 50.0;

/// The weight of a side pass is kept within this range.
const SIDE_WEIGHTS: RangeInclusive<f64> = 0.001..=0.15;

/// The square root of `base`, to a power. Guesses end up in outcomes, which must be the same on
/// every machine, and the result of `powf` need not be.
pub(crate) fn to_the_half(base: f64, power: usize) -> f64 {
    std::iter::repeat_n(base.sqrt(), power).product()
}

pub(crate) struct Pass {
    pub work: Work,
    group_order: usize,
    /// It is indexed by the number of long orbits in a pack, and then by the number of its codes.
    demands: Vec<Vec<Demand>>,
}

/// The side passes, and then the main pass. There is none if no solution has a large code.
pub(crate) fn passes<const W: usize, const P: usize>(
    endings: &Endings,
    regions: &[Region],
    candidates: &Candidates<W, P>,
    rules: Rules,
) -> Vec<Pass> {
    let Some((fewest, ending)) = endings.iter().find(|&(count, _)| count > 0) else {
        return Vec::new();
    };
    let (lengths, group_order) = (&candidates.distinct_lengths[..], candidates.max_lengths.long);
    let room = fewest / group_order;
    let is_mixed = lengths.len() > 1 && lengths.contains(&group_order);
    let are_worth_it = is_mixed && ending.small.count > 0 && room >= MIN_ORBITS_FOR_PASSES;
    let has_sides = Rule::Passes.applies(are_worth_it && rules.has(Rule::Passes));
    let min_in_main = if has_sides { room - MAIN_PASS_SHORTFALL } else { 0 };

    // Each long orbit that a side pass goes without is made up for by |H| short ones.
    let (short, all) = (candidates.short_orbits, candidates.list.len());
    let substitutes = to_the_half(short as f64, 2 * group_order) / (all - short) as f64;
    let weight = substitutes / SUBSTITUTES_PER_WEIGHT;
    let weight = weight.clamp(*SIDE_WEIGHTS.start(), *SIDE_WEIGHTS.end());
    let side =
        |long: usize| (long..=long, Work { weight, half_powers: 2 * long.saturating_sub(1) });
    // The roots drop no short orbit, so the work falls off more slowly where there are passes.
    let main = Work { weight: 1.0, half_powers: if are_worth_it { 4 } else { 5 } };

    let builder = PassBuilder { endings, regions, lengths, group_order, rules };
    let passes = (0..min_in_main).map(side).chain([(min_in_main..=usize::MAX, main)]);
    passes.map(|(long_orbits, work)| builder.pass(long_orbits, work)).collect()
}

/// All that the demands follow from.
struct PassBuilder<'a> {
    endings: &'a Endings,
    regions: &'a [Region],
    /// The lengths that the candidates have, in ascending order.
    lengths: &'a [usize],
    group_order: usize,
    rules: Rules,
}

impl PassBuilder<'_> {
    /// The pass for the solutions whose number of long orbits lies in a range.
    fn pass(&self, long_orbits: RangeInclusive<usize>, work: Work) -> Pass {
        let max_codes = self.endings.max_large_codes();
        let demand = |packed: Packed| Demand {
            may_end: long_orbits.contains(&packed.long_orbits)
                && self.endings.with(packed.codes).is_some(),
            outlook: self.outlook(packed, &long_orbits),
        };
        let by_codes = |long_orbits| {
            (0..=max_codes).map(|codes| demand(Packed { codes, long_orbits })).collect()
        };
        let demands = (0..=max_codes / self.group_order).map(by_codes).collect();
        Pass { work, group_order: self.group_order, demands }
    }

    /// Takes the weakest of what holds at each ending that a pack can still reach.
    fn outlook(&self, packed: Packed, long_orbits: &RangeInclusive<usize>) -> Option<Outlook> {
        let long_needed = long_orbits.start().saturating_sub(packed.long_orbits);
        let long_allowed = long_orbits.end().checked_sub(packed.long_orbits)?;
        let at_least = packed.codes + (long_needed * self.group_order).max(1);
        let endings: Vec<(usize, &Ending)> =
            self.endings.iter().filter(|&(count, _)| count >= at_least).collect();
        let (&(fewest, nearest), &(most, _)) = (endings.first()?, endings.last()?);
        let counts = || endings.iter().map(|&(count, _)| count);

        // The lengths of the orbits to come add up to the number of codes to come. So a modulus that
        // does not divide that number does not divide one of the lengths.
        let divides_none = |modulus: &usize| {
            self.rules.has(Rule::BranchOnResidue)
                && counts().all(|count| !(count - packed.codes).is_multiple_of(*modulus))
        };
        let wanted = if long_needed > 0 {
            Wanted::Long
        } else {
            self.lengths.iter().copied().find(divides_none).map_or(Wanted::Any, Wanted::Indivisible)
        };
        let most_takers = |region: &Region| counts().map(|count| region.takers[count]).max();
        Some(Outlook {
            wanted,
            min_codes: fewest - packed.codes,
            max_length: (most - packed.codes)
                .min(self.group_order - usize::from(long_allowed == 0)),
            small_words: nearest.small.words,
            small_orbits: endings.iter().map(|(_, ending)| ending.max_orbits).max()?,
            takers: self.regions.iter().map(most_takers).collect::<Option<_>>()?,
        })
    }
}

impl Pass {
    /// What has been packed after one more orbit of this length.
    #[inline(always)]
    pub fn after(&self, packed: Packed, length: usize) -> Packed {
        Packed {
            codes: packed.codes + length,
            long_orbits: packed.long_orbits + usize::from(length == self.group_order),
        }
    }

    #[inline(always)]
    pub fn outlook(&self, packed: Packed) -> Option<&Outlook> {
        self.demand(packed).outlook.as_ref()
    }

    #[inline(always)]
    pub fn outlook_after_long(&self, packed: Packed) -> Option<&Outlook> {
        self.outlook(self.after(packed, self.group_order))
    }

    #[inline(always)]
    pub fn demand(&self, packed: Packed) -> &Demand {
        const OVERFULL: &Demand = &Demand { may_end: false, outlook: None };
        let by_codes = self.demands.get(packed.long_orbits);
        by_codes.and_then(|demands| demands.get(packed.codes)).unwrap_or(OVERFULL)
    }
}
