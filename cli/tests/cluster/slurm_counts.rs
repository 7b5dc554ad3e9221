//! Never flooding the scheduler, and never claiming what did not happen.

use crate::guests::answer_one_lease;
use crate::local_slurm::Cluster;
use crate::processes::*;
use crate::stand_ins::*;
use crate::support::{json_of, stdout_of};
use qcolor_proto::wire::finished::Result as Reported;
use std::fs;
use std::path::Path;
use std::process::Command;

/// Its jobs wait for a day, so no worker ever joins.
const LATER: &str = "--begin=now+1day";

fn keeps_two_and_cancels_two(cluster: &Cluster, keeper: &mut Command) {
    let coordinator = Process::start(keeper);
    wait_until("two are submitted", || cluster.queued().len() >= 2);
    wait_for_rounds(&cluster.home);
    assert_eq!(cluster.queued().len(), 2);
    assert!(!coordinator.log().contains("cannot submit"));
    drop(coordinator);
    assert_eq!(stdout_of(&mut cluster.qcolor("slurm cancel")), "Cancelled 2 workers.\n");
    assert!(cluster.queued().is_empty());
}

#[test]
fn workers_are_counted_in_a_hidden_partition() {
    let Some(cluster) = Cluster::up(1, "PartitionName=secret Nodes=n1 Hidden=YES") else { return };
    keeps_two_and_cancels_two(&cluster, &mut cluster.keeper(2, &format!("-p secret {LATER}")));
}

#[test]
fn workers_are_counted_despite_the_users_filters_for_squeue() {
    let Some(cluster) = Cluster::up(1, "") else { return };
    let filters = [("SQUEUE_STATES", "RUNNING"), ("SQUEUE_ACCOUNT", "another")];
    keeps_two_and_cancels_two(&cluster, cluster.keeper(2, LATER).envs(filters));
}

#[test]
fn an_array_is_counted_by_its_tasks_and_does_not_multiply_the_kept_workers() {
    let Some(cluster) = Cluster::up(1, "") else { return };
    keeps_two_and_cancels_two(&cluster, &mut cluster.keeper(2, &format!("--array=1-3 {LATER}")));
    let _coordinator = Process::start(&mut cluster.qcolor("coordinator --listen 127.0.0.1"));
    let said = stdout_of(&mut cluster.qcolor("slurm submit --workers 1 -- --array=1-3 --hold"));
    assert!(said.starts_with("Submitted 3 workers"), "{said}");
    assert_eq!(stdout_of(&mut cluster.qcolor("slurm cancel")), "Cancelled 3 workers.\n");
}

fn keeper(workers: u32, dir: &Path, scripts: &[(&str, &str)]) -> Command {
    let options = format!("--listen 127.0.0.1 --lease-timeout 1 --slurm-workers {workers}");
    with_stand_ins(
        command(&format!("coordinator {SMALL_JOB} {options}"), dir),
        dir.parent().unwrap(),
        scripts,
    )
}

