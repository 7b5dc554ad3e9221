//! The syndromes of the light words, for a list of columns that grows.

use super::graph::{CubePower, MAX_DIMENSION};

/// The weight of a syndrome that no word of weight p or less has.
const FAR: u8 = u8::MAX;

/// For each syndrome, the fewest columns that add up to it, as far as that is at most p.
#[derive(Debug)]
pub(super) struct Weights {
    power: u8,
    weights: Vec<u8>,
    /// The syndromes of weight p or less.
    light: Vec<u32>,
}

impl Weights {
    pub fn new(power: usize, bits: u32) -> Self {
        let mut weights = vec![FAR; 1 << bits];
        weights[0] = 0;
        Self { power: power.min(MAX_DIMENSION) as u8, weights, light: vec![0] }
    }

    pub fn syndrome_count(&self) -> usize {
        self.weights.len()
    }

    /// The weight of a syndrome, or `None` if it is above p.
    #[inline]
    pub fn of(&self, syndrome: usize) -> Option<u8> {
        Some(self.weights[syndrome]).filter(|&weight| weight != FAR)
    }

    pub fn light(&self) -> &[u32] {
        &self.light
    }

    /// Whether a new column leaves every word of weight 1 to p with a syndrome other than 0.
    pub fn allows(&self, column: u32) -> bool {
        self.weights[column as usize] >= self.power
    }

    pub fn add(&mut self, column: u32) {
        for place in 0..self.light.len() {
            let syndrome = self.light[place];
            let (weight, sum) = (self.weights[syndrome as usize] + 1, syndrome ^ column);
            if weight <= self.power && weight < self.weights[sum as usize] {
                if self.weights[sum as usize] == FAR {
                    self.light.push(sum);
                }
                self.weights[sum as usize] = weight;
            }
        }
    }
}

/// The columns that first fit gives, from the lowest bit of a word up, or `None` if they need over
/// `max_bits` bits.
///
/// Each column is the least number that is no sum of fewer than p earlier ones. So the syndromes
/// of adjacent words differ, and can serve as their colors. These are the colors that the words get
/// if each in turn takes the first that none of its neighbors has.
pub fn first_fit_columns(graph: CubePower, max_bits: u32) -> Option<Vec<u32>> {
    let mut weights = Weights::new(graph.power(), 0);
    let (mut columns, mut column) = (Vec::new(), 0u32);
    while columns.len() < graph.dimension() {
        if column as usize == weights.syndrome_count() {
            if column.ilog2() >= max_bits {
                return None;
            }
            weights.weights.resize(2 * column as usize, FAR);
        }
        if weights.allows(column) {
            weights.add(column);
            columns.push(column);
        } else {
            column += 1;
        }
    }
    Some(columns)
}
