//! Recoloring against a plain search, at lengths up to 7.

use crate::support::{ENGINE, case, classes, run, run_split};
use qcolor_common::work::{Branches, RecolorUnit, Unit};
use qcolor_engine::hooks::Rules;
use qcolor_engine::{Backend, Engine};
use qcolor_reference::partitions::recolorings;

/// The length, the sizes, the size of C, the order of H, and the most codes to recolor.
const CASES: [(usize, &str, usize, usize, usize); 8] = [
    (4, "4x2", 2, 1, 5),
    (4, "4x1 + 2x2", 2, 2, 5),
    (5, "2x1 + 7x2", 2, 6, 4),
    (6, "8x4", 4, 1, 5),
    (6, "2 + 2x3 + 6x4", 2, 3, 4),
    (6, "2 + 10x3", 2, 8, 3),
    (7, "8x8", 8, 7, 5),
    (7, "2 + 2x7 + 6x8", 2, 6, 3),
];

#[test]
fn the_classes_are_those_of_a_plain_search_however_the_unit_is_split() {
    let polling = Engine::with_rules(Backend::PORTABLE, Rules::ALL.polling_everywhere());
    let (mut random, mut with_others) = (fastrand::Rng::with_seed(1), [0; 2]);
    for (n, sizes, fixed, order, most) in CASES {
        let case = case(n, sizes, &format!("size = {fixed}"), &format!("orders = [{order}]"));
        let class = random.choice(classes(&case)).unwrap();
        for codes in 2..=most {
            let partitions = vec![class.partition.clone()];
            let unit = Unit::Recolor(RecolorUnit { codes, partitions, branches: Branches::ALL });
            let (found, expected) =
                (run(&ENGINE, unit.clone()), recolorings(&class.partition, codes));
            assert!(found.colorings().eq(&expected), "{codes} codes of {sizes}");
            assert_eq!(run_split(&polling, unit, &mut |_| random.u8(..50) == 0), found);
            with_others[usize::from(!expected.is_empty())] += 1;
        }
    }
    assert!(with_others[0] >= 4 && with_others[1] >= 12, "{with_others:?}");
}
