//! The H-orbits of codes whose members are disjoint: the paper's FindOrbits.
//!
//! No table of labeled codes is built. For each shape, one bit set says which of its translates
//! lead an orbit, and sums of sets of words find all of those at once.

use crate::support::backend::Backend;
use crate::support::cache::{MIB, Table};
use crate::support::shapes::{MAX_SHAPES, Shapes};
use crate::support::simd::vectorized;
use crate::support::words::{MAX_WORDS, WordSet, index_map};
use qcolor_common::bits::Bits;
use qcolor_common::code::Code;
use qcolor_common::group::Group;
use qcolor_common::isometry::Isometry;
use qcolor_common::word::Length;
use std::sync::Arc;

/// Testing this many words without a branch is faster than stopping at the first that fails.
const WORDS_TESTED_AT_ONCE: usize = 4;

/// A set for each word. It is aligned so that no vector load spans two cache lines. Its indices are
/// sums of indices of words, so taking them modulo [`MAX_WORDS`] only spares a check of the bounds.
#[repr(align(64))]
struct ByWord<const LIMBS: usize>([Bits<LIMBS>; MAX_WORDS]);

impl<const LIMBS: usize> ByWord<LIMBS> {
    fn empty() -> Box<Self> {
        Box::new(Self([Bits::EMPTY; MAX_WORDS]))
    }
}

/// A labeled code: a shape and a translation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct CodeId(u32);

impl CodeId {
    #[inline(always)]
    pub fn new(shape: usize, translation: usize) -> Self {
        const { assert!((MAX_SHAPES + 1) * MAX_WORDS <= u32::MAX as usize) };
        debug_assert!(shape <= MAX_SHAPES && translation < MAX_WORDS);
        Self((shape * MAX_WORDS + translation) as u32)
    }

    pub fn code(self, shapes: &Shapes) -> Code {
        let (shape, translation) = (self.0 as usize / MAX_WORDS, self.0 as usize % MAX_WORDS);
        let words = shapes.words(shape).iter();
        words.map(|&word| shapes.length.even_word(usize::from(word) ^ translation)).collect()
    }
}

/// One code from each orbit of H whose codes are disjoint. It does not depend on C.
pub(crate) struct Orbits {
    pub shapes: Arc<Shapes>,
    /// The shapes that have such a code, each with the translations that give one.
    leaders: Vec<(u32, WordSet)>,
}

/// How an element h = (π, c) of H moves the translates of a code D.
///
/// h(D + t) is πD + (t + πt + c) + t. So it meets D + t just if t + πt + c lies in D + πD.
struct Mover<const LIMBS: usize> {
    permuted: Vec<u16>,
    is_involution: bool,
    /// For each word u, the translations t with t + πt + c = u.
    solutions: Box<ByWord<LIMBS>>,
}

impl<const LIMBS: usize> Mover<LIMBS> {
    fn new(length: Length, h: &Isometry) -> Self {
        let moved = index_map(length, h);
        let mut solutions = ByWord::empty();
        for (t, &image) in moved.iter().enumerate() {
            solutions.0[t ^ usize::from(image)].insert(t);
        }
        let permuted = moved.iter().map(|image| image ^ moved[0]).collect();
        Self { permuted, is_involution: h.order() == 2, solutions }
    }

    /// The translates of a shape that h either fixes or moves clear of themselves.
    #[inline(always)]
    fn fixed_or_clear(&self, words: &[u16], set: &Bits<LIMBS>) -> Bits<LIMBS> {
        let permuted = |word: &u16| self.permuted[usize::from(*word)];
        let mut meeting = Bits::EMPTY;
        for (place, image) in words.iter().map(permuted).enumerate() {
            // An involution that takes one word to another takes that one back.
            for word in if self.is_involution { &words[place..] } else { words } {
                meeting |= self.solutions.0[usize::from(image ^ word) % MAX_WORDS];
            }
        }
        let mut usable = !meeting;
        for offset in words.iter().map(|word| word ^ permuted(&words[0])) {
            let lands_in_code = |word: &u16| set.contains(usize::from(permuted(word) ^ offset));
            let first_words = words.iter().take(WORDS_TESTED_AT_ONCE);
            let plausible = first_words.fold(true, |all, word| all & lands_in_code(word));
            if plausible && words.iter().all(lands_in_code) {
                usable |= self.solutions.0[usize::from(offset)];
            }
        }
        usable
    }
}

