//! `export`, and `verify --dir`.

use crate::jobs::{ODDLY_NAMED, PERFECT, THIRTEEN, UNFINISHED, classes, classes_in, export};
use crate::piped::piped;
use crate::samples::{PAPER_LATEX, Sample};
use crate::support::{qcolor, stdout_of};
use serde_json::json;

pub const FORMATS: [&str; 7] = ["text", "json", "csv", "gap", "latex", "dimacs", "graph6"];

#[test]
fn every_export_is_read_back_to_the_same_classes() {
    for (dir, count) in [(&*PERFECT, 10), (&*ODDLY_NAMED, 10), (&*THIRTEEN, 5)] {
        let all = classes(dir, &[]);
        assert_eq!(all.len(), count);
        for format in FORMATS {
            for (selection, expected) in
                [(&[][..], &all[..]), (&["--class", &all[1].0], &all[1..2])]
            {
                let outcome = piped(&["verify", "-", "--json"], &export(dir, format, selection));
                assert_eq!((outcome.status, &outcome.errors[..]), (0, ""), "{format}");
                assert_eq!(classes_in(&outcome.json()), expected, "{format}");
            }
        }
    }
}

#[test]
fn class_names_are_the_same_in_another_run() {
    assert_eq!(classes(&PERFECT, &[]), classes(&ODDLY_NAMED, &[]));
}

#[test]
fn classes_are_selected_by_case_group_order_and_name() {
    // Three of Phelps's ten partitions have a group of order 1024, and one of order 768.
    let some = classes(&PERFECT, &["--group-order", "1024,768"]);
    assert_eq!(some.len(), 4);
    assert_eq!(classes(&PERFECT, &["--case", "perfect-8", "--group-order", "1024"]).len(), 3);
    assert_eq!(classes(&PERFECT, &["--class", &some[0].0, "--class", &some[2].0]).len(), 2);
    assert_eq!(classes(&PERFECT, &["--group-order", "5"]), []);
    for (flag, remedy) in [("--case", "choose from perfect-8"), ("--class", "names them all")] {
        let outcome = piped(&["export", "--dir", PERFECT.to_str().unwrap(), flag, "other"], "");
        assert!(outcome.status == 2 && outcome.errors.contains(remedy), "{outcome:?}");
    }
}

#[test]
fn the_export_of_an_incomplete_job_says_so() {
    for format in FORMATS {
        let outcome =
            piped(&["export", "--dir", UNFINISHED.to_str().unwrap(), "--format", format], "");
        assert!(outcome.errors.contains("INCOMPLETE"), "{outcome:?}");
        match format {
            "json" => assert_eq!(outcome.json()["complete"], false),
            "csv" | "graph6" => {}
            _ => assert!(outcome.out.contains("INCOMPLETE"), "{outcome:?}"),
        }
        assert!(!export(&PERFECT, format, &[]).contains("INCOMPLETE"));
    }
}

#[test]
fn verify_finds_the_class_of_a_job() {
    let (name, _) = &classes(&THIRTEEN, &[])[3];
    let exported =
        qcolor::read(export(&THIRTEEN, "text", &["--class", name]).as_bytes(), &[]).unwrap();
    let sample = Sample { n: 8, codes: exported[0].codes().to_vec() }
        .scrambled(&mut fastrand::Rng::with_seed(1));
    let verify = |text: &str| {
        piped(&["verify", "-", "--json", "--dir", THIRTEEN.to_str().unwrap()], text).json()
    };

    let member = &verify(&sample.text())["colorings"][0];
    assert_eq!((&member["class"], &member["job"]["cases"]), (&json!(name), &json!(["2x18+11x20"])));
    assert_eq!(verify(PAPER_LATEX)["colorings"][0]["job"]["found"], false);
}

#[test]
fn compare_tells_classes_of_equal_sizes_and_group_order_apart() {
    let same_order = classes(&PERFECT, &["--group-order", "1024"]);
    let [first, second] =
        [0, 1].map(|at| export(&PERFECT, "text", &["--class", &same_order[at].0]));
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, second).unwrap();
    let outcome = piped(&["compare", "-", file.path().to_str().unwrap()], &first);
    assert!(outcome.status == 1 && outcome.out.contains(&same_order[1].0), "{outcome:?}");
}

/// What `codes --output` writes for the even codes of length 8 with at least 12 words.
pub fn written_codes(format: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("codes");
    let arguments = ["codes", "--length", "8", "--min-size", "12", "--format", format, "--output"];
    stdout_of(qcolor().args(arguments).arg(&file));
    std::fs::read_to_string(file).unwrap()
}

#[test]
fn codes_writes_the_same_words_in_every_format() {
    let words = |text: &str| -> Vec<String> {
        text.split(|c: char| !c.is_ascii_digit())
            .filter(|word| word.len() == 8)
            .map(String::from)
            .collect()
    };
    let document: serde_json::Value = serde_json::from_str(&written_codes("json")).unwrap();
    let codes = document["codes"].as_array().unwrap();
    // The extended Hamming code has the affine group of 3-space, with its own 16 translations.
    assert!(codes.iter().any(|code| code["size"] == 16 && code["group_order"] == 1344 * 16));
    for format in ["text", "csv", "gap", "latex"] {
        assert_eq!(words(&written_codes(format)), words(&document.to_string()), "{format}");
    }
}
