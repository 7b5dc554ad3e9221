//! A pair with the top of its tree built, which the cache keeps for all the units of the pair.
//!
//! The tree has the narrowest *layout* that holds the pair: the numbers `W` of limbs and `P` of planes.

use super::candidates::orbits::Orbits;
use super::problem::Problem;
use super::roots::tree::Tree;
use super::setup::Setup;
use crate::support::backend::Backend;
use crate::support::cache::{MIB, Table};
use crate::support::context::Context;
use crate::support::error::UnitError;
use crate::support::run::Run;
use crate::support::simd::with_simd;
use crate::support::walk::Walk;
use qcolor_common::code::Code;
use qcolor_common::work::{SearchCounter, SearchUnit, Unit};
use std::sync::Arc;

pub(crate) struct Prepared(Box<dyn Searchable>);

impl Table for Prepared {
    /// The key is the unit for the whole pair.
    type Key = SearchUnit;
    const MAX_IDLE_BYTES: usize = 160 * MIB;

    fn bytes(&self) -> usize {
        self.0.bytes()
    }
}

impl Prepared {
    /// `packed` are codes that every solution is to hold, besides C.
    pub fn new(unit: &SearchUnit, packed: &[Code], context: &Context) -> Result<Self, UnitError> {
        let problem = Problem::new(unit, packed, context)?;
        let has_large_group = problem.group.order() > 2;
        // An exact cover under such a group is so shallow that finding holes costs more than it saves.
        let shallow = has_large_group && problem.small_orbits.kinds.is_empty();
        // The planes decide which candidates are dropped, and so they are part of the search order.
        let prepare = match problem.points.len().div_ceil(64) {
            ..=1 if shallow => grow::<1, 0>,
            ..=1 => grow::<1, 4>,
            2 if shallow => grow::<2, 0>,
            2 if has_large_group => grow::<2, 4>,
            2 => grow::<2, 2>,
            3 | 4 => grow::<4, 2>,
            _ => grow::<8, 1>,
        };
        prepare(problem, unit, context).map(Self)
    }

    /// Searches the unit's part of the tree.
    pub fn search(&self, unit: &SearchUnit, context: &Context, run: &mut Run) {
        let unit_for = |branches| Unit::Search(SearchUnit { branches, ..unit.clone() });
        let walk = Walk::new(run, context.rules, &unit.branches, &unit_for);
        let nodes = self.0.search(context.backend, &mut walk.with_top_weights(self.0.weights()));
        run.findings().add(SearchCounter::Nodes, nodes);
    }
}

pub(crate) fn orbits_of(
    problem: &Problem,
    unit: &SearchUnit,
    context: &Context,
) -> Result<Arc<Orbits>, UnitError> {
    let key = ((unit.length, unit.large_codes.clone()), problem.group.elements().to_vec());
    let find = || Ok(Orbits::find(problem.shapes.clone(), &problem.group, context.backend));
    context.cache.get(key, find)
}

/// A [`Tree`] of any layout.
trait Searchable: Send + Sync {
    /// Searches the part of the tree that `walk` says, and returns the number of nodes.
    fn search(&self, backend: Backend, walk: &mut Walk) -> u64;
    fn weights(&self) -> &[f64];
    fn bytes(&self) -> usize;
}

fn grow<const W: usize, const P: usize>(
    problem: Problem,
    unit: &SearchUnit,
    context: &Context,
) -> Result<Box<dyn Searchable>, UnitError> {
    let setup = Setup::<W, P>::new(problem, &|problem| orbits_of(problem, unit, context), context)?;
    Ok(Box::new(with_simd!(context.backend, simd => Tree::new(simd, setup))))
}

impl<const W: usize, const P: usize> Searchable for Tree<W, P> {
    fn search(&self, backend: Backend, walk: &mut Walk) -> u64 {
        with_simd!(backend, simd => Tree::search(self, simd, backend, walk))
    }

    fn weights(&self) -> &[f64] {
        &self.weights
    }

    fn bytes(&self) -> usize {
        Tree::bytes(self)
    }
}
