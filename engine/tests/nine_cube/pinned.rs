//! The units of the 9-cube search in the order of their version.

use crate::order::{assert_pinned, course};
use crate::support::{ENGINE, best, census, run, wrapped};
use crate::units::samples;
use qcolor_common::class::CodeClass;
use qcolor_common::word::Length;
use qcolor_common::work::nine_cube::{Finish, Overlap};
use qcolor_jobs::nine_cube::objectives::controls;

/// The job's controls are paths that were found by trial, so they must fit the tree of this order.
#[test]
fn the_controls_of_the_job_fit_the_tree() {
    let best = CodeClass::of(Length::TEN, best().words()).code;
    for overlap in [Overlap::Disjoint, Overlap::OneWord] {
        for mut control in controls(&best, overlap) {
            control.objective.finish = Finish::List;
            assert!(!run(&control).items.is_empty(), "{control:?}");
        }
    }
}

#[test]
fn the_order_of_the_classes_of_pairs_and_of_the_packing() {
    let classes = [Overlap::Disjoint, Overlap::OneWord].map(census);
    assert_pinned("nine-cube-ranks", postcard::to_stdvec(&classes).unwrap());
    let units = samples().map(|unit| wrapped(&unit));
    assert_pinned("nine-cube", units.into_iter().flat_map(|unit| course(&ENGINE, unit, 5)));
}
