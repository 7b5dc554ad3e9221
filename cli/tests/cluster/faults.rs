//! Kills, stops, full disks, cut connections and damaged stores, with real processes.

use crate::directory::copy;
use crate::guests::{Hostage, credentials};
use crate::processes::*;
use crate::support::{json_of, qcolor, skip};
use crate::workers::copy_access_file;
use fastrand::Rng;
use std::io::{self, Read};
use std::net::{Shutdown, TcpListener, TcpStream};

use std::process::Command;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::thread::{sleep, spawn};
use std::time::{Duration, Instant};

/// `QCOLOR_TEST_FAULTS=200` gives the long version. The job is run as often as it takes.
#[test]
fn random_kills_and_stops_do_not_change_the_result() {
    let mut faults = std::env::var("QCOLOR_TEST_FAULTS").map_or(20, |n| n.parse().unwrap());
    let mut random = Rng::with_seed(1);
    while faults > 0 {
        let (_folder, dir) = scratch();
        let options = format!("{JOB} --checkpoint 0.05 --lease-timeout 1 --crash-limit 50");
        let start = |place| if place == 0 { coordinator(&options, &dir) } else { worker(&dir) };
        let mut processes = [0, 1, 2].map(start);
        let mut stopped: Vec<(usize, Instant)> = Vec::new();
        while faults > 0 && !processes[0].has_ended() {
            faults -= 1;
            sleep(Duration::from_millis(random.u64(..400)));
            let place = random.usize(..processes.len());
            if random.bool() {
                processes[place].signal(libc::SIGKILL);
                assert!(matches!(processes[place].exit_code(), None | Some(0)));
                processes[place] = start(place);
            } else {
                // Some outlast the lease.
                processes[place].signal(libc::SIGSTOP);
                stopped.push((place, Instant::now() + Duration::from_millis(random.u64(..1500))));
            }
            for (place, _) in stopped.extract_if(.., |(_, until)| *until <= Instant::now()) {
                processes[place].signal(libc::SIGCONT);
            }
        }
        processes.iter_mut().for_each(|process| process.signal(libc::SIGCONT));
        processes.iter_mut().for_each(|process| process.ends_with(0));
        assert_same_as_run(JOB, &dir);
    }
}

/// Sizes in KiB, from too small for anything to large enough for all.
const DISK_SIZES: [u64; 10] = [4, 8, 12, 16, 20, 24, 32, 64, 256, 65_536];

