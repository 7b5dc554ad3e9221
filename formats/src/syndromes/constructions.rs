//! Makes colorings by syndromes of other graphs from a given one. Each construction takes a proper
//! coloring to a proper one, and none checks what it is given. Each fails if its result is past a
//! limit of the format.

use super::SyndromeColoring;
use crate::coloring::SQUARE;
use crate::error::{Cause, Result};
use std::collections::BTreeMap;

impl SyndromeColoring {
    /// The coloring of the words that are 0 in all but the first `dimension` coordinates, without
    /// those zeros. The table loses the entries that no such word has.
    pub fn shortened(&self, dimension: usize) -> Result<Self> {
        let columns = self.columns.iter().copied().take(dimension).collect();
        let short = Self::new(self.power, columns, self.colors.clone())?;
        let syndromes = short.syndromes();
        if syndromes.len() == short.colors.len() {
            return Ok(short);
        }
        let mut places = vec![0; short.colors.len()];
        syndromes.iter().zip(0..).for_each(|(&syndrome, place)| places[syndrome as usize] = place);
        Self::new(
            self.power,
            short.columns.iter().map(|&column| places[column as usize]).collect(),
            syndromes.iter().map(|&syndrome| self.color(syndrome)).collect(),
        )
    }

    /// Turns a k-coloring of Q_n² into a 2k-coloring of Q_(2n+1)². It is the coloring that
    /// [`Coloring::double`](crate::Coloring::double) gives, where the argument is: the new bit of
    /// the syndrome is the parity of u.
    pub fn double(&self) -> Result<Self> {
        if self.power != SQUARE {
            return Err(Cause::NoSquare(self.power).into());
        }
        self.with_parity(self.power, &self.columns)
    }

    /// Turns a k-coloring of Q_n^(2r) into a 2k-coloring of Q_(n+1)^(2r+1).
    ///
    /// A word gets the color of its first n coordinates, paired with its parity. Two words of one
    /// color are thus at an even distance, and differ in more than 2r of those coordinates.
    pub fn extended(&self) -> Result<Self> {
        assert!(self.power.is_multiple_of(2), "parity raises only an even power");
        self.with_parity(self.power + 1, &[])
    }

    /// Splits each color in two by a new bit of the syndrome: the parity of the old coordinates and
    /// one new one. The columns `others` follow, and do not count toward that bit.
    fn with_parity(&self, power: usize, others: &[u32]) -> Result<Self> {
        let new_bit = self.colors.len() as u32;
        let counted = self.columns.iter().chain([&0]).map(|column| column | new_bit);
        // The colors are numbered anew, since twice a user's number may not fit.
        let mut numbers: BTreeMap<u32, u32> =
            self.colors.iter().flatten().map(|&c| (c, 0)).collect();
        numbers.values_mut().zip(0..).for_each(|(number, place)| *number = place);
        let half = |parity: u32| {
            let numbers = &numbers;
            self.colors.iter().map(move |color| color.map(|color| 2 * numbers[&color] + parity))
        };
        let columns = counted.chain(others.iter().copied()).collect();
        Self::new(power, columns, half(0).chain(half(1)).collect())
    }
}
