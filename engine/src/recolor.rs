//! Recoloring: the classes that result if the words of a few codes are colored again, in every way.
//!
//! The tree has a child for each partition of the unit. Below that the codes are chosen one by one,
//! and below each set of them is the search that colors their words.

use crate::support::coloring::{Color, adjacency, next_word, open_to_more_than};
use crate::support::context::Context;
use crate::support::error::UnitError;
use crate::support::run::Run;
use crate::support::simd::vectorized;
use crate::support::validate;
use crate::support::walk::Walk;
use crate::support::words::WordSet;
use qcolor_common::canonical::label_partition;
use qcolor_common::class::ColoringClass;
use qcolor_common::code::{Code, Partition};
use qcolor_common::work::{Item, RecolorUnit, Unit};
use rustc_hash::FxHashSet;

/// What each step costs, in roughly nanoseconds. These set the pace of the polls, and so they belong
/// to the search order.
const NODE_WORK: usize = 400;
const LABELING_WORK: usize = 100_000;

pub(crate) fn recolor(
    unit: &RecolorUnit,
    context: &Context,
    run: &mut Run,
) -> Result<(), UnitError> {
    validate::require(RecolorUnit::CODES.contains(&unit.codes), "too few or too many to recolor")?;
    for partition in &unit.partitions {
        validate::partition(partition)?;
        validate::partitioned_length(partition.length())?;
    }
    let unit_for = |branches| Unit::Recolor(RecolorUnit { branches, ..unit.clone() });
    let walk = &mut Walk::new(run, context.rules, &unit.branches, &unit_for);
    let mut known = FxHashSet::default();
    for start in &unit.partitions[walk.open(unit.partitions.len())] {
        let words = start.codes().iter().map(|code| code.bits(start.length())).collect();
        let (chosen, adjacency) = (Vec::new(), adjacency(start.length()));
        let known = &mut known;
        Recoloring { start, words, chosen, adjacency, known, context, walk }.choose(unit.codes);
        if !walk.advance() {
            break;
        }
    }
    walk.close();
    Ok(())
}

struct Recoloring<'a, 'w, 'r> {
    /// The partition that is recolored. It is in canonical form.
    start: &'a Partition,
    /// The words of each of its codes.
    words: Vec<WordSet>,
    /// The numbers of the codes that are recolored, in ascending order.
    chosen: Vec<usize>,
    adjacency: &'static [WordSet],
    /// The canonical forms that this unit has reported. Their groups need not be found again.
    known: &'a mut FxHashSet<Partition>,
    context: &'a Context,
    walk: &'a mut Walk<'w, 'r>,
}

impl Recoloring<'_, '_, '_> {
    /// Recolors the chosen codes, and then each set that adds at most `more` later codes to them.
    fn choose(&mut self, more: usize) {
        let first = self.chosen.last().map_or(0, |last| last + 1);
        let later = if more > 0 { self.words.len() - first } else { 0 };
        for child in self.walk.open(1 + later) {
            if child == 0 {
                let all = self.chosen.iter().fold(WordSet::EMPTY, |all, &c| all | self.words[c]);
                let mut colors = [Color::open_to(all); *RecolorUnit::CODES.end()];
                self.color(&mut colors[..self.chosen.len()], all);
            } else {
                self.chosen.push(first + child - 1);
                self.choose(more - 1);
                self.chosen.pop();
            }
            if !self.walk.advance() {
                break;
            }
        }
        self.walk.close();
    }

    /// Gives the words of `uncolored` to the colors in every way.
    fn color(&mut self, colors: &mut [Color], uncolored: WordSet) {
        vectorized!(self.context.backend, || {
            self.walk.spend(NODE_WORK);
            let Some(mut uncolored) = self.give_forced(colors, uncolored) else { return };
            let Some(word) = next_word(colors, uncolored, self.adjacency) else {
                return self.found(colors);
            };
            uncolored.remove(word);
            self.walk.run.witness(word as u64);
            // The unused colors are interchangeable, and they come last. The first stands for all.
            let used = colors.iter().filter(|color| !color.words.is_empty()).count();
            for choice in self.walk.open(colors.len().min(used + 1)) {
                if colors[choice].open.contains(word) {
                    let mut copy = [colors[0]; *RecolorUnit::CODES.end()];
                    let copy = &mut copy[..colors.len()];
                    copy.copy_from_slice(colors);
                    copy[choice].take(word, self.adjacency);
                    self.color(copy, uncolored);
                }
                if !self.walk.advance() {
                    break;
                }
            }
            self.walk.close();
        })
    }

    /// Colors the words that are open to only one color, while there are any. Returns the other
    /// words, or `None` if a word is open to none.
    #[inline(always)]
    fn give_forced(&self, colors: &mut [Color], mut uncolored: WordSet) -> Option<WordSet> {
        loop {
            let [some, several] = open_to_more_than(colors);
            let forced = uncolored & !several;
            if uncolored.meets(&!some) || forced.is_empty() {
                return forced.is_empty().then_some(uncolored);
            }
            for word in forced.iter() {
                let only = colors.iter_mut().find(|color| color.open.contains(word))?;
                only.take(word, self.adjacency);
            }
            uncolored &= several;
        }
    }

    /// Reports the class of a complete coloring, unless that is the class of the start.
    ///
    /// A coloring that keeps one of the chosen codes is also found for the smaller set without that
    /// code, so it is passed over here. One that empties a code would have fewer colors.
    #[inline(never)]
    fn found(&mut self, colors: &[Color]) {
        let is_new = |color: &Color| !color.words.is_empty() && !self.words.contains(&color.words);
        if colors.is_empty() || !colors.iter().all(is_new) {
            return;
        }
        let (length, mut codes) = (self.start.length(), self.start.codes().to_vec());
        for (&number, color) in self.chosen.iter().zip(colors) {
            codes[number] = Code::from_bits(length, &color.words);
        }
        let partition = Partition::new(length, codes);
        debug_assert_eq!(partition.check(), Ok(()));
        self.walk.spend(LABELING_WORK);
        let canonical = partition.image(&label_partition(&partition).to_canonical);
        if canonical != *self.start && self.known.insert(canonical.clone()) {
            let class = ColoringClass::of_canonical(canonical);
            self.walk.run.findings().items.insert(Item::Coloring(class));
        }
    }
}
