//! Status, logs, metrics and the progress bar.

use crate::guests::Hostage;
use crate::processes::*;
use crate::support::{json_of, qcolor, stdout_of};
use serde_json::Value;
use std::fs::File;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::os::fd::{FromRawFd, OwnedFd};
use std::process::Stdio;

#[test]
fn status_metrics_and_json_logs_follow_a_job_to_its_end() {
    let (_folder, dir) = scratch();
    let options = format!("{SMALL_JOB} --log-format json --metrics 127.0.0.1");
    let mut coordinator = coordinator(&options, &dir);
    let hostage = Hostage::take(&dir);
    let status = status_when(&dir, "progress is on disk", |status| status["progress"] != 0.0);
    assert!(status["coordinator_running"] == true && status["complete"] == false);
    assert_eq!(
        (&status["units"]["running"], &status["workers"][0]["name"]),
        (&1.into(), &"guest".into())
    );
    assert!(status.get("eta_seconds").is_some() && status["progress"].as_f64() < Some(1.0));
    assert_eq!(json_of(&mut command("report --json", &dir))["complete"], false);

    coordinator.wait_for_log("/metrics");
    let log = coordinator.log();
    let address = log.split("http://").nth(1).unwrap().split('/').next().unwrap();
    let (mut stream, mut page) = (TcpStream::connect(address).unwrap(), String::new());
    stream.write_all(b"GET /metrics HTTP/1.1\r\nHost: x\r\n\r\n").unwrap();
    stream.read_to_string(&mut page).unwrap();
    assert!(page.starts_with("HTTP/1.1 200") && page.contains("\nqcolor_workers 1\n"), "{page}");

    let mut watch = command("status --watch", &dir).stdout(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(watch.stdout.take().unwrap()).lines().map(Result::unwrap);
    assert!(lines.any(|line| line.contains("guest: 1 thread")));
    drop(hostage);
    worker(&dir).ends_with(0);
    assert!(lines.any(|line| line == "perfect-8: complete") && watch.wait().unwrap().success());
    coordinator.ends_with(0);

    let status = json_of(&mut command("status --json", &dir));
    assert!(status["progress"] == 1.0 && status["classes"] == 10 && status["units"]["queued"] == 0);
    assert!(stdout_of(&mut command("status", &dir)).contains("search"));
    for line in coordinator.log().lines() {
        assert!(serde_json::from_str::<Value>(line).unwrap()["message"].is_string());
    }
}

#[test]
fn long_work_shows_a_bar_on_a_terminal_and_plain_lines_elsewhere() {
    let (folder, dir) = scratch();
    let run = Process::start(&mut command(&format!("run {LONG_JOB} --threads 1"), &dir));
    run.wait_for_log("units_done=");
    assert!(!run.log().contains(['\x1b', '\r']));
    drop(run);

    let (mut screen, mut terminal) = (0, 0);
    let size = libc::winsize { ws_row: 24, ws_col: 100, ws_xpixel: 0, ws_ypixel: 0 };
    // SAFETY: the pointers are valid or null, and on success both descriptors are ours to own.
    let (screen, terminal) = unsafe {
        let (name, modes) = (std::ptr::null_mut(), std::ptr::null_mut());
        assert_eq!(libc::openpty(&mut screen, &mut terminal, name, modes, &raw const size as _), 0);
        (File::from_raw_fd(screen), OwnedFd::from_raw_fd(terminal))
    };
    let mut run = qcolor();
    run.args(["run", LONG_JOB, "--threads", "1"]).current_dir(&folder).env("TERM", "xterm");
    let mut child = run.stdout(Stdio::null()).stderr(terminal).spawn().unwrap();
    drop(run);
    let mut frames = BufReader::new(screen).split(b'\r').map_while(Result::ok);
    let has_bar = frames.any(|frame| String::from_utf8_lossy(&frame).contains("    ] "));
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(has_bar);
}

#[test]
fn a_users_job_shows_no_share_before_its_search_supports_one() {
    let (folder, dir) = scratch();
    let job = folder.path().join("job.toml");
    let case = "[[case]]\ncolors = 8\ngroup = { orders = [7] }";
    std::fs::write(&job, format!("name = 'mine'\nlength = 8\n{case}")).unwrap();
    let _coordinator = coordinator(job.to_str().unwrap(), &dir);
    let _hostage = Hostage::take(&dir);
    let status = json_of(&mut command("status --json", &dir));
    assert!(status["progress_unknown"] == true && status["progress"] == 0.0, "{status}");
    let text = stdout_of(&mut command("status", &dir));
    assert!(text.starts_with("mine: the share that is done is not known after "), "{text}");
}

#[test]
fn a_job_of_more_than_a_day_is_called_so_with_what_would_make_it_smaller() {
    let (_folder, dir) = scratch();
    let mut run = Process::start(&mut command("run order-2 --threads 1", &dir));
    run.runs_until_log("more than a day on 1 thread");
    drop(run);
    let status = json_of(&mut command("status --json", &dir));
    assert!(status["warning"].as_str().unwrap().contains("prescribe a larger `group`"), "{status}");
    assert!(stdout_of(&mut command("status", &dir)).contains("Warning: this job will take more"));
}
