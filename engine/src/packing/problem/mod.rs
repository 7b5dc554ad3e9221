//! A pair, checked and put in the terms of the search: its `points`, the `sizes` that it asks for, and
//! the `small_orbits` that H allows.

pub(crate) mod points;
pub(crate) mod sizes;
pub(crate) mod small_orbits;

use crate::support::context::Context;
use crate::support::error::UnitError;
use crate::support::shapes::Shapes;
use crate::support::validate;
use points::Points;
use qcolor_common::code::{Code, Partition};
use qcolor_common::group::Group;
use qcolor_common::isometry::Isometry;
use qcolor_common::work::SearchUnit;
use sizes::Sizes;
use small_orbits::SmallOrbits;
use std::collections::BTreeSet;
use std::sync::Arc;

pub(crate) struct Problem {
    /// C, if there is one, and any codes that are packed from the start.
    pub placed: Partition,
    pub group: Group,
    pub points: Points,
    pub shapes: Arc<Shapes>,
    pub sizes: Sizes,
    pub small_orbits: SmallOrbits,
}

impl Problem {
    pub fn new(unit: &SearchUnit, packed: &[Code], context: &Context) -> Result<Self, UnitError> {
        let length = unit.length;
        validate::partitioned_length(length)?;
        let group = validate::subgroup(length, &unit.pair.generators)?;
        let placed = placed_codes(unit, packed, &group)?;
        unit.large_codes.iter().try_for_each(|code| validate::code(length, code))?;
        let sizes = Sizes::of(unit, length.word_count() - placed.sizes().iter().sum::<usize>())?;

        let rotation: Vec<u8> = (1..length.get() as u8).chain([0]).collect();
        let generators = [Isometry::new(&[1, 0], 0), Isometry::new(&rotation, 0)];
        let list = || Shapes::of(length, sizes.large, &unit.large_codes, &generators);
        let shapes = context.cache.get((length, unit.large_codes.clone()), list)?;

        let points = Points::new(&placed, &group);
        let small_codes = sizes.small.iter().flatten().map(|small| small.count).max();
        let small_orbits = SmallOrbits::new(&points, &group, small_codes.unwrap_or(0));
        Ok(Self { placed, group, points, shapes, sizes, small_orbits })
    }

    /// How many codes of a solution miss each clique. It is `None` if they are too few to cover one.
    pub fn allowed_holes(&self) -> Option<usize> {
        (self.placed.codes().len() + self.sizes.codes).checked_sub(self.points.length.get())
    }
}

/// Puts C and the packed codes together, after checking that they are disjoint and that H keeps them.
fn placed_codes(unit: &SearchUnit, packed: &[Code], group: &Group) -> Result<Partition, UnitError> {
    let fixed = Some(&unit.pair.code).filter(|code| code.size() > 0);
    let codes = || packed.iter().chain(fixed);
    codes().try_for_each(|code| validate::code(unit.length, code))?;
    let placed = Partition::new(unit.length, codes().cloned());
    let is_preserved =
        group.generators().iter().all(|h| unit.pair.code.is_fixed_by(h) && placed.is_fixed_by(h));
    validate::require(is_preserved, "H does not fix C")?;

    let words = codes().flat_map(Code::words).collect::<BTreeSet<_>>().len();
    validate::require(words == codes().map(Code::size).sum(), "the packed codes overlap")?;
    Ok(placed)
}
