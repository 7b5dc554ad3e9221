//! Starting the binary, waiting for it, and comparing what it reports.

use crate::support::{json_of, qcolor, skip};
use serde_json::Value;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::Mutex;
use std::time::{Duration, Instant};
use tempfile::{NamedTempFile, TempDir};

/// A length-9 job that takes seconds.
pub const JOB: &str = "2x18+11x20";
/// A job that takes a fraction of a second.
pub const SMALL_JOB: &str = "perfect-8";
/// A job that no test sees the end of.
pub const LONG_JOB: &str = "paper";

/// Generous, for a machine that is busy with much else.
const DEADLINE: Duration = Duration::from_secs(300);

/// A temporary folder, and in it the path of a job directory that does not exist yet.
pub fn scratch() -> (TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let dir = folder.path().join("job");
    (folder, dir)
}

/// `qcolor WORDS --dir DIR`.
pub fn command(words: &str, dir: &Path) -> Command {
    let mut command = qcolor();
    command.args(words.split_whitespace()).arg("--dir").arg(dir);
    // No test may reach a real cluster that this machine belongs to.
    command.env("SLURM_CONF", "/dev/null");
    command
}

pub fn coordinator(words: &str, dir: &Path) -> Process {
    Process::start(&mut command(&format!("coordinator {words} --listen 127.0.0.1"), dir))
}

pub fn worker(dir: &Path) -> Process {
    Process::start(&mut command("worker --threads 1", dir))
}

#[track_caller]
pub fn wait_until(what: &str, mut condition: impl FnMut() -> bool) {
    let start = Instant::now();
    while !condition() {
        assert!(start.elapsed() < DEADLINE, "still waiting until {what}");
        std::thread::sleep((start.elapsed() / 8).clamp(Duration::from_millis(10), DEADLINE / 1000));
    }
}

/// The first status of the directory that meets a condition.
#[track_caller]
pub fn status_when(dir: &Path, what: &str, condition: impl Fn(&Value) -> bool) -> Value {
    let mut status = Value::Null;
    wait_until(what, || {
        let output = command("status --json", dir).output().unwrap();
        status = serde_json::from_slice(&output.stdout).unwrap_or_default();
        output.status.success() && condition(&status)
    });
    status
}

pub fn worker_count(status: &Value) -> usize {
    status["workers"].as_array().unwrap().len()
}

/// Checks that a directory has the report and the colorings of an undisturbed `run`.
#[track_caller]
pub fn assert_same_as_run(job: &'static str, dir: &Path) {
    static EXPECTED: Mutex<BTreeMap<&str, Value>> = Mutex::new(BTreeMap::new());
    let run = || {
        let (_folder, dir) = scratch();
        assert_eq!(json_of(&mut command(&format!("run {job} --json"), &dir))["complete"], true);
        results(&dir)
    };
    let expected = EXPECTED.lock().unwrap().entry(job).or_insert_with(run).clone();
    assert_eq!(results(dir), expected);
}

/// The report without its times, and the export.
pub fn results(dir: &Path) -> Value {
    fn drop_times(value: &mut Value) {
        match value {
            Value::Object(object) => {
                object.remove("cpu_seconds");
                object.values_mut().for_each(drop_times);
            }
            Value::Array(array) => array.iter_mut().for_each(drop_times),
            _ => {}
        }
    }
    let mut report = json_of(&mut command("report --json", dir));
    drop_times(&mut report);
    report["export"] = crate::support::stdout_of(&mut command("export", dir)).into();
    report
}

/// Whether this is Linux. If it is not, the test says what it lacks, and is to skip.
pub fn is_linux(for_what: &str) -> bool {
    if !cfg!(target_os = "linux") {
        skip(&format!("{for_what} needs Linux"));
    }
    cfg!(target_os = "linux")
}

pub fn is_root() -> bool {
    rustix::process::geteuid().is_root()
}

/// Runs a command that must be refused as bad input, and returns its message.
#[track_caller]
pub fn refusal(command: &mut Command) -> String {
    let mut process = Process::start(command);
    process.ends_with(2);
    process.log()
}

/// A child that is killed when the test ends, and whose log is shown if the test failed.
pub struct Process {
    child: Child,
    log: NamedTempFile,
}

impl Process {
    pub fn start(command: &mut Command) -> Self {
        let log = NamedTempFile::new().unwrap();
        command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(log.reopen().unwrap());
        Self { child: command.spawn().unwrap(), log }
    }

    /// With its standard error on `stream`, and so with an empty log.
    pub fn start_writing_to(command: &mut Command, stream: impl Into<Stdio>) -> Self {
        command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(stream);
        Self { child: command.spawn().unwrap(), log: NamedTempFile::new().unwrap() }
    }

    pub fn log(&self) -> String {
        std::fs::read_to_string(self.log.path()).unwrap()
    }

    /// As [`Self::wait_for_log`], but the process must not end first.
    #[track_caller]
    pub fn runs_until_log(&mut self, text: &str) {
        wait_until(&format!("the log says `{text}`"), || {
            assert!(!self.has_ended(), "it has ended");
            self.log().contains(text)
        });
    }

    #[track_caller]
    pub fn wait_for_log(&self, text: &str) {
        wait_until(&format!("the log says `{text}`"), || self.log().contains(text));
    }

    pub fn signal(&mut self, signal: i32) {
        if !self.has_ended() {
            // SAFETY: the child has not been waited for, so its id is still its own.
            unsafe { libc::kill(self.child.id() as i32, signal) };
        }
    }

    /// Acts as a quota from now on.
    #[cfg(target_os = "linux")]
    pub fn limit_file_size(&self, bytes: u64) {
        let (id, limit) =
            (self.child.id() as i32, libc::rlimit { rlim_cur: bytes, rlim_max: bytes });
        // SAFETY: `limit` outlives the call, and the old limit is not asked for.
        let status = unsafe { libc::prlimit(id, libc::RLIMIT_FSIZE, &limit, std::ptr::null_mut()) };
        assert_eq!(status, 0);
    }

    pub fn has_ended(&mut self) -> bool {
        self.child.try_wait().unwrap().is_some()
    }

    #[track_caller]
    pub fn exit_code(&mut self) -> Option<i32> {
        wait_until("the process ends", || self.has_ended());
        self.child.wait().unwrap().code()
    }

    #[track_caller]
    pub fn ends_with(&mut self, code: i32) {
        assert_eq!(self.exit_code(), Some(code));
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
        if std::thread::panicking() {
            eprintln!("--- the log of process {}\n{}", self.child.id(), self.log());
        }
    }
}
