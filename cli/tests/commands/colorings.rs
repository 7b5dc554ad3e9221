//! `verify`, `compare` and `double`.

use crate::piped::{Outcome, piped};
use crate::samples::{PAPER_LATEX, Sample, unordered};
use crate::support::skip;
use fastrand::Rng;
use qcolor_common::isometry::Isometry;
use qcolor_common::word::Length;
use serde_json::json;
use std::collections::BTreeSet;

fn compare(first: &str, second: &str) -> Outcome {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, second).unwrap();
    piped(&["compare", "-", file.path().to_str().unwrap()], first)
}

#[test]
fn verify_gives_sizes_and_group_order() {
    let outcome = piped(&["verify", "-", "--json"], PAPER_LATEX);
    let (document, sizes) = (outcome.json(), [&[16][..], &[20; 12]].concat());
    assert_eq!((outcome.status, &document["valid"]), (0, &json!(true)));
    let coloring = &document["colorings"][0];
    assert_eq!(
        [&coloring["colors"], &coloring["sizes"], &coloring["group_order"]],
        [&json!(13), &json!(sizes), &json!(48)]
    );
    let line = piped(&["verify", "-"], PAPER_LATEX).out;
    assert!(
        line.starts_with("valid 13-coloring of Q_8², sizes 16 + 12×20, group order 48"),
        "{line}"
    );
}

#[test]
fn verify_names_the_fault_and_answers_no() {
    let text = Sample::paper().text();
    let without = text.replace("000011011", "");
    let cases = [
        (without.clone(), "000011011 is missing"),
        (text.replace("000000011", "000000011 000011011"), "000011011 is repeated"),
        (without.replace("000000011", "000000011 000011011"), "000011011 clash"),
    ];
    for (wrong, fault) in cases {
        let outcome = piped(&["verify", "-"], &format!("{text}\n{wrong}"));
        assert_eq!(outcome.status, 1);
        assert!(
            outcome.out.contains("coloring 2: INVALID") && outcome.out.contains(fault),
            "{outcome:?}"
        );
        assert_eq!(piped(&["verify", "-", "--json"], &wrong).json()["valid"], false);
    }
}

#[test]
fn verify_takes_the_largest_groups_and_cubes() {
    let own_colors = piped(&["verify", "-", "--json"], &Sample::singletons(9).text()).json();
    assert_eq!(own_colors["colorings"][0]["group_order"], Length::TEN.group_order());

    let largest = piped(&["verify", "-", "--json"], &Sample::cosets(20).text()).json();
    let coloring = &largest["colorings"][0];
    assert_eq!(
        [&coloring["valid"], &coloring["dimension"], &coloring["group_order"]],
        [&json!(true), &json!(20), &json!(null)]
    );
}

#[test]
fn bad_input_is_status_2_with_the_cause() {
    let huge = tempfile::NamedTempFile::new().unwrap();
    huge.as_file().set_len(qcolor::MAX_INPUT_BYTES + 1).unwrap();
    let cases = [
        (huge.path().to_str().unwrap(), "256 MiB"),
        (".", "is a directory"),
        ("absent.txt", "absent.txt"),
        ("-", "no coloring"),
    ];
    for (file, cause) in cases {
        let outcome = piped(&["verify", file, "--json"], "");
        assert!(
            outcome.status == 2 && outcome.out.is_empty() && outcome.errors.contains(cause),
            "{outcome:?}"
        );
    }
}

#[test]
fn wrapped_lines_and_lost_colors_get_a_warning() {
    assert!(piped(&["verify", "-"], &Sample::singletons(4).text()).errors.contains("own color"));
    let mut sample = Sample::paper();
    assert_eq!(piped(&["verify", "-"], &sample.text()).errors, "");
    sample.codes = sample.codes.iter().flat_map(|code| code.chunks(8)).map(<[_]>::to_vec).collect();
    let outcome = piped(&["verify", "-"], &sample.text());
    assert!(outcome.out.starts_with("valid 38-coloring") && outcome.errors.contains("wrapped"));
}

