//! All that is fixed for a pair before its first choice.

use super::branching::{cliques::Cliques, rivals::Rivals};
use super::candidates::{Candidates, orbits::Orbits};
use super::endings::Endings;
use super::endings::passes::{Pass, passes};
use super::look_ahead::SwappedPairs;
use super::problem::{Problem, points::narrow};
use crate::support::context::Context;
use crate::support::error::UnitError;
use crate::support::rules::{Rule, Rules};
use crate::support::simd::vectorized;
use qcolor_common::bits::Bits;
use std::sync::Arc;

pub(crate) struct Setup<const W: usize, const P: usize> {
    pub problem: Problem,
    pub rules: Rules,
    pub candidates: Candidates<W, P>,
    pub endings: Endings,
    /// For each number of large codes, a quick test if the small ones must be two swapped pairs.
    pub swapped_pairs: Vec<Option<SwappedPairs>>,
    /// The cliques within each region, in the order of [`Endings::regions`].
    pub cliques: Vec<Cliques>,
    /// The points of the narrowest region. It is empty if that region has all the points.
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
        let (rules, Problem { points, sizes, small_orbits, .. }) = (context.rules, &problem);
        let mut endings = Endings::new(sizes, small_orbits, rules);
        let mut candidates = Candidates::none(&problem, rules);
        if endings.max_large_codes() > 0 {
            let orbits = orbits(&problem)?;
            vectorized!(context.backend, || candidates.add(
                &problem,
                &orbits,
                endings.max_large_codes()
            ))?;
        }
        if rules.has(Rule::BranchOnResidue) {
            endings.keep_sums_of(&candidates.distinct_lengths);
        }
        let regions = endings.regions(points, small_orbits, rules);
        let ending = |codes| endings.with(codes).filter(|_| rules.has(Rule::SwappedPairs));
        let swapped_pairs = |codes| SwappedPairs::of(ending(codes)?, small_orbits);
        Ok(Self {
            passes: passes(&endings, &regions, &candidates, rules),
            swapped_pairs: (0..=endings.max_large_codes()).map(swapped_pairs).collect(),
            cliques: regions.iter().map(|region| Cliques::within(region, points)).collect(),
            scarce_points: if regions.len() > 1 { narrow(&regions[0].points) } else { Bits::EMPTY },
            rivals: if rules.has(Rule::Rivals) { Rivals::new(points) } else { Rivals::default() },
            problem,
            rules,
            candidates,
            endings,
        })
    }
}
