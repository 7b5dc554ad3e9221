//! The classes of unordered pairs of Best codes, in the order of the search.

use super::columns::{BLOCK, Block};
use super::partners::{Partners, Places};
use super::space::{LENGTH, code_of};
use crate::support::backend::Backend;
use crate::support::cache::{MIB, Table};
use crate::support::context::Context;
use crate::support::error::UnitError;
use crate::support::simd::vectorized;
use crate::support::validate;
use crate::support::words::{WordSet, image, index_map};
use qcolor_common::canonical::{label_code, label_partition};
use qcolor_common::code::{Code, Partition};
use qcolor_common::group::Group;
use qcolor_common::isometry::Isometry;
use qcolor_common::work::nine_cube::{Overlap, PairCensus, PairClass};
use std::collections::BTreeSet;
use std::sync::Arc;

/// A class, as the pair of the base and one partner.
#[derive(Clone, Copy)]
struct Representative {
    partner: usize,
    thirds: u64,
}

pub(crate) struct Classes {
    pub(super) partners: Arc<Partners>,
    pub overlap: Overlap,
    /// The group of the base.
    group: Group,
    /// The elements of that group, as maps of indices.
    pub base_maps: Vec<Vec<u16>>,
    places: Places,
    /// For each partner, the rank of the class that it forms with the base.
    pub ranks: Vec<u32>,
    /// The classes in the order of their ranks. Those with few third codes come first, because each
    /// class is dropped from the lists of the later ones.
    representatives: Vec<Representative>,
}

impl Table for Classes {
    type Key = (Code, Overlap);
    const MAX_IDLE_BYTES: usize = 256 * MIB;

    fn bytes(&self) -> usize {
        self.partners.bytes() + 4 * size_of_val(&self.ranks[..])
    }
}

impl Classes {
    /// Gets the classes from the cache. The first call for each overlap takes about a second.
    pub fn of(best: &Code, overlap: Overlap, context: &Context) -> Result<Arc<Self>, UnitError> {
        context.cache.get((best.clone(), overlap), || {
            let partners = context.cache.get(best.clone(), || Partners::new(best))?;
            Self::new(partners, overlap, context.backend)
        })
    }

    fn new(partners: Arc<Partners>, overlap: Overlap, backend: Backend) -> Result<Self, UnitError> {
        let (base, sets) = (partners.base, partners.sets(overlap));
        let group = validate::listed_group(&label_code(LENGTH, code_of(&base).words()))?;
        let base_maps: Vec<_> = group.elements().iter().map(|g| index_map(LENGTH, g)).collect();
        let places = Places::new(sets);

        // An isometry takes {base, gbase} to a pair with the base if it fixes the base, or if it
        // does so after g⁻¹. So a class is the orbits of gbase and g⁻¹base under the base's group.
        let mut first_of = vec![usize::MAX; sets.len()];
        let mut firsts = Vec::new();
        for partner in 0..sets.len() {
            if first_of[partner] == usize::MAX {
                let back = index_map(LENGTH, &partners.isometry_to(overlap, partner).inverse());
                for set in [sets[partner], image(&base, &back)] {
                    for map in &base_maps {
                        first_of[places.of(&image(&set, map), sets)] = partner;
                    }
                }
                firsts.push(partner);
            }
        }

        let mut representatives = count_thirds(&base, sets, &firsts, backend);
        representatives.sort_by_key(|class| class.thirds);
        let mut rank_of_first = vec![0; sets.len()];
        for (rank, class) in (0..).zip(&representatives) {
            rank_of_first[class.partner] = rank;
        }
        debug_assert!(first_of.iter().enumerate().all(|(partner, &first)| first <= partner));
        let ranks = first_of.iter().map(|&first| rank_of_first[first]).collect();
        Ok(Self { partners, overlap, group, base_maps, places, ranks, representatives })
    }

    pub fn sets(&self) -> &[WordSet] {
        self.partners.sets(self.overlap)
    }

    /// The number of a partner of the base.
    pub fn place_of(&self, partner: &WordSet) -> usize {
        self.places.of(partner, self.sets())
    }

    /// An isometry that takes the base or a partner onto the base, as a map of indices.
    pub fn map_to_base(&self, code: &WordSet) -> Vec<u16> {
        let to_code = match *code == self.partners.base {
            true => Isometry::IDENTITY,
            false => self.partners.isometry_to(self.overlap, self.place_of(code)),
        };
        index_map(LENGTH, &to_code.inverse())
    }

    /// The partner in the pair that stands for a class.
    pub fn representative(&self, rank: u32) -> Option<usize> {
        self.representatives.get(rank as usize).map(|class| class.partner)
    }

    /// The isometries that fix the base and a partner, or exchange them, as maps of indices.
    pub fn group_of_pair(&self, partner: usize) -> Vec<Vec<u16>> {
        let second = code_of(&self.sets()[partner]);
        let base = code_of(&self.partners.base);
        let to_second = self.partners.isometry_to(self.overlap, partner);
        let onto_base = |g: &Isometry| second.words().iter().all(|&w| base.contains(g.apply(w)));
        let fixing = self.group.elements().iter().copied().filter(|g| second.is_fixed_by(g));
        let exchanging = self.group.elements().iter().map(|g| to_second.after(g)).filter(onto_base);
        fixing.chain(exchanging).map(|isometry| index_map(LENGTH, &isometry)).collect()
    }

    /// Describes the classes by canonical labeling, which shares nothing with the orbits above.
    pub fn census(&self) -> PairCensus {
        let base = self.partners.base;
        let mut forms = BTreeSet::new();
        let mut describe = |class: &Representative| {
            let second = self.sets()[class.partner];
            let parts = [base & !second, second & !base, base & second];
            let pair = Partition::new(LENGTH, parts.iter().map(code_of));
            let labeling = label_partition(&pair);
            forms.insert(pair.image(&labeling.to_canonical));
            PairClass { group_order: labeling.group_order, thirds: class.thirds }
        };
        let classes = self.representatives.iter().map(&mut describe).collect();
        PairCensus {
            overlap: self.overlap,
            best_codes: self.partners.best_codes(),
            partners: self.sets().len() as u64,
            canonical_forms: forms.len() as u64,
            classes,
        }
    }
}

/// For each of `seconds`, counts the partners that meet it exactly where the base does.
fn count_thirds(
    base: &WordSet,
    sets: &[WordSet],
    seconds: &[usize],
    backend: Backend,
) -> Vec<Representative> {
    let mut classes: Vec<_> =
        seconds.iter().map(|&partner| Representative { partner, thirds: 0 }).collect();
    let split = |&second: &usize| -> (Option<usize>, Vec<usize>) {
        ((sets[second] & *base).first(), (sets[second] & !*base).iter().collect())
    };
    let seconds: Vec<_> = seconds.iter().map(split).collect();
    let mut block = Block::new();
    vectorized!(backend, || {
        for sets in sets.chunks(BLOCK) {
            let places = block.fill(sets.iter());
            for (class, (center, others)) in classes.iter_mut().zip(&seconds) {
                let mut thirds = center.map_or(places, |center| places & block.column(center));
                for &word in others {
                    thirds &= !block.column(word);
                }
                class.thirds += thirds.len() as u64;
            }
        }
    });
    classes
}
