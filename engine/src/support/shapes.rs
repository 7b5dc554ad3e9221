//! All the labeled codes of some classes. A *shape* is one code that stands for all its translates.
//! Words are given by their indices here.

use super::error::UnitError;
use super::words::{WordSet, index_map, translate};
use qcolor_common::code::Code;
use qcolor_common::isometry::Isometry;
use qcolor_common::word::Length;
use rustc_hash::FxHashSet;

/// This bounds the memory of the table. No job within the limits of a job file comes near it.
pub(crate) const MAX_SHAPES: usize = 200_000;

/// The codes up to translation: 45,360 of them stand for the 11,612,160 codes of length 9 and size 20.
pub(crate) struct Shapes {
    pub length: Length,
    /// The number of words in each code.
    pub size: usize,
    words: Vec<u16>,
    /// For each shape, one translation for each of its distinct translates.
    pub translations: Vec<WordSet>,
    /// For each shape, the permutation that takes the given code of its class to it.
    pub permutations: Vec<Isometry>,
}

impl Shapes {
    /// Lists the shapes of the codes that are equivalent to one of `classes`, which all have this size.
    ///
    /// `generators` must generate all permutations of the coordinates. They set the order of the
    /// shapes, in which the first class comes first.
    pub fn of(
        length: Length,
        size: usize,
        classes: &[Code],
        generators: &[Isometry],
    ) -> Result<Self, UnitError> {
        let maps: Vec<_> = generators.iter().map(|g| index_map(length, g)).collect();
        let (words, translations, permutations) = Default::default();
        let mut shapes = Self { length, size, words, translations, permutations };
        let mut seen = FxHashSet::default();
        for class in classes {
            let mut image: Vec<u16> =
                class.words().iter().map(|&word| length.index(word) as u16).collect();
            let mut permutation = Isometry::IDENTITY;
            // Each entry is a shape, and a generator that is still to be applied to it.
            let mut waiting = Vec::new();
            loop {
                if shapes.add(&image, permutation, &mut seen) {
                    waiting.extend((0..maps.len()).map(|number| (shapes.len() - 1, number)));
                }
                if shapes.len() > MAX_SHAPES {
                    return Err(UnitError::TooManyShapes { size });
                }
                let Some((shape, number)) = waiting.pop() else { break };
                image.clear();
                image.extend(shapes.words(shape).iter().map(|&w| maps[number][usize::from(w)]));
                permutation = generators[number].after(&shapes.permutations[shape]);
            }
        }
        Ok(shapes)
    }

    /// Adds a code unless a translate of it is known, and says whether it did. The least translate
    /// that holds the word 0 stands for them all in `seen`.
    fn add(&mut self, words: &[u16], permutation: Isometry, seen: &mut FxHashSet<WordSet>) -> bool {
        let through_zero: Vec<WordSet> = words.iter().map(|&word| translate(words, word)).collect();
        if !through_zero.iter().min().is_some_and(|least| seen.insert(*least)) {
            return false;
        }
        // A translation that fixes the code makes its translates repeat. Keep the least of each coset.
        let mut translations = WordSet::below(self.length.word_count());
        for (word, _) in
            words.iter().zip(&through_zero).skip(1).filter(|(_, set)| **set == through_zero[0])
        {
            let period = usize::from(word ^ words[0]);
            translations = translations.iter().filter(|&t| t < t ^ period).collect();
        }
        self.words.extend(words);
        self.translations.push(translations);
        self.permutations.push(permutation);
        true
    }

    pub fn len(&self) -> usize {
        self.translations.len()
    }

    #[inline(always)]
    pub fn words(&self, shape: usize) -> &[u16] {
        &self.words[shape * self.size..][..self.size]
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.words[..]) + self.len() * (size_of::<WordSet>() + size_of::<Isometry>())
    }
}
