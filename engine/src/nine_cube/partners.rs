//! The Best codes that meet a given one, the *base*, in at most one word.

use super::space::{LENGTH, Set, WORDS, Words, translate};
use crate::UnitError;
use crate::validate::require;
use qcolor_common::code::Code;
use qcolor_common::isometry::Isometry;
use qcolor_common::work::nine_cube::{FULL_SIZE, Overlap};
use rustc_hash::{FxBuildHasher, FxHashSet};
use std::hash::BuildHasher;

/// A labeled Best code that stands for its 512 translates.
struct Shape {
    permutation: Isometry,
    words: Words,
}

/// Where a partner comes from: a shape and a translation.
#[derive(Clone, Copy)]
struct Origin {
    shape: u32,
    translation: u16,
}

/// The partners with one overlap, in a fixed order.
#[derive(Default)]
struct PartnerList {
    sets: Vec<Set>,
    origins: Vec<Origin>,
}

pub(super) struct Partners {
    pub base: Set,
    shapes: Vec<Shape>,
    /// By the number of words shared with the base.
    lists: [PartnerList; 2],
}

impl Partners {
    pub fn new(best: &Code) -> Result<Self, UnitError> {
        let shapes = shapes(best)?;
        let base_words = shapes[0].words;
        let mut lists = <[PartnerList; 2]>::default();
        for (number, shape) in shapes.iter().enumerate() {
            // The shape, translated by t, shares a word with the base for each way to write t as a
            // sum of a word of each.
            let mut shared = [0u8; WORDS];
            for word in shape.words {
                for base_word in base_words {
                    shared[usize::from(word ^ base_word)] += 1;
                }
            }
            for (translation, shared) in (0..).zip(shared) {
                if let Some(list) = lists.get_mut(usize::from(shared)) {
                    list.sets.push(translate(&shape.words, translation));
                    list.origins.push(Origin { shape: number as u32, translation });
                }
            }
        }
        Ok(Self { base: best.bits(LENGTH), shapes, lists })
    }

    /// The number of labeled Best codes.
    pub fn best_codes(&self) -> u64 {
        (self.shapes.len() * WORDS) as u64
    }

    pub fn sets(&self, overlap: Overlap) -> &[Set] {
        &self.lists[overlap as usize].sets
    }

    /// An isometry that maps the base onto a partner.
    pub fn isometry_to(&self, overlap: Overlap, partner: usize) -> Isometry {
        let Origin { shape, translation } = self.lists[overlap as usize].origins[partner];
        let translation = Isometry::translation(LENGTH.even_word(translation.into()));
        translation.after(&self.shapes[shape as usize].permutation)
    }
}

/// One code from each class of translates. Exchanges of neighboring coordinates generate all
/// permutations, so the list is complete once they lead to nothing new.
fn shapes(best: &Code) -> Result<Vec<Shape>, UnitError> {
    let exchanges: Vec<Isometry> = (1..LENGTH.get())
        .map(|coordinate| {
            let mut targets: Vec<u8> = (0..LENGTH.get() as u8).collect();
            targets.swap(coordinate - 1, coordinate);
            Isometry::new(&targets, 0)
        })
        .collect();
    let mut shapes = Vec::new();
    let mut through_zero = FxHashSet::default();
    let mut waiting = vec![Isometry::IDENTITY];
    while let Some(permutation) = waiting.pop() {
        let words: Words =
            std::array::from_fn(|i| LENGTH.index(permutation.apply(best.words()[i])) as u16);
        if !through_zero.contains(&translate(&words, words[0])) {
            through_zero.extend(words.map(|word| translate(&words, word)));
            shapes.push(Shape { permutation, words });
            waiting.extend(exchanges.iter().map(|exchange| exchange.after(&permutation)));
        }
    }
    require(through_zero.len() == FULL_SIZE * shapes.len(), "a translation fixes the Best code")?;
    Ok(shapes)
}

/// Finds a set's place in a list. It stores places alone, in a twentieth of a map's memory.
pub(super) struct Places(Vec<u32>);

impl Places {
    const FREE: u32 = u32::MAX;

    pub fn new(sets: &[Set]) -> Self {
        let mut places = Self(vec![Self::FREE; (2 * sets.len()).next_power_of_two()]);
        for (place, set) in sets.iter().enumerate() {
            let slot = places.slots(set).find(|&slot| places.0[slot] == Self::FREE);
            places.0[slot.expect("half of the slots stay free")] = place as u32;
        }
        places
    }

    fn slots(&self, set: &Set) -> impl Iterator<Item = usize> + use<> {
        let mask = self.0.len() - 1;
        (FxBuildHasher.hash_one(set) as usize & mask..).map(move |slot| slot & mask)
    }

    /// The place of a set that is in the list.
    pub fn of(&self, set: &Set, sets: &[Set]) -> usize {
        let mut places = self.slots(set).map(|slot| self.0[slot] as usize);
        places.find(|&place| sets[place] == *set).expect("the slots go round without end")
    }
}
