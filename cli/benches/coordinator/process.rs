//! Running the binary, and reading what it costs.

use crate::support::{cpu_seconds, qcolor};
use anyhow::{Context, Result, ensure};
use std::path::Path;
use std::process::{Child, Stdio};

/// Killed when it is dropped.
pub struct Process(Child);

impl Process {
    pub fn coordinator(job: &str, dir: &Path, options: &[&str]) -> Result<Self> {
        Self::start(&[&["coordinator", job, "--listen", "127.0.0.1"], options].concat(), dir)
    }

    pub fn worker(dir: &Path) -> Result<Self> {
        Self::start(&["worker", "--threads", "1"], dir)
    }

    fn start(arguments: &[&str], dir: &Path) -> Result<Self> {
        let mut command = qcolor();
        command.args(arguments).args(["--log-level", "warn", "--dir"]).arg(dir);
        Ok(Self(command.stdout(Stdio::null()).spawn()?))
    }

    /// Waits for a successful end, and returns all the CPU seconds that it took.
    pub fn finish(mut self) -> Result<f64> {
        let before = cpu_seconds_of_ended_children();
        let status = self.0.wait()?;
        ensure!(status.success(), "qcolor ended with {status}");
        Ok(cpu_seconds_of_ended_children() - before)
    }

    /// The CPU seconds so far.
    pub fn cpu_seconds(&self) -> Result<f64> {
        let stat = std::fs::read_to_string(format!("/proc/{}/stat", self.0.id()))?;
        let ticks = stat.split(' ').skip(13).take(2).map(str::parse::<f64>);
        // Linux shows these times in hundredths of a second.
        Ok(ticks.sum::<Result<f64, _>>()? / 100.0)
    }

    pub fn peak_mebibytes(&self) -> Result<u64> {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.0.id()))?;
        let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"));
        Ok(line.context("no VmHWM")?.trim_end_matches("kB").trim().parse::<u64>()? >> 10)
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

fn cpu_seconds_of_ended_children() -> f64 {
    // SAFETY: zeros are a valid `rusage`, and the call writes only to it.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::getrusage(libc::RUSAGE_CHILDREN, &mut usage);
        usage
    };
    cpu_seconds(&usage)
}
