//! Sets of the vertices of a small graph, in two widths.

use qcolor_common::bits::Bits;
use std::ops::{BitAnd, BitOr, BitXor, Not};

/// A set of numbers below [`Self::CAPACITY`].
pub trait Vertices:
    Copy
    + Eq
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
    + Not<Output = Self>
{
    const CAPACITY: usize;
    const NONE: Self;

    fn only(vertex: usize) -> Self;

    fn least(self) -> Option<usize>;

    fn without_least(self) -> Self;

    fn count(self) -> usize;

    /// Folds the set into 64 bits, for a checksum.
    fn digest(self) -> u64;

    /// The members, in ascending order.
    #[inline(always)]
    fn members(mut self) -> impl Iterator<Item = usize> {
        std::iter::from_fn(move || {
            let member = self.least()?;
            self = self.without_least();
            Some(member)
        })
    }
}

/// This is wide enough for the halves of every code that is classified at a length up to 10.
pub type Narrow = u128;

pub type Wide = Bits<4>;

impl Vertices for Narrow {
    const CAPACITY: usize = Self::BITS as usize;
    const NONE: Self = 0;

    #[inline(always)]
    fn only(vertex: usize) -> Self {
        debug_assert!(vertex < Self::CAPACITY);
        1 << vertex
    }

    #[inline(always)]
    fn least(self) -> Option<usize> {
        (self != 0).then(|| self.trailing_zeros() as usize)
    }

    #[inline(always)]
    fn without_least(self) -> Self {
        self & self.wrapping_sub(1)
    }

    #[inline(always)]
    fn count(self) -> usize {
        self.count_ones() as usize
    }

    #[inline(always)]
    fn digest(self) -> u64 {
        self as u64 ^ (self >> 64) as u64
    }
}

/// These methods index no limb by a variable, so that a set stays in registers.
impl Vertices for Wide {
    const CAPACITY: usize = 256;
    const NONE: Self = Self::EMPTY;

    #[inline(always)]
    fn only(vertex: usize) -> Self {
        Bits(std::array::from_fn(|limb| u64::from(limb == vertex / 64) << (vertex % 64)))
    }

    #[inline(always)]
    fn least(self) -> Option<usize> {
        let limb = self.0.iter().enumerate().find(|&(_, &bits)| bits != 0);
        limb.map(|(place, bits)| 64 * place + bits.trailing_zeros() as usize)
    }

    #[inline(always)]
    fn without_least(self) -> Self {
        self.least().map_or(self, |least| self ^ Self::only(least))
    }

    #[inline(always)]
    fn count(self) -> usize {
        self.len()
    }

    #[inline(always)]
    fn digest(self) -> u64 {
        self.0.iter().fold(0, |digest, limb| digest ^ limb)
    }
}
