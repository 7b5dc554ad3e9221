//! The choice between AVX2 and portable code.
//!
//! Algorithms are written once, over fixed-width arrays, and [`Backend::vectorize`] compiles each hot
//! function twice. Both copies come from the same source, so they give the same results in order.

/// The instruction set that kernels use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Backend {
    /// This is true only if the processor has every feature that [`Backend::vectorize`] enables.
    avx2: bool,
}

impl Backend {
    pub const PORTABLE: Self = Self { avx2: false };

    /// Picks the fastest back end that this processor has, unless `QCOLOR_PORTABLE` is set.
    pub fn detect() -> Self {
        #[cfg(target_arch = "x86_64")]
        if std::env::var_os("QCOLOR_PORTABLE").is_none_or(|value| value.is_empty()) {
            let avx2 = is_x86_feature_detected!("avx2")
                && is_x86_feature_detected!("bmi1")
                && is_x86_feature_detected!("bmi2")
                && is_x86_feature_detected!("lzcnt")
                && is_x86_feature_detected!("popcnt");
            return Self { avx2 };
        }
        Self::PORTABLE
    }

    #[inline(always)]
    pub fn has_avx2(self) -> bool {
        self.avx2
    }

    pub fn name(self) -> &'static str {
        if self.avx2 { "AVX2" } else { "portable" }
    }
}
