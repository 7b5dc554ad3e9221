//! All that is fixed for a pair before its first choice.

use super::candidates::Candidates;
use super::cliques::Cliques;
use super::endings::Endings;
use super::look_ahead::SwappedPairs;
use super::orbits::Orbits;
use super::passes::{Pass, PassBuilder};
use super::points::narrow;
use super::problem::Problem;
use super::rivals::Rivals;
use crate::support::context::Context;
use crate::support::error::UnitError;
use crate::support::rules::{Rule, Rules};
use qcolor_common::bits::Bits;
use std::sync::Arc;

pub(super) struct Setup<const W: usize, const P: usize> {
    pub problem: Problem,
    pub rules: Rules,
    pub candidates: Candidates<W, P>,
    pub endings: Endings,
    /// By the number of large codes, where the small ones must be two swapped pairs.
    pub swapped_pairs: Vec<Option<SwappedPairs>>,
    /// For each region, as the passes number them.
    pub cliques: Vec<Cliques>,
    /// The narrowest region, unless that has all the points.
    pub scarce_points: Bits<W>,
    pub rivals: Rivals<W>,
    pub passes: Vec<Pass>,
}

impl<const W: usize, const P: usize> Setup<W, P> {
    /// `orbits` is called only if some solution can have a large code.
    pub fn new(
        problem: Problem,
        orbits: &dyn Fn(&Problem) -> Result<Arc<Orbits>, UnitError>,
        context: &Context,
    ) -> Result<Self, UnitError> {
        let rules = context.rules;
        let mut endings = Endings::new(&problem.sizes, &problem.small_orbits, rules);
        let mut candidates = Candidates::none(&problem, rules);
        if endings.max_large_codes() > 0 {
            let orbits = orbits(&problem)?;
            context.backend.vectorize(
                #[inline(always)]
                || candidates.add(&problem, &orbits, endings.max_large_codes()),
            )?;
        }
        let lengths = &candidates.distinct_lengths;
        if rules.has(Rule::BranchOnResidue) {
            endings.keep_sums_of(lengths);
        }
        let regions = endings.regions(&problem.points, &problem.small_orbits, rules);
        let group_order = problem.group.order();
        let (short_orbits, all) = (candidates.short_orbits, candidates.list.len());
        let small_orbits = endings.most_small_orbits(&problem.small_orbits);
        let builder = PassBuilder {
            endings: &endings,
            regions: &regions,
            small_orbits: &small_orbits,
            lengths,
            short_orbits,
            long_orbits: all - short_orbits,
            group_order,
            rules,
        };
        let passes = builder.passes();
        let cliques = regions.iter().map(|region| Cliques::within(&region.points, &problem.points));
        let cliques = cliques.collect();
        let swapped_pairs = (0..=endings.max_large_codes())
            .map(|codes| SwappedPairs::of(endings.with(codes)?, &problem.small_orbits))
            .collect();
        let scarce_points =
            if regions.len() > 1 { narrow(&regions[0].points) } else { Bits::EMPTY };
        let rivals = match rules.has(Rule::Rivals) {
            true => Rivals::new(&problem.points),
            false => Rivals::default(),
        };
        Ok(Self {
            problem,
            rules,
            candidates,
            endings,
            swapped_pairs,
            cliques,
            scarce_points,
            rivals,
            passes,
        })
    }
}
