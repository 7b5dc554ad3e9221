//! `qcolor run`.

use crate::guests::credentials;
use crate::processes::*;
use crate::support::{json_of, qcolor};

#[test]
fn a_run_that_is_killed_resumes_to_the_same_report() {
    let (_folder, dir) = scratch();
    // With no time between checkpoints it is slow enough to be caught under way.
    let run = Process::start(&mut command(&format!("run {JOB} --checkpoint 0"), &dir));
    let before = status_when(&dir, "some search is on disk", |status| {
        let stages = status["stages"].as_array().unwrap();
        stages.iter().any(|stage| stage["name"] == "search" && stage["progress"] != 0.0)
            && status["progress"] != 0.0
    });
    drop(run);
    let after = json_of(&mut command("status --json", &dir));
    assert!(after["complete"] == false && after["coordinator_running"] == false);
    assert!(after["progress"].as_f64() >= before["progress"].as_f64());
    assert_eq!(json_of(&mut command("report --json", &dir))["complete"], false);

    let mut again = Process::start(&mut command(&format!("run {JOB}"), &dir));
    again.ends_with(0);
    assert!(again.log().contains("resuming"));
    assert_same_as_run(JOB, &dir);
}

#[test]
fn ctrl_c_keeps_the_work_and_says_how_to_resume() {
    let (_folder, dir) = scratch();
    let mut run = Process::start(&mut command(&format!("run {LONG_JOB} --threads 1"), &dir));
    let before = status_when(&dir, "work is on disk", |status| status["progress"] != 0.0);
    assert!(credentials(&dir).addresses.iter().all(|address| address.starts_with("127.0.0.1:")));
    run.signal(libc::SIGINT);
    run.ends_with(130);
    assert!(run.log().contains(&format!("run {LONG_JOB} --threads 1 --dir {}", dir.display())));
    let after = json_of(&mut command("status --json", &dir));
    assert!(after["progress"].as_f64() >= before["progress"].as_f64());
}

#[test]
fn the_default_directory_is_named_after_the_job_and_its_part() {
    let (folder, _) = scratch();
    for (arguments, name) in [(&[][..], "perfect-8"), (&["--part", "1/2"], "perfect-8-part-1-of-2")]
    {
        json_of(qcolor().current_dir(&folder).args(["run", SMALL_JOB, "--json"]).args(arguments));
        assert!(folder.path().join("qcolor-runs").join(name).join("job.json").exists());
    }
}

#[test]
fn bad_options_are_refused_before_anything_is_made() {
    let (_folder, dir) = scratch();
    let taken = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let listen = format!("--listen {}", taken.local_addr().unwrap());
    for option in ["--threads 0", "--threads 99999", "--audit 2", "--checkpoint nan", &listen] {
        refusal(&mut command(&format!("run {SMALL_JOB} {option}"), &dir));
    }
    assert!(refusal(&mut command("run no-such-job", &dir)).contains("no-such-job"));
    assert!(!dir.exists());
}
