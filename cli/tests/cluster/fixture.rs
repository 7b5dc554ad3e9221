//! Job directories that earlier releases wrote must stay readable, and resumable.

use crate::directory::copy;
use crate::guests::Guest;
use crate::processes::*;
use crate::support::json_of;
use qcolor_common::work::Unit;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

fn fixtures() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cluster/fixtures")
}

#[test]
fn kept_directories_open_and_resume_from_the_store_and_from_the_snapshot() {
    let releases: Vec<_> = fs::read_dir(fixtures()).unwrap().map(|e| e.unwrap().path()).collect();
    assert!(!releases.is_empty());
    for release in releases {
        for (name, is_complete) in [("complete", true), ("interrupted", false)] {
            for lose_store in [false, true] {
                let (_folder, dir) = scratch();
                copy(&release.join(name), &dir);
                match lose_store {
                    true => fs::remove_dir_all(dir.join("store")).unwrap(),
                    false => fs::remove_file(dir.join("snapshot")).unwrap(),
                }
                let report = json_of(&mut command("report --json", &dir));
                assert_eq!(report["complete"], is_complete);
                assert_ne!(report["classes"], 0);
                let mut run = Process::start(&mut command(&format!("run {SMALL_JOB}"), &dir));
                run.ends_with(0);
                assert!(!run.log().contains("damaged"));
                assert_same_as_run(SMALL_JOB, &dir);
            }
        }
    }
}

#[test]
#[ignore = "writes this release's fixture; run it once for each release that changes a format"]
fn write_fixture() {
    let release = fixtures().join(env!("CARGO_PKG_VERSION"));
    assert!(!release.exists(), "a fixture is never written twice");
    let keep = |dir: &Path, name| {
        copy(dir, &release.join(name));
        let _ = fs::remove_file(release.join(name).join("access.json"));
    };
    // Stopped with a split task, classes found and audits pending.
    let (_folder, dir) = scratch();
    let mut coordinator = coordinator(SMALL_JOB, &dir);
    let has_found = Mutex::new(false);
    let _guest = Guest::start(&dir, move |engine, unit, stop| {
        while *has_found.lock().unwrap() {
            std::thread::park();
        }
        let is_search = matches!(unit, Unit::Search(_));
        let outcome = engine.run(unit, &mut |poll| is_search || stop(poll))?;
        *has_found.lock().unwrap() = outcome.findings.colorings().next().is_some();
        Ok(outcome)
    });
    status_when(&dir, "there is a class", |status| status["classes"] != 0);
    coordinator.signal(libc::SIGINT);
    coordinator.ends_with(130);
    keep(&dir, "interrupted");

    let (_folder, dir) = scratch();
    json_of(&mut command(&format!("run {SMALL_JOB} --json"), &dir));
    keep(&dir, "complete");
}
