//! All the labeled codes of some classes, held as codes up to translation.
//!
//! Words are indices here. The sum of two even words has the sum of their indices as its index.

use super::WordSet;
use crate::cache::Footprint;
use qcolor_common::code::Code;
use qcolor_common::isometry::Isometry;
use qcolor_common::word::Length;
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// The codes up to translation: 45,360 of them stand for the 11,612,160 codes of length 9 and size 20.
pub(crate) struct Shapes {
    pub length: Length,
    /// The words in each code.
    pub size: usize,
    words: Vec<u16>,
    /// For each shape, one translation for each of its distinct translates.
    pub translations: Vec<WordSet>,
}

impl Footprint for Arc<Shapes> {
    fn bytes(&self) -> usize {
        size_of_val(&self.words[..]) + size_of_val(&self.translations[..])
    }
}

impl Shapes {
    /// The shapes of the codes equivalent to one of `classes`, unless there are more than `limit`.
    pub fn of(length: Length, size: usize, classes: &[Code], limit: usize) -> Option<Self> {
        let last = length.get() as u8;
        let rotation: Vec<u8> = (1..last).chain([0]).collect();
        let permutations = [Isometry::new(&[1, 0], 0), Isometry::new(&rotation, 0)];
        let maps = permutations.map(|permutation| super::index_map(length, &permutation));

        let mut shapes = Self { length, size, words: Vec::new(), translations: Vec::new() };
        let mut seen = FxHashSet::default();
        for class in classes {
            let words: Vec<u16> =
                class.words().iter().map(|&word| length.index(word) as u16).collect();
            shapes.add(&words, &mut seen);
        }
        let mut next = 0;
        let mut image = Vec::new();
        while next < shapes.len() {
            for map in &maps {
                image.clear();
                image.extend(shapes.words(next).iter().map(|&word| map[usize::from(word)]));
                shapes.add(&image, &mut seen);
            }
            if shapes.len() > limit {
                return None;
            }
            next += 1;
        }
        Some(shapes)
    }

    /// Adds a code, unless a translate of it is known. The least translate through 0 names them all.
    fn add(&mut self, words: &[u16], seen: &mut FxHashSet<WordSet>) {
        let translate =
            |by: u16| -> WordSet { words.iter().map(|&word| usize::from(word ^ by)).collect() };
        let through_zero: Vec<WordSet> = words.iter().map(|&word| translate(word)).collect();
        if !through_zero.iter().min().is_some_and(|least| seen.insert(*least)) {
            return;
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
    }

    pub fn len(&self) -> usize {
        self.translations.len()
    }

    #[inline(always)]
    pub fn words(&self, shape: usize) -> &[u16] {
        &self.words[shape * self.size..][..self.size]
    }
}
