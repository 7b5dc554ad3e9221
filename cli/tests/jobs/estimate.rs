//! Estimates against work that is counted. How near they come in seconds is for a benchmark.

use crate::support::{json_of, qcolor};

#[test]
fn a_short_job_needs_one_worker_and_the_stages_left_out_are_named() {
    let estimate = json_of(qcolor().args(["estimate", "2x18+11x20", "--seconds", "1", "--json"]));
    assert_eq!(estimate["workers_for_one_day"], 1);
    assert_eq!(estimate["stages_left_out"], serde_json::json!(["double count"]));
    assert!(["low", "cpu_seconds", "high"].iter().all(|key| estimate[key].is_f64()), "{estimate}");
}

#[test]
fn a_search_that_goes_on_until_it_succeeds_has_no_estimate() {
    let dir = tempfile::tempdir().unwrap();
    let file = dir.path().join("find.toml");
    std::fs::write(&file, "name = 'q8'\nkind = 'find'\ndimension = 8\ncolors = 13\n").unwrap();
    let output = qcolor().arg("estimate").arg(file).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("cannot be estimated"), "{output:?}");

    let estimate = json_of(qcolor().args(["estimate", "eleven-cube", "--seconds", "1", "--json"]));
    let left_out = estimate["stages_left_out"].as_array().unwrap();
    assert_eq!(left_out.last().unwrap(), "search for a coloring");
}
