//! Who may use a job directory.

use crate::guests::{Hostage, credentials};
use crate::local_slurm::NOBODY;
use crate::processes::*;
use crate::stand_ins::shim;
use crate::support::{json_of, qcolor, stdout_of};
use std::collections::BTreeMap;
use std::fs;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, SystemTime};

/// Every file under a folder, by its path within.
pub fn files(folder: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let mut found = BTreeMap::new();
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let name = PathBuf::from(entry.file_name());
        if entry.path().is_dir() {
            found.extend(
                files(&entry.path()).into_iter().map(|(path, bytes)| (name.join(path), bytes)),
            );
        } else {
            found.insert(name, fs::read(entry.path()).unwrap());
        }
    }
    found
}

pub fn copy(from: &Path, to: &Path) {
    for (path, bytes) in files(from) {
        fs::create_dir_all(to.join(&path).parent().unwrap()).unwrap();
        fs::write(to.join(path), bytes).unwrap();
    }
}

fn edit_json(file: &Path, key: &str, value: serde_json::Value) {
    let mut document: serde_json::Value = serde_json::from_slice(&fs::read(file).unwrap()).unwrap();
    document[key] = value;
    fs::write(file, document.to_string()).unwrap();
}

#[test]
fn other_files_another_job_and_another_format_are_refused_and_left_alone() {
    let (folder, dir) = scratch();
    json_of(&mut command(&format!("run {SMALL_JOB} --json"), &dir));
    let before = files(folder.path());
    let refused = |words: &str, dir: &Path| refusal(&mut command(words, dir));
    assert!(refused(&format!("run {JOB}"), &dir).contains("holds another job: `perfect-8`"));
    assert!(refused(&format!("run {SMALL_JOB} --part 1/2"), &dir).contains("holds another job"));
    assert!(refused(&format!("run {JOB}"), folder.path()).contains("holds other files"));
    assert!(refused(&format!("run {JOB}"), &dir.join("job.json")).contains("cannot be used"));
    for words in ["status", "report", "coordinator --listen 127.0.0.1"] {
        assert!(refused(words, &folder.path().join("absent")).contains("holds no job"));
    }
    assert!(files(folder.path()) == before);

    edit_json(&dir.join("job.json"), "format", 99.into());
    assert!(refused(&format!("run {SMALL_JOB}"), &dir).contains("it has format 99"));
}

#[test]
fn two_coordinators_cannot_serve_one_directory() {
    let (_folder, dir) = scratch();
    let mut first = coordinator(SMALL_JOB, &dir);
    let secret = credentials(&dir).secret;
    for words in ["coordinator --listen 127.0.0.1", "run perfect-8"] {
        assert!(refusal(&mut command(words, &dir)).contains("is in use by another qcolor"));
    }
    assert_eq!(credentials(&dir).secret, secret);
    worker(&dir).ends_with(0);
    first.ends_with(0);
}

#[test]
fn a_coordinator_that_the_lock_does_not_show_is_known_by_its_owner_file() {
    let (_folder, dir) = scratch();
    let first = coordinator(SMALL_JOB, &dir);
    credentials(&dir);
    drop(first);
    let owner = dir.join("owner.json");
    edit_json(&owner, "host", "another-node".into());
    let touch = |time| fs::File::open(&owner).unwrap().set_modified(time).unwrap();

    let mut second = coordinator("", &dir);
    wait_until("it gives way", || {
        touch(SystemTime::now());
        second.has_ended()
    });
    second.ends_with(2);
    assert!(second.log().contains("on another-node"));

    touch(SystemTime::now() - Duration::from_secs(3600));
    let mut third = coordinator("", &dir);
    third.wait_for_log("serving");
    edit_json(&owner, "claim", "somebody else's".into());
    third.ends_with(2);
    assert!(third.log().contains("another coordinator took it over"));
}

#[test]
fn a_copy_is_not_served_by_the_coordinator_of_its_original() {
    let (folder, dir) = scratch();
    let _coordinator = coordinator(SMALL_JOB, &dir);
    credentials(&dir);
    let backup = folder.path().join("backup");
    fs::create_dir(&backup).unwrap();
    for name in ["job.json", "snapshot", "access.json", "owner.json"] {
        fs::copy(dir.join(name), backup.join(name)).unwrap();
    }
    let owner = fs::File::open(backup.join("owner.json")).unwrap();
    owner.set_modified(SystemTime::now() - Duration::from_secs(3600)).unwrap();
    assert_eq!(json_of(&mut command("status --json", &backup))["coordinator_running"], false);
}

