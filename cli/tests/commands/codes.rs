//! `verify --code` and `compare --code`.

use crate::exports::written_codes;
use crate::piped::{Outcome, piped};
use crate::samples::{Sample, best_code, text_of_code};
use fastrand::Rng;
use serde_json::{Value, json};

fn compare(first: &str, second: &str) -> Outcome {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, second).unwrap();
    piped(&["compare", "--code", "-", file.path().to_str().unwrap()], first)
}

fn values(document: &Value, keys: &[&str]) -> Vec<Value> {
    let codes = document["codes"].as_array().unwrap().iter();
    codes.map(|code| keys.iter().map(|&key| code[key].clone()).collect()).collect()
}

#[test]
fn verify_gives_the_parameters_of_each_code() {
    let codes = [(7, Sample::cosets(7).codes.remove(0)), (10, best_code()), (15, vec![0, 7])];
    let text: String = codes.iter().map(|(length, words)| text_of_code(*length, words)).collect();
    let outcome = piped(&["verify", "--code", "-", "--json"], &text);
    let expected = [json!([7, 16, 3, 2688]), json!([10, 40, 4, 320]), json!([15, 2, 3, null])];
    assert_eq!(values(&outcome.json(), &["length", "size", "distance", "group_order"]), expected);
    assert_eq!((outcome.status, &outcome.errors[..]), (0, ""));
    let lines = piped(&["verify", "--code", "-"], &text).out;
    assert!(
        lines.starts_with("code 1: length 7, size 16, minimum distance 3, group order 2688"),
        "{lines}"
    );
}

#[test]
fn verify_reads_matrices_and_gives_the_distances() {
    let checks = "0001111\n0110011\n1010101\n";
    let expected = [
        ("parity-check", json!([16, [0, 0, 0, 56, 56, 0, 0, 8], 2688])),
        ("generator", json!([8, [0, 0, 0, 0, 28, 0, 0, 0], 1344])),
    ];
    for (format, parameters) in expected {
        let document =
            piped(&["verify", "--code", "-", "--json", "--format", format], checks).json();
        assert_eq!(values(&document, &["size", "distances", "group_order"]), [parameters]);
        assert_eq!(document["codes"][0]["read_as"]["layout"], format);
    }
    let outcome = piped(&["verify", "--code", "-"], checks);
    assert!(outcome.out.contains("Pairs by distance: 3 at 4.\nGenerators: (("), "{outcome:?}");
    assert!(outcome.errors.contains("--format generator"), "{outcome:?}");
}

#[test]
fn what_codes_writes_is_read_as_codes_and_refused_as_a_coloring() {
    let written =
        values(&serde_json::from_str(&written_codes("json")).unwrap(), &["size", "group_order"]);
    for format in ["text", "json", "csv", "gap", "latex"] {
        let text = written_codes(format);
        let outcome = piped(&["verify", "--code", "-", "--json"], &text);
        assert_eq!((outcome.status, &outcome.errors[..]), (0, ""), "{format}");
        assert_eq!(values(&outcome.json(), &["size", "group_order"]), written, "{format}");
        let outcome = piped(&["verify", "-"], &text);
        assert!(outcome.status == 2 && outcome.errors.contains("verify --code"), "{outcome:?}");
    }
}

#[test]
fn compare_prints_an_isometry_that_works() {
    let hamming = Sample { n: 7, codes: Sample::cosets(7).codes[..1].to_vec() };
    let other = hamming.scrambled_in_cube(&mut Rng::with_seed(1));
    let [first, second] = [&hamming, &other].map(|sample| text_of_code(7, &sample.codes[0]));
    let outcome = compare(&first, &second);
    assert_eq!(outcome.status, 0, "{outcome:?}");

    let notation = outcome.out.split(' ').find(|word| word.starts_with('(')).unwrap();
    let (cycles, shift) = notation.trim_end_matches(')').split_once(',').unwrap();
    let mut targets: Vec<usize> = (0..7).collect();
    for cycle in cycles.split(['(', ')']).map(str::as_bytes) {
        for (from, to) in cycle.iter().zip(cycle.iter().cycle().skip(1)) {
            targets[usize::from(from - b'1')] = usize::from(to - b'1');
        }
    }
    for word in first.split_whitespace() {
        let mut image = shift.as_bytes().to_vec();
        word.bytes().zip(&targets).for_each(|(bit, &target)| image[target] ^= bit - b'0');
        assert!(second.split_whitespace().any(|other| other.as_bytes() == image), "{notation}");
    }
}

#[test]
fn compare_answers_no_or_refuses() {
    let long = text_of_code(15, &[0, 7]);
    let cases = [
        ("000 111", "0000 1111", 1, "their lengths are 3 and 4"),
        ("0000 0111", "0000 1111", 1, "their distances are 3 and 4"),
        ("0000 0001 0011 0111", "0000 0001 0010 0100", 1, "their groups have orders 2 and 6"),
        ("000 111\n\n000 011", "000 111", 2, "holds 2 codes"),
        (&long, &long, 2, "up to length 11"),
    ];
    for (first, second, status, reason) in cases {
        let outcome = compare(first, second);
        assert!(
            outcome.status == status && (outcome.out.clone() + &outcome.errors).contains(reason),
            "{outcome:?}"
        );
    }
}
