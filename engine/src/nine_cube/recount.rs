//! A second, plain count of the ways to add codes of size 39, for the job's controls.
//!
//! It reads every partner of the base for each packing, and counts holes word by word.

use super::partners::Partners;
use super::space::{LENGTH, WORDS};
use crate::support::words::WordSet;
use qcolor_common::work::nine_cube::Overlap;

/// The codes of size 39 that can join a packing, and the ways to add them until it has `large`.
pub(super) fn recount(
    partners: &Partners,
    packing: &[WordSet],
    large: usize,
    colors: usize,
) -> (u64, u64) {
    let covered = packing.iter().fold(WordSet::EMPTY, |words, code| words | *code);
    let bests = [Overlap::Disjoint, Overlap::OneWord].into_iter().flat_map(|o| partners.sets(o));
    let touching = bests.filter(|best| (**best & covered).len() == 1);
    let lacking = touching.map(|best| *best & !covered);
    let admitted: Vec<WordSet> = lacking.filter(|code| can_join(packing, code, colors)).collect();
    (admitted.len() as u64, ways(packing, &admitted, large, colors))
}

fn ways(packing: &[WordSet], candidates: &[WordSet], large: usize, colors: usize) -> u64 {
    if packing.len() == large {
        return 1;
    }
    let joining = (0..candidates.len()).filter(|&c| can_join(packing, &candidates[c], colors));
    let with = |c: usize| [packing, &[candidates[c]]].concat();
    joining.map(|c| ways(&with(c), &candidates[c + 1..], large, colors)).sum()
}

/// Whether a code is disjoint from the packing, and Lemma 4 allows the holes of them all.
fn can_join(packing: &[WordSet], code: &WordSet, colors: usize) -> bool {
    if packing.iter().any(|other| other.meets(code)) {
        return false;
    }
    let mut holes = [packing.len() + 1; WORDS];
    for index in packing.iter().chain([code]).flat_map(WordSet::iter) {
        for odd in LENGTH.neighbors(LENGTH.even_word(index)) {
            holes[LENGTH.index(odd)] -= 1;
        }
    }
    holes.iter().all(|&holes| holes <= colors - LENGTH.get())
}
