//! Looks ahead where the large codes must take every free point.
//!
//! The children all hold one of three or four rivals. So a solution has one more orbit for each of
//! the others. Their holders are less than half the list, and nearly always no choice of them goes
//! with a child. The rest of the list is then never read.

use super::parent::barred;
use crate::packing::branch::Node;
use crate::packing::rows::Row;
use crate::support::simd::Simd;

/// Whether a child's survivors hold the other rivals in orbits that go together. The survivors come
/// by their rivals, of which the third may be missing.
#[inline(always)]
pub(in crate::packing) fn covers_rivals<const W: usize, const P: usize>(
    simd: impl Simd,
    child: &Node<W>,
    [firsts, seconds]: [&[Row<W, P>]; 2],
    thirds: Option<&[Row<W, P>]>,
) -> bool {
    for first in firsts {
        let by_first = barred(child, first);
        let first_vector = simd.load(by_first.lanes(0));
        for second in seconds {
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
