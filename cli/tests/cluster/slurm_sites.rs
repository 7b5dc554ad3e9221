//! What sites and their users do to a job: other limits, stale shells, old versions, colleagues.

use crate::guests::answer_one_lease;
use crate::local_slurm::Cluster;
use crate::processes::*;
use crate::slurm_allocations::{log_when, threads_in};
use crate::slurm_counts::submit_two;
use crate::stand_ins::*;
use crate::support::{json_of, skip, stdout_of};
use qcolor_proto::wire::finished::Result as Reported;
use std::fs;
use std::os::unix::process::CommandExt;
use std::process::Command;
use std::time::{SystemTime, UNIX_EPOCH};

impl Cluster {
    /// A cluster on which job 1 runs, with a limit of an hour.
    fn with_a_job() -> Option<Self> {
        let cluster = Self::up(1, "")?;
        stdout_of(cluster.user("sbatch --time=60 --requeue --wrap").arg("exec sleep 600"));
        wait_until("it runs", || cluster.slurm("squeue -h -o %T") == "RUNNING\n");
        Some(cluster)
    }

    /// A command with the variables that SLURM 23.02 gives job 1, if its end is `seconds` away.
    fn in_the_job(&self, words: &str, seconds: i64) -> Command {
        let now = SystemTime::now().duration_since(UNIX_EPOCH).unwrap().as_secs();
        let mut command = self.qcolor(words);
        command.env("SLURM_JOB_ID", "1");
        command.env("SLURM_JOB_END_TIME", now.strict_add_signed(seconds).to_string());
        command
    }
}

const COORDINATOR: &str = "coordinator perfect-8 --listen 127.0.0.1 --requeue";

#[test]
fn a_time_limit_that_has_moved_is_followed() {
    let Some(cluster) = Cluster::with_a_job() else { return };
    // The variables have the limit that the job began with. The worker must start before it passes.
    let mut worker = Process::start(&mut cluster.in_the_job("worker", 4));
    worker.runs_until_log("the end of SLURM job 1 has moved");
}

#[test]
fn the_variables_of_a_job_that_has_ended_stop_nothing() {
    let Some(cluster) = Cluster::with_a_job() else { return };
    cluster.slurm("scancel 1");
    wait_until("it has ended", || cluster.queued().is_empty());
    // The job was cancelled before its limit, which the coordinator will reach.
    let mut coordinator = Process::start(&mut cluster.in_the_job(COORDINATOR, 4));
    coordinator.runs_until_log("SLURM job 1 has ended");
    let mut worker = cluster.in_the_job("worker --threads 1", -86_400);
    let mut worker = Process::start(worker.env("SLURM_JOB_ID", "999"));
    worker.ends_with(0);
    assert!(worker.log().contains("the job is complete"));
    coordinator.ends_with(0);
}

#[test]
fn a_requeue_goes_to_the_jobs_own_cluster() {
    let Some(cluster) = Cluster::with_a_job() else { return };
    let mut coordinator = cluster.in_the_job(COORDINATOR, 3600);
    let mut coordinator = Process::start(coordinator.env("SLURM_CLUSTERS", "local,other"));
    coordinator.runs_until_log("serving");
    coordinator.signal(libc::SIGUSR1);
    wait_until("it has tried", || coordinator.has_ended() || coordinator.log().contains("cannot"));
    assert!(!coordinator.log().contains("cannot requeue"));
    coordinator.ends_with(0);
    assert!(cluster.slurm("scontrol show job 1").contains("Restarts=1"));
}

#[test]
fn a_worker_that_is_submitted_from_a_shell_under_srun_uses_all_its_cpus() {
    let Some(cluster) = Cluster::up(2, "") else { return };
    // The second is a script of the user's own, which unsets nothing.
    let submit = "[ $SLURM_PROCID != 0 ] || { sbatch -c 2 worker.sbatch job --wait 0 &&
        sbatch -c 2 --wrap 'exec ./qcolor worker --dir job --wait 0'; }";
    stdout_of(cluster.user("srun -N 1 -n 4 bash -c").arg(submit));
    let here = std::thread::available_parallelism().unwrap().get();
    for log in ["slurm-2.out", "slurm-3.out"] {
        assert_eq!(threads_in(&log_when(&cluster.home.join(log), "no coordinator")), [here.min(2)]);
    }
}

