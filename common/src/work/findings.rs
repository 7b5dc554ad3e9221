//! What units find, in one shape for every kind of stage.

use super::nine_cube::NineCubeItem;
use super::{Count, Pair};
use crate::class::{CodeClass, ColoringClass};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};

/// Something found. Classes are in canonical form, so a set of items rejects isomorphs.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Item {
    Code(CodeClass),
    Coloring(ColoringClass),
    NineCube(NineCubeItem),
    Pair(Pair),
}

/// Counts add up and items unite, so findings merge in any order to the same result.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Findings {
    pub counts: BTreeMap<String, Count>,
    pub items: BTreeSet<Item>,
}

impl Findings {
    pub fn add(&mut self, counter: &str, amount: impl Into<Count>) {
        let amount = amount.into();
        if !amount.is_zero() {
            *self.counts.entry(counter.to_owned()).or_default() += &amount;
        }
    }

    /// A counter's value; 0 if nothing was added to it.
    pub fn count(&self, counter: &str) -> Count {
        self.counts.get(counter).cloned().unwrap_or_default()
    }

    pub fn merge(&mut self, other: Findings) {
        for (counter, amount) in other.counts {
            self.add(&counter, amount);
        }
        self.items.extend(other.items);
    }

    pub fn codes(&self) -> impl Iterator<Item = &CodeClass> {
        self.items.iter().filter_map(|item| match item {
            Item::Code(class) => Some(class),
            _ => None,
        })
    }

    pub fn pairs(&self) -> impl Iterator<Item = &Pair> {
        self.items.iter().filter_map(|item| match item {
            Item::Pair(pair) => Some(pair),
            _ => None,
        })
    }

    pub fn colorings(&self) -> impl Iterator<Item = &ColoringClass> {
        self.items.iter().filter_map(|item| match item {
            Item::Coloring(class) => Some(class),
            _ => None,
        })
    }
}