/// The length of the words, and one large code from each class.
type CodeClasses = (Length, Vec<Code>);

impl Table for Shapes {
    type Key = CodeClasses;
    const MAX_IDLE_BYTES: usize = 32 * MIB;

    fn bytes(&self) -> usize {
        Shapes::bytes(self)
    }
}

impl Table for Orbits {
    /// The second part of the key is the elements of H.
    type Key = (CodeClasses, Vec<Isometry>);
    const MAX_IDLE_BYTES: usize = 32 * MIB;

    fn bytes(&self) -> usize {
        size_of_val(&self.leaders[..])
    }
}

impl Orbits {
    pub fn find(shapes: Arc<Shapes>, group: &Group, backend: Backend) -> Self {
        let leaders = match shapes.length {
            Length::TEN => vectorized!(backend, || find_leaders::<8>(&shapes, group)),
            _ => vectorized!(backend, || find_leaders::<4>(&shapes, group)),
        };
        Self { shapes, leaders }
    }

    /// For each shape, finds the leaders that are disjoint from the `placed` codes, such as C. H
    /// permutes those codes, so the whole orbits of these leaders are disjoint from them too.
    ///
    /// D + t meets C just if t lies in C + D.
    pub fn clear_of(&self, placed: &[Code]) -> Vec<(u32, WordSet)> {
        let length = self.shapes.length;
        let mut translates = ByWord::empty();
        for (by, translate) in translates.0.iter_mut().enumerate().take(length.word_count()) {
            *translate =
                placed.iter().flat_map(Code::words).map(|&word| length.index(word) ^ by).collect();
        }
        // Compiled for AVX2, this loop takes twice as long.
        let mut clear = Vec::with_capacity(self.leaders.len());
        for &(shape, mut translations) in &self.leaders {
            for &word in self.shapes.words(shape as usize) {
                translations &= !translates.0[usize::from(word) % MAX_WORDS];
            }
            if !translations.is_empty() {
                clear.push((shape, translations));
            }
        }
        clear
    }
}

#[inline(always)]
fn find_leaders<const LIMBS: usize>(shapes: &Shapes, group: &Group) -> Vec<(u32, WordSet)> {
    let length = shapes.length;
    // A code meets its image under h just if it meets that under the inverse of h.
    let elements = group.elements()[1..].iter().filter(|h| **h <= h.inverse());
    let movers: Vec<Mover<LIMBS>> = elements.map(|h| Mover::new(length, h)).collect();

    // The codes of an orbit are disjoint, so one holds the least of all their words: the leader.
    // A word's rank is twice the least word of its orbit, plus one unless it is that word.
    let maps: Vec<Vec<u16>> = group.elements().iter().map(|h| index_map(length, h)).collect();
    let mut ranks = [0; MAX_WORDS];
    for word in 0..length.word_count() {
        let least = maps.iter().fold(u16::MAX, |least, map| least.min(map[word]));
        ranks[word] = 2 * least + u16::from(usize::from(least) != word);
    }

    let mut leaders = Vec::new();
    for shape in 0..shapes.len() {
        let words = shapes.words(shape);
        let set: Bits<LIMBS> = words.iter().map(|&word| usize::from(word)).collect();
        let mut usable =
            Bits::<LIMBS>(std::array::from_fn(|limb| shapes.translations[shape].0[limb]));
        for mover in &movers {
            if !usable.is_empty() {
                usable &= mover.fixed_or_clear(words, &set);
            }
        }
        let mut leading = WordSet::EMPTY;
        for t in usable.iter() {
            let rank = |word: &u16| ranks[(usize::from(*word) ^ t) % MAX_WORDS];
            let least = words.iter().fold(u16::MAX, |least, word| least.min(rank(word)));
            leading.0[t / 64] |= u64::from(least % 2 == 0) << (t % 64);
        }
        if !leading.is_empty() {
            leaders.push((shape as u32, leading));
        }
    }
    leaders
}
