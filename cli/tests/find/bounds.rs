//! `qcolor bounds`, against `docs/bounds.md` and the kept colorings.

use crate::support::{json_of, qcolor, stdout_of};
use serde_json::Value;

fn bounds(power: usize) -> Vec<Value> {
    let json = json_of(qcolor().args(["bounds", "--json", "--power", &power.to_string()]));
    serde_json::from_value(json["bounds"].clone()).unwrap()
}

#[test]
fn the_tables_in_the_doc_are_those_of_the_command() {
    let page = include_str!("../../../docs/bounds.md");
    for (power, title, last) in [(2, "Squares", 63), (3, "Cubes", 16), (4, "Fourth powers", 15)] {
        let section = page.split("\n## ").find(|section| section.starts_with(title)).unwrap();
        let (bounds, mut next) = (bounds(power), 1);
        for row in section.lines().filter(|line| line.starts_with('|')).skip(2) {
            let cells: Vec<&str> = row.split('|').map(str::trim).collect();
            let ends: Vec<usize> =
                cells[1].split([' ', ',']).filter_map(|n| n.parse().ok()).collect();
            assert_eq!(ends[0], next, "{row}");
            next = ends[ends.len() - 1] + 1;
            for known in &bounds[ends[0] - 1..next - 1] {
                for (key, cell) in [("lower", cells[2]), ("upper", cells[4])] {
                    let why = known[format!("{key}_why")].as_str().unwrap();
                    let bold = if why.contains("unreviewed") { "**" } else { "" };
                    assert_eq!(cell, format!("{bold}{}{bold}", known[key]), "{row}");
                }
            }
        }
        assert_eq!(next, last + 1, "{title}");
    }
}

#[test]
fn each_upper_bound_that_rests_on_a_search_has_a_kept_coloring() {
    let mut searched = 0;
    for (power, mark) in [(2, '²'), (3, '³'), (4, '⁴')] {
        for known in bounds(power) {
            let why = known["upper_why"].as_str().unwrap();
            let Some((colors, rest)) = why.split_once(" colors for Q_") else { continue };
            let Some((dimension, _)) = rest.split_once(mark) else { continue };
            let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../results/colorings");
            let file = format!("{folder}/q{dimension}-p{power}-{colors}.txt");
            assert!(std::fs::exists(&file).unwrap(), "{file}");
            searched += 1;
        }
    }
    assert!(searched > 20);
}

#[test]
fn the_bounds_grow_with_the_dimension_for_any_power() {
    for power in [1, 5, 62, 1000] {
        let column =
            |bounds: &[Value], key| Vec::from_iter(bounds.iter().map(|b| b[key].as_u64().unwrap()));
        let bounds = bounds(power);
        let [dimensions, lower, upper] =
            ["dimension", "lower", "upper"].map(|key| column(&bounds, key));
        assert!(dimensions.into_iter().eq(1..=63) && lower.is_sorted() && upper.is_sorted());
        // Up to n = p the graph is complete.
        assert!((1..=power.min(63)).all(|n| [lower[n - 1], upper[n - 1]] == [1 << n; 2]));
    }
    assert!(stdout_of(qcolor().arg("bounds")).contains("20 to 23  ≥ 25"));
    assert_eq!(qcolor().args(["bounds", "--power", "0"]).output().unwrap().status.code(), Some(2));
}
