//! The numbers are Kokkala and Östergård's, unless another source is named.

use crate::support::{json_of, qcolor, stdout_of};
use crate::{assert_double_counts_agree, list, run};
use serde_json::{Value, json};

fn assert_case(job: &str, classes: usize) -> (tempfile::TempDir, Value) {
    let (dir, report) = run(job, &[]);
    assert_eq!(report["classes"], classes);
    assert_double_counts_agree(&report);
    (dir, report)
}

#[test]
fn the_main_job_proves_the_theorem() {
    let (dir, _) = assert_case("2x18+11x20", 5);
    let text = stdout_of(qcolor().args(["report", "--dir"]).arg(dir.path()));
    for expected in ["5 classes", "agrees", "χ(Q_8²) = 13", "⌈256/20⌉"] {
        assert!(text.contains(expected), "no `{expected}` in\n{text}");
    }
}

#[test]
fn four_short_codes_with_an_odd_symmetry_give_one_class() {
    assert_case("4x19+9x20-odd", 1);
}

#[test]
fn four_short_codes_with_a_subgroup_of_order_four_give_five_classes() {
    assert_case("4x19+9x20-four", 5);
}

#[test]
fn two_cases_have_no_coloring_and_claim_just_that() {
    for job in ["17+19+11x20", "18+2x19+10x20"] {
        let (_, report) = assert_case(job, 0);
        assert!(report["cases"][0]["pairs"].as_u64() > Some(0));
        let [claim] = &report["conclusions"].as_array().unwrap()[..] else { panic!("{report}") };
        assert!(
            claim.as_str().unwrap().starts_with("No coloring of Q_8² has codes of the sizes 1")
        );
    }
}

/// One pair finds all the classes with a group of order 4.
#[test]
fn a_pair_of_the_hamming_case_gives_two_thousand_classes() {
    let (_, report) = run("hamming", &["--part", "9/10"]);
    assert_eq!(report["group_orders"], json!({"4": 2000}));
    assert_eq!(report["cases"][0]["double_count"], Value::Null);
}

#[test]
fn sampled_pairs_of_other_codes_of_size_sixteen_give_groups_of_table_two() {
    let (_, report) = run("16+12x20", &["--part", "1/40"]);
    let codes: Vec<&Value> = list(&report["codes"]).iter().map(|size| &size["classes"]).collect();
    assert_eq!(json!(codes), json!([343_566, 41_499, 2041, 33, 2]));
    let pairs = list(&report["cases"][0]["pair_list"]);
    assert!(pairs.len() > 50 && pairs.iter().any(|pair| pair["partitions"].as_u64() > Some(0)));
    for order in report["group_orders"].as_object().unwrap().keys() {
        assert!(["3", "4", "6", "8", "9", "12", "24", "48"].contains(&order.as_str()));
    }
}

#[test]
fn augmentation_and_extension_follow_the_search() {
    let dir = tempfile::tempdir().unwrap();
    let file = dir.path().join("job.toml");
    let job = stdout_of(qcolor().args(["jobs", "2x18+11x20"]));
    std::fs::write(&file, format!("augment = true\nextend = true\n{job}")).unwrap();
    let (_, report) = run(file.to_str().unwrap(), &[]);
    // One of the two classes with a code that is not maximal has these sizes.
    assert_eq!(report["augmented"]["from_classes"], 1);
    let new = report["augmented"]["classes"].as_u64().unwrap();
    assert!(new > 0);
    assert_eq!(report["extension"], json!({"tried": 5 + new, "extended": 0}));
}

/// Phelps, 2000.
#[test]
fn the_perfect_partitions_of_length_eight_are_ten() {
    let (_, report) = assert_case("perfect-8", 10);
    let orders = json!({"768": 1, "1024": 3, "2688": 1, "3072": 1, "6144": 1, "8192": 1, "12288": 1, "172032": 1});
    assert_eq!(report["group_orders"], orders);
    assert_eq!(report["cases"][0]["double_count"]["by_pairs"], 8 * 27_360);
}

#[test]
fn codes_finds_the_best_code_and_writes_it() {
    let dir = tempfile::tempdir().unwrap();
    let file = dir.path().join("best.txt");
    let codes = json_of(
        qcolor()
            .args(["codes", "--length", "10", "--min-size", "40", "--json", "--output"])
            .arg(&file),
    );
    assert_eq!(codes["sizes"], json!([{"size": 40, "classes": 1, "labeled": 5_806_080}]));
    assert!(std::fs::read_to_string(file).unwrap().contains("size 40, group order 320"));
}
