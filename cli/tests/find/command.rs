//! The command: its answers, and that they depend on nothing but the seed.

use crate::piped::piped;
use crate::support::{qcolor, stdout_of};
use serde_json::Value;
use std::path::Path;
use std::process::{Command, Output, Stdio};
use std::time::Duration;

pub fn find(arguments: &str) -> Command {
    let mut command = qcolor();
    command.arg("find").args(arguments.split(' '));
    command
}

/// The exit status, the JSON and the standard error.
pub fn answer(command: &mut Command) -> (Option<i32>, Value, String) {
    let Output { status, stdout, stderr } = command.arg("--json").output().unwrap();
    let stderr = String::from_utf8(stderr).unwrap();
    (status.code(), serde_json::from_slice(&stdout).expect(&stderr), stderr)
}

fn words(json: &Value) -> Vec<Vec<String>> {
    serde_json::from_value(json["codes"].clone()).unwrap()
}

fn is_partial_coloring(codes: &[Vec<String>], power: usize) -> bool {
    let distance = |a: &str, b: &str| a.bytes().zip(b.bytes()).filter(|(a, b)| a != b).count();
    let is_code = |code: &Vec<String>| {
        (0..code.len()).all(|i| code[..i].iter().all(|other| distance(&code[i], other) > power))
    };
    let all = codes.concat();
    codes.iter().all(is_code)
        && all.iter().collect::<std::collections::HashSet<_>>().len() == all.len()
}

#[test]
fn it_finds_the_known_colorings() {
    // First fit gives the last three.
    for (dimension, power, colors) in
        [(8, 2, 13), (9, 2, 14), (9, 4, 86), (10, 3, 32), (1, 1, 2), (3, 7, 1000)]
    {
        let arguments = format!("--dimension {dimension} --power {power} --colors {colors}");
        let (status, json, _) = answer(&mut find(&arguments));
        assert_eq!((status, &json["found"]), (Some(0), &true.into()), "{arguments}");
        assert_eq!(
            [&json["dimension"], &json["power"], &json["colors"]],
            [dimension, power, colors]
        );
        let codes = words(&json);
        assert!(codes.len() <= colors && is_partial_coloring(&codes, power), "{arguments}");
        assert_eq!(json["covered"], 1 << dimension);
        assert_eq!(codes.concat().len(), 1 << dimension);
        assert_eq!(codes[0][0].len(), dimension + usize::from(power == 2));
    }
}

#[test]
fn what_it_prints_is_read_back_with_its_power() {
    for (arguments, power) in
        [("--dimension 15 --colors 16", 2), ("--dimension 8 --power 3 --colors 16", 3)]
    {
        let text = stdout_of(&mut find(arguments));
        let coloring = qcolor::read(text.as_bytes(), &[]).unwrap().remove(0);
        assert_eq!((coloring.power(), coloring.codes().len()), (power, 16));
        assert_eq!(coloring.faults(), []);
    }
}

#[test]
fn colorings_that_do_not_exist_are_never_found() {
    for (dimension, colors) in [(9, 13), (4, 7)] {
        let arguments = format!("--dimension {dimension} --colors {colors} --seconds 1 --search");
        let (status, json, stderr) = answer(&mut find(&arguments));
        assert_eq!(
            (status, &json["found"], &json["ruled_out"]),
            (Some(1), &false.into(), &false.into())
        );
        assert!(stderr.contains("proves nothing"), "{stderr}");
        assert!(json["cpu_seconds"].as_f64().unwrap() >= 1.0);
        let codes = words(&json);
        let covered = codes.concat().len();
        assert!(codes.len() <= colors && is_partial_coloring(&codes, 2));
        assert!(json["covered"] == covered && 0 < covered && covered < 1 << dimension);
    }
    let Output { status, stdout, .. } =
        find("--dimension 4 --colors 7 --seconds 0 --search").output().unwrap();
    assert_eq!(status.code(), Some(1));
    let text = String::from_utf8(stdout).unwrap();
    assert!(text.contains("# PARTIAL: 2 words have no color"));
    let verdict = piped(&["verify", "-"], &text);
    assert!(verdict.out.contains("is missing") && verdict.errors.is_empty(), "{verdict:?}");
}

#[test]
fn a_known_bound_answers_with_no_search() {
    for (arguments, reason) in [
        ("--dimension 16 --colors 16", "a clique of 17 words"),
        ("--dimension 11 --colors 12", "by sphere packing a code has at most 170"),
        ("--dimension 8 --colors 12", "13 colors, since A(8,3) = 20 (Best, Brouwer"),
        ("--dimension 9 --colors 13", "qcolor run nine-cube"),
        ("--dimension 60 --colors 63", "Best and Brouwer"),
    ] {
        let (status, json, stderr) = answer(&mut find(arguments));
        assert_eq!(
            (status, &json["found"], &json["ruled_out"]),
            (Some(1), &false.into(), &true.into())
        );
        assert_eq!(json["cpu_seconds"], 0.0);
        assert!(stderr.contains(reason) && !stderr.contains("proves nothing"), "{stderr}");
    }
}

#[test]
fn bad_input_is_refused() {
    for arguments in [
        "--dimension 64 --colors 128",
        "--dimension 63 --power 20 --colors 1000000000000000",
        "--dimension 0 --colors 1",
        "--dimension 8 --colors 0",
        "--dimension 8 --colors 13 --power 0",
        "--dimension 8 --colors 13 --seconds nan",
    ] {
        let output = find(arguments).output().unwrap();
        assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0), "{arguments}");
    }
}

