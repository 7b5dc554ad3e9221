//! What qcolor asks of SLURM, seen by scripts that stand in for its commands.

use crate::guests::Hostage;
use crate::processes::*;
use crate::stand_ins::{calls, with_stand_ins};
use crate::support::stdout_of;
use std::fs;
use std::process::Command;

/// Text that a shell or sbatch would act on, if it were not kept as text.
pub const AWKWARD_NAME: &str = "it's a \"job\" $(touch oops) `touch oops`; 100%j";

#[test]
fn the_script_of_a_dry_run_works_and_keeps_awkward_text_as_text() {
    let (folder, _) = scratch();
    let dir = folder.path().join(format!("{AWKWARD_NAME}\ntouch oops"));
    let mut dry_run = command("slurm submit --workers 2 --wait 300 --dry-run", &dir);
    let script = stdout_of(dry_run.args(["--", "--comment=a\ntouch oops"]));
    assert!(script.contains("#SBATCH --signal=B:USR1@120\n") && !dir.exists());

    let mut coordinator = coordinator(SMALL_JOB, &dir);
    Process::start(Command::new("bash").args(["-c", &script]).current_dir(&folder)).ends_with(0);
    coordinator.ends_with(0);
    assert!(!folder.path().join("oops").exists());
    assert!(stdout_of(&mut command("slurm submit --workers 1", &dir)).contains("is complete"));
}

#[test]
fn a_missing_or_failing_sbatch_is_reported() {
    let (folder, dir) = scratch();
    let submit = |scripts| {
        refusal(&mut with_stand_ins(
            command("slurm submit --workers 3", &dir),
            folder.path(),
            scripts,
        ))
    };
    assert!(submit(&[]).contains("cannot run `sbatch`"));
    let message = submit(&[("sbatch", "echo invalid partition >&2; exit 1")]);
    assert!(message.contains("submitted 0 of 3 workers: `sbatch` failed: invalid partition"));
}

#[test]
fn the_coordinator_backs_off_when_submissions_fail_and_goes_on() {
    let (folder, dir) = scratch();
    let words = "coordinator perfect-8 --listen 127.0.0.1 --slurm-workers 2 --lease-timeout 1";
    let scripts = [("squeue", ""), ("scancel", ""), ("sbatch", "echo over the limit >&2; exit 1")];
    let mut coordinator =
        Process::start(&mut with_stand_ins(command(words, &dir), folder.path(), &scripts));
    coordinator.wait_for_log("over the limit; next try in 2s");
    coordinator.wait_for_log("over the limit; next try in 4s");
    worker(&dir).ends_with(0);
    coordinator.ends_with(0);
    assert!(calls(folder.path(), "scancel").starts_with("--state=PENDING"));
}

#[test]
fn a_worker_keeps_its_own_deadline_when_no_warning_comes() {
    let (folder, dir) = scratch();
    let _coordinator = coordinator(SMALL_JOB, &dir);
    let _hostage = Hostage::take(&dir);
    // The answer waits until the worker has joined, and is then two seconds ahead.
    let squeue = "until [ -e \"$0.go\" ]; do sleep 0.1; done
        echo 8 1; echo 7 $(($(date +%s) + 2))";
    let scripts = [("squeue", squeue), ("scontrol", "")];
    let mut worker = with_stand_ins(command("worker --requeue", &dir), folder.path(), &scripts);
    let mut worker =
        Process::start(worker.env("SLURM_JOB_ID", "7").env_remove("SLURM_JOB_END_TIME"));
    status_when(&dir, "it has joined", |status| worker_count(status) == 2);
    fs::write(folder.path().join("squeue.go"), "").unwrap();
    worker.ends_with(0);
    assert_eq!(calls(folder.path(), "scontrol"), "requeue 7\n");
    // It asks at its start, and once more before it stops.
    assert_eq!(calls(folder.path(), "squeue").lines().count(), 2);
    assert!(worker.log().contains("stopping, since SLURM job 7 reaches its time limit"));
}

#[test]
fn the_built_in_script_is_the_one_that_is_deployed() {
    let file = |path| std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join(path);
    let [built_in, deployed] = ["src/slurm/worker.sbatch", "../deploy/worker.sbatch"].map(file);
    assert!(!built_in.is_symlink(), "Git for Windows checks a link out as a line of text");
    assert_eq!(fs::read_to_string(built_in).unwrap(), fs::read_to_string(deployed).unwrap());
}
