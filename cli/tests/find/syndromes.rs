//! Colorings by syndromes in `verify`, `compare` and `double`.

use crate::piped::piped;
use serde_json::json;

/// The cosets of the Hamming code of length n.
fn hamming(n: u32) -> String {
    let list = |first| Vec::from_iter((first..=n).map(|number| number.to_string())).join(" ");
    format!("# qcolor coloring by syndromes, version 1\ncolumns {}\ncolors {}\n", list(1), list(0))
}

#[test]
fn verify_checks_a_long_coloring_on_its_table() {
    let outcome = piped(&["verify", "-", "--json"], &hamming(63));
    let coloring = &outcome.json()["colorings"][0];
    assert_eq!((outcome.status, &coloring["dimension"]), (0, &json!(63)));
    assert_eq!(coloring["sizes"], json!(vec![1u64 << 57; 64]));
    assert_eq!(coloring["read_as"]["layout"], "syndromes");

    for (flags, text, fault) in [
        (&[][..], hamming(63).replace("colors 0", "colors 5"), "clash"),
        (&[], hamming(63).replace("colors 0", "colors -"), "is missing"),
        (&["--power", "3"], hamming(63), "distance 3"),
    ] {
        let outcome = piped(&[&["verify", "-"], flags].concat(), &text);
        assert!(outcome.status == 1 && outcome.out.contains(fault), "{outcome:?}");
    }
}

#[test]
fn a_short_coloring_has_its_group_and_can_be_compared() {
    let verdict = piped(&["verify", "-"], &hamming(7)).out;
    assert!(verdict.contains("8×16, group order 172032"), "{verdict}");
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "000 111\n001 110\n010 101\n100 011").unwrap();
    assert_eq!(piped(&["compare", "-", file.path().to_str().unwrap()], &hamming(3)).status, 0);
}

#[test]
fn double_keeps_the_form_up_to_its_limit() {
    let doubled = piped(&["double", "-"], &hamming(31)).out;
    assert!(piped(&["verify", "-"], &doubled).out.starts_with("valid 64-coloring of Q_63²"));
    let outcome = piped(&["double", "-"], &doubled);
    assert!(outcome.status == 2 && outcome.errors.contains("31 by syndromes"), "{outcome:?}");
    let outcome = piped(&["double", "-"], &hamming(31).replace("colors 0", "colors 5"));
    assert!(outcome.status == 1 && outcome.out.is_empty(), "{outcome:?}");
}
