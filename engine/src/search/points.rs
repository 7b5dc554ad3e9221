//! The points of a pair: the H-orbits of the words outside C. A union of orbits of codes is a set of points.

use crate::orbits::index_map;
use qcolor_common::bits::Bits;
use qcolor_common::code::Code;
use qcolor_common::group::Group;
use qcolor_common::isometry::Isometry;
use qcolor_common::word::{Length, Word};

/// The neighbors of an odd word. Those of its images under H lie in the same points.
pub(super) struct Clique {
    /// The point of each neighbor that is not in C, so a point may repeat.
    pub points: Vec<u16>,
    pub is_hole_of_fixed_code: bool,
}

pub(super) struct Points {
    pub length: Length,
    /// The point of each even word, by index. The words of C have none.
    pub of_word: Vec<Option<u16>>,
    /// Each point with the indices of its words.
    pub words: Vec<(u16, Vec<u16>)>,
    /// One from each orbit of odd words, the longest orbits first.
    pub cliques: Vec<Clique>,
}

impl Points {
    pub fn new(length: Length, fixed: &Code, group: &Group) -> Self {
        let orbit_of = |word: Word| -> Vec<Word> {
            let mut orbit: Vec<Word> = group.elements().iter().map(|h| h.apply(word)).collect();
            orbit.sort_unstable();
            orbit.dedup();
            orbit
        };
        let is_hole = |odd: Word| length.neighbors(odd).all(|word| !fixed.contains(word));
        let mut odd_orbits: Vec<(usize, bool, Word)> = (length.odd_words())
            .map(|odd| (odd, orbit_of(odd)))
            .filter(|(odd, orbit)| orbit[0] == *odd)
            .map(|(odd, orbit)| (orbit.len(), is_hole(odd), odd))
            .collect();
        odd_orbits.sort_unstable_by(|a, b| b.cmp(a));

        // Points go clique by clique, from the most significant bit down. Sorted candidates then
        // come in long runs that share a point, which lets the filter skip them.
        let mut points = Self {
            length,
            of_word: vec![None; length.word_count()],
            words: Vec::new(),
            cliques: Vec::new(),
        };
        for (_, is_hole_of_fixed_code, odd) in odd_orbits {
            let free = length.neighbors(odd).filter(|&word| !fixed.contains(word));
            let clique = free.map(|word| {
                points.of_word[length.index(word)].unwrap_or_else(|| points.add(&orbit_of(word)))
            });
            let clique = Clique { points: clique.collect(), is_hole_of_fixed_code };
            points.cliques.push(clique);
        }
        points
    }

    fn add(&mut self, orbit: &[Word]) -> u16 {
        let point = self.words.len() as u16 ^ 63;
        let indices: Vec<u16> = orbit.iter().map(|&word| self.length.index(word) as u16).collect();
        for &index in &indices {
            self.of_word[usize::from(index)] = Some(point);
        }
        self.words.push((point, indices));
        point
    }

    pub fn len(&self) -> usize {
        self.words.len()
    }

    pub fn all<const W: usize>(&self) -> Bits<W> {
        self.words.iter().map(|(point, _)| usize::from(*point)).collect()
    }

    /// Where an isometry that fixes C and normalizes H takes each point.
    pub fn permutation(&self, isometry: &Isometry) -> Vec<u16> {
        let map = index_map(self.length, isometry);
        let mut permutation = vec![0; self.len().next_multiple_of(64)];
        for (point, words) in &self.words {
            let image = self.of_word[usize::from(map[usize::from(words[0])])];
            permutation[usize::from(*point)] = image.expect("the isometry fixes C");
        }
        permutation
    }
}

/// Counts the words in sets of points.
pub(super) struct WordCounter<const W: usize>(Vec<(usize, Bits<W>)>);

impl<const W: usize> WordCounter<W> {
    pub fn new(points: &Points) -> Self {
        let mut by_size = std::collections::BTreeMap::<usize, Bits<W>>::new();
        for (point, words) in &points.words {
            by_size.entry(words.len()).or_default().insert(usize::from(*point));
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