#[test]
fn the_format_overrides_detection() {
    let colors = |format| {
        piped(&["verify", "-", "--json", "--format", format], "0 7\n1 6\n2 5\n3 4").json()["colorings"][0]["sizes"].clone()
    };
    assert_eq!(colors("text"), json!([2, 2, 2, 2]));
    assert_eq!(colors("csv,decimal"), json!([1, 1, 1, 1]));
}

#[test]
fn compare_prints_an_isometry_that_works() {
    let (first, second) =
        (Sample::paper().text(), Sample::paper().scrambled(&mut Rng::with_seed(1)).text());
    let outcome = compare(&first, &second);
    assert_eq!(outcome.status, 0);
    let notation = outcome.out.split(' ').find(|word| word.starts_with('(')).unwrap();
    let sets = |text: &str, isometry: Isometry| -> BTreeSet<BTreeSet<u16>> {
        let image = |word| isometry.apply(Length::NINE.parse_word(word).unwrap());
        text.lines().map(|line| line.split(' ').map(image).collect()).collect()
    };
    assert_eq!(
        sets(&first, Isometry::parse(notation, Length::NINE).unwrap()),
        sets(&second, Isometry::IDENTITY)
    );
}

#[test]
fn compare_answers_in_json() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, PAPER_LATEX).unwrap();
    let answer = |sample: Sample| {
        let outcome =
            piped(&["compare", "--json", "-", file.path().to_str().unwrap()], &sample.text());
        (outcome.status, outcome.json())
    };
    let same = json!({ "isomorphic": true, "isometry": "((),000000000)" });
    assert_eq!(answer(Sample::paper()), (0, same));
    assert_eq!(answer(Sample::cosets(8)), (1, json!({ "isomorphic": false, "isometry": null })));
}

#[test]
fn the_generators_that_verify_prints_make_the_coloring_from_two_codes() {
    let sample = Sample::paper().scrambled(&mut Rng::with_seed(2));
    let outcome = piped(&["verify", "-"], &sample.text());
    let generators = outcome.out.lines().find(|line| line.starts_with("Generators: ")).unwrap();
    let set = |size| {
        let code = sample.codes.iter().find(|code| code.len() == size).unwrap();
        format!("{:?}\n", Vec::from_iter(code.iter().map(|&vertex| sample.even_word(vertex))))
    };
    let by_orbits = format!("{}{}{generators}", set(16), set(20));
    let again =
        &piped(&["verify", "-", "--json", "--with-codes"], &by_orbits).json()["colorings"][0];
    let codes: Vec<Vec<u32>> = serde_json::from_value(again["codes"].clone()).unwrap();
    assert_eq!(unordered(&codes), unordered(&sample.codes));
    assert!(again["generators"][0].as_str().unwrap().starts_with("(("));
}

#[test]
fn compare_answers_no_or_refuses() {
    let (paper, large) = (Sample::paper().text(), Sample::cosets(12).text());
    let outcome = compare(&paper, &Sample::cosets(8).text());
    assert!(outcome.status == 1 && outcome.out.starts_with("not isomorphic"), "{outcome:?}");
    assert!(compare(&paper, &format!("{paper}\n{paper}")).errors.contains("holds 2 colorings"));
    assert!(compare(&paper, &paper.replace("000011011", "")).errors.contains("is missing"));
    let outcome = compare(&large, &large);
    assert!(outcome.status == 2 && outcome.errors.contains("n from 3 to 11"), "{outcome:?}");
}

#[test]
fn doubling_the_papers_coloring_gives_a_26_coloring_of_the_17_cube() {
    let doubled = piped(&["double", "-"], PAPER_LATEX).out;
    assert_eq!(doubled.lines().count(), 26);
    let mut colors = vec![None; 1 << 17];
    for (color, line) in doubled.lines().enumerate() {
        for text in line.split(' ') {
            let word = usize::from_str_radix(text, 2).unwrap();
            assert!(text.len() == 18 && word.count_ones() % 2 == 0);
            assert_eq!(colors[word >> 1].replace(color), None, "{text} is repeated");
        }
    }
    let steps: Vec<usize> = (1..1usize << 17).filter(|step| step.count_ones() <= 2).collect();
    for (word, color) in colors.iter().enumerate() {
        assert!(color.is_some(), "{word:017b} is missing");
        assert!(steps.iter().all(|step| colors[word ^ step] != *color), "{word:017b} clashes");
    }
}

