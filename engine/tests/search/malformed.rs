//! Units come from the network. A bad one is an error, never a panic.

use crate::support::{ENGINE, case, classes, length, representatives, search_units};
use qcolor_common::code::Partition;
use qcolor_common::isometry::Isometry;
use qcolor_common::work::{Branches, CodesUnit, ExtendUnit, RecolorUnit, SearchUnit, Unit};
use qcolor_engine::hooks::Rules;
use qcolor_engine::{Backend, Engine, UnitError};

fn good_unit() -> SearchUnit {
    search_units(&case(6, "2x2 + 7x4", "size = 4", "orders = [4]")).remove(0)
}

#[test]
fn malformed_units_are_refused() {
    let damages: [fn(&mut SearchUnit); 7] = [
        |unit| unit.sizes.clear(),
        |unit| unit.sizes.push(usize::MAX),
        |unit| unit.pair.code = vec![0, 3].into(),
        |unit| unit.pair.code = vec![0xffff].into(),
        |unit| unit.pair.generators = vec![Isometry::new(&[200, 0], 0)],
        |unit| unit.pair.generators = vec![Isometry::translation(3)],
        |unit| unit.large_codes = vec![vec![0].into()],
    ];
    let damaged = damages.map(|damage| {
        let mut unit = good_unit();
        damage(&mut unit);
        Unit::Search(unit)
    });
    let partition = Partition::new(length(5), [vec![0].into()]);
    let singletons = length(11).even_words().map(|word| vec![word].into());
    let too_long = Partition::new(length(11), singletons);
    let others = [
        Unit::Search(SearchUnit { length: length(11), ..good_unit() }),
        Unit::Extend(ExtendUnit { partition: too_long, count_all: true, branches: Branches::ALL }),
        Unit::Recolor(RecolorUnit { codes: 6, partitions: Vec::new(), branches: Branches::ALL }),
        Unit::Recolor(RecolorUnit {
            codes: 2,
            partitions: vec![partition.clone()],
            branches: Branches::ALL,
        }),
        Unit::Extend(ExtendUnit { partition, count_all: true, branches: Branches::ALL }),
        Unit::Codes(CodesUnit {
            length: length(9),
            half: None,
            min_size: 1,
            keep: Vec::new(),
            branches: Branches::ALL,
        }),
    ];
    for unit in damaged.iter().chain(&others) {
        assert!(ENGINE.run(unit, &mut |_| false).is_err(), "{unit:?}");
    }
}

#[test]
fn a_path_that_does_not_fit_the_tree_is_refused() {
    let engine = Engine::with_rules(Backend::detect(), Rules::ALL.polling_everywhere());
    let (length, branches) = (length(7), Branches::ALL);
    let half = representatives(crate::support::length(6), 4).pop();
    let partition = classes(&case(6, "8x4", "size = 4", "orders = [3]")).remove(0).partition;
    let partitions = vec![partition.clone()];
    let units = [
        Unit::Search(good_unit()),
        Unit::Codes(CodesUnit { length, half, min_size: 5, keep: Vec::new(), branches }),
        Unit::Extend(ExtendUnit { partition, count_all: true, branches: Branches::ALL }),
        Unit::Recolor(RecolorUnit { codes: 3, partitions, branches: Branches::ALL }),
    ];
    let damages: [fn(&mut Branches); 6] = [
        // The last child that the node has is `to - 1`.
        |path| path.to += 1,
        |path| path.from = path.to,
        |path| (path.from, path.to) = (u32::MAX, 0),
        |path| path.prefix.push(path.to),
        |path| path.prefix = vec![u32::MAX; 99],
        // No tree is this deep, so the path runs into a leaf.
        |path| path.prefix.extend([path.from; 99]),
    ];
    for unit in units {
        let part = engine.run(&unit, &mut |_| true).unwrap().remaining.pop().unwrap().unit;
        assert!(engine.run(&part, &mut |_| false).is_ok());
        for damage in damages {
            let mut stale = part.clone();
            damage(stale.branches_mut().unwrap());
            assert_eq!(engine.run(&stale, &mut |_| false), Err(UnitError::StalePath), "{stale:?}");
        }
    }
}
