//! Standard error that nobody reads, and standard output on a full disk.

use crate::guests::{Hostage, credentials};
use crate::processes::*;
use crate::support::{json_of, qcolor};
use std::fs::File;
use std::io::{PipeReader, PipeWriter, Read, Write};

/// A pipe that takes nothing more, and how many bytes it holds.
fn full_pipe() -> (PipeReader, PipeWriter, usize) {
    let (reader, mut writer) = std::io::pipe().unwrap();
    rustix::io::ioctl_fionbio(&writer, true).unwrap();
    let mut held = 0;
    while let Ok(written) = writer.write(&[b'.'; 512]) {
        held += written;
    }
    rustix::io::ioctl_fionbio(&writer, false).unwrap();
    (reader, writer, held)
}

#[test]
fn a_job_whose_log_nobody_reads_ends_or_stops_all_the_same() {
    let (_folder, dir) = scratch();
    let (_reader, writer, _) = full_pipe();
    let mut serve = command(&format!("coordinator {SMALL_JOB} --listen 127.0.0.1"), &dir);
    let mut coordinator = Process::start_writing_to(&mut serve, writer.try_clone().unwrap());
    credentials(&dir);
    coordinator.signal(libc::SIGTERM);
    coordinator.ends_with(128 + libc::SIGTERM);
    Process::start_writing_to(&mut command(&format!("run {SMALL_JOB}"), &dir), writer).ends_with(0);
}

#[test]
fn the_lines_that_were_dropped_are_counted() {
    let (_folder, dir) = scratch();
    let (mut reader, writer, held) = full_pipe();
    let words = format!("coordinator {SMALL_JOB} --listen 127.0.0.1 --log-format json");
    let mut coordinator = Process::start_writing_to(&mut command(&words, &dir), writer);
    let _hostage = Hostage::take(&dir);
    // This file is renewed after three seconds, long after the first line has been given up.
    let renewed = || dir.join("owner.json").metadata().unwrap().modified().unwrap();
    let before = renewed();
    wait_until("it has gone on serving", || renewed() != before);
    reader.read_exact(&mut vec![0; held]).unwrap();
    coordinator.signal(libc::SIGTERM);
    let log = std::io::read_to_string(reader).unwrap();
    let first: serde_json::Value = serde_json::from_str(log.lines().next().unwrap()).unwrap();
    assert!(first["dropped"].as_u64() > Some(0), "{log}");
}

#[test]
fn output_on_a_full_disk_is_a_failure_of_the_disk() {
    if !is_linux("`/dev/full`") {
        return;
    }
    let (_folder, dir) = scratch();
    json_of(&mut command(&format!("run {SMALL_JOB} --json"), &dir));
    let mut commands = Vec::from(["report", "status --json", "export"].map(|w| command(w, &dir)));
    for word in ["jobs", "--help"] {
        commands.push(qcolor());
        commands.last_mut().unwrap().arg(word);
    }
    for mut command in commands {
        let output = command.stdout(File::create("/dev/full").unwrap()).output().unwrap();
        let said = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(4), "{command:?}: {said}");
        assert!(said.contains("standard output: No space left on device"), "{said}");
    }
}
