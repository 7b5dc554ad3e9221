//! Job files.

use crate::support::{qcolor, stdout_of};
use crate::{assert_double_counts_agree, list, run};
use qcolor_common::code::Code;
use qcolor_common::group::Group;
use qcolor_common::isometry::Isometry;
use qcolor_common::job_source::JobSource;
use qcolor_jobs::colorings::Colorings;
use qcolor_jobs::{Job, built_in_jobs};
use qcolor_reference::algorithm_1::Search;
use std::collections::BTreeMap;

fn assert_example_agrees_with_the_reference(name: &str) {
    let path = format!("{}/../examples/{name}.toml", env!("CARGO_MANIFEST_DIR"));
    let (job, (_, report)) = (Job::load(&path, None).unwrap(), run(&path, &[]));
    assert_double_counts_agree(&report);
    let job: &Colorings = job.as_kind().unwrap();
    for (case, reported) in job.cases.iter().zip(list(&report["cases"])) {
        assert!(reported["classes"].as_u64() > Some(0));
        for pair in list(&reported["pair_list"]) {
            let texts = |key: &str| {
                list(&pair[key]).iter().map(|text| text.as_str().unwrap()).collect::<Vec<_>>()
            };
            let code: Code =
                texts("code").iter().map(|word| job.length.parse_word(word).unwrap()).collect();
            let generators: Vec<Isometry> = texts("subgroup_generators")
                .iter()
                .map(|text| Isometry::parse(text, job.length).unwrap())
                .collect();
            let group = Group::generate(&generators, usize::MAX).unwrap();
            let reference =
                Search { length: job.length, group: group.elements(), images: &BTreeMap::new() };
            assert_eq!(pair["partitions"], reference.count(&[code], &case.other_sizes()));
        }
    }
}

#[test]
fn the_example_with_orders_agrees_with_the_reference() {
    assert_example_agrees_with_the_reference("uneven-8");
}

#[test]
fn the_example_with_generators_agrees_with_the_reference() {
    assert_example_agrees_with_the_reference("prescribed-group");
}

#[test]
fn a_printed_job_is_the_same_job_however_it_is_saved() {
    let dir = tempfile::tempdir().unwrap();
    let file = dir.path().join("job.toml");
    for (name, _) in built_in_jobs() {
        let text =
            format!("# mine\r\n{}", stdout_of(qcolor().args(["jobs", name])).replace('\n', "\r\n"));
        let utf16: Vec<u8> =
            format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [format!("\u{feff}{text}").into_bytes(), utf16] {
            std::fs::write(&file, bytes).unwrap();
            let (copy, original) =
                (Job::load(file.to_str().unwrap(), None).unwrap(), Job::load(name, None).unwrap());
            assert_eq!((&copy.name[..], copy.fingerprint()), (name, original.fingerprint()));
        }
    }
}

const GOOD: &str = "name = 'mine'\nlength = 9\n[[case]]\nsizes = '16 + 12x20'\nfixed_code = { size = 16 }\ngroup = { orders = [4] }\n";

fn parse(toml: String) -> Result<Job, String> {
    Job::parse(JobSource { toml, part: None }).map_err(|error| error.to_string())
}