fn submit(dir: &std::path::Path, scripts: &[(&str, &str)]) -> Command {
    with_stand_ins(command("slurm submit --workers 1", dir), dir.parent().unwrap(), scripts)
}

#[test]
fn the_variables_that_slurms_commands_need_are_passed_on() {
    let (folder, dir) = scratch();
    let _coordinator = coordinator(SMALL_JOB, &dir);
    let sbatch = format!("env >\"$0.env\"\n{SBATCH}");
    let needed = [("SLURM_SACK_SOCKET", "/run/sack"), ("SLURM_HINT", "nomultithread")];
    let mut submit = submit(&dir, &[("sbatch", &sbatch), ("squeue", SQUEUE)]);
    stdout_of(submit.envs(needed).env("SLURM_CPUS_ON_NODE", "1"));
    let seen = fs::read_to_string(folder.path().join("sbatch.env")).unwrap();
    assert!(needed.iter().all(|(name, value)| seen.contains(&format!("{name}={value}\n"))));
    assert!(!seen.contains("SLURM_CPUS_ON_NODE"));
}

#[test]
fn a_dismissed_node_is_excluded_beside_those_in_a_file() {
    let Some(cluster) = Cluster::up(4, "") else { return };
    let _coordinator = Process::start(&mut cluster.qcolor(COORDINATOR));
    answer_one_lease("n1", &cluster.dir, Reported::Outcome(vec![255; 3]));
    status_when(&cluster.dir, "it is dismissed", |status| status["dismissed_hosts"][0] == "n1");
    fs::write(cluster.home.join("bad"), "# Slow ones\nn[2,3] # both\n").unwrap();
    stdout_of(&mut cluster.qcolor("slurm submit --workers 1 -- --hold --exclude=./bad"));
    assert_eq!(cluster.slurm("squeue -h -o %x"), "n[1-3]\n");
}

#[test]
fn a_held_job_is_seen_where_all_states_are_not_all() {
    let (folder, dir) = scratch();
    let _coordinator = coordinator(SMALL_JOB, &dir);
    stdout_of(&mut submit(&dir, &[("sbatch", SBATCH), ("squeue", SQUEUE)]));
    let old =
        format!("[[ $* != *--states=all* ]] || exit 0\n{SQUEUE} | sed s/PENDING/REQUEUE_HOLD/");
    let mut status =
        with_stand_ins(command("status --json", &dir), folder.path(), &[("squeue", &old)]);
    assert_eq!(json_of(&mut status)["slurm"]["held"], 1);
}

#[test]
fn a_colleague_is_told_whose_the_workers_are_and_leaves_them_alone() {
    if !is_root() {
        return skip("only root can act as two users");
    }
    let Some(cluster) = Cluster::up(1, "") else { return };
    let _coordinator = submit_two(&cluster);
    stdout_of(&mut cluster.user("chmod a+rwx job job/submitted job/slurm"));
    let colleague = |words: &str| {
        let mut command = cluster.qcolor(words);
        command.uid(1).gid(1);
        command
    };
    let status = stdout_of(&mut colleague("status"));
    for part in ["2 pending", "the workers of nobody", "known only to nobody"] {
        assert!(status.contains(part), "{status}");
    }
    assert!(
        refusal(&mut colleague("slurm cancel")).contains("Ask nobody to run: qcolor slurm cancel")
    );
    assert!(refusal(&mut colleague("slurm submit --workers 1")).contains("Ask nobody to submit"));
    assert_eq!(fs::read_dir(cluster.dir.join("submitted")).unwrap().count(), 2);
    assert_eq!(stdout_of(&mut cluster.qcolor("slurm cancel")), "Cancelled 2 workers.\n");
}

#[test]
fn a_suspended_worker_is_called_suspended() {
    let Some(cluster) = Cluster::up(1, "") else { return };
    // The worker cannot reach it, and so does not finish the job.
    let words = format!("{COORDINATOR} --advertise 127.0.0.1:1");
    let _coordinator = Process::start(&mut cluster.qcolor(&words));
    stdout_of(&mut cluster.qcolor("slurm submit --workers 1"));
    log_when(&cluster.dir.join("slurm/1.log"), "waiting for");
    cluster.slurm("scontrol suspend 1");
    let status = stdout_of(&mut cluster.qcolor("status"));
    assert!(
        status.contains("0 running, 1 suspended") && !status.contains("not joined"),
        "{status}"
    );
}
