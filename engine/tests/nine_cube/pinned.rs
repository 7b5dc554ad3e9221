//! The units of the 9-cube search in the order of their version.

use crate::order::{assert_pinned, course};
use crate::support::{ENGINE, census, wrapped};
use crate::units::samples;
use qcolor_common::work::nine_cube::Overlap;

#[test]
fn the_order_of_the_classes_of_pairs_and_of_the_packing() {
    let classes = [Overlap::Disjoint, Overlap::OneWord].map(census);
    assert_pinned("nine-cube-ranks", postcard::to_stdvec(&classes).unwrap());
    let units = samples().map(|unit| wrapped(&unit));
    assert_pinned("nine-cube", units.into_iter().flat_map(|unit| course(&ENGINE, unit, 5)));
}
