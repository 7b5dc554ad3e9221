//! Single codes, of any minimum distance and with words of any weight.

use crate::distance::minimum_distance;
use crate::distribution::distances;
use crate::error::{Cause, Result};
use crate::isometry::{Isometry, mirrored, word_of};
use crate::linear::LinearCode;
use qcolor_common::canonical::{Labeling, label_code, label_fixing_last};
use qcolor_common::class::ColoringClass;
use qcolor_common::code::Partition;
use qcolor_common::isometry;
use qcolor_common::word::{Length, Word};
use std::sync::OnceLock;

/// A nonempty set of binary words. A word is a number whose highest bit is coordinate 1.
#[derive(Clone, Debug)]
pub struct Code {
    pub(crate) length: usize,
    /// Ascending. A linear code may have billions, so its words are listed only on demand.
    words: OnceLock<Vec<u32>>,
    linear: Option<LinearCode>,
}

/// The class of a code under the isometries of all words of its length.
#[derive(Clone, Debug)]
pub struct CodeLabeling {
    /// A name such as `c7-0123456789ab`, which equivalent codes share.
    pub name: String,
    /// The number of isometries that map the code to itself.
    pub group_order: u64,
    /// Generators of that group.
    pub generators: Vec<Isometry>,
    to_canonical: isometry::Isometry,
}

impl From<LinearCode> for Code {
    fn from(linear: LinearCode) -> Self {
        Self { length: linear.length, words: OnceLock::new(), linear: Some(linear) }
    }
}

impl Code {
    pub(crate) fn listed(length: usize, words: Vec<u32>) -> Self {
        debug_assert!(words.is_sorted_by(|a, b| a < b));
        Self { length, words: words.into(), linear: None }
    }

    /// The length of the words.
    pub fn length(&self) -> usize {
        self.length
    }

    /// The words, ascending.
    pub fn words(&self) -> &[u32] {
        self.words.get_or_init(|| {
            let mut words = Vec::from_iter(self.linear.iter().flat_map(LinearCode::words));
            words.sort_unstable();
            words
        })
    }

    /// The number of words.
    pub fn size(&self) -> usize {
        self.linear.as_ref().map_or_else(|| self.words().len(), |linear| 1 << linear.dimension())
    }

    /// The least distance between two words, if there are two.
    pub fn distance(&self) -> Option<usize> {
        match &self.linear {
            Some(linear) => linear.distances().iter().position(|&pairs| pairs > 0),
            None => minimum_distance(self.length, self.words()),
        }
    }

    /// The number of unordered pairs of words at each distance from 0 to the length.
    pub fn distances(&self) -> Vec<u64> {
        match &self.linear {
            Some(linear) => linear.distances(),
            None => distances(self.length, self.words()),
        }
    }

    /// The group and the class. Fails for a length above 11, or above 12 if all distances are even.
    pub fn labeling(&self) -> Result<CodeLabeling> {
        let is_odd = |word: &u32| word.count_ones() % 2 == 1;
        let has_one_parity = |words: &[u32]| words.iter().all(|w| is_odd(w) == is_odd(&words[0]));
        let Labeling { to_canonical, group_order, generators } =
            match (Length::new(self.length), Length::new(self.length + 1)) {
                // An isometry between even codes keeps parity, so it is one of the even words.
                (Ok(length), _) if has_one_parity(self.words()) => {
                    let to_even = isometry::Isometry::translation(is_odd(&self.words()[0]).into());
                    let mut labeling = label_code(length, &self.image(&to_even));
                    labeling.to_canonical = labeling.to_canonical.after(&to_even);
                    // A translation is its own inverse, so this takes the generators back.
                    labeling.generators.iter_mut().for_each(|map| *map = map.conjugated(&to_even));
                    labeling
                }
                (_, Ok(longer)) => {
                    let extended = self.words().iter().map(|&word| word_of(word, self.length));
                    label_fixing_last(&Partition::new(longer, [extended.collect()]))
                }
                _ if self.length < Length::MIN.get() => self.label_by_trial(),
                _ => {
                    let (length, max) = (self.length, Length::MAX.get());
                    return Err(Cause::NoCodeGroup { length, max }.into());
                }
            };
        let generators = generators.into_iter().map(|map| self.isometry(map)).collect();
        Ok(CodeLabeling { name: self.name(&to_canonical), group_order, generators, to_canonical })
    }

    fn isometry(&self, map: isometry::Isometry) -> Isometry {
        Isometry { map, dimension: self.length, has_parity_bit: false }
    }

    /// An isometry that maps this code onto `other`, if there is one. Fails if they agree in length,
    /// size and distance, and are too long for [`Self::labeling`].
    pub fn isometry_to(&self, other: &Self) -> Result<Option<Isometry>> {
        let parameters = |code: &Self| (code.length, code.size(), code.distance());
        if parameters(self) != parameters(other) {
            return Ok(None);
        }
        let back = other.labeling()?.to_canonical.inverse();
        let through_canonical_form = back.after(&self.labeling()?.to_canonical);
        let identity = isometry::Isometry::IDENTITY;
        let mut maps = [identity, through_canonical_form].into_iter();
        let map = maps.find(|map| self.image(map) == other.image(&identity));
        Ok(map.map(|map| self.isometry(map)))
    }

    /// The image as the mathematics has words, ascending and without a parity bit.
    fn image(&self, map: &isometry::Isometry) -> Vec<Word> {
        let image_of = |&word| map.apply(mirrored(word, self.length) as Word) % (1 << self.length);
        let mut image: Vec<Word> = self.words().iter().map(image_of).collect();
        image.sort_unstable();
        image
    }

    /// The lengths 1 and 2 are too short for the canonical labeling, and have at most 8 isometries.
    fn label_by_trial(&self) -> Labeling {
        let permutations = [[0, 1], [1, 0]].into_iter().take(self.length);
        let maps: Vec<isometry::Isometry> = permutations
            .flat_map(|targets| {
                (0..1 << self.length).map(move |shift| isometry::Isometry::new(&targets, shift))
            })
            .collect();
        let to_canonical = *maps.iter().min_by_key(|map| self.image(map)).expect("there is a map");
        let keeps_the_code = |map: &_| self.image(map) == self.image(&maps[0]);
        // The first is the identity.
        let generators = Vec::from_iter(maps[1..].iter().copied().filter(keeps_the_code));
        Labeling { to_canonical, group_order: generators.len() as u64 + 1, generators }
    }

    /// The hash is that of the classes of colorings, which takes the words alone.
    fn name(&self, to_canonical: &isometry::Isometry) -> String {
        let partition = Partition::new(Length::MAX, [self.image(to_canonical).into()]);
        let name = ColoringClass { partition, group_order: 1, generators: Vec::new() }.name();
        format!("c{}-{}", self.length, name.rsplit('-').next().unwrap_or_default())
    }
}