#[test]
fn a_full_disk_stops_the_job_and_leaves_it_resumable() {
    let (folder, dir) = scratch();
    let in_namespace = |script: &str| {
        let mut unshare = Command::new("unshare");
        unshare.args(["--map-root-user", "--mount", "sh", "-c", script]).current_dir(&folder);
        unshare.arg(qcolor().get_program()).args(DISK_SIZES.map(|size| size.to_string())).output()
    };
    if !in_namespace("mkdir disk && mount -t tmpfs tmpfs disk").is_ok_and(|o| o.status.success()) {
        return skip("`unshare` cannot mount a small file system here");
    }
    let output = in_namespace(
        "mount -t tmpfs tmpfs disk || exit
         for size; do
             mount -o remount,size=${size}k disk
             \"$0\" run perfect-8 --dir disk/job >/dev/null
             printf $?
         done
         cp -r disk/job job",
    );
    let output = output.unwrap();
    let (codes, log) =
        (String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
    assert!(codes.starts_with("444") && codes.ends_with('0'), "{codes}\n{log}");
    assert!(codes.chars().all(|code| "40".contains(code)), "{codes}\n{log}");
    assert!(log.contains("job/store: No space left on device") && !log.contains("Os {"), "{log}");
    assert_same_as_run(SMALL_JOB, &dir);
}

#[cfg(not(target_os = "linux"))]
#[test]
fn a_quota_that_runs_out_under_way_keeps_what_was_acknowledged() {
    skip("to set the limits of another process needs Linux");
}

#[cfg(target_os = "linux")]
#[test]
fn a_quota_that_runs_out_under_way_keeps_what_was_acknowledged() {
    let (_folder, dir) = scratch();
    let mut coordinator = coordinator(JOB, &dir);
    let hostage = Hostage::take(&dir);
    wait_until("the pairs are on disk", || {
        json_of(&mut command("report --json", &dir))["cases"][0]["pairs"] != 0
    });
    coordinator.limit_file_size(std::fs::metadata(dir.join("store/db")).unwrap().len());
    drop(hostage);
    let _worker = worker(&dir);
    coordinator.ends_with(4);
    let log = coordinator.log();
    assert!(log.contains("finished work is kept") && !log.contains("Os {"));
    let status = json_of(&mut command("status --json", &dir));
    assert!(status["complete"] == false && status["units"]["done"] != 0, "{status}");
    Process::start(&mut command(&format!("run {JOB}"), &dir)).ends_with(0);
    assert_same_as_run(JOB, &dir);
}

const CUTS: usize = 6;

/// Forwards connections to `target`, and cuts the first few after some KiB in one direction.
fn shaky_relay(target: String, connections: Arc<AtomicUsize>) -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap().to_string();
    spawn(move || {
        for (count, near) in listener.incoming().flatten().enumerate() {
            let Ok(far) = TcpStream::connect(&target) else { return };
            connections.store(count + 1, SeqCst);
            for (direction, ends) in [[&near, &far], [&far, &near]].into_iter().enumerate() {
                let [from, mut to] = ends.map(|end| end.try_clone().unwrap());
                to.set_nodelay(true).unwrap();
                let is_cut = count < CUTS && count % 2 == direction;
                let limit = if is_cut { 2000 + 777 * count as u64 } else { u64::MAX };
                spawn(move || {
                    let _ = io::copy(&mut (&from).take(limit), &mut to);
                    let _ = (from.shutdown(Shutdown::Both), to.shutdown(Shutdown::Both));
                });
            }
        }
    });
    address
}

#[test]
fn results_count_once_through_cut_connections() {
    let (folder, dir) = scratch();
    let mut coordinator = coordinator(&format!("{JOB} --audit 0 --checkpoint 0.02"), &dir);
    let connections = Arc::default();
    let relay = shaky_relay(credentials(&dir).addresses.remove(0), Arc::clone(&connections));
    let access = folder.path().join("copy.json");
    copy_access_file(&dir, &access, vec![relay]);
    Process::start(qcolor().args(["worker", "--access-file"]).arg(access)).ends_with(0);
    coordinator.ends_with(0);
    assert!(connections.load(SeqCst) > CUTS);
    assert_same_as_run(JOB, &dir);
}

#[test]
fn a_truncated_or_partly_zeroed_store_is_rebuilt_from_the_snapshot() {
    let (folder, dir) = scratch();
    let coordinator = coordinator(SMALL_JOB, &dir);
    let hostage = Hostage::take(&dir);
    // Reading the report makes the coordinator write a snapshot.
    wait_until("the pairs are in the snapshot", || {
        json_of(&mut command("report --json", &dir))["cases"][0]["pairs"] == 1
    });
    drop((coordinator, hostage));
    let damages: [fn(&mut Vec<u8>); 3] =
        [|log| log.truncate(500), |log| log[..512].fill(0), |log| log[512..1024].fill(0)];
    for (number, damage) in damages.iter().enumerate() {
        let damaged = folder.path().join(number.to_string());
        copy(&dir, &damaged);
        let mut log = std::fs::read(damaged.join("store/db")).unwrap();
        damage(&mut log);
        std::fs::write(damaged.join("store/db"), log).unwrap();
        assert_eq!(json_of(&mut command("report --json", &damaged))["cases"][0]["pairs"], 1);
        let mut run = Process::start(&mut command(&format!("run {SMALL_JOB}"), &damaged));
        run.ends_with(0);
        assert!(run.log().contains("rebuilding the store from the snapshot"));
        assert_same_as_run(SMALL_JOB, &damaged);
    }
}
