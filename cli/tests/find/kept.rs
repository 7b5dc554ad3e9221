//! The files in `results/colorings`, by the product's check and by the plain one beside them.

use crate::support::{outside_program, stdout_of};
use qcolor_formats::{AnyColoring, SyndromeColoring, read_any_colorings};
use std::path::{Path, PathBuf};
use std::process::Command;

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../results/colorings")
}

fn files() -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder()).unwrap().map(|entry| entry.unwrap().path());
    let files: Vec<PathBuf> = entries.filter(|path| !path.ends_with("check.py")).collect();
    assert!(!files.is_empty());
    files
}

fn coloring_in(file: &Path) -> AnyColoring {
    let mut reading = read_any_colorings(std::fs::File::open(file).unwrap(), &[], None).unwrap();
    assert_eq!(reading.items.len(), 1, "{file:?}");
    reading.items.remove(0).0
}

#[test]
fn every_file_is_the_coloring_that_its_name_says() {
    for file in files() {
        let text = std::fs::read_to_string(&file).unwrap();
        let coloring = coloring_in(&file);
        let (p, is_proper) = match &coloring {
            AnyColoring::Words(words) => (words.power(), words.faults().is_empty()),
            AnyColoring::Syndromes(table) => (table.power(), table.fault().unwrap().is_none()),
        };
        let (n, colors) = (coloring.dimension(), coloring.sizes().len());
        assert!(is_proper && file.ends_with(format!("q{n}-p{p}-{colors}.txt")), "{file:?}");
        assert!(text.contains("# qcolor find "), "{file:?} does not say what found it");
    }
}

#[test]
fn the_28_coloring_is_proper_on_all_the_words_of_the_20_cube() {
    let AnyColoring::Syndromes(table) = coloring_in(&folder().join("q23-p2-28.txt")) else {
        panic!("it is by syndromes")
    };
    assert_eq!(table.colors().len(), 1024);
    let words = table.shortened(20).unwrap().expand().unwrap();
    assert_eq!((words.dimension(), words.codes().len(), words.faults()), (20, 28, vec![]));
}

#[test]
fn the_24_coloring_has_a_code_of_3072_words_with_distance_3() {
    let AnyColoring::Syndromes(table) = coloring_in(&folder().join("q16-p2-24.txt")) else {
        panic!("it is by syndromes")
    };
    let words = table.expand().unwrap();
    let code = words.codes().iter().max_by_key(|code| code.len()).unwrap();
    let nearest = |place: usize| code[..place].iter().map(|w| (w ^ code[place]).count_ones()).min();
    assert_eq!((words.dimension(), code.len()), (16, 3072));
    assert_eq!((0..code.len()).filter_map(nearest).min(), Some(3));
}

#[test]
fn the_points_and_codes_in_the_doc_give_the_28_coloring() {
    let page = include_str!("../../../docs/bounds.md");
    let block = page.split("```").find(|block| block.trim_start().starts_with("S:")).unwrap();
    let mut sets: Vec<Vec<u32>> = Vec::new();
    for field in block.split_whitespace() {
        match field.parse() {
            Ok(number) => sets.last_mut().unwrap().push(number),
            Err(_) => sets.push(Vec::new()),
        }
    }
    let [points, code, rest @ ..] = &sets[..] else { panic!("{block}") };
    assert_eq!((points.len(), points[23], code.len(), rest.len()), (24, 0, 40, 4));
    let translates = points.iter().map(|s| code.iter().map(|t| s ^ t).collect());
    let mut colors = vec![None; 1024];
    for (syndromes, color) in translates.chain(rest.iter().cloned()).zip(0..) {
        for syndrome in syndromes {
            assert_eq!(colors[syndrome as usize].replace(color), None);
        }
    }
    let table = SyndromeColoring::new(2, points[..23].to_vec(), colors).unwrap();
    assert_eq!((table.sizes().len(), table.fault().unwrap()), (28, None));
}

#[test]
fn the_plain_checker_accepts_every_file_and_refuses_damaged_ones() {
    let Some(python) = outside_program("python3") else { return };
    let check = || {
        let mut command = Command::new(&python);
        command.arg(folder().join("check.py"));
        command
    };
    let verdicts = stdout_of(check().args(files()));
    assert_eq!(verdicts.matches(": a proper coloring").count(), files().len());

    let dir = tempfile::tempdir().unwrap();
    for (name, text, why) in [
        ("q2-p1-2.txt", "00 01\n10 11\n", "00 and 01 have one color"),
        ("q2-p2-2.txt", "000 110\n011 101\n", "00 and 11 have one color"),
        ("q2-p1-2.txt", "00 11\n01\n", "each word"),
        ("q2-p1-2.txt", "00 11\n01\n10\n", "3 colors"),
        ("q3-p2-3.txt", "columns 1 2 3\ncolors 0 1 2 1\n", "1 and 3 have one color"),
        ("q3-p3-4.txt", "columns 1 2 3\ncolors 0 1 2 3\n", "0 and 0 have one color"),
        ("q4-p2-4.txt", "columns 1 2 3\ncolors 0 1 2 3\n", "3 columns"),
        ("q3-p2-3.txt", "columns 1 2 3\ncolors 0 1 2 3\n", "4 colors"),
        ("q3-p2-4.txt", "columns 1 2 3\ncolors 0 1 2 -\n", "each syndrome"),
    ] {
        std::fs::write(dir.path().join(name), text).unwrap();
        let output = check().arg(dir.path().join(name)).output().unwrap();
        assert_eq!(output.status.code(), Some(1));
        assert!(String::from_utf8_lossy(&output.stdout).contains(why), "{text}");
    }
}