#[test]
fn double_refuses_what_it_cannot_double() {
    let outcome = piped(&["double", "-"], &Sample::paper().text().replace("000011011", ""));
    assert!(outcome.status == 1 && outcome.out.is_empty() && outcome.errors.contains("is missing"));
    let outcome = piped(&["double", "-"], &Sample::cosets(10).text());
    assert!(outcome.status == 2 && outcome.errors.contains("n up to 9"), "{outcome:?}");
}

#[test]
fn the_verdict_names_the_form_and_where_a_clash_is() {
    let table = "word,color\n0,red\n1,blue\n2,green\n3,gold\n4,gold\n5,green\n6,red\n7,blue\n";
    let outcome = piped(&["verify", "-"], table);
    let lines: Vec<&str> = outcome.out.lines().collect();
    assert!(
        outcome.status == 1 && lines[0].ends_with("(distance 2, color `red`, lines 2 and 8)"),
        "{outcome:?}"
    );
    assert_eq!(lines[1], "Read with layout table, base decimal, words of length 3.");
    let document = piped(&["verify", "-", "--json"], &format!("# 5 colors\n{table}")).json();
    let form =
        json!({ "layout": "table", "base": "decimal", "length": 3, "even": false, "first": 0 });
    assert_eq!(document["colorings"][0]["read_as"], form);
    assert!(document["warnings"][0].as_str().unwrap().contains("states 5 colors"));
}

#[test]
fn verify_checks_every_file_and_the_worst_sets_the_status() {
    let folder = tempfile::tempdir().unwrap();
    let right = Sample::paper().text();
    let files = [
        ("right", &right[..]),
        ("wrong", &right.replace("000011011", "")),
        ("code", right.lines().next().unwrap()),
    ];
    let [right, wrong, code] = files.map(|(name, text)| {
        std::fs::write(folder.path().join(name), text).unwrap();
        folder.path().join(name).to_str().unwrap().to_owned()
    });
    assert_eq!(piped(&["verify", &right, &right], "").status, 0);
    let outcome = piped(&["verify", &wrong, &right], "");
    assert!(
        outcome.status == 1
            && outcome.out.contains("wrong: INVALID")
            && outcome.out.contains("right: valid"),
        "{outcome:?}"
    );
    let outcome = piped(&["verify", "--json", &code, &right], "");
    assert!(outcome.status == 2 && outcome.errors.contains("verify --code"), "{outcome:?}");
    let document = outcome.json();
    assert_eq!(
        (&document["valid"], &document["colorings"][0]["file"]),
        (&json!(false), &json!(right))
    );
}

#[test]
fn the_power_comes_from_the_flag_or_the_file() {
    let sample = Sample::greedy_for_power(6, 3, &mut Rng::with_seed(1));
    let written =
        qcolor::Coloring::new(6, sample.codes).unwrap().with_power(3).unwrap().to_string();
    assert!(piped(&["verify", "-"], &written).out.contains("-coloring of Q_6³, sizes"));
    let outcome = piped(&["verify", "-", "--power", "4"], &written);
    assert!(
        outcome.status == 1
            && outcome.out.contains("(distance 4")
            && outcome.errors.contains("states the power 3"),
        "{outcome:?}"
    );
    assert_eq!(piped(&["verify", "-", "--power", "0"], &written).status, 2);
    assert!(piped(&["double", "-"], &written).errors.contains("colorings of squares"));
    assert!(
        compare(&written, &written.replace("# power 3", ""))
            .out
            .contains("they color Q_6³ and Q_6²")
    );
}

#[test]
fn an_endless_line_is_refused_within_little_memory() {
    if !cfg!(target_os = "linux") {
        return skip("it needs Linux, for `ulimit -v`");
    }
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "0 ".repeat(30_000_000)).unwrap();
    let mut command = std::process::Command::new("sh");
    command.args([
        "-c",
        r#"ulimit -v 500000 && exec "$0" verify "$1""#,
        env!("CARGO_BIN_EXE_qcolor"),
    ]);
    let output = command.arg(file.path()).output().unwrap();
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.code() == Some(2) && errors.contains("past the limit"), "{output:?}");
}
