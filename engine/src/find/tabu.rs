//! Tabu search for a set of options with no clash that covers the most vertices.
//!
//! Each move adds the best option of an uncovered orbit, and evicts what clashes with it. An
//! evicted option is tabu for a few moves.

use super::gains::Gains;
use super::options::{CodeOrbit, NO_OPTION, OptionId, Options};
use super::space::Space;
use crate::support::simd16::Simd16;
use fastrand::Rng;

/// An evicted option is tabu for `MIN_TENURE` moves. It gets one more move for every
/// `ORBITS_PER_TENURE` uncovered orbits, and up to `TENURE_SPREAD` more at random.
const MIN_TENURE: usize = 3;
const ORBITS_PER_TENURE: usize = 16;
const TENURE_SPREAD: usize = 10;

pub(super) struct Tabu<'a, 'o, G: Space> {
    options: &'a mut Options<'o, G>,
    gains: Gains,
    /// The option of each orbit, or [`NO_OPTION`].
    chosen: Vec<OptionId>,
    is_chosen: Vec<bool>,
    covered: usize,
    /// The number of uncovered orbits that have options.
    uncovered_orbits: usize,
    /// What the last move evicted.
    evicted: Vec<OptionId>,
    /// What `chosen` was when it covered the most.
    best: Vec<OptionId>,
}

impl<'a, 'o, G: Space> Tabu<'a, 'o, G> {
    /// Starts from some options. If two of them clash, the later one stays.
    pub fn new(options: &'a mut Options<'o, G>, start: &[OptionId]) -> Self {
        let orbits = &options.orbits.list;
        options.work += (1000 + 20 * orbits.len() + options.len()) as u64;
        let mut tabu = Self {
            gains: Gains::new(options.len()),
            chosen: vec![NO_OPTION; orbits.len()],
            is_chosen: vec![false; options.len()],
            covered: 0,
            uncovered_orbits: 0,
            evicted: Vec::new(),
            best: Vec::new(),
            options,
        };
        for (number, orbit) in orbits.iter().enumerate() {
            let range = tabu.options.of_orbit(number);
            if !range.is_empty() {
                tabu.gains.add_orbit(range, orbit.size as i16);
                tabu.uncovered_orbits += 1;
            }
        }
        start.iter().for_each(|&option| tabu.choose(option));
        tabu.best = tabu.chosen.clone();
        tabu
    }

    /// Replaces the codes by the best that were seen.
    pub fn decode_best(&self, codes: &mut [CodeOrbit]) {
        self.options.decode(self.best.iter().copied().filter(|&option| option != NO_OPTION), codes);
    }

    /// Moves until `patience` moves in a row have set no record, or `max_work` is done.
    #[inline(always)]
    pub fn run<S: Simd16>(&mut self, simd: S, patience: usize, max_work: u64, random: &mut Rng) {
        let (mut record, mut stale) = (self.covered, 0);
        while stale < patience && self.uncovered_orbits > 0 && self.options.work < max_work {
            stale += 1;
            self.gains.tick();
            self.options.work += 30 + self.gains.open_blocks() as u64;
            let Some(option) = self.gains.best(simd, random) else { continue };
            self.choose(option);
            let tenure = MIN_TENURE + self.uncovered_orbits / ORBITS_PER_TENURE;
            for &evicted in &self.evicted {
                self.gains.forbid(evicted, tenure + random.usize(..=TENURE_SPREAD));
            }
            if self.covered > record {
                (record, stale) = (self.covered, 0);
                self.best.copy_from_slice(&self.chosen);
            }
        }
    }

    /// Adds an option, unless its orbit is covered.
    #[inline(always)]
    fn choose(&mut self, option: OptionId) {
        let orbit = self.options.orbit_of(option);
        self.evicted.clear();
        if self.chosen[orbit] != NO_OPTION {
            return;
        }
        let size = self.options.orbits.list[orbit].size;
        let clashes = self.options.clashes(option);
        self.gains.add(clashes, -(size as i16));
        let is_chosen = &self.is_chosen[..];
        self.evicted.extend(clashes.iter().filter(move |&&clash| is_chosen[clash as usize]));
        self.gains.cover(self.options.of_orbit(orbit));
        self.chosen[orbit] = option;
        self.is_chosen[option as usize] = true;
        self.covered += usize::from(size);
        self.uncovered_orbits -= 1;
        for place in 0..self.evicted.len() {
            self.evict(self.evicted[place]);
        }
    }

    #[inline(always)]
    fn evict(&mut self, option: OptionId) {
        let orbit = self.options.orbit_of(option);
        debug_assert_eq!(self.chosen[orbit], option, "only a chosen option is evicted");
        let size = self.options.orbits.list[orbit].size;
        self.gains.add(self.options.clashes(option), size as i16);
        self.gains.uncover(self.options.of_orbit(orbit));
        self.chosen[orbit] = NO_OPTION;
        self.is_chosen[option as usize] = false;
        self.covered -= usize::from(size);
        self.uncovered_orbits += 1;
    }
}
