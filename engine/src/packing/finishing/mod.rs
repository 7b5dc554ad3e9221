//! Colors what a full pack of large codes leaves, with the small codes.
//!
//! The code of the first word of a point settles those of its other words, so only first words are
//! colored. `report` turns each coloring into partitions, and counts them.

pub(crate) mod report;

use super::branching::Node;
use super::endings::Ending;
use super::order::work;
use super::problem::{points::narrow, small_orbits::Member};
use super::setup::Setup;
use crate::support::backend::Backend;
use crate::support::coloring::{Color, most_constrained, open_to_more_than};
use crate::support::rules::Rule;
use crate::support::simd::vectorized;
use crate::support::walk::Walk;
use crate::support::words::WordSet;
use qcolor_common::bits::Bits;
use qcolor_common::code::Code;
use report::Pack;

/// A small code's place in its orbit.
#[derive(Clone, Copy)]
struct Role<'a> {
    /// The codes of the orbit have the numbers `first..first + length`.
    first: usize,
    length: usize,
    member: &'a Member,
}

pub(crate) struct Finisher<'a, const W: usize, const P: usize> {
    setup: &'a Setup<W, P>,
    backend: Backend,
    /// The small codes begun so far. Their words are first words, and are given by their points.
    colors: Vec<Color<W>>,
    roles: Vec<Role<'a>>,
    /// The earlier states of `colors`, one for each choice on the way here.
    trail: Vec<Color<W>>,
}

impl<'a, const W: usize, const P: usize> Finisher<'a, W, P> {
    pub fn new(setup: &'a Setup<W, P>, backend: Backend) -> Self {
        Self { setup, backend, colors: Vec::new(), roles: Vec::new(), trail: Vec::new() }
    }

    /// Reports every solution whose large codes are just these.
    #[inline(never)]
    pub fn finish(&mut self, node: &Node<W>, pack: &Pack<W>, walk: &mut Walk) {
        if let Some(ending) = self.setup.endings.with(node.packed.codes) {
            self.color(node.free, ending, pack, walk);
        }
    }

    /// Gives a word with few options to each small code that can take it, and its images under H
    /// to the images of that code. The code is one already begun, or the first of a new orbit with
    /// any stabilizer. So each coloring that H preserves is built exactly once, and no other is.
    #[inline(never)]
    fn color(&mut self, uncolored: Bits<W>, ending: &Ending, pack: &Pack<W>, walk: &mut Walk) {
        vectorized!(self.backend, || {
            let (begun, kinds) = (self.colors.len(), &self.setup.problem.small_orbits.kinds);
            let not_begun = ending.small.count - begun;
            walk.spend(work::COLORING_NODE);
            let Some(uncolored) = self.give_forced(uncolored, not_begun) else { return };
            let has_bound = self.setup.rules.has(Rule::SizeBound);
            if Rule::SizeBound.applies(has_bound && self.misses_sizes(uncolored, ending)) {
                return;
            }
            let Some(point) = self.most_constrained(uncolored) else {
                return self.found(ending, pack, walk);
            };
            let mark = self.trail.len();
            self.trail.extend_from_slice(&self.colors);
            // The first branches are the codes that are begun, and the others are kinds of orbits.
            let new_kinds = if not_begun > 0 { &ending.kinds[..] } else { &[] };
            for branch in walk.open(begun + new_kinds.len()) {
                let kind = branch.checked_sub(begun).map(|new| new_kinds[new].number);
                match kind.map(|kind| &kinds[kind].members) {
                    None if self.colors[branch].open.contains(point) => {}
                    Some(orbit) if orbit.len() <= not_begun && orbit[0].usable.contains(point) => {
                        self.begin(orbit);
                    }
                    _ => continue,
                }
                walk.skip_to(branch);
                self.give(point, branch.min(begun));
                self.color(uncolored & !Bits::from_iter([point]), ending, pack, walk);
                self.roles.truncate(begun);
                self.colors.truncate(begun);
                self.colors.copy_from_slice(&self.trail[mark..]);
                if !walk.advance() {
                    break;
                }
            }
            self.trail.truncate(mark);
            walk.close();
        })
    }

    #[inline(always)]
    fn begin(&mut self, orbit: &'a [Member]) {
        let (first, length) = (self.colors.len(), orbit.len());
        for member in orbit {
            self.colors.push(Color { words: Bits::EMPTY, open: narrow(&member.usable) });
            self.roles.push(Role { first, length, member });
        }
    }

