//! Random subgroups of a small group.

use super::group::{Element, SmallGroup, Subset};
use fastrand::Rng;
use qcolor_common::work::find::Symmetry;
use rustc_hash::FxHashSet;

/// After this many chains in a row with no new class, there is taken to be none left.
const PATIENCE: usize = 12;

/// Returns a chain of subgroups from the trivial group to the whole, each a little larger than the
/// last.
pub(super) fn random_chain(group: &SmallGroup<impl Symmetry>, random: &mut Rng) -> Vec<Subset> {
    let (mut chain, mut generators) = (vec![Subset::TRIVIAL], Vec::new());
    let mut last = Subset::TRIVIAL;
    while last.len() < group.order() {
        let element = random.usize(..group.order()) as Element;
        if last.contains(element) {
            continue;
        }
        // A power of an element generates less, so fewer subgroups are stepped over.
        let mut powers = vec![element];
        while !last.contains(powers[powers.len() - 1]) {
            powers.push(group.product(element, powers[powers.len() - 1]));
        }
        let divisors: Vec<usize> =
            (1..powers.len()).filter(|&divisor| powers.len().is_multiple_of(divisor)).collect();
        let element = powers[divisors[random.usize(..divisors.len())] - 1];
        generators.push(element);
        last = group.span(&generators);
        chain.push(last);
    }
    chain
}

/// Returns subgroups of index `max_index` or less, no two of which are conjugate. It stops at about
/// `limit` of them, and otherwise most likely finds every class.
pub(super) fn classes(
    group: &SmallGroup<impl Symmetry>,
    max_index: usize,
    limit: usize,
    random: &mut Rng,
) -> Vec<Subset> {
    let (mut classes, mut seen) = (Vec::new(), FxHashSet::default());
    let mut fruitless = 0;
    while fruitless < PATIENCE && classes.len() < limit {
        fruitless += 1;
        for subgroup in random_chain(group, random) {
            if group.index(&subgroup) <= max_index && !seen.contains(&subgroup) {
                let (leaders, _) = group.cosets(&subgroup);
                seen.extend(leaders.into_iter().map(|g| group.conjugate(&subgroup, g)));
                classes.push(subgroup);
                fruitless = 0;
            }
        }
    }
    classes
}
