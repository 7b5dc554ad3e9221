//! What every search builds on. Nothing here knows a kind of search.

pub(crate) mod backend;
pub(crate) mod cache;
pub(crate) mod coloring;
pub(crate) mod context;
pub(crate) mod error;
pub(crate) mod lists;
pub(crate) mod rules;
pub(crate) mod run;
pub(crate) mod shapes;
pub(crate) mod simd;
pub(crate) mod simd16;
pub(crate) mod transpose;
pub(crate) mod validate;
pub(crate) mod walk;
pub(crate) mod words;

/// Asserts an invariant in builds with assertions, as `debug_assert!` does, for a check with a loop.
/// The check is not inlined, which keeps the code of the searches small and quick to compile.
#[inline(always)]
#[track_caller]
pub(crate) fn debug_check(holds: impl FnOnce() -> bool) {
    #[inline(never)]
    fn call(holds: impl FnOnce() -> bool) -> bool {
        holds()
    }
    debug_assert!(call(holds));
}
