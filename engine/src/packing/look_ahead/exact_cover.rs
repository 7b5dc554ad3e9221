//! Looks ahead where the large codes must take every free point.
//!
//! The children all hold one of three or four rivals. So a solution has one more orbit for each of
//! the others. Their holders are less than half the list, and nearly always no choice of them goes
//! with a child. The rest of the list is then never read.

use crate::packing::branching::Node;
use crate::packing::candidates::rows::Row;
use crate::support::simd::Simd;

/// Whether a child has survivors that hold the other rivals and that go together. The survivors are
/// given rival by rival, and `thirds` is `None` if there are only two other rivals.
#[inline(always)]
pub(crate) fn covers_rivals<const W: usize, const P: usize>(
    simd: impl Simd,
    child: &Node<W>,
    [firsts, seconds]: [&[Row<W, P>]; 2],
    thirds: Option<&[Row<W, P>]>,
) -> bool {
    for first in firsts {
        let by_first = child.barred_by(first);
        let first_vector = simd.load(by_first.lanes(0));
        for second in seconds {
            // Nearly all pairs clash within their first vector, which is quicker to test alone.
            if !simd.are_disjoint(first_vector, simd.load(second.lanes(0))) {
                continue;
            }
            std::hint::cold_path();
            if !second.is_clear_of(simd, &by_first) {
                continue;
            }
            let Some(thirds) = thirds else { return true };
            let holes = child.holes.with(&first.holes).with(&second.holes).forbidden();
            let by_both = Row { points: first.points | second.points, holes };
            for third in thirds {
                if third.is_clear_of(simd, &by_both) {
                    return true;
                }
            }
        }
    }
    false
}
