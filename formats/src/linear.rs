//! Linear codes, held by a basis, so that their words need not be listed.

use crate::distribution::from_spectrum;

/// A subspace of the binary words of some length.
#[derive(Clone, Debug)]
pub(crate) struct LinearCode {
    pub length: usize,
    /// In reduced echelon form: the highest one of each row, its pivot, is in no other row.
    basis: Vec<u32>,
}

fn pivot_of(row: u32) -> u32 {
    1 << row.ilog2()
}

impl LinearCode {
    /// All sums of the rows, which need not be independent.
    pub fn spanned_by(length: usize, rows: &[u32]) -> Self {
        let reduced = |row: u32, by: &u32| if row & pivot_of(*by) == 0 { row } else { row ^ by };
        let mut basis: Vec<u32> = Vec::new();
        for &row in rows {
            let rest = basis.iter().fold(row, reduced);
            if rest != 0 {
                basis.iter_mut().for_each(|other| *other = reduced(*other, &rest));
                basis.push(rest);
            }
        }
        Self { length, basis }
    }

    pub fn dimension(&self) -> usize {
        self.basis.len()
    }

    /// The words that are orthogonal to all of this code. Each coordinate that is no pivot gives one:
    /// that coordinate, and the pivots of the rows that have it.
    pub fn dual(&self) -> Self {
        let pivots =
            |rows: &mut dyn Iterator<Item = &u32>| rows.fold(0, |all, &r| all | pivot_of(r));
        let all_pivots = pivots(&mut self.basis.iter());
        let free = (0..self.length).map(|place| 1 << place).filter(|bit| bit & all_pivots == 0);
        let row_of = |bit: u32| bit | pivots(&mut self.basis.iter().filter(|&row| row & bit != 0));
        let dual = Self::spanned_by(self.length, &Vec::from_iter(free.map(row_of)));
        debug_assert_eq!(dual.dimension() + self.dimension(), self.length);
        dual
    }

    /// Each word once, in the order of a Gray code on the rows.
    pub fn words(&self) -> impl Iterator<Item = u32> {
        let later = (1..1u64 << self.dimension()).scan(0, |word, step| {
            *word ^= self.basis[step.trailing_zeros() as usize];
            Some(*word)
        });
        [0].into_iter().chain(later)
    }

    /// The unordered pairs of words at each distance. It lists the code or its dual, whichever is
    /// smaller, so at most 2¹⁶ words.
    pub fn distances(&self) -> Vec<u64> {
        let size = 1u128 << self.dimension();
        if 2 * self.dimension() > self.length {
            // The Fourier transform of a linear code is its size on the dual, and 0 elsewhere.
            let dual_weights = self.dual().weights().into_iter();
            return from_spectrum(&Vec::from_iter(dual_weights.map(|count| count * size * size)));
        }
        // Every word sees the same distances as the zero word does.
        let pairs = self.weights().into_iter().skip(1).map(|count| (count * size / 2) as u64);
        [0].into_iter().chain(pairs).collect()
    }

    fn weights(&self) -> Vec<u128> {
        let mut counts = vec![0; self.length + 1];
        self.words().for_each(|word| counts[word.count_ones() as usize] += 1);
        counts
    }
}
