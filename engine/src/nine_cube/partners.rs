//! The Best codes that meet a given one, the *base*, in at most one word.

use super::space::{LENGTH, WORDS, validate_best};
use crate::support::cache::{MIB, Table};
use crate::support::error::UnitError;
use crate::support::shapes::Shapes;
use crate::support::validate::require;
use crate::support::words::{WordSet, translate};
use qcolor_common::code::Code;
use qcolor_common::isometry::Isometry;
use qcolor_common::work::nine_cube::Overlap;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

/// Where a partner comes from: a shape and a translation.
#[derive(Clone, Copy)]
struct Origin {
    shape: u32,
    translation: u16,
}

/// The partners with one overlap, in a fixed order.
#[derive(Default)]
struct PartnerList {
    sets: Vec<WordSet>,
    origins: Vec<Origin>,
}

pub(super) struct Partners {
    pub base: WordSet,
    shapes: Shapes,
    /// The partners that share no word with the base, and then those that share one.
    lists: [PartnerList; 2],
}

impl Table for Partners {
    type Key = Code;
    const MAX_IDLE_BYTES: usize = 128 * MIB;

    fn bytes(&self) -> usize {
        let partners: usize = self.lists.iter().map(|list| list.sets.len()).sum();
        partners * (size_of::<WordSet>() + size_of::<Origin>()) + self.shapes.bytes()
    }
}

impl Partners {
    pub fn new(best: &Code) -> Result<Self, UnitError> {
        let shapes = shapes(best)?;
        let base_words = shapes.words(0);
        let mut lists = <[PartnerList; 2]>::default();
        for shape in 0..shapes.len() {
            // The shape, translated by t, shares a word with the base for each way to write t as a
            // sum of a word of each.
            let mut shared = [0u8; WORDS];
            for word in shapes.words(shape) {
                for base_word in base_words {
                    shared[usize::from(word ^ base_word)] += 1;
                }
            }
            for (translation, shared) in (0..).zip(shared) {
                if let Some(list) = lists.get_mut(usize::from(shared)) {
                    list.sets.push(translate(shapes.words(shape), translation));
                    list.origins.push(Origin { shape: shape as u32, translation });
                }
            }
        }
        Ok(Self { base: best.bits(LENGTH), shapes, lists })
    }

    /// The number of labeled Best codes.
    pub fn best_codes(&self) -> u64 {
        (self.shapes.len() * WORDS) as u64
    }

    pub fn sets(&self, overlap: Overlap) -> &[WordSet] {
        &self.lists[overlap as usize].sets
    }

    /// An isometry that maps the base onto a partner.
    pub fn isometry_to(&self, overlap: Overlap, partner: usize) -> Isometry {
        let Origin { shape, translation } = self.lists[overlap as usize].origins[partner];
        let translation = Isometry::translation(LENGTH.even_word(translation.into()));
        translation.after(&self.shapes.permutations[shape as usize])
    }
}

/// Lists the labeled Best codes, from the base on. Their order decides between classes of pairs that rank
/// alike, so the stored tasks of a job mean what they do only with these generators.
fn shapes(best: &Code) -> Result<Shapes, UnitError> {
    validate_best(best)?;
    let exchanges: Vec<Isometry> = (1..LENGTH.get())
        .map(|coordinate| {
            let mut targets: Vec<u8> = (0..LENGTH.get() as u8).collect();
            targets.swap(coordinate - 1, coordinate);
            Isometry::new(&targets, 0)
        })
        .collect();
    let shapes = Shapes::of(LENGTH, best.size(), std::slice::from_ref(best), &exchanges)?;
    require(shapes.translations[0].len() == WORDS, "a translation fixes the Best code")?;
    Ok(shapes)
}

/// Finds a set's place in a list. It stores places alone, in a twentieth of a map's memory.
pub(super) struct Places(Vec<u32>);

impl Places {
    const FREE: u32 = u32::MAX;

    pub fn new(sets: &[WordSet]) -> Self {
        let mut places = Self(vec![Self::FREE; (2 * sets.len()).next_power_of_two()]);
        for (place, set) in sets.iter().enumerate() {
            let slot = places.slots(set).find(|&slot| places.0[slot] == Self::FREE);
            places.0[slot.expect("half of the slots stay free")] = place as u32;
        }
        places
    }

    fn slots(&self, set: &WordSet) -> impl Iterator<Item = usize> + use<> {
        let mask = self.0.len() - 1;
        (FxBuildHasher.hash_one(set) as usize & mask..).map(move |slot| slot & mask)
    }

    /// The place of a set that is in the list.
    pub fn of(&self, set: &WordSet, sets: &[WordSet]) -> usize {
        let mut places = self.slots(set).map(|slot| self.0[slot] as usize);
        places.find(|&place| sets[place] == *set).expect("the slots go round without end")
    }
}
