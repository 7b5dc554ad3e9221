//! A real SLURM cluster on loopback, and a user of it who is not root.

use crate::processes::*;
use crate::stand_ins::with_stand_ins;
use crate::support::{outside_program, qcolor, stdout_of};
use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Mutex;
use tempfile::TempDir;

/// SLURM hides nothing from root, so under root the tests act as this user and group.
pub const NOBODY: u32 = 65_534;

pub struct Cluster {
    folder: TempDir,
    /// The user's working directory, with copies of the binary and of the batch scripts.
    pub home: PathBuf,
    /// A job directory that does not exist yet.
    pub dir: PathBuf,
}

/// `QCOLOR_TEST_DEPLOY` points the tests at the scripts of another release.
fn deployed(file: &str) -> PathBuf {
    let own = Path::new(env!("CARGO_MANIFEST_DIR")).join("../deploy");
    std::env::var_os("QCOLOR_TEST_DEPLOY").map_or(own, PathBuf::from).join(file)
}

impl Cluster {
    /// Nodes of four CPUs. In the `settings` for slurm.conf, `HOME` stands for the user's folder.
    pub fn up(nodes: u32, settings: &str) -> Option<Self> {
        Self::prepared(nodes, settings, |_| {})
    }

    /// As [`Cluster::up`], after `prepare` has put files into the user's folder.
    pub fn prepared(nodes: u32, settings: &str, prepare: impl FnOnce(&Path)) -> Option<Self> {
        // Two that start together could pick the same ports.
        static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());
        is_linux("the local SLURM").then_some(())?;
        for program in ["slurmctld", "slurmd", "sbatch", "munged", "ss"] {
            outside_program(program)?;
        }
        // munge wants a short path that everybody may search.
        let folder = tempfile::tempdir_in("/tmp").unwrap();
        fs::set_permissions(&folder, PermissionsExt::from_mode(0o755)).unwrap();
        let home = folder.path().join("home");
        fs::create_dir(&home).unwrap();
        if is_root() {
            std::os::unix::fs::chown(&home, Some(NOBODY), Some(NOBODY)).unwrap();
        }
        let install = |from: &Path, name: &str| {
            stdout_of(Command::new("install").arg(from).arg(home.join(name)));
        };
        install(Path::new(qcolor().get_program()), "qcolor");
        ["worker.sbatch", "coordinator.sbatch"]
            .iter()
            .for_each(|name| install(&deployed(name), name));
        prepare(&home);
        let settings = settings.replace("HOME", home.to_str().unwrap());
        let cluster = Self { dir: home.join("job"), home, folder };
        let _turn = ONE_AT_A_TIME.lock();
        let mut up = cluster.local_slurm("up");
        stdout_of(
            up.env("LOCAL_SLURM_NODES", nodes.to_string()).env("LOCAL_SLURM_EXTRA", settings),
        );
        Some(cluster)
    }

    fn local_slurm(&self, action: &str) -> Command {
        let mut command = Command::new(deployed("local-slurm"));
        command.arg(action).arg(self.folder.path().join("slurm"));
        command
    }

    fn on_it(&self, line: &str) -> Command {
        let mut words = line.split_whitespace();
        let mut command = Command::new(words.next().unwrap());
        command.args(words).current_dir(&self.home).env("QCOLOR", self.home.join("qcolor"));
        command.env("SLURM_CONF", self.folder.path().join("slurm/slurm.conf"));
        command
    }

    /// A command line of the user's.
    pub fn user(&self, line: &str) -> Command {
        let mut command = self.on_it(line);
        if is_root() {
            command.uid(NOBODY).gid(NOBODY);
        }
        command
    }

    /// Runs one of SLURM's commands as the administrator.
    pub fn slurm(&self, line: &str) -> String {
        stdout_of(&mut self.on_it(line))
    }

    /// The user's `qcolor WORDS --dir DIR`. Any words after ` -- ` are for sbatch.
    pub fn qcolor(&self, words: &str) -> Command {
        let (own, for_sbatch) = words.split_at(words.find(" -- ").unwrap_or(words.len()));
        let mut command = self.user(&format!("{} {own}", self.home.join("qcolor").display()));
        command.arg("--dir").arg(&self.dir).args(for_sbatch.split_whitespace());
        command
    }

    /// A coordinator that keeps `workers` submitted, and whose calls of squeue are counted.
    pub fn keeper(&self, workers: u32, for_sbatch: &str) -> Command {
        let options = format!("--listen 127.0.0.1 --lease-timeout 1 --slurm-workers {workers}");
        let command = self.qcolor(&format!("coordinator {SMALL_JOB} {options} -- {for_sbatch}"));
        let squeue = format!("exec {} \"$@\"", outside_program("squeue").unwrap().display());
        let mut command = with_stand_ins(command, &self.home, &[("squeue", &squeue)]);
        command.env("PATH", self.path());
        command
    }

    /// A PATH on which the scripts in the user's folder come first.
    pub fn path(&self) -> String {
        format!("{}:{}", self.home.display(), std::env::var("PATH").unwrap())
    }

    /// The ids of all that waits or runs, with each task of an array.
    pub fn queued(&self) -> Vec<String> {
        self.slurm("squeue -h --all --array -o %i").lines().map(str::to_owned).collect()
    }
}

impl Drop for Cluster {
    fn drop(&mut self) {
        let _ = self.local_slurm("down").output();
    }
}
