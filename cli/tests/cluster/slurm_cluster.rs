//! A length-9 job on a real SLURM cluster on loopback, with one fault in each test.

use crate::guests::{Hostage, credentials};
use crate::processes::*;
use crate::slurm_calls::AWKWARD_NAME;
use crate::support::{outside_program, qcolor, stdout_of};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Mutex;
use tempfile::TempDir;

struct Cluster {
    folder: TempDir,
    dir: PathBuf,
}

fn deployed(file: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../deploy").join(file)
}

impl Cluster {
    fn up() -> Option<Self> {
        // Two that start together could pick the same ports.
        static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());
        for program in ["slurmctld", "slurmd", "sbatch", "munged", "ss"] {
            outside_program(program)?;
        }
        // munge wants a short path that everybody may search.
        let folder = tempfile::tempdir_in("/tmp").unwrap();
        let permissions = std::os::unix::fs::PermissionsExt::from_mode(0o755);
        std::fs::set_permissions(&folder, permissions).unwrap();
        let cluster = Self { dir: folder.path().join(AWKWARD_NAME), folder };
        let _turn = ONE_AT_A_TIME.lock();
        stdout_of(cluster.local_slurm("up").env("LOCAL_SLURM_NODES", "2"));
        Some(cluster)
    }

    fn local_slurm(&self, action: &str) -> Command {
        let mut command = Command::new(deployed("local-slurm"));
        command.arg(action).arg(self.folder.path().join("slurm"));
        command
    }

    fn on_it(&self, mut command: Command) -> Command {
        command.env("SLURM_CONF", self.folder.path().join("slurm/slurm.conf"));
        command.current_dir(&self.folder);
        command
    }

    /// Runs one of SLURM's commands.
    fn slurm(&self, line: &str) -> String {
        let mut words = line.split(' ');
        stdout_of(self.on_it(Command::new(words.next().unwrap())).args(words))
    }

    fn qcolor(&self, words: &str) -> Command {
        self.on_it(command(words, &self.dir))
    }

    fn submit_worker(&self) {
        stdout_of(self.qcolor("slurm submit --workers 1").args(["--", "--comment=it's \"one\""]));
    }

    /// Waits for a SLURM worker that is not `old`, and returns its name: `NODE/job-ID/PID`.
    #[track_caller]
    fn next_worker(&self, old: &str) -> String {
        let find = |status: &serde_json::Value| {
            let mut names = status["workers"].as_array()?.iter().filter_map(|w| w["name"].as_str());
            names.find(|name| name.contains("/job-") && *name != old).map(str::to_owned)
        };
        find(&status_when(&self.dir, "a SLURM worker joins", |status| find(status).is_some()))
            .unwrap()
    }

    /// Starts the job and one worker, applies `fault` to it, and lets its successor finish.
    fn survive(&self, fault: impl FnOnce(&str, &str)) -> (String, String) {
        let mut coordinator = coordinator(&format!("{JOB} --checkpoint 0.1"), &self.dir);
        let hostage = Hostage::take(&self.dir);
        self.submit_worker();
        let first = self.next_worker("");
        let [node, job, _] = first.split('/').collect::<Vec<_>>()[..] else { panic!("{first}") };
        fault(node, job.trim_start_matches("job-"));
        let second = self.next_worker(&first);
        drop(hostage);
        coordinator.ends_with(0);
        self.assert_finished();
        (first, second)
    }

    #[track_caller]
    fn assert_finished(&self) {
        wait_until("every allocation is released", || self.slurm("squeue -h").is_empty());
        assert_same_as_run(JOB, &self.dir);
        assert!(std::fs::read_dir(self.dir.join("slurm")).unwrap().next().is_some(), "logs");
        assert!(!self.folder.path().join("oops").exists());
    }
}

impl Drop for Cluster {
    fn drop(&mut self) {
        let _ = self.local_slurm("down").output();
    }
}

fn part(name: &str, place: usize) -> &str {
    name.split('/').nth(place).unwrap()
}

#[test]
fn a_node_is_set_down() {
    let Some(cluster) = Cluster::up() else { return };
    let (first, second) = cluster.survive(|node, _| {
        cluster.slurm(&format!("scontrol update nodename={node} state=down reason=test"));
    });
    assert!(part(&first, 0) != part(&second, 0) && part(&first, 1) == part(&second, 1));
}

#[test]
fn workers_are_cancelled_and_stay_cancelled() {
    let Some(cluster) = Cluster::up() else { return };
    cluster.survive(|_, _| {
        assert_eq!(stdout_of(&mut cluster.qcolor("slurm cancel")), "Cancelled 1 worker.\n");
        wait_until("it is gone", || cluster.slurm("squeue -h").is_empty());
        cluster.submit_worker();
    });
}

#[test]
fn a_worker_is_warned_and_requeues_itself() {
    let Some(cluster) = Cluster::up() else { return };
    let (first, second) =
        cluster.survive(|_, job| drop(cluster.slurm(&format!("scancel -b -s USR1 {job}"))));
    assert_eq!(part(&first, 1), part(&second, 1));
}

#[test]
fn a_coordinator_in_a_job_replaces_a_cancelled_worker_and_restarts_on_a_new_port() {
    let Some(cluster) = Cluster::up() else { return };
    let mut sbatch = cluster.on_it(Command::new("sbatch"));
    sbatch.arg("--parsable").arg(deployed("coordinator.sbatch")).arg(&cluster.dir).arg(JOB);
    sbatch.args("--listen 127.0.0.1 --slurm-workers 1 --lease-timeout 3".split(' '));
    // Until the hostage is taken, no worker may start.
    sbatch.args(["--", "--hold"]).env("QCOLOR", qcolor().get_program());
    let coordinator = stdout_of(&mut sbatch).trim().to_owned();
    let hostage = Hostage::take(&cluster.dir);
    let pending_worker = || {
        let mut job = String::new();
        wait_until("a worker is submitted", || {
            job = cluster.slurm("squeue -h -t PENDING -o %i").trim().to_owned();
            !job.is_empty()
        });
        job
    };
    cluster.slurm(&format!("scancel {}", pending_worker()));
    cluster.slurm(&format!("scontrol release {}", pending_worker()));
    cluster.next_worker("");

    let before = credentials(&cluster.dir);
    cluster.slurm(&format!("scancel -b -s USR1 {coordinator}"));
    status_when(&cluster.dir, "it stops", |status| status["coordinator_running"] == false);
    drop(hostage);
    cluster.assert_finished();
    let log = cluster.folder.path().join(format!("slurm-{coordinator}.out"));
    let log = std::fs::read_to_string(log).unwrap();
    let addresses: Vec<&str> = log.lines().filter_map(|l| l.split(" serving ").nth(1)).collect();
    assert!(addresses.len() == 2 && addresses[0].ends_with(&before.addresses[0]), "{log}");
}
