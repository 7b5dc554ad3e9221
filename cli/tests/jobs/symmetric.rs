//! A directory of the job `symmetric` against what other searches have found.
//!
//! It is `results/symmetric`, or the one that `QCOLOR_SYMMETRIC_DIR` names. Each settled case is
//! checked, and the totals are once the job is complete.

use crate::list;
use crate::support::{json_of, qcolor, skip, stdout_of};
use serde_json::{Value, json};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

const KEPT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../results/symmetric");

/// For each case, the classes of the job `paper` whose group holds a conjugate of the case's: those
/// with a group of order 3 or more, and those with the Hamming code. The other cases have none.
const OF_THE_PAPER: [(&str, u64, u64); 11] = [
    ("order3-cycles3", 12, 0),
    ("swap0-flip4", 3, 0),
    ("swap0-flip6", 31, 0),
    ("swap0-flip8", 8, 0),
    ("swap1-flip2", 5, 0),
    ("swap1-flip4", 79, 0),
    ("swap1-flip6", 20, 0),
    ("swap2-flip2", 65, 66),
    ("swap2-flip4", 2066, 2200),
    ("swap3-flip2", 71, 0),
    ("swap4-flip0", 2000, 2000),
];

/// The classes that the job `paper` reaches by augmentation and that have a group of order 2.
const AUGMENTED: [(&str, &str); 2] =
    [("swap1-flip4", "q8-48170c9d8729 q8-942fc6111b23"), ("swap2-flip4", "q8-fd14caa19e12")];

/// The 57 classes that pairs of the job `order-2` find, and that the paper lacks.
const OF_ORDER_2: [(&str, &str); 2] =
    [("swap2-flip2", "q8-647ba97d680e"), ("swap3-flip0", FIXING_A_WORD)];

const FIXING_A_WORD: &str = "
    q8-017d39054f69 q8-10057df051e1 q8-1058dcd034dc q8-2a154cf4e0b0 q8-2c5c8a10cca5 q8-2e9721c8b3b1
    q8-2ed5cc3a60fa q8-31873518b398 q8-31bc57806d63 q8-3476c2a160ff q8-34a6b76d418f q8-3e787973d352
    q8-4071be858716 q8-4ccb2e2d7a6f q8-4e11a4315b7a q8-50a488c30729 q8-5b854f766ecf q8-66bd0a20377f
    q8-66f459c1b380 q8-69c088c95b17 q8-6ce2d0c3eb60 q8-6dcd2b61cea4 q8-6e0b36301de1 q8-71f7f81ebf03
    q8-7430584a37b0 q8-7743c6d226d5 q8-78b71148c5c2 q8-921fc08b48f8 q8-951831ab00ad q8-97d85c9e4231
    q8-987c6b9bd478 q8-a0e00a03a580 q8-a3fe14f1251f q8-a4c19b3deb9a q8-a761ba597197 q8-a9cdeed10096
    q8-b8a93054e7e8 q8-c518cffd8858 q8-c6ab3e69bf27 q8-c9d63261f4b0 q8-ccbdadfb05bd q8-d01e2efdce4a
    q8-d0b856d3e018 q8-db762c417285 q8-dbc680ddbe49 q8-dd99b80d6d24 q8-de3c23419930 q8-e60eadf3d26f
    q8-ebc810580b77 q8-ec281c258322 q8-eca7639140b4 q8-edd4b2477d4d q8-f34128e6d21d q8-fd3a8092649a
    q8-fd937f576b4b q8-fe07992020f0";

#[test]
fn the_settled_cases_have_the_classes_that_other_searches_found() {
    let dir = std::env::var_os("QCOLOR_SYMMETRIC_DIR").map_or(KEPT.into(), PathBuf::from);
    if !dir.exists() {
        return skip(&format!("there is no {}", dir.display()));
    }
    let report = json_of(qcolor().args(["report", "--json", "--pairs", "--dir"]).arg(&dir));
    let symmetric = &report["symmetric"];
    let settled = list(&symmetric["settled"]);
    assert!(!settled.is_empty());
    for case in list(&report["cases"]).iter().filter(|case| settled.contains(&case["name"])) {
        check_case(case, &symmetric["in_paper_by_case"]);
    }
    if report["complete"] == true {
        // The Hamming code's 2,000 classes with a group of order 4 are among the 2,136.
        let expected =
            json!({"larger_group": 2136, "hamming": 2266, "augmented": 3, "classes": 2402 + 3});
        assert_eq!(symmetric["in_paper"], expected);
        assert_eq!(symmetric["group_classes_settled"], symmetric["group_classes"]);
    }
}

#[test]
fn the_kept_run_shows_what_the_docs_state() {
    if !Path::new(KEPT).exists() {
        return skip("there is no results/symmetric");
    }
    let text = stdout_of(qcolor().args(["report", KEPT]));
    let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(text.contains("is not trivial number 4,441"), "{text}");
    // The classes that augmentation adds are too many to name, so they come by sizes.
    assert!(text.contains("17 + 19 + 11×20 1 72") && !text.contains("q8-"), "{text}");
}

#[test]
fn the_kept_colorings_from_recoloring_five_codes_are_three_classes_with_no_symmetry() {
    let file = Path::new(KEPT).with_file_name("recolor-5.txt");
    if !file.exists() {
        return skip("there is no results/recolor-5.txt");
    }
    let text = stdout_of(qcolor().arg("verify").arg(file));
    let verdict = "valid 13-coloring of Q_8², sizes 16 + 12×20, group order 1, class ";
    let classes: BTreeSet<&str> =
        text.lines().filter_map(|line| Some(line.split_once(verdict)?.1)).collect();
    assert_eq!(classes.len(), 3, "{text}");
}

fn check_case(case: &Value, in_paper_by_case: &Value) {
    let name = case["name"].as_str().unwrap();
    let (_, larger_group, hamming) =
        OF_THE_PAPER.into_iter().find(|(case, ..)| *case == name).unwrap_or_default();
    assert_eq!(in_paper_by_case[name]["larger_group"], larger_group, "{name}");
    assert_eq!(in_paper_by_case[name]["hamming"], hamming, "{name}");

    let classes = list(&case["pair_list"]).iter().flat_map(|pair| list(&pair["classes"]));
    let found: BTreeSet<&str> = classes.filter_map(Value::as_str).collect();
    for (_, known) in AUGMENTED.into_iter().chain(OF_ORDER_2).filter(|(case, _)| *case == name) {
        let missed: Vec<&str> = known.split_whitespace().filter(|c| !found.contains(c)).collect();
        assert_eq!(missed, [""; 0], "{name}");
    }
}
