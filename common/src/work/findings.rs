//! What units find, in one shape for every kind of stage.

use super::colorings::Pair;
use super::count::Count;
use super::counter::Counter;
use super::find::{Candidate, SyndromeCandidate};
use super::nine_cube::NineCubeItem;
use super::variant::{VariantOf, variants};
use crate::class::{CodeClass, ColoringClass};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

variants! {
    /// Something found. Classes are in canonical form, so a set of items rejects isomorphs.
    #[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
    pub enum Item {
        Code(CodeClass),
        Coloring(ColoringClass),
        NineCube(NineCubeItem),
        Pair(Pair),
        Candidate(Candidate),
        SyndromeCandidate(SyndromeCandidate),
    }
}

impl Item {
    /// If `status` counts the item as a class, a hash that tells it from the others in this process.
    pub fn class_hash(&self) -> Option<u64> {
        let class = ColoringClass::within(self)?;
        Some(BuildHasherDefault::<DefaultHasher>::new().hash_one(&class.partition))
    }

    /// Makes the item as small as it can be, for keeping.
    pub fn pack(&mut self) {
        if let Self::Coloring(class) = self {
            class.partition.pack();
        }
    }
}

/// Counts add up and items unite, so findings merge in any order to the same result.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Findings {
    /// By the stored names of the counters. One that is 0 has no entry.
    pub counts: BTreeMap<String, Count>,
    pub items: BTreeSet<Item>,
}

impl Findings {
    pub fn add(&mut self, counter: impl Counter, amount: impl Into<Count>) {
        self.add_counts([(counter.stored_name(), amount.into())]);
    }

    /// Adds the counts of other findings.
    pub fn add_counts(&mut self, counts: impl IntoIterator<Item = (String, Count)>) {
        for (name, amount) in counts.into_iter().filter(|(_, amount)| !amount.is_zero()) {
            *self.counts.entry(name).or_default() += &amount;
        }
    }

    /// A counter's value; 0 if nothing was added to it.
    pub fn count(&self, counter: impl Counter) -> Count {
        self.counts.get(&counter.stored_name()).cloned().unwrap_or_default()
    }

    pub fn merge(&mut self, other: Findings) {
        self.add_counts(other.counts);
        self.items.extend(other.items);
    }

    /// The items of one type.
    pub fn items_of<'a, T: VariantOf<Item> + 'a>(&'a self) -> impl Iterator<Item = &'a T> {
        self.items.iter().filter_map(T::within)
    }

    pub fn codes(&self) -> impl Iterator<Item = &CodeClass> {
        self.items_of()
    }

    pub fn pairs(&self) -> impl Iterator<Item = &Pair> {
        self.items_of()
    }

    pub fn colorings(&self) -> impl Iterator<Item = &ColoringClass> {
        self.items_of()
    }
}