    /// Gives the first word of a point to a code, and closes its neighbors to the whole orbit.
    #[inline(always)]
    fn give(&mut self, point: usize, color: usize) {
        debug_assert!(self.colors[color].open.contains(point));
        let Role { first, member, .. } = self.roles[color];
        let adjacent = &self.setup.problem.small_orbits.adjacent[point * member.images.len()..];
        self.colors[color].words.insert(point);
        for (adjacent, image) in adjacent.iter().zip(&member.images) {
            self.colors[first + image].open &= !narrow(adjacent);
        }
    }

    /// Colors the points that have only one option, while there are any. Returns the other points, or
    /// `None` if a point is left with no option.
    #[inline(always)]
    fn give_forced(&mut self, mut uncolored: Bits<W>, not_begun: usize) -> Option<Bits<W>> {
        if not_begun > 0 {
            return Some(uncolored);
        }
        loop {
            let [some, several] = open_to_more_than(&self.colors);
            if !(uncolored & !some).is_empty() {
                return None;
            }
            let forced = uncolored & !several;
            if forced.is_empty() {
                return Some(uncolored);
            }
            for point in forced.iter() {
                let mut only = usize::MAX;
                for (number, color) in self.colors.iter().enumerate() {
                    only =
                        std::hint::select_unpredictable(color.open.contains(point), number, only);
                }
                if only == usize::MAX {
                    return None;
                }
                self.give(point, only);
            }
            uncolored &= several;
        }
    }

    /// Picks a point that is open to the fewest codes, where more than three count as four. Ties go to
    /// the most neighbors among those points, and then among all that are uncolored.
    #[inline(always)]
    fn most_constrained(&self, uncolored: Bits<W>) -> Option<usize> {
        let points = most_constrained(&self.colors, uncolored);
        let neighbors = &self.setup.problem.small_orbits.neighbors[..];
        let mut best = 0;
        for point in points.iter() {
            let neighbors = narrow(&neighbors[point]);
            let score = (neighbors & points).len() * 64 * W + (neighbors & uncolored).len();
            best = best.max(score * 64 * W + point);
        }
        (!points.is_empty()).then_some(best % (64 * W))
    }

    /// A code only grows, and only by words that are open to it. So it must be no larger than the
    /// largest size already and be able to reach the least, and the codes must have room for all.
    #[inline(always)]
    fn misses_sizes(&self, uncolored: Bits<W>, ending: &Ending) -> bool {
        let (small, counter) = (&ending.small, &self.setup.candidates.counter);
        let not_begun = small.count - self.colors.len();
        let mut misses = not_begun * small.min_size > counter.words_in(uncolored);
        let (mut first, mut room) = (0, not_begun * small.max_size);
        while let Some(&Role { length, .. }) = self.roles.get(first) {
            let (mut held, mut open) = (Bits::EMPTY, Bits::EMPTY);
            for color in &self.colors[first..first + length] {
                (held, open) = (held | color.words, open | color.open);
            }
            let (words, reach) =
                (counter.words_in(held), counter.words_in(held | open & uncolored));
            misses |= words > length * small.max_size || reach < length * small.min_size;
            room += reach.min(length * small.max_size);
            first += length;
        }
        misses || room < small.words
    }

    /// Spells out the small codes of a complete coloring, and reports it if they have the right sizes.
    #[inline(never)]
    fn found(&self, ending: &Ending, pack: &Pack<W>, walk: &mut Walk) {
        let problem = &self.setup.problem;
        let mut words = vec![WordSet::EMPTY; self.colors.len()];
        for (color, role) in self.colors.iter().zip(&self.roles) {
            for word in color.words.iter().filter_map(|point| problem.points.words[point].first()) {
                for (map, image) in problem.small_orbits.word_maps.iter().zip(&role.member.images) {
                    words[role.first + image].insert(map[word].into());
                }
            }
        }
        let mut sizes: Vec<usize> = words.iter().map(WordSet::len).collect();
        sizes.sort_unstable();
        walk.spend(work::COLORING);
        if ending.small.admits(&sizes) {
            let small = words.iter().map(|words| Code::from_bits(problem.points.length, words));
            let mut codes = small.chain(problem.placed.codes().iter().cloned()).collect();
            pack.report(self.setup, &mut codes, walk);
        }
    }
}
