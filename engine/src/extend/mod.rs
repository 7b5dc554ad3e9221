//! Extension (the paper's section 5): share the odd words out among the codes of a partition.
//!
//! Each code takes an *other half* from its holes. It takes either one of its largest halves, which
//! are few and depend only on its class, or a smaller one. The smaller ones are left to the end, and
//! are found by coloring the words that remain.

use crate::codes::holes::HoleGraph;
use crate::support::cache::{MIB, Table};
use crate::support::coloring::{Color, adjacency, most_constrained};
use crate::support::context::Context;
use crate::support::error::UnitError;
use crate::support::rules::Rule;
use crate::support::run::Run;
use crate::support::validate;
use crate::support::walk::Walk;
use crate::support::words::WordSet;
use qcolor_common::canonical::label_code;
use qcolor_common::case::MAX_EXTENDED_HOLES;
use qcolor_common::code::Code;
use qcolor_common::word::Length;
use qcolor_common::work::{ExtendCounter, ExtendUnit, Unit};

/// What each step costs, in roughly nanoseconds. These set the pace of the polls, and so they belong
/// to the search order.
const NODE_WORK: usize = 50;
const HALF_WORK: usize = 2;
const COLORING_NODE_WORK: usize = 100;

/// The largest other halves of a code in canonical form. There are none if they are below the least
/// size in the key.
struct LargestHalves(Vec<Code>);

impl Table for LargestHalves {
    type Key = (Length, Code, usize);
    const MAX_IDLE_BYTES: usize = 8 * MIB;

    fn bytes(&self) -> usize {
        self.0.iter().map(|half| size_of::<Code>() + size_of_val(half.words())).sum()
    }
}

impl LargestHalves {
    fn of(length: Length, code: &Code, least: usize, context: &Context) -> Result<Self, UnitError> {
        let too_many = UnitError::TooManyHoles { size: code.size(), limit: MAX_EXTENDED_HOLES };
        let holes = HoleGraph::holes_of(length, code);
        let graph = HoleGraph::new(holes, context.rules).ok_or(too_many)?;
        Ok(Self(graph.largest_codes(context.backend, least)))
    }
}

/// What one code of the partition can take. Odd words are given by their indices.
struct Options {
    holes: WordSet,
    largest_size: usize,
    largest: Vec<WordSet>,
}

impl Options {
    /// Returns `None` if the code has no other half of `least` words.
    fn of(
        length: Length,
        code: &Code,
        least: usize,
        context: &Context,
    ) -> Result<Option<Self>, UnitError> {
        let to_canonical = label_code(length, code.words()).to_canonical;
        let canonical = code.image(&to_canonical);
        let build = || LargestHalves::of(length, &canonical, least, context);
        let halves = &context.cache.get((length, canonical.clone(), least), build)?.0;
        let back = to_canonical.inverse();
        Ok(halves.first().map(|first| Self {
            holes: Code::from(HoleGraph::holes_of(length, code)).bits(length),
            largest_size: first.size(),
            largest: halves.iter().map(|half| half.image(&back).bits(length)).collect(),
        }))
    }
}

pub(crate) fn extend(unit: &ExtendUnit, context: &Context, run: &mut Run) -> Result<(), UnitError> {
    validate::partition(&unit.partition)?;
    validate::partitioned_length(unit.partition.length())?;
    let (length, has_slack_rule) = (unit.partition.length(), context.rules.has(Rule::Slack));
    let mut codes: Vec<&Code> = unit.partition.codes().iter().collect();
    codes.sort_by_key(|code| code.size());

    // The halves hold every odd word, so the last code must take all that the others cannot. That
    // is the smallest code, whose clique search costs the most without such a bound.
    let (mut options, mut most) = (Vec::new(), 0);
    while let Some(code) = codes.pop() {
        let least = match codes.is_empty() && has_slack_rule {
            true => length.word_count().saturating_sub(most),
            false => 0,
        };
        run.witness(most as u64);
        let Some(of_code) = Options::of(length, code, least, context)? else { return Ok(()) };
        most += of_code.largest_size;
        options.push(of_code);
    }
    options.sort_by_key(|options| options.largest.len());

    // In all, the halves fall short of their largest sizes by exactly this slack. So at most that
    // many of them are smaller than they could be.
    let slack = if has_slack_rule { most.strict_sub(length.word_count()) } else { usize::MAX };
    let unit_for = |branches| Unit::Extend(ExtendUnit { branches, ..unit.clone() });
    let walk = Walk::new(run, context.rules, &unit.branches, &unit_for);
    let mut extension = Extension { unit, slack, smaller: Vec::new(), walk };
    extension.choose(&options, WordSet::below(length.word_count()));
    Ok(())
}

struct Extension<'a, 'w, 'r> {
    unit: &'a ExtendUnit,
    slack: usize,
    /// The codes that are to take a smaller half than their largest.
    smaller: Vec<&'a Options>,
    walk: Walk<'w, 'r>,
}

impl<'a> Extension<'a, '_, '_> {
    /// Gives each of these codes one of its largest halves within `free`, or leaves it to the end.
    fn choose(&mut self, codes: &'a [Options], free: WordSet) {
        let Some((code, later)) = codes.split_first() else { return self.color_rest(free) };
        let fitting: Vec<&WordSet> =
            code.largest.iter().filter(|half| !half.meets(&!free)).collect();
        let may_be_smaller = code.largest_size > 0 && self.smaller.len() < self.slack;
        self.walk.spend(NODE_WORK + HALF_WORK * code.largest.len());
        self.walk.run.witness(fitting.len() as u64);
        for branch in self.walk.open(fitting.len() + usize::from(may_be_smaller)) {
            if let Some(&&half) = fitting.get(branch) {
                self.choose(later, free & !half);
            } else {
                self.smaller.push(code);
                self.choose(later, free);
                self.smaller.pop();
            }
            if !self.walk.advance() {
                break;
            }
        }
        self.walk.close();
    }

    fn color_rest(&mut self, free: WordSet) {
        let empty = |code: &&Options| Color::open_to(code.holes);
        self.color(&mut self.smaller.iter().map(empty).collect::<Vec<_>>(), free);
    }

    /// Shares `uncolored` out among the smaller halves, in every way.
    fn color(&mut self, halves: &mut [Color], mut uncolored: WordSet) {
        let Some(word) = most_constrained(halves, uncolored).first() else {
            self.walk.run.findings().add(ExtendCounter::Extensions, 1);
            if !self.unit.count_all {
                self.walk.abandon();
            }
            return;
        };
        uncolored.remove(word);
        self.walk.spend(COLORING_NODE_WORK);
        let stays_smaller =
            |number: usize| halves[number].words.len() + 1 < self.smaller[number].largest_size;
        let takers: Vec<usize> = (0..halves.len())
            .filter(|&number| halves[number].open.contains(word) && stays_smaller(number))
            .collect();
        for &number in &takers[self.walk.open(takers.len())] {
            let before = halves[number];
            halves[number].take(word, adjacency(self.unit.partition.length()));
            self.color(halves, uncolored);
            halves[number] = before;
            if !self.walk.advance() {
                break;
            }
        }
        self.walk.close();
    }
}
