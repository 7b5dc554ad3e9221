//! The *points* of a pair are the H-orbits of the words outside C. The words of an orbit of codes
//! make up whole points, so the search works with sets of points.

use crate::support::words::{WordSet, index_map};
use qcolor_common::bits::Bits;
use qcolor_common::code::{Code, Partition};
use qcolor_common::group::Group;
use qcolor_common::isometry::Isometry;
use qcolor_common::word::{Length, Word};

/// A set of points, in any layout.
pub(crate) type PointSet = Bits<8>;

/// The same points in a narrower layout, which must hold them.
#[inline(always)]
pub(crate) fn narrow<const W: usize>(points: &PointSet) -> Bits<W> {
    debug_assert!(points.0[W..].iter().all(|&limb| limb == 0));
    Bits(std::array::from_fn(|limb| points.0[limb]))
}

/// The point that is made `number`-th. Each limb is filled from its most significant bit down.
fn nth_point(number: usize) -> usize {
    number ^ 63
}

/// The neighbors of an odd word. Those of its images under H lie in the same points.
pub(crate) struct Clique {
    /// The point of each neighbor that is not in C, so a point may repeat.
    pub points: Vec<u16>,
    /// How many of the placed codes miss it.
    pub holes: usize,
}

pub(crate) struct Points {
    pub length: Length,
    /// The point of each even word, by index. The words of C have none.
    pub of_word: Vec<Option<u16>>,
    /// The words of each point. A number that is no point has none.
    pub words: Vec<WordSet>,
    count: usize,
    /// The clique of one word from each orbit of odd words. The longest orbits come first.
    pub cliques: Vec<Clique>,
}

impl Points {
    pub fn new(placed: &Partition, group: &Group) -> Self {
        let length = placed.length();
        let fixed: Code = placed.codes().iter().flat_map(Code::words).copied().collect();
        let orbit_of = |word: Word| -> Vec<Word> {
            let mut orbit: Vec<Word> = group.elements().iter().map(|h| h.apply(word)).collect();
            orbit.sort_unstable();
            orbit.dedup();
            orbit
        };
        let holes_at = |odd: Word| {
            placed.codes().len()
                - length.neighbors(odd).filter(|&word| fixed.contains(word)).count()
        };
        let mut odd_orbits: Vec<(usize, usize, Word)> = (length.odd_words())
            .map(|odd| (odd, orbit_of(odd)))
            .filter(|(odd, orbit)| orbit[0] == *odd)
            .map(|(odd, orbit)| (orbit.len(), holes_at(odd), odd))
            .collect();
        odd_orbits.sort_unstable_by(|a, b| b.cmp(a));

        // The points are made clique by clique, and the first are the most significant bits. Sorted
        // candidates then come in runs that share a point, which lets the filter skip whole blocks.
        let mut points = Self {
            length,
            of_word: vec![None; length.word_count()],
            words: Vec::new(),
            count: 0,
            cliques: Vec::new(),
        };
        for (_, holes, odd) in odd_orbits {
            let free = length.neighbors(odd).filter(|&word| !fixed.contains(word));
            let clique = free.map(|word| {
                points.of_word[length.index(word)].unwrap_or_else(|| points.add(&orbit_of(word)))
            });
            let clique = Clique { points: clique.collect(), holes };
            points.cliques.push(clique);
        }
        points
    }

    fn add(&mut self, orbit: &[Word]) -> u16 {
        let point = nth_point(self.count);
        self.count += 1;
        self.words.resize(self.count.next_multiple_of(64), WordSet::EMPTY);
        for &word in orbit {
            self.words[point].insert(self.length.index(word));
            self.of_word[self.length.index(word)] = Some(point as u16);
        }
        point as u16
    }

    pub fn len(&self) -> usize {
        self.count
    }

    fn iter(&self) -> impl Iterator<Item = usize> {
        (0..self.count).map(nth_point)
    }

    pub fn all<const W: usize>(&self) -> Bits<W> {
        self.iter().collect()
    }

    /// Each point with its *first word*, which is the word of the least index.
    pub fn first_words(&self) -> impl Iterator<Item = (usize, Word)> {
        let first_word = |point: usize| Some(self.length.even_word(self.words[point].first()?));
        self.iter().filter_map(move |point| Some((point, first_word(point)?)))
    }

    /// Where an isometry that fixes C and normalizes H takes each point.
    pub fn permutation(&self, isometry: &Isometry) -> Vec<u16> {
        let map = index_map(self.length, isometry);
        let image =
            |words: &WordSet| words.first().and_then(|word| self.of_word[usize::from(map[word])]);
        self.words.iter().map(|words| image(words).unwrap_or(0)).collect()
    }
}

/// Counts the words in sets of points. It holds each size that a point has, with all such points.
pub(crate) struct WordCounter<const W: usize>(Vec<(usize, Bits<W>)>);

impl<const W: usize> WordCounter<W> {
    pub fn new(points: &Points) -> Self {
        let mut by_size = std::collections::BTreeMap::<usize, Bits<W>>::new();
        for point in points.iter() {
            by_size.entry(points.words[point].len()).or_default().insert(point);
        }
        Self(by_size.into_iter().collect())
    }

    #[inline(always)]
    pub fn words_in(&self, points: Bits<W>) -> usize {
        let mut words = 0;
        for &(size, of_size) in &self.0 {
            words += size * (points & of_size).len();
        }
        words
    }
}