#[test]
fn a_mistake_is_reported_with_its_line_and_a_remedy() {
    let mistakes = [
        ("length = 9", "length = 11", 2, "from 4 to 10"),
        ("length = 9", "lenght = 9", 2, "expected one of"),
        ("length = 9", "format = 2\nfuture = 1", 2, "upgrade qcolor"),
        ("length = 9", "length\u{a0}= 9", 2, "column 7 holds a no-break space"),
        ("length = 9", "length =\u{a0}9", 2, "column 9 holds a no-break space"),
        ("length = 9", "length = \"9\"", 2, "write 9 without them"),
        ("size = 16", "size = '16'", 5, "write 16 without them"),
        ("[4]", "['4']", 6, "write 4 without them"),
        ("'mine'", "''", 1, "give a name"),
        ("12x20", "11x20", 4, "add up to 236"),
        ("12x20", "twelve", 4, "write the sizes like"),
        ("16 + 12x20", "16x16", 4, "must be 20 or more"),
        ("size = 16", "size = 17", 5, "not among the sizes"),
        ("size = 16", "words = '000000000 110000000'", 5, "distance below 4"),
        ("size = 16", "words = '100000000'", 5, "odd weight"),
        ("size = 16", "words = '0000'", 5, "9 binary digits"),
        ("size = 16", "size = 16, words = 'hamming'", 5, "either"),
        ("[4]", "[1]", 6, "limit of 6000000"),
        ("[4]", "[128]", 6, "limit of 64"),
        ("orders = [4]", "generators = ['(12)(23),000000000']", 6, "occurs twice"),
        ("orders = [4]", "generators = ['((12),100000000)']", 6, "odd weight"),
        (
            "orders = [4]",
            "generators = ['(12),000000000', '(123456),000000000']",
            6,
            "prescribe a subgroup",
        ),
        (
            "size = 16 }\ngroup = { orders = [4]",
            "words = 'hamming' }\ngroup = { generators = ['(12),000000000']",
            6,
            "does not map",
        ),
    ];
    for (old, new, line, remedy) in mistakes {
        let error = parse(GOOD.replace(old, new)).unwrap_err();
        assert!(
            error.starts_with(&format!("line {line}:")) && error.contains(remedy),
            "{new}: {error}"
        );
    }
}

#[test]
fn no_damage_to_a_job_file_causes_a_panic() {
    let example = include_str!("../../../examples/prescribed-group.toml");
    let mut random = fastrand::Rng::with_seed(1);
    let mut refused = 0;
    for text in [GOOD, example].iter().cycle().take(2000) {
        let mut text: Vec<char> = text.chars().collect();
        for _ in 0..random.usize(1..3) {
            let place = random.usize(..text.len());
            text[place] = random.choice("0119()x,+ \"'×[]\n".chars().collect::<Vec<_>>()).unwrap();
        }
        refused += usize::from(parse(text.into_iter().collect()).is_err());
    }
    assert!((500..2000).contains(&refused));
}

#[test]
fn what_cannot_be_run_is_refused_with_status_two() {
    let refusals: [(&[&str], &str); 4] = [
        (&["estimate", "no-such-job"], "qcolor jobs"),
        (&["estimate", "paper", "--part", "1/2"], "leave out --part"),
        (&["codes", "--length", "10", "--min-size", "20"], "33 or more"),
        (&["codes", "--length", "3", "--min-size", "1"], "from 4 to 12"),
    ];
    for (arguments, remedy) in refusals {
        let output = qcolor().args(arguments).output().unwrap();
        assert_eq!(output.status.code(), Some(2));
        assert!(String::from_utf8_lossy(&output.stderr).contains(remedy), "{output:?}");
    }
}

#[test]
fn parts_share_out_the_pairs() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/uneven-8.toml");
    let pairs_of = |arguments: &[&str]| -> Vec<String> {
        let summary = |pair: &serde_json::Value| {
            format!("{} {} {}", pair["code"], pair["subgroup_generators"], pair["partitions"])
        };
        list(&run(path, arguments).1["cases"][0]["pair_list"]).iter().map(summary).collect()
    };
    let (mut whole, mut parts) =
        (pairs_of(&[]), [pairs_of(&["--part", "1/2"]), pairs_of(&["--part", "2/2"])].concat());
    whole.sort();
    parts.sort();
    assert_eq!(whole, parts);
}

#[test]
fn the_list_of_jobs_wraps_between_words() {
    let list = stdout_of(qcolor().arg("jobs"));
    assert!(list.lines().all(|line| line.chars().count() <= 80), "{list}");
    let unwrapped = list.split_whitespace().collect::<Vec<_>>().join(" ");
    for (name, _) in built_in_jobs() {
        let description = Job::load(name, None).unwrap().description;
        assert!(unwrapped.contains(&format!("{name} {description}")), "{name}");
    }
}
