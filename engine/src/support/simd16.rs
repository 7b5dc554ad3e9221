//! The operations on sixteen 16-bit lanes that tabu search needs, beside those of [`Simd`].

use super::simd::{Portable, Simd};
use std::array::from_fn;

pub(crate) const LANES_16: usize = 16;

pub(crate) trait Simd16: Simd {
    type Vector16: Copy;

    fn load_16(self, lanes: [i16; LANES_16]) -> Self::Vector16;
    fn lanes_16(self, vector: Self::Vector16) -> [i16; LANES_16];
    fn max_16(self, a: Self::Vector16, b: Self::Vector16) -> Self::Vector16;
    /// The lanes of `then` where `a` is greater than `b`, and those of `otherwise` elsewhere.
    fn if_greater(
        self,
        compared: [Self::Vector16; 2],
        then: Self::Vector16,
        otherwise: Self::Vector16,
    ) -> Self::Vector16;
}

impl Simd16 for Portable {
    type Vector16 = [i16; LANES_16];

    #[inline(always)]
    fn load_16(self, lanes: [i16; LANES_16]) -> Self::Vector16 {
        lanes
    }

    #[inline(always)]
    fn lanes_16(self, vector: Self::Vector16) -> [i16; LANES_16] {
        vector
    }

    #[inline(always)]
    fn max_16(self, a: Self::Vector16, b: Self::Vector16) -> Self::Vector16 {
        from_fn(|lane| a[lane].max(b[lane]))
    }

    #[inline(always)]
    fn if_greater(
        self,
        [a, b]: [Self::Vector16; 2],
        then: Self::Vector16,
        otherwise: Self::Vector16,
    ) -> Self::Vector16 {
        from_fn(|lane| {
            let mask = -i16::from(a[lane] > b[lane]);
            then[lane] & mask | otherwise[lane] & !mask
        })
    }
}

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use super::{LANES_16, Simd16};
    use crate::support::simd::Avx2;
    use std::arch::x86_64::*;
    use std::mem::transmute;

    impl Simd16 for Avx2 {
        type Vector16 = __m256i;

        #[inline(always)]
        fn load_16(self, lanes: [i16; LANES_16]) -> __m256i {
            // SAFETY: any 256 bits are a vector.
            unsafe { transmute(lanes) }
        }

        #[inline(always)]
        fn lanes_16(self, vector: __m256i) -> [i16; LANES_16] {
            // SAFETY: any 256 bits are sixteen lanes.
            unsafe { transmute(vector) }
        }

        #[inline(always)]
        fn max_16(self, a: __m256i, b: __m256i) -> __m256i {
            // SAFETY: an `Avx2` exists only where the processor has AVX2.
            unsafe { _mm256_max_epi16(a, b) }
        }

        #[inline(always)]
        fn if_greater(self, [a, b]: [__m256i; 2], then: __m256i, otherwise: __m256i) -> __m256i {
            // SAFETY: an `Avx2` exists only where the processor has AVX2.
            unsafe { _mm256_blendv_epi8(otherwise, then, _mm256_cmpgt_epi16(a, b)) }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::backend::Backend;
    use crate::support::simd::with_simd;

    fn results<S: Simd16>(simd: S, lanes: [[i16; LANES_16]; 4]) -> [[i16; LANES_16]; 2] {
        let [a, b, c, d] = lanes.map(|lanes| simd.load_16(lanes));
        [simd.max_16(a, b), simd.if_greater([a, b], c, d)].map(|vector| simd.lanes_16(vector))
    }

    #[test]
    fn every_operation_matches_the_portable_one() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..1000 {
            let lanes = from_fn(|_| from_fn(|_| random.i16(..) >> random.u32(..16)));
            let detected = with_simd!(Backend::detect(), simd => results(simd, lanes));
            assert_eq!(detected, results(Portable, lanes));
        }
    }
}
