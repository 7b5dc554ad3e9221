//! Fixed-width bit sets.

use std::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, BitXor, Not};

/// A set of numbers below `64 * LIMBS`. Every operation inlines, so it compiles to the vector
/// instructions of whichever function uses it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct Bits<const LIMBS: usize>(pub [u64; LIMBS]);

impl<const LIMBS: usize> Bits<LIMBS> {
    pub const EMPTY: Self = Self([0; LIMBS]);

    /// The numbers below `count`, or all that the set can hold if those are fewer.
    #[inline(always)]
    pub fn below(count: usize) -> Self {
        Self(std::array::from_fn(|limb| match count.saturating_sub(64 * limb) {
            64.. => u64::MAX,
            members => (1 << members) - 1,
        }))
    }

    #[inline(always)]
    pub fn insert(&mut self, member: usize) {
        self.0[member / 64] |= 1 << (member % 64);
    }

    #[inline(always)]
    pub fn remove(&mut self, member: usize) {
        self.0[member / 64] &= !(1 << (member % 64));
    }

    #[inline(always)]
    pub fn contains(&self, member: usize) -> bool {
        self.0[member / 64] >> (member % 64) & 1 == 1
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.0.iter().fold(0, |any, limb| any | limb) == 0
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.0.iter().fold(0, |sum, limb| sum + limb.count_ones() as usize)
    }

    #[inline(always)]
    pub fn meets(&self, other: &Self) -> bool {
        !(*self & *other).is_empty()
    }

    #[inline(always)]
    pub fn first(&self) -> Option<usize> {
        self.iter().next()
    }

    /// The members, ascending.
    #[inline(always)]
    pub fn iter(&self) -> Members<LIMBS> {
        Members { limbs: self.0, limb: 0, current: self.0[0] }
    }
}

/// The members of a [`Bits`], ascending.
#[derive(Clone)]
pub struct Members<const LIMBS: usize> {
    limbs: [u64; LIMBS],
    limb: usize,
    current: u64,
}

impl<const LIMBS: usize> Iterator for Members<LIMBS> {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        while self.current == 0 {
            self.limb += 1;
            self.current = *self.limbs.get(self.limb)?;
        }
        let bit = self.current.trailing_zeros() as usize;
        self.current &= self.current - 1;
        Some(self.limb * 64 + bit)
    }
}

impl<const LIMBS: usize> Default for Bits<LIMBS> {
    fn default() -> Self {
        Self::EMPTY
    }
}

impl<const LIMBS: usize> FromIterator<usize> for Bits<LIMBS> {
    #[inline(always)]
    fn from_iter<I: IntoIterator<Item = usize>>(members: I) -> Self {
        let mut set = Self::EMPTY;
        for member in members {
            set.insert(member);
        }
        set
    }
}

macro_rules! limb_by_limb {
    ($trait:ident, $method:ident, $assign:tt) => {
        impl<const LIMBS: usize> $trait for Bits<LIMBS> {
            type Output = Self;

            #[inline(always)]
            fn $method(mut self, other: Self) -> Self {
                for limb in 0..LIMBS {
                    self.0[limb] $assign other.0[limb];
                }
                self
            }
        }
    };
}
limb_by_limb!(BitAnd, bitand, &=);
limb_by_limb!(BitOr, bitor, |=);
limb_by_limb!(BitXor, bitxor, ^=);

impl<const LIMBS: usize> BitAndAssign for Bits<LIMBS> {
    #[inline(always)]
    fn bitand_assign(&mut self, other: Self) {
        *self = *self & other;
    }
}

impl<const LIMBS: usize> BitOrAssign for Bits<LIMBS> {
    #[inline(always)]
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}

impl<const LIMBS: usize> Not for Bits<LIMBS> {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        self ^ Self([u64::MAX; LIMBS])
    }
}
