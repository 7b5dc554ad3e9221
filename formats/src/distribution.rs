//! The distance distribution of a code: the unordered pairs of words at each distance from 0 to the
//! length.

use crate::distance::MAX_TABLE_LENGTH;

/// For a code whose words differ.
pub(crate) fn distances(length: usize, words: &[u32]) -> Vec<u64> {
    let transform_is_cheaper = (words.len() as u64).pow(2) > (length as u64) << length;
    if transform_is_cheaper && length <= MAX_TABLE_LENGTH {
        return from_spectrum(&spectrum(length, words));
    }
    let mut pairs = vec![0; length + 1];
    for (later, word) in words.iter().enumerate() {
        words[..later].iter().for_each(|other| pairs[(word ^ other).count_ones() as usize] += 1);
    }
    pairs
}

/// For each weight w, the sum of F(u)² over the words u of that weight. F is the Fourier transform
/// of the code: F(u) is the sum of (−1)^(u·c) over its words c.
fn spectrum(length: usize, words: &[u32]) -> Vec<u128> {
    let mut transform = vec![0i32; 1 << length];
    words.iter().for_each(|&word| transform[word as usize] = 1);
    for half in (0..length).map(|place| 1 << place) {
        for block in transform.chunks_mut(2 * half) {
            let (low, high) = block.split_at_mut(half);
            low.iter_mut().zip(high).for_each(|(a, b)| (*a, *b) = (*a + *b, *a - *b));
        }
    }
    let mut sums = vec![0; length + 1];
    for (word, value) in transform.into_iter().enumerate() {
        sums[word.count_ones() as usize] += u128::from(value.unsigned_abs()).pow(2);
    }
    sums
}

/// The MacWilliams identity: 2ⁿ times the number of ordered pairs at distance d is the coefficient
/// of x^d in the sum of `spectrum[w]` (1 − x)^w (1 + x)^(n − w).
pub(crate) fn from_spectrum(spectrum: &[u128]) -> Vec<u64> {
    let length = spectrum.len() - 1;
    let mut sum = vec![0i128; length + 1];
    for (weight, &factor) in spectrum.iter().enumerate() {
        // The spectrum adds up to 2ⁿ times the size, at most 2⁶⁴, so nothing overflows.
        let mut term = vec![0; length + 1];
        term[0] = factor as i128;
        for sign in (0..length).map(|place| if place < weight { -1 } else { 1 }) {
            (1..=length).rev().for_each(|power| term[power] += sign * term[power - 1]);
        }
        sum.iter_mut().zip(term).for_each(|(sum, term)| *sum += term);
    }
    let unordered = |&ordered: &i128| {
        assert!(ordered >= 0 && ordered % (2 << length) == 0, "pairs come in whole numbers");
        (ordered >> (length + 1)) as u64
    };
    [0].into_iter().chain(sum[1..].iter().map(unordered)).collect()
}
