//! Extension by trying every code for every odd word.

use qcolor_common::code::Partition;
use qcolor_common::word::{Word, distance};

/// The number of ways to add each odd word to a code, so that the codes with a parity bit
/// still have distance 4.
pub fn count_extensions(partition: &Partition) -> u64 {
    fn place(odd_words: &[Word], codes: &mut [Vec<Word>]) -> u64 {
        let Some((&word, rest)) = odd_words.split_first() else { return 1 };
        let mut count = 0;
        for number in 0..codes.len() {
            if codes[number].iter().all(|&other| distance(word, other) >= 3) {
                codes[number].push(word);
                count += place(rest, codes);
                codes[number].pop();
            }
        }
        count
    }
    let mut codes: Vec<Vec<Word>> =
        partition.codes().iter().map(|code| code.words().to_vec()).collect();
    place(&partition.length().odd_words().collect::<Vec<_>>(), &mut codes)
}
