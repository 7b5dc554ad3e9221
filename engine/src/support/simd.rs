//! The few operations on four 64-bit lanes that the innermost loops need.
//!
//! Compilers vectorize those loops badly, so they are written once over [`Simd`] instead.

use super::backend::Backend;
use super::words::WordSet;

pub(crate) const LANES: usize = 4;

pub(crate) type Lanes = [u64; LANES];

/// A value of this type proves that the processor has its instructions.
pub(crate) trait Simd: Copy {
    type Vector: Copy;

    /// Runs `kernel` compiled with these instructions, as [`Backend::vectorize`] does.
    fn vectorize<R>(self, kernel: impl FnOnce() -> R) -> R;

    fn load(self, lanes: Lanes) -> Self::Vector;
    fn lanes(self, vector: Self::Vector) -> Lanes;
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The bits of `a` that `b` lacks.
    fn and_not(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn shift_right(self, vector: Self::Vector, bits: usize) -> Self::Vector;
    /// Returns all ones in the lanes where the two are equal, and 0 in the others.
    fn equal(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Returns a bit for each byte in which the two are equal, with the least significant byte first.
    fn equal_bytes(self, a: Self::Vector, b: Self::Vector) -> u32;
    /// Whether the two share no bit.
    fn are_disjoint(self, a: Self::Vector, b: Self::Vector) -> bool;
    /// The top bit of each lane.
    fn top_bits(self, vector: Self::Vector) -> u32;

    /// Asks for the cache line of a value that will soon be read.
    #[inline(always)]
    fn prefetch<T>(self, _value: &T) {}

    #[inline(always)]
    fn splat(self, value: u64) -> Self::Vector {
        self.load([value; LANES])
    }

    /// Whether two sets of words share one.
    #[inline(always)]
    fn sets_meet(self, a: &WordSet, b: &WordSet) -> bool {
        let (a, b) = (a.0.as_chunks().0, b.0.as_chunks().0);
        let low = self.and(self.load(a[0]), self.load(b[0]));
        let shared = self.or(low, self.and(self.load(a[1]), self.load(b[1])));
        !self.are_disjoint(shared, shared)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Portable;

#[inline(always)]
fn each(a: Lanes, b: Lanes, operation: impl Fn(u64, u64) -> u64) -> Lanes {
    [operation(a[0], b[0]), operation(a[1], b[1]), operation(a[2], b[2]), operation(a[3], b[3])]
}

/// Returns a bit for each byte that is 0.
#[inline(always)]
fn zero_bytes(lanes: Lanes) -> u32 {
    const LOW_BITS: u64 = u64::MAX / 0xff * 0x7f;
    let of_lane = |lane: u64| {
        let top_bits = !(((lane & LOW_BITS) + LOW_BITS) | lane | LOW_BITS);
        // The product has the eight top bits side by side in its last byte.
        (top_bits.wrapping_mul(0x0002_0408_1020_4081) >> 56) as u8
    };
    u32::from_le_bytes(lanes.map(of_lane))
}

/// Implements a method from its arguments and one expression.
macro_rules! methods {
    ($($name:ident($($argument:ident: $type:ty),*) -> $result:ty = $body:expr;)*) => {
        $(#[inline(always)] fn $name(self, $($argument: $type),*) -> $result { $body })*
    };
}

impl Simd for Portable {
    type Vector = Lanes;

    #[inline(never)]
    fn vectorize<R>(self, kernel: impl FnOnce() -> R) -> R {
        kernel()
    }

    methods! {
        load(lanes: Lanes) -> Lanes = lanes;
        lanes(vector: Lanes) -> Lanes = vector;
        and(a: Lanes, b: Lanes) -> Lanes = each(a, b, |a, b| a & b);
        and_not(a: Lanes, b: Lanes) -> Lanes = each(a, b, |a, b| a & !b);
        or(a: Lanes, b: Lanes) -> Lanes = each(a, b, |a, b| a | b);
        add(a: Lanes, b: Lanes) -> Lanes = each(a, b, u64::wrapping_add);
        shift_right(a: Lanes, bits: usize) -> Lanes = each(a, a, |a, _| a >> bits);
        equal(a: Lanes, b: Lanes) -> Lanes = each(a, b, |a, b| u64::from(a == b).wrapping_neg());
        equal_bytes(a: Lanes, b: Lanes) -> u32 = zero_bytes(each(a, b, |a, b| a ^ b));
        are_disjoint(a: Lanes, b: Lanes) -> bool = (0..LANES).fold(0, |any, lane| any | a[lane] & b[lane]) == 0;
        top_bits(a: Lanes) -> u32 = (0..LANES).fold(0, |bits, lane| bits | a[lane] >> 63 << lane) as u32;
    }
}

/// Evaluates an expression with `$simd` bound to the [`Simd`] of a [`Backend`].
macro_rules! with_simd {
    ($backend:expr, $simd:ident => $body:expr) => {
        'dispatch: {
            #[cfg(target_arch = "x86_64")]
            if let Some($simd) = $crate::support::simd::Avx2::of($backend) {
                break 'dispatch $body;
            }
            let (_, $simd) = (&$backend, $crate::support::simd::Portable);
            break 'dispatch $body;
        }
    };
}
pub(crate) use with_simd;

/// Runs a closure compiled for a [`Backend`] or a [`Simd`]. The closure is inlined, so that it gets
/// the vector instructions. The functions that it calls get them only if they are inlined too.
macro_rules! vectorized {
    ($instructions:expr, || $body:expr) => {
        $instructions.vectorize(
            #[inline(always)]
            || $body,
        )
    };
}
pub(crate) use vectorized;

impl Backend {
    /// Runs `kernel` compiled for this back end. Call it through [`vectorized!`].
    #[inline(always)]
    pub(crate) fn vectorize<R>(self, kernel: impl FnOnce() -> R) -> R {
        with_simd!(self, simd => simd.vectorize(kernel))
    }
}

#[cfg(target_arch = "x86_64")]
pub(crate) use avx2::Avx2;

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use super::{Backend, Lanes, Simd};
    use std::arch::x86_64::*;
    use std::mem::transmute;

    #[derive(Clone, Copy)]
    pub(crate) struct Avx2(());

    impl Avx2 {
        #[inline(always)]
        pub fn of(backend: Backend) -> Option<Self> {
            backend.has_avx2().then_some(Self(()))
        }
    }

    macro_rules! intrinsic {
        ($call:expr) => {
            // SAFETY: an `Avx2` exists only where `Backend::detect` found every feature used here.
            // Nothing touches memory, and any 256 bits are valid both as lanes and as a vector.
            unsafe { $call }
        };
    }

    impl Simd for Avx2 {
        type Vector = __m256i;

        #[inline(always)]
        fn vectorize<R>(self, kernel: impl FnOnce() -> R) -> R {
            #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
            fn with_avx2<R>(kernel: impl FnOnce() -> R) -> R {
                kernel()
            }
            intrinsic!(with_avx2(kernel))
        }

        #[inline(always)]
        fn prefetch<T>(self, value: &T) {
            intrinsic!(_mm_prefetch::<_MM_HINT_T0>(std::ptr::from_ref(value).cast()))
        }

        methods! {
            load(lanes: Lanes) -> __m256i = intrinsic!(transmute::<Lanes, __m256i>(lanes));
            lanes(a: __m256i) -> Lanes = intrinsic!(transmute::<__m256i, Lanes>(a));
            and(a: __m256i, b: __m256i) -> __m256i = intrinsic!(_mm256_and_si256(a, b));
            and_not(a: __m256i, b: __m256i) -> __m256i = intrinsic!(_mm256_andnot_si256(b, a));
            or(a: __m256i, b: __m256i) -> __m256i = intrinsic!(_mm256_or_si256(a, b));
            add(a: __m256i, b: __m256i) -> __m256i = intrinsic!(_mm256_add_epi64(a, b));
            shift_right(a: __m256i, bits: usize) -> __m256i =
                intrinsic!(_mm256_srl_epi64(a, _mm_cvtsi32_si128(bits as i32)));
            equal(a: __m256i, b: __m256i) -> __m256i = intrinsic!(_mm256_cmpeq_epi64(a, b));
            equal_bytes(a: __m256i, b: __m256i) -> u32 =
                intrinsic!(_mm256_movemask_epi8(_mm256_cmpeq_epi8(a, b))) as u32;
            are_disjoint(a: __m256i, b: __m256i) -> bool = intrinsic!(_mm256_testz_si256(a, b)) != 0;
            top_bits(a: __m256i) -> u32 = intrinsic!(_mm256_movemask_pd(_mm256_castsi256_pd(a))) as u32;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn results<S: Simd>(simd: S, a: Lanes, b: Lanes, bits: usize) -> ([Lanes; 6], [u32; 3]) {
        let (a, b) = (simd.load(a), simd.load(b));
        let vectors = [
            simd.and(a, b),
            simd.and_not(a, b),
            simd.or(a, b),
            simd.add(a, b),
            simd.shift_right(a, bits),
            simd.equal(a, b),
        ];
        let are_disjoint = simd.are_disjoint(a, simd.shift_right(simd.equal(a, b), bits)).into();
        let scalars = [simd.top_bits(a), simd.equal_bytes(a, b), are_disjoint];
        (vectors.map(|vector| simd.lanes(vector)), scalars)
    }

    #[test]
    fn every_operation_matches_the_portable_one() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..1000 {
            let a: Lanes = std::array::from_fn(|_| random.u64(..));
            let b = a.map(|lane| lane ^ random.u64(..).unbounded_shr(random.u32(..128)));
            let bits = random.usize(..64);
            let detected = with_simd!(Backend::detect(), simd => results(simd, a, b, bits));
            assert_eq!(detected, results(Portable, a, b, bits));
        }
    }
}
