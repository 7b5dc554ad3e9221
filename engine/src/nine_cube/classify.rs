//! The class of a packing of disjoint Best codes, and its weight in the search.
//!
//! The weights count the labeled packings with no canonical form, and the classes count them with
//! no weight. Most classes are met several times, so the two counts differ if the search loses packings.

use super::classes::Classes;
use super::root::{Root, Third};
use super::space::{LENGTH, code_of};
use crate::support::words::{WordSet, image};
use qcolor_common::code::Partition;
use qcolor_common::work::nine_cube::{NineCubeCounter, NineCubeItem, PackingClass};
use qcolor_common::work::{Count, Findings};

/// The packing, moved so that one of its codes is the base.
struct View {
    codes: Vec<WordSet>,
    /// The rank of the pair that the base forms with each code, or [`OWN`] for itself.
    ranks: Vec<u32>,
    least_rank: u32,
}

const OWN: u32 = u32::MAX;

impl View {
    fn new(classes: &Classes, packing: &[WordSet], code: &WordSet) -> Self {
        let to_base = classes.map_to_base(code);
        let codes: Vec<WordSet> = packing.iter().map(|code| image(code, &to_base)).collect();
        let rank_of = |code: &WordSet| match *code == classes.partners.base {
            true => OWN,
            false => classes.ranks[classes.place_of(code)],
        };
        let ranks: Vec<u32> = codes.iter().map(rank_of).collect();
        Self { least_rank: ranks.iter().copied().min().unwrap_or(OWN), codes, ranks }
    }

    fn sorted_ranks(&self) -> Vec<u32> {
        let mut ranks = self.ranks.clone();
        ranks.sort_unstable();
        ranks
    }

    /// The words of the codes that form a pair of the least rank with the base.
    fn nearest(&self) -> WordSet {
        let nearest = self.codes.iter().zip(&self.ranks).filter(|(_, r)| **r == self.least_rank);
        nearest.fold(WordSet::EMPTY, |words, (code, _)| words | *code)
    }
}

/// Records a packing that the search has found below `third`. `disjoint` holds every Best code that
/// is disjoint from it.
pub(super) fn record(
    root: &Root,
    third: &Third,
    packing: &[WordSet],
    disjoint: &[WordSet],
    findings: &mut Findings,
) {
    let views: Vec<View> =
        packing.iter().map(|code| View::new(&root.classes, packing, code)).collect();
    let root_ranks = root_ranks(&views);

    // The group of the pair moves any member of the third code's orbit onto it, so this packing
    // stands for |orbit| / members packings with the same pair. Each is shared among its roots.
    let orbit = &root.candidates[third.first_candidate - 1..][..third.orbit_size];
    let members = orbit.iter().filter(|code| packing.contains(&code.set)).count();
    let weight = Count::fraction(orbit.len() as u128, (members * root_ranks.len()) as u64);
    findings.add(NineCubeCounter::Weighted(packing.len()), weight);

    let (form, group_order) = canonical_form(&root.classes, &views);
    let codes = Partition::new(LENGTH, form.iter().map(code_of));
    let class = PackingClass { codes, group_order, root_ranks, further: most_disjoint(disjoint) };
    findings.items.insert(NineCubeItem::PackingClass(class).into());
}

/// The ranks of the pairs below which the search meets a packing. Those are the pairs whose two codes
/// form no pair of a lower rank in it.
fn root_ranks(views: &[View]) -> Vec<u32> {
    let mut ranks = Vec::new();
    for (place, view) in views.iter().enumerate() {
        for (&rank, other) in view.ranks.iter().zip(&views[..place]) {
            if rank == view.least_rank && rank == other.least_rank {
                ranks.push(rank);
            }
        }
    }
    ranks.sort_unstable();
    ranks
}

/// The least image that has the base as a code, and the number of isometries that give it.
///
/// Those isometries are a view followed by an automorphism of the base. Two invariants thin them
/// out first. The general canonical labeling takes milliseconds for packings as regular as these,
/// which would add a third to the job's time.
fn canonical_form(classes: &Classes, views: &[View]) -> (Vec<WordSet>, u64) {
    let views = all_least(views.iter().map(|view| (view.sorted_ranks(), view))).1;
    let isometries = views.into_iter().flat_map(|view| {
        let nearest = view.nearest();
        classes.base_maps.iter().map(move |map| (image(&nearest, map), (view, map)))
    });
    let (form, isometries) = all_least(all_least(isometries).1.into_iter().map(|(view, map)| {
        let mut codes: Vec<WordSet> = view.codes.iter().map(|code| image(code, map)).collect();
        codes.sort_unstable();
        (codes, ())
    }));
    (form, isometries.len() as u64)
}

/// The least key of a list that is not empty, and the values that have it.
fn all_least<K: Ord, V>(mut entries: impl Iterator<Item = (K, V)>) -> (K, Vec<V>) {
    let (mut least, first) = entries.next().expect("a packing has codes, and a group an identity");
    let mut values = vec![first];
    for (key, value) in entries {
        if key < least {
            (least, values) = (key, vec![value]);
        } else if key == least {
            values.push(value);
        }
    }
    (least, values)
}

/// The most of these codes that are disjoint from each other.
fn most_disjoint(codes: &[WordSet]) -> usize {
    let starting_with = |(place, code): (usize, &WordSet)| {
        let later: Vec<_> = codes[place + 1..].iter().copied().filter(|c| !c.meets(code)).collect();
        1 + most_disjoint(&later)
    };
    codes.iter().enumerate().map(starting_with).max().unwrap_or(0)
}