#[test]
fn the_store_can_live_elsewhere_and_be_lost() {
    let (folder, dir) = scratch();
    let local = folder.path().join("local");
    json_of(command(&format!("run {SMALL_JOB} --json"), &dir).arg("--store").arg(&local));
    assert!(!dir.join("store").exists() && !files(&local).is_empty());
    fs::remove_dir_all(&local).unwrap();
    coordinator("", &dir).ends_with(0);
    assert_same_as_run(SMALL_JOB, &dir);
}

#[test]
fn reading_changes_nothing_even_after_a_crash() {
    let (_folder, dir) = scratch();
    let run = Process::start(&mut command(&format!("run {LONG_JOB} --threads 1"), &dir));
    status_when(&dir, "work is on disk", |status| status["progress"] != 0.0);
    drop(run);
    let before = files(&dir);
    assert_ne!(json_of(&mut command("status --json", &dir))["units"]["done"], 0);
    assert_eq!(json_of(&mut command("report --json", &dir))["complete"], false);
    assert!(files(&dir) == before);
}

#[test]
fn a_file_system_without_locks_is_named_and_works_with_the_store_elsewhere() {
    let (folder, dir) = scratch();
    let Some(shim) = shim(folder.path()) else { return };
    let mut run = command(&format!("run {SMALL_JOB} --json"), &dir);
    run.env("LD_PRELOAD", shim).env("SHIM_NO_LOCKS", "");
    assert!(refusal(&mut run).contains("is on a file system without locks"));
    Process::start(run.arg("--store").arg(folder.path().join("local"))).ends_with(0);
    assert_same_as_run(SMALL_JOB, &dir);
}

#[test]
fn a_fresh_copy_of_a_running_job_has_its_own_progress() {
    let (folder, dir) = scratch();
    let mut serve = command(&format!("coordinator {SMALL_JOB} --listen 127.0.0.1"), &dir);
    let _coordinator = Process::start(serve.arg("--store").arg(folder.path().join("local")));
    credentials(&dir);
    let backup = folder.path().join("backup");
    fs::create_dir(&backup).unwrap();
    for name in ["job.json", "snapshot", "access.json", "owner.json"] {
        fs::copy(dir.join(name), backup.join(name)).unwrap();
    }
    let _hostage = Hostage::take(&dir);
    status_when(&dir, "the original has work on disk", |status| status["progress"] != 0.0);
    let status = json_of(&mut command("status --json", &backup));
    assert!(status["coordinator_running"] == false && status["units"]["done"] == 0, "{status}");
}

#[test]
fn locks_that_nobody_will_give_back_are_named_with_a_remedy_that_works() {
    let (_folder, dir) = scratch();
    let first = coordinator(SMALL_JOB, &dir);
    credentials(&dir);
    drop(first);
    // The test stands in for the NFS server, which keeps every lock of a node that has died.
    let held = ["lock", "store/db"].map(|name| fs::File::open(dir.join(name)).unwrap());
    held.iter().for_each(|file| file.lock().unwrap());
    assert_eq!(json_of(&mut command("status --json", &dir))["coordinator_running"], false);
    let mut run = command(&format!("run {SMALL_JOB}"), &dir);
    let message = refusal(&mut run);
    assert!(message.contains("NFS") && !message.contains("in use"), "{message}");
    stdout_of(Command::new("sh").args(["-c", message.split('`').nth(1).unwrap()]));
    Process::start(&mut run).ends_with(0);
    assert_same_as_run(SMALL_JOB, &dir);
}

#[test]
fn a_complete_job_gives_its_report_from_a_directory_that_is_read_only() {
    let folder = tempfile::tempdir_in("/tmp").unwrap();
    let (dir, binary) = (folder.path().join("job"), folder.path().join("qcolor"));
    let report = json_of(&mut command(&format!("run {SMALL_JOB} --json"), &dir));
    stdout_of(Command::new("install").arg(qcolor().get_program()).arg(&binary));
    let chmod = |mode| stdout_of(Command::new("chmod").args(["-R", mode]).arg(folder.path()));
    let mut run = Command::new(binary);
    run.args(["run", SMALL_JOB, "--json", "--dir"]).arg(&dir);
    // Root may write anywhere.
    if is_root() {
        run.uid(NOBODY).gid(NOBODY);
    }
    chmod("a=rX");
    let output = run.output().unwrap();
    chmod("u+w");
    assert!(output.status.success(), "{output:?}");
    assert_eq!(serde_json::from_slice::<serde_json::Value>(&output.stdout).unwrap(), report);
}

#[test]
fn a_folder_that_the_finder_has_looked_at_counts_as_empty() {
    let (folder, _) = scratch();
    fs::write(folder.path().join(".DS_Store"), "").unwrap();
    let report = json_of(&mut command(&format!("run {SMALL_JOB} --json"), folder.path()));
    assert_eq!(report["complete"], true);
}
