//! Colors the literals by what tells them apart, in a way that commutes with every isometry.

use crate::word::{Length, Word, distance};

pub(super) const LITERALS: usize = 2 * Length::MAX.get();

/// A color for each literal. Literal `2i + v` says that coordinate `i` has the value `v`.
pub(super) type Colors = [u64; LITERALS];

#[inline]
pub(super) fn mix(value: u64) -> u64 {
    let value = (value ^ value >> 32).wrapping_add(0x632b_e59b_d9b4_e019);
    let value = value.wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (value ^ value >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9)
}

/// The words of the object, with what is known of each before any literal is singled out.
pub(super) struct Refiner<'a> {
    length: usize,
    codes: &'a [&'a [Word]],
    /// For each word, a hash of its distances within its code.
    profiles: Vec<u64>,
    word_colors: Vec<u64>,
}

impl<'a> Refiner<'a> {
    pub fn new(length: Length, codes: &'a [&'a [Word]]) -> Self {
        let profile = |code: &[Word], word: Word| {
            mix(code.iter().fold(0, |sum, &other| sum + (1 << (5 * distance(word, other)))))
        };
        let mut profiles = Vec::with_capacity(codes.iter().map(|code| code.len()).sum());
        for code in codes {
            profiles.extend(code.iter().map(|&word| profile(code, word)));
        }
        Self { length: length.get(), codes, word_colors: profiles.clone(), profiles }
    }

    /// Refines until no cell splits, or every literal has its own color. Says if it has.
    pub fn refine(&mut self, colors: &mut Colors) -> bool {
        let literals = 2 * self.length;
        let mut cells = cell_count(&colors[..literals]);
        while cells < literals {
            let refined = self.round(colors);
            let refined_cells = cell_count(&refined[..literals]);
            // Keeping the old colors unless cells were gained makes the search end, whatever collides.
            if refined_cells <= cells {
                break;
            }
            (*colors, cells) = (refined, refined_cells);
        }
        cells == literals
    }

    /// Passes colors from literals to words to codes, and back again.
    fn round(&mut self, colors: &Colors) -> Colors {
        let length = self.length;
        let mut all_zero = 0u64;
        let mut gain = [0u64; Length::MAX.get()];
        for i in 0..length {
            all_zero = all_zero.wrapping_add(colors[2 * i]);
            gain[i] = colors[2 * i + 1].wrapping_sub(colors[2 * i]);
        }
        let where_one = |word: Word, i: usize, value: u64| value * u64::from(word >> i & 1);

        let (mut total, mut with_one) = (0u64, [0u64; Length::MAX.get()]);
        let mut start = 0;
        for code in self.codes {
            let range = start..start + code.len();
            start = range.end;
            let word_colors = &mut self.word_colors[range.clone()];
            let mut code_color = 0u64;
            for ((&word, profile), color) in
                code.iter().zip(&self.profiles[range]).zip(&mut *word_colors)
            {
                let sum = (0..length)
                    .fold(all_zero, |sum, i| sum.wrapping_add(where_one(word, i, gain[i])));
                *color = mix(sum ^ profile);
                code_color = code_color.wrapping_add(*color);
            }
            for (&word, color) in code.iter().zip(&*word_colors) {
                let color = mix(color ^ code_color.rotate_left(17));
                total = total.wrapping_add(color);
                for (i, sum) in with_one.iter_mut().enumerate() {
                    *sum = sum.wrapping_add(where_one(word, i, color));
                }
            }
        }

        let mut refined = [0; LITERALS];
        for i in 0..length {
            let zero = mix(colors[2 * i] ^ total.wrapping_sub(with_one[i]));
            let one = mix(colors[2 * i + 1] ^ with_one[i]);
            refined[2 * i] = mix(zero.wrapping_add(one.rotate_left(23)));
            refined[2 * i + 1] = mix(one.wrapping_add(zero.rotate_left(23)));
        }
        refined
    }
}

fn cell_count(colors: &[u64]) -> usize {
    let is_new = |&i: &usize| colors[..i].iter().all(|&earlier| earlier != colors[i]);
    (0..colors.len()).filter(is_new).count()
}
