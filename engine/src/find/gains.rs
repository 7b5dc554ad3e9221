//! What each option would gain, and the scan for the best one that is not tabu.

use super::options::OptionId;
use crate::support::simd16::{LANES_16, Simd16};
use fastrand::Rng;
use qcolor_common::work::find::MAX_GROUP_ORDER;
use std::ops::Range;

/// The options in a block, which fills one AVX2 register.
const LANES: usize = LANES_16;

/// The scan keeps the number of a block in 16 bits.
pub(super) const MAX_OPTIONS: usize = LANES << 16;

/// This is subtracted from the gains of a covered orbit, which puts them below all others.
///
/// A gain wraps around if its option clashes with some 64 of the largest orbits. That is harmless:
/// it leads to a poor move, or to no move if the orbit is covered.
const COVERED: i16 = 1 << 14;

/// The clock is set back when it gets here, so that 16 bits hold it.
const MAX_CLOCK: i16 = 1 << 14;

pub(super) struct Gains {
    /// The weight of each option's orbit, less that of the chosen options that it clashes with.
    gains: Vec<i16>,
    /// The time until which each option is tabu.
    tabu_until: Vec<i16>,
    clock: i16,
    /// The blocks with an option of an uncovered orbit, in any order. Only they are scanned.
    open: Vec<u32>,
    blocks: Vec<Block>,
}

#[derive(Clone, Copy, Default)]
struct Block {
    uncovered_orbits: u32,
    place_in_open: u32,
}

impl Gains {
    /// Makes the gains of this many options. Each counts as covered until its orbit is added.
    pub fn new(options: usize) -> Self {
        assert!(options <= MAX_OPTIONS, "the number of a block fits in 16 bits");
        let blocks = options.div_ceil(LANES);
        Self {
            gains: vec![-COVERED; blocks * LANES],
            tabu_until: vec![0; blocks * LANES],
            clock: 0,
            open: Vec::with_capacity(blocks),
            blocks: vec![Block::default(); blocks],
        }
    }

    #[inline(always)]
    pub fn add(&mut self, options: &[OptionId], amount: i16) {
        let gains = &mut self.gains[..];
        for &option in options {
            gains[option as usize] = gains[option as usize].wrapping_add(amount);
        }
    }

    #[inline(always)]
    fn add_to_all(&mut self, options: Range<usize>, amount: i16) {
        self.gains[options].iter_mut().for_each(|gain| *gain = gain.wrapping_add(amount));
    }

    /// Adds an uncovered orbit, before any option is chosen.
    pub fn add_orbit(&mut self, options: Range<usize>, size: i16) {
        self.add_to_all(options.clone(), size);
        self.uncover(options);
    }

    /// Brings the options of an orbit, of which there is at least one, into the scan.
    #[inline(always)]
    pub fn uncover(&mut self, options: Range<usize>) {
        debug_assert!(!options.is_empty());
        for number in options.start / LANES..options.end.div_ceil(LANES) {
            let block = &mut self.blocks[number];
            block.uncovered_orbits += 1;
            if block.uncovered_orbits == 1 {
                block.place_in_open = self.open.len() as u32;
                self.open.push(number as u32);
            }
        }
        self.add_to_all(options, COVERED);
    }

    /// Takes the options of an orbit out of the scan.
    #[inline(always)]
    pub fn cover(&mut self, options: Range<usize>) {
        for number in options.start / LANES..options.end.div_ceil(LANES) {
            let block = &mut self.blocks[number];
            block.uncovered_orbits -= 1;
            if block.uncovered_orbits == 0 {
                let place = block.place_in_open;
                debug_assert_eq!(self.open[place as usize] as usize, number);
                self.open.swap_remove(place as usize);
                if let Some(&moved) = self.open.get(place as usize) {
                    self.blocks[moved as usize].place_in_open = place;
                }
            }
        }
        self.add_to_all(options, -COVERED);
    }

    #[inline(always)]
    pub fn forbid(&mut self, option: OptionId, moves: usize) {
        self.tabu_until[option as usize] = self.clock + moves.min(MAX_CLOCK as usize - 1) as i16;
    }

    #[inline(always)]
    pub fn tick(&mut self) {
        self.clock += 1;
        if self.clock == MAX_CLOCK {
            self.tabu_until.iter_mut().for_each(|time| *time = (*time - MAX_CLOCK).max(0));
            self.clock = 0;
        }
    }

    pub fn open_blocks(&self) -> usize {
        self.open.len()
    }

    /// Returns the option of an uncovered orbit that gains the most and is not tabu, or `None` if all
    /// are tabu. Ties are broken by a random order of the blocks and of the lanes.
    #[inline(always)]
    pub fn best<S: Simd16>(&self, simd: S, random: &mut Rng) -> Option<OptionId> {
        let (gains, _) = self.gains.as_chunks::<LANES>();
        let (tabu_until, _) = self.tabu_until.as_chunks::<LANES>();
        let draw = random.u64(..);
        let start = (((draw >> 32) * self.open.len() as u64) >> 32) as usize;
        let first_lane = draw as usize % LANES;

        let (clock, worst) = (simd.load_16([self.clock; LANES]), simd.load_16([i16::MIN; LANES]));
        let (mut best_gains, mut best_blocks) = (worst, worst);
        for blocks in [&self.open[start..], &self.open[..start]] {
            for &block in blocks {
                let tabu_until = simd.load_16(tabu_until[block as usize]);
                let gains = simd.load_16(gains[block as usize]);
                let gains = simd.if_greater([tabu_until, clock], worst, gains);
                let block = simd.load_16([block as i16; LANES]);
                best_blocks = simd.if_greater([gains, best_gains], block, best_blocks);
                best_gains = simd.max_16(gains, best_gains);
            }
        }

        let best_gains = simd.lanes_16(best_gains);
        let key =
            |lane: usize| i32::from(best_gains[lane]) * LANES as i32 + (lane ^ first_lane) as i32;
        let lane = ((0..LANES).map(key).max()? as usize % LANES) ^ first_lane;
        let block = simd.lanes_16(best_blocks)[lane] as u16;
        // A covered orbit gains at most its size, less `COVERED`.
        (best_gains[lane] > -COVERED + MAX_GROUP_ORDER as i16)
            .then_some(OptionId::from(block) * LANES as OptionId + lane as OptionId)
    }
}
