//! What the releases wrote and printed still holds. Keys may have been added to their JSON.

use crate::support::{json_of, qcolor, stdout_of};
use qcolor_jobs::Job;
use serde_json::Value;
use std::fs;
use std::path::{Path, PathBuf};
use tempfile::TempDir;

/// A job directory of release 0.1.0, with what each command printed for it.
fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/jobs/fixtures/0.1.0").join(name)
}

fn copy_of(name: &str) -> TempDir {
    let dir = tempfile::tempdir().unwrap();
    for file in ["job.json", "snapshot"] {
        fs::copy(fixture(name).join(file), dir.path().join(file)).unwrap();
    }
    dir
}

fn printed(path: &str) -> Value {
    serde_json::from_slice(&fs::read(fixture(path)).unwrap()).unwrap()
}

/// Whether `new` has all of `old`, but for the keys that are `left_out`.
fn assert_keeps(new: &Value, old: &Value, left_out: &[&str], path: &str) {
    match (new, old) {
        (Value::Object(new), Value::Object(old)) => {
            for (key, old) in old.iter().filter(|(key, _)| !left_out.contains(&key.as_str())) {
                let new = new.get(key).unwrap_or_else(|| panic!("{path}.{key} is gone"));
                assert_keeps(new, old, left_out, &format!("{path}.{key}"));
            }
        }
        (Value::Array(new), Value::Array(old)) => {
            assert_eq!(new.len(), old.len(), "{path}");
            for (place, (new, old)) in new.iter().zip(old).enumerate() {
                assert_keeps(new, old, left_out, &format!("{path}[{place}]"));
            }
        }
        _ => assert_eq!(new, old, "{path}"),
    }
}

#[test]
fn its_directories_give_the_same_json() {
    let commands: [&[&str]; 3] =
        [&["report", "--json", "--pairs"], &["status", "--json"], &["export", "--format", "json"]];
    for name in ["given-group", "given-group-interrupted", "nine-cube"] {
        let dir = copy_of(name);
        for command in commands {
            let path = format!("{name}/{}.out.json", command[0]);
            let new = json_of(qcolor().args(command).arg("--dir").arg(dir.path()));
            assert_keeps(&new, &printed(&path), &[], &path);
        }
    }
}

#[test]
fn its_interrupted_job_with_generators_resumes_to_its_result() {
    let dir = copy_of("given-group-interrupted");
    let job = fixture("given-group.toml");
    stdout_of(qcolor().arg("run").arg(job).arg("--dir").arg(dir.path()));
    let new = json_of(qcolor().args(["report", "--json", "--pairs", "--dir"]).arg(dir.path()));
    assert_keeps(&new, &printed("given-group/report.out.json"), &["cpu_seconds"], "report");
}

/// Release 0.2.0 stopped these in the middle of a stage, so their queues hold paths of search order 3.
#[test]
fn the_paths_that_a_release_has_stored_lead_to_the_right_result() {
    let resumed = |name: &str| {
        let dir = copy_of(&format!("../search-order-3/{name}"));
        let job = fixture(&format!("../search-order-3/{name}.toml"));
        let status = json_of(qcolor().args(["status", "--json", "--dir"]).arg(dir.path()));
        assert_eq!(status["complete"], false);
        json_of(qcolor().arg("run").arg(job).args(["--json", "--dir"]).arg(dir.path()))
    };
    // These are the paper's numbers of codes of the sizes 17 to 20.
    let codes = resumed("codes");
    let classes: Vec<_> =
        crate::list(&codes["codes"]).iter().map(|size| &size["classes"]).collect();
    assert_eq!(classes, [41_499, 2_041, 33, 2]);

    // This is the case `swap3-flip0` of `results/symmetric`.
    let case = &resumed("search")["cases"][0];
    assert_eq!(case["classes"], 56);
    assert_eq!(case["double_count"]["by_pairs"], 2_601_123_840u64);
}

#[test]
fn the_commands_with_no_directory_give_the_same_json() {
    let codes = json_of(qcolor().args(["codes", "--length", "8", "--min-size", "12", "--json"]));
    assert_keeps(&codes, &printed("codes.out.json"), &[], "codes");

    let dir = copy_of("given-group");
    let export = fixture("given-group/export.out.json");
    let verdict = json_of(qcolor().args(["verify", "--json", "--dir"]).arg(dir.path()).arg(export));
    assert_keeps(&verdict, &printed("given-group/verify.out.json"), &[], "verify");
}

/// A directory knows its job by the fingerprint.
#[test]
fn its_jobs_have_the_same_fingerprints() {
    let fingerprints = printed("fingerprints.json");
    for (name, fingerprint) in fingerprints.as_object().unwrap() {
        assert_eq!(Job::load(name, None).unwrap().fingerprint(), *fingerprint, "{name}");
    }
}
