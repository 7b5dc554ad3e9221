//! Exact counts.

use num_bigint::BigUint;
use num_rational::Ratio;
use num_traits::{ToPrimitive, Zero};
use serde::{Deserialize, Serialize};
use std::fmt;
use std::ops::{AddAssign, Mul};

/// A nonnegative fraction of any size. A unit's share of a count need not be whole; the total is.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Count(Ratio<BigUint>);

impl Count {
    /// `numerator / denominator`, where the denominator is not 0.
    pub fn fraction(numerator: u128, denominator: u64) -> Self {
        Self(Ratio::new(numerator.into(), denominator.into()))
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_zero()
    }

    /// The count, if it is a whole number that fits.
    pub fn whole(&self) -> Option<u128> {
        let reduced = self.0.reduced();
        reduced.is_integer().then(|| reduced.numer().to_u128()).flatten()
    }

    /// The bits in the longer of numerator and denominator.
    pub fn bits(&self) -> u64 {
        self.0.numer().bits().max(self.0.denom().bits())
    }
}

impl From<u64> for Count {
    fn from(whole: u64) -> Self {
        Self(Ratio::from_integer(whole.into()))
    }
}

impl AddAssign<&Count> for Count {
    fn add_assign(&mut self, other: &Count) {
        self.0 += &other.0;
    }
}

impl std::iter::Sum for Count {
    fn sum<I: Iterator<Item = Self>>(counts: I) -> Self {
        Self(counts.map(|count| count.0).sum())
    }
}

impl Mul<u64> for Count {
    type Output = Self;

    fn mul(self, factor: u64) -> Self {
        Self(self.0 * BigUint::from(factor))
    }
}

impl fmt::Display for Count {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(out)
    }
}
