//! Canonical forms, groups and isometries of proper colorings.
//!
//! Append a parity bit to each word. Words at distance 2r − 1 or 2r are then at distance 2r, so for
//! an even power every isometry of the even words of length n + 1 keeps adjacency. For an odd power
//! only those do that leave the parity bit in its place: they are the isometries of the n-cube.

use crate::coloring::{Coloring, SQUARE};
use crate::error::{Cause, Result};
use crate::isometry::{Isometry, vertex_of, word_of};
use qcolor_common::canonical::{Labeling, label_fixing_last, label_partition};
use qcolor_common::class::ColoringClass;
use qcolor_common::code::Partition;
use qcolor_common::isometry;
use qcolor_common::word::Length;

/// An isomorphism class of proper colorings. Isomorphic colorings give equal classes.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Class {
    pub(crate) of_even_words: ColoringClass,
    pub(crate) power: usize,
}

/// The class of a proper coloring, and its own group.
#[derive(Clone, Debug)]
pub struct Symmetry {
    /// The class.
    pub class: Class,
    /// Generators of the group of the coloring as it is, not of its canonical form.
    pub generators: Vec<Isometry>,
}

impl Symmetry {
    /// Fails unless the coloring is proper and n is from 3 to 11.
    pub fn of(coloring: &Coloring) -> Result<Self> {
        let Coloring { dimension, power, .. } = *coloring;
        let partition = coloring.partition()?;
        let own = coloring.label(&partition);
        let partition = partition.image(&own.to_canonical);
        // Labeling the canonical form again makes its generators depend on the class alone.
        let Labeling { group_order, generators, .. } = coloring.label(&partition);
        let of_even_words = ColoringClass { partition, group_order, generators };
        let generators = own.generators.into_iter().map(|map| automorphism(map, dimension, power));
        Ok(Self { class: Class { of_even_words, power }, generators: generators.collect() })
    }
}

impl Coloring {
    /// The class of this coloring. Fails unless it is proper and n is from 3 to 11.
    pub fn class(&self) -> Result<Class> {
        Ok(Symmetry::of(self)?.class)
    }

    /// An isometry that maps each code of this coloring onto a code of `other`, if there is one and
    /// they have the same power. Fails unless both are proper, or if they have the same sizes and n
    /// is not from 3 to 11.
    pub fn isometry_to(&self, other: &Self) -> Result<Option<Isometry>> {
        self.require_proper()?;
        other.require_proper()?;
        if self.power != other.power || self.sizes() != other.sizes() {
            return Ok(None);
        }
        let (from, to) = (self.partition()?, other.partition()?);
        let back = self.label(&to).to_canonical.inverse();
        let through_canonical_form = back.after(&self.label(&from).to_canonical);
        let mut maps = [isometry::Isometry::IDENTITY, through_canonical_form].into_iter();
        let map = maps.find(|map| from.image(map) == to);
        Ok(map.map(|map| automorphism(map, self.dimension, self.power)))
    }

    fn label(&self, partition: &Partition) -> Labeling {
        if self.power.is_multiple_of(2) {
            label_partition(partition)
        } else {
            label_fixing_last(partition)
        }
    }

    pub(crate) fn partition(&self) -> Result<Partition> {
        let dimension = self.dimension;
        let (min, max) = (Length::MIN.get() - 1, Length::MAX.get() - 1);
        let length =
            Length::new(dimension + 1).map_err(|_| Cause::NoGroup { dimension, min, max })?;
        self.require_proper()?;
        let code_of = |code: &Vec<u32>| code.iter().map(|&v| word_of(v, dimension)).collect();
        Ok(Partition::new(length, self.codes.iter().map(code_of)))
    }
}

impl Class {
    /// A name such as `q8-0123456789ab`, made from the canonical form: the one that jobs use. A
    /// power other than 2 is part of it, as in `q10p3-0123456789ab`.
    pub fn name(&self) -> String {
        let name = self.of_even_words.name();
        if self.power == SQUARE { name } else { name.replace('-', &format!("p{}-", self.power)) }
    }

    /// The number of isometries that map a coloring of this class to itself, up to its colors.
    pub fn group_order(&self) -> u64 {
        self.of_even_words.group_order
    }

    /// The coloring that stands for the class.
    pub fn canonical_form(&self) -> Coloring {
        let dimension = self.dimension();
        let codes = self.of_even_words.partition.codes().iter();
        let codes =
            codes.map(|code| code.words().iter().map(|&w| vertex_of(w, dimension)).collect());
        Coloring { dimension, power: self.power, codes: codes.collect(), origin: None }
    }

    /// Generators of the group of the canonical form.
    pub fn generators(&self) -> Vec<Isometry> {
        let maps = self.of_even_words.generators.iter();
        maps.map(|&map| automorphism(map, self.dimension(), self.power)).collect()
    }

    fn dimension(&self) -> usize {
        self.of_even_words.partition.length().get() - 1
    }
}

fn automorphism(map: isometry::Isometry, dimension: usize, power: usize) -> Isometry {
    Isometry { map, dimension, has_parity_bit: power.is_multiple_of(2) }
}
