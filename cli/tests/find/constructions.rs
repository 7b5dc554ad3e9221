//! The constructions, through `find`: it reaches what they give, and says how.

use crate::command::{answer, find};
use crate::piped::piped;

#[test]
fn find_reaches_what_the_constructions_give_and_says_how() {
    for (dimension, power, colors, method) in [
        (63, 1, 2, "first fit"),
        (63, 2, 64, "first fit"),
        (32, 3, 64, "first fit"),
        (8, 4, 64, "first fit"),
        (23, 6, 2048, "first fit"),
        (14, 4, 128, "the cosets of the octacode, shortened"),
        (16, 5, 256, "the cosets of the octacode, extended by parity"),
        (9, 3, 26, "a search on the words of the 8-cube, extended by parity"),
        (16, 2, 26, "a search on the words of the 8-cube, doubled, shortened"),
        (36, 3, 104, "a search on the words of the 8-cube, doubled 2 times, extended by parity"),
    ] {
        let flags = format!("--dimension {dimension} --power {power} --colors {colors}");
        let output = find(&flags).output().unwrap();
        let [text, errors] = [output.stdout, output.stderr].map(|b| String::from_utf8(b).unwrap());
        assert!(errors.contains(&format!("The coloring comes from {method}.")), "{errors}");
        assert_eq!(text.starts_with("# qcolor coloring by syndromes, version 1\n"), dimension > 16);

        let verdict = piped(&["verify", "-", "--json"], &text);
        let read = &verdict.json()["colorings"][0];
        assert_eq!((verdict.status, &*verdict.errors), (0, ""), "{flags}");
        assert_eq!(
            [&read["dimension"], &read["power"], &read["colors"]],
            [dimension, power, colors]
        );
    }
}

#[test]
fn the_method_in_the_json_does_not_mislead_the_reader() {
    let (_, json, _) = answer(&mut find("--dimension 9 --power 3 --colors 26"));
    let verdict = piped(&["verify", "-"], &json.to_string());
    assert_eq!((verdict.status, &*verdict.errors), (0, ""));
}

#[test]
fn a_long_cube_has_columns_and_a_table_in_place_of_codes() {
    let (status, json, _) = answer(&mut find("--dimension 17 --colors 40"));
    assert!(status == Some(0) && json.get("codes").unwrap().is_null());
    assert_eq!(json["covered"], 1 << 17);
    assert_eq!(json["columns"], serde_json::json!(Vec::from_iter((1..=17).rev())));
    assert_eq!(json["syndrome_colors"], serde_json::json!(Vec::from_iter(0..32)));
}