#[test]
fn workers_on_another_cluster_are_counted_and_cancelled_there() {
    let (folder, dir) = scratch();
    let there =
        |script| format!("[[ $* == *--clusters=far* ]] || exit 0\necho 'CLUSTER: far'\n{script}");
    let (squeue, scancel) = (there(SQUEUE), there(r#"rm "${0%/*}/queue""#));
    let mut keeper =
        keeper(2, &dir, &[("sbatch", SBATCH), ("squeue", &squeue), ("scancel", &scancel)]);
    let coordinator = Process::start(keeper.args(["--", "-M", "all"]).env("CLUSTER", ";far"));
    wait_for_rounds(folder.path());
    wait_for_rounds(folder.path());
    assert_eq!(call_count(folder.path(), "sbatch"), 2);
    assert!(!coordinator.log().contains("cannot submit"));
    drop(coordinator);
    let mut cancel = with_stand_ins(command("slurm cancel", &dir), folder.path(), &[]);
    assert_eq!(stdout_of(&mut cancel), "Cancelled 2 workers.\n");
}

#[test]
fn jobs_that_the_site_renames_are_known_by_their_numbers() {
    let (folder, dir) = scratch();
    let squeue = format!("[[ $* != *--name* ]] || exit 0\n{SQUEUE} | sed 's/qcolor-.*/renamed/'");
    let coordinator =
        Process::start(&mut keeper(2, &dir, &[("sbatch", SBATCH), ("squeue", &squeue)]));
    wait_for_rounds(folder.path());
    assert_eq!(call_count(folder.path(), "sbatch"), 2);
    assert!(!coordinator.log().contains("cannot submit"));
}

#[test]
fn submissions_stop_while_new_jobs_cannot_be_seen_even_across_a_restart() {
    let (folder, dir) = scratch();
    for _ in 0..2 {
        let scripts = [("sbatch", SBATCH), ("squeue", ""), ("scancel", "")];
        let coordinator = Process::start(&mut keeper(2, &dir, &scripts));
        wait_for_rounds(folder.path());
        assert_eq!(call_count(folder.path(), "sbatch"), 2);
        coordinator.wait_for_log("the jobs 101 102, but squeue does not show them");
    }
    let message = refusal(&mut with_stand_ins(command("slurm cancel", &dir), folder.path(), &[]));
    assert!(message.contains("whether they have ended is not known"), "{message}");
}

#[test]
fn a_cap_holds_when_squeue_calls_every_job_ended() {
    let (folder, dir) = scratch();
    let squeue = format!("[[ $* == *--states=all* ]] || exit 0\n{SQUEUE} | sed s/PENDING/FAILED/");
    let coordinator =
        Process::start(&mut keeper(1, &dir, &[("sbatch", SBATCH), ("squeue", &squeue)]));
    wait_until("it gives up", || {
        assert!(call_count(folder.path(), "sbatch") <= 5);
        coordinator.log().contains("no worker has joined from the last 5 jobs")
    });
}

#[test]
fn a_job_that_is_held_after_a_failed_launch_is_replaced() {
    let prolog =
        |home: &Path| write_script(&home.join("prolog"), "#!/bin/sh\n! /bin/mkdir \"$0.failed\"\n");
    let Some(cluster) = Cluster::prepared(2, "Prolog=HOME/prolog", prolog) else { return };
    let mut coordinator = Process::start(&mut cluster.keeper(1, ""));
    coordinator.wait_for_log("SLURM holds job 1");
    coordinator.ends_with(0);
    wait_until("nothing is left", || cluster.queued().is_empty());
    assert_same_as_run(SMALL_JOB, &cluster.dir);
}

/// Two workers that wait, for a job whose coordinator runs.
pub fn submit_two(cluster: &Cluster) -> Process {
    let words = format!("coordinator {SMALL_JOB} --listen 127.0.0.1");
    let coordinator = Process::start(&mut cluster.qcolor(&words));
    coordinator.wait_for_log("serving");
    stdout_of(&mut cluster.qcolor(&format!("slurm submit --workers 2 -- {LATER}")));
    coordinator
}

#[test]
fn workers_are_cancelled_despite_the_users_filters_for_scancel() {
    let Some(cluster) = Cluster::up(1, "") else { return };
    submit_two(&cluster);
    let said = stdout_of(cluster.qcolor("slurm cancel").env("SCANCEL_PARTITION", "another"));
    assert_eq!((&*said, cluster.queued().len()), ("Cancelled 2 workers.\n", 0));
}

#[test]
fn cancel_fails_if_the_workers_stay() {
    let Some(cluster) = Cluster::up(1, "") else { return };
    submit_two(&cluster);
    let mut cancel =
        with_stand_ins(cluster.qcolor("slurm cancel"), &cluster.home, &[("scancel", "")]);
    let message = refusal(cancel.env("PATH", cluster.path()));
    assert!(message.contains("2 of 2 workers are still in the queue"), "{message}");
}

#[test]
fn cancel_refuses_a_mistyped_directory_follows_a_moved_one_and_spares_the_original_of_a_copy() {
    let Some(mut cluster) = Cluster::up(1, "") else { return };
    submit_two(&cluster);
    cluster.dir = cluster.home.join("jbo");
    assert!(refusal(&mut cluster.qcolor("slurm cancel")).contains("jbo is no job directory"));
    stdout_of(&mut cluster.user("cp -r job jbo"));
    assert_eq!(stdout_of(&mut cluster.qcolor("slurm cancel")), "Cancelled 0 workers.\n");
    cluster.dir = cluster.home.join("moved");
    fs::rename(cluster.home.join("job"), &cluster.dir).unwrap();
    assert_eq!(stdout_of(&mut cluster.qcolor("slurm cancel")), "Cancelled 2 workers.\n");
    assert!(cluster.queued().is_empty());
}

#[test]
fn a_banner_is_no_job_id_and_warnings_are_passed_on_once() {
    let (folder, dir) = scratch();
    let _coordinator = coordinator(SMALL_JOB, &dir);
    let sbatch = format!("echo Welcome; echo 'sbatch: low on hours' >&2\n{SBATCH}\necho 2026");
    let scripts = [("sbatch", &*sbatch), ("squeue", SQUEUE)];
    let mut submit =
        with_stand_ins(command("slurm submit --workers 2", &dir), folder.path(), &scripts);
    let output = submit.output().unwrap();
    let [said, log] = [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
    assert!(said.starts_with("Submitted 2 workers: 101 102\n"), "{said}");
    assert_eq!(log.matches("low on hours").count(), 1, "{log}");

    let reworded = format!("{SBATCH} was accepted");
    let mut submit = with_stand_ins(submit, folder.path(), &[("sbatch", &reworded)]);
    assert!(stdout_of(&mut submit).starts_with("Submitted 2 workers: 103 104\n"));

    let mut submit = with_stand_ins(submit, folder.path(), &[("sbatch", "echo Closed today")]);
    let message = refusal(&mut submit);
    assert!(message.contains("Closed today") && message.contains("submitted 0 of 2"), "{message}");
}

#[test]
fn a_test_only_submission_is_not_called_a_submission() {
    let Some(cluster) = Cluster::up(1, "") else { return };
    let said = stdout_of(&mut cluster.qcolor("slurm submit --workers 2 -- --test-only"));
    assert!(said.contains("to start at") && !said.contains("Submitted"), "{said}");
    assert!(refusal(&mut cluster.keeper(2, "--test-only")).contains("--test-only"));
}

#[test]
fn status_shows_the_workers_in_the_queue_and_the_last_error_of_sbatch() {
    let Some(cluster) = Cluster::up(1, "") else { return };
    let _coordinator = submit_two(&cluster);
    cluster.slurm("scontrol hold 2");
    refusal(&mut cluster.qcolor("slurm submit --workers 1 -- --partition=nowhere"));
    let text = stdout_of(&mut cluster.qcolor("status"));
    for part in ["1 pending, 1 held, 0 running", "JobHeldAdmin", "invalid partition"] {
        assert!(text.contains(part), "{text}");
    }
    assert!(!text.contains("To add a worker"), "{text}");
    let status = json_of(&mut cluster.user("./qcolor status job --json"));
    assert_eq!((&status["slurm"]["pending"], &status["slurm"]["held"]), (&1.into(), &1.into()));
    refusal(&mut cluster.qcolor("status job"));
}

#[test]
fn a_submission_right_after_the_coordinator_is_started_does_not_miss_it() {
    let (folder, dir) = scratch();
    // The owner file is at first a named pipe, so the test knows when the command looks at it.
    let owner = dir.join("owner.json");
    let sbatch = format!("mkfifo \"$OWNER\"\n{SBATCH}");
    let scripts = [("sbatch", &*sbatch), ("squeue", SQUEUE)];
    let mut submit =
        with_stand_ins(command("slurm submit --workers 1", &dir), folder.path(), &scripts);
    submit.env("OWNER", &owner);
    let started = folder.path().join("started.json");
    fs::write(&started, r#"{"format": 1, "host": "elsewhere", "process": 1, "claim": ""}"#)
        .unwrap();
    let submitting = std::thread::spawn(move || stdout_of(&mut submit));
    wait_until("the worker is submitted", || owner.exists());
    let first_look = fs::File::options().write(true).open(&owner).unwrap();
    fs::rename(started, owner).unwrap();
    drop(first_look);
    let said = submitting.join().unwrap();
    assert!(said.contains("To follow them"), "{said}");
}

#[test]
fn dismissed_nodes_are_excluded_beside_the_users_own() {
    let (folder, dir) = scratch();
    let scripts = [("sbatch", SBATCH), ("squeue", SQUEUE), ("sinfo", "echo n1; echo n2")];
    let _coordinator = Process::start(keeper(1, &dir, &scripts).args(["--", "-x", "n7"]));
    for host in ["n1", "laptop"] {
        answer_one_lease(host, &dir, Reported::Outcome(vec![255; 3]));
    }
    wait_until("the first is submitted", || {
        folder.path().join("queue").metadata().is_ok_and(|file| file.len() > 0)
    });
    // A job that ends before `squeue` has shown it counts as hidden, and is not replaced.
    wait_for_rounds(folder.path());
    fs::write(folder.path().join("queue"), "").unwrap();
    wait_until("it is replaced", || call_count(folder.path(), "sbatch") == 2);
    stdout_of(&mut with_stand_ins(command("slurm submit --workers 1", &dir), folder.path(), &[]));
    let calls = calls(folder.path(), "sbatch");
    assert!(calls.contains(" --exclude=n7,n1 ") && calls.contains(" --exclude=n1 "), "{calls}");
}

/// A coordinator in a SLURM job with `seconds` left, which has been warned.
fn warned_coordinator(dir: &Path, seconds: u64, scontrol: &str) -> Process {
    let words = format!("coordinator {SMALL_JOB} --listen 127.0.0.1 --requeue");
    let scripts = [
        ("scontrol", scontrol),
        (
            "squeue",
            &format!(
                "
        until [ -e \"$0.go\" ]; do sleep 0.1; done
        echo 7 $(($(date +%s) + {seconds}))"
            ),
        ),
    ];
    let mut command = with_stand_ins(command(&words, dir), dir.parent().unwrap(), &scripts);
    let mut coordinator =
        Process::start(command.env("SLURM_JOB_ID", "7").env_remove("SLURM_JOB_END_TIME"));
    coordinator.wait_for_log("serving");
    fs::write(dir.with_file_name("squeue.go"), "").unwrap();
    coordinator.signal(libc::SIGUSR1);
    coordinator
}

#[test]
fn a_requeue_that_fails_is_tried_again() {
    let (folder, dir) = scratch();
    warned_coordinator(&dir, 120, r#"(($(wc -l <"$0.calls") > 2))"#).ends_with(0);
    assert_eq!(calls(folder.path(), "scontrol"), "requeue 7\n".repeat(3));
}

#[test]
fn a_requeue_that_fails_until_the_deadline_is_a_failure() {
    let (_folder, dir) = scratch();
    let mut coordinator = warned_coordinator(&dir, 4, "echo no controller >&2; exit 1");
    coordinator.ends_with(128 + libc::SIGUSR1);
    assert!(coordinator.log().contains("cannot requeue SLURM job 7"));
}