/// This seed takes several rounds.
const SEARCH: &str = "--dimension 8 --colors 13 --seed 2";

/// These are searched on syndromes, and their seeds are quick ones.
const LONG_SEARCH: &str = "--dimension 21 --colors 28 --seed 9";
const SWAPPED_SEARCH: &str = "--dimension 38 --colors 44 --seed 9";

#[test]
fn threads_leave_the_coloring_the_same() {
    let expected = stdout_of(find(SEARCH).args(["--threads", "1"]));
    assert_eq!(stdout_of(find(SEARCH).args(["--threads", "5"])), expected);
    assert_ne!(
        stdout_of(&mut find("--dimension 8 --colors 13 --seed 3")).lines().last(),
        expected.lines().last()
    );
}

/// The report of a directory, or `None` if it holds no job yet.
fn report(dir: &Path) -> Option<Value> {
    let output = qcolor().args(["report", "--json", "--dir"]).arg(dir).output().unwrap();
    serde_json::from_slice(&output.stdout).ok()
}

fn cpu_seconds(json: &Value) -> f64 {
    json["cpu_seconds"].as_f64().unwrap()
}

#[test]
fn a_killed_search_keeps_its_work_and_goes_on_to_the_same_coloring() {
    /// This is far more than the first round takes, and far less than the whole search.
    const SECONDS_BEFORE_THE_KILL: f64 = 0.1;
    let in_dir = |dir: &Path, seconds: &str| {
        let mut command = find(SEARCH);
        command.arg("--dir").arg(dir).args(["--threads", "1", "--seconds", seconds]);
        command
    };
    // On a busy machine the search may end before the kill. Then it starts again from nothing.
    let killed_midway = (0..10).find_map(|_| {
        let dir = tempfile::tempdir().unwrap();
        let mut command = in_dir(dir.path(), "600");
        let mut child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
        // A report makes the coordinator save what it has.
        while child.try_wait().unwrap().is_none()
            && report(dir.path()).is_none_or(|json| cpu_seconds(&json) < SECONDS_BEFORE_THE_KILL)
        {
            std::thread::sleep(Duration::from_millis(20));
        }
        child.kill().unwrap();
        child.wait().unwrap();
        let saved = report(dir.path()).unwrap();
        (saved["complete"] == false && saved["found"] == false).then(|| (dir, cpu_seconds(&saved)))
    });
    let (dir, saved) = killed_midway.expect("no kill came before the end of the search");
    assert!(saved >= SECONDS_BEFORE_THE_KILL);

    // With no time left it only ends its round, so what it has spent is from before the kill.
    assert!(cpu_seconds(&answer(&mut in_dir(dir.path(), "0")).1) >= saved);
    assert_eq!(stdout_of(&mut in_dir(dir.path(), "600")), stdout_of(&mut find(SEARCH)));
}

#[test]
fn a_search_that_ran_out_of_time_goes_on_when_given_more_and_can_be_exported() {
    for search in [SEARCH, LONG_SEARCH] {
        let dir = tempfile::tempdir().unwrap();
        let in_dir = |seconds| {
            answer(find(search).arg("--dir").arg(dir.path()).args(["--seconds", seconds]))
        };
        let exported =
            |format| stdout_of(qcolor().arg("export").arg(dir.path()).args(["--format", format]));
        let (status, json, _) = in_dir("0");
        assert_eq!(
            (status, &json["found"], &json["ruled_out"]),
            (Some(1), &false.into(), &false.into())
        );
        let verdict = piped(&["verify", "-"], &exported("text"));
        assert!(verdict.out.contains("is missing") && verdict.errors.is_empty(), "{verdict:?}");

        let (status, json, _) = in_dir("600");
        let (_, expected, _) = answer(find(search).args(["--threads", "3"]));
        assert_eq!(status, Some(0));
        for key in ["codes", "columns", "syndrome_colors"] {
            assert_eq!(json[key], expected[key]);
        }
        for text in [exported("text"), exported("json"), json.to_string()] {
            let verdict = piped(&["verify", "-"], &text);
            let what = format!("valid {}-coloring of Q_{}²", json["colors"], json["dimension"]);
            assert!(verdict.out.starts_with(&what) && verdict.errors.is_empty(), "{verdict:?}");
        }
    }
}

#[test]
fn the_search_on_syndromes_colors_a_second_cube_by_the_swap() {
    let (status, json, stderr) = answer(&mut find(SWAPPED_SEARCH));
    assert_eq!((status, &json["codes"]), (Some(0), &Value::Null), "{stderr}");
    assert_eq!(json["method"], "a search on the syndromes of the 39-cube, shortened");
    assert!(
        piped(&["verify", "-"], &json.to_string()).out.starts_with("valid 44-coloring of Q_38²")
    );
}

#[test]
fn a_job_file_gives_the_same_coloring_under_audit() {
    let dir = tempfile::tempdir().unwrap();
    let file = dir.path().join("job.toml");
    let keys = "name = \"mine\"\nkind = \"find\"\ndimension = 8\ncolors = 13\npower = 2\nseed = 2\nseconds = 100";
    std::fs::write(&file, keys).unwrap();
    let mut run = qcolor();
    run.arg("run").arg(&file).arg("--dir").arg(dir.path().join("run")).args(["--audit", "100%"]);
    let (status, json, stderr) = answer(&mut run);
    assert_eq!(status, Some(0), "{stderr}");
    assert_eq!(json["conclusions"][0], "Q_8² can be colored with 13 colors.");
    assert_eq!(words(&json), words(&answer(&mut find(SEARCH)).1));
}
