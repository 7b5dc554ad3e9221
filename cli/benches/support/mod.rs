//! What the benchmarks share: running programs, and reading what they cost.

#![allow(dead_code, reason = "each benchmark uses its own part")]

use anyhow::{Context, Result, ensure};
use std::io::Read;
use std::os::unix::process::ExitStatusExt;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};
use std::time::Instant;

/// macOS gives the peak of memory in bytes, and Linux in KiB.
const MAXRSS_PER_MEBIBYTE: i64 = if cfg!(target_os = "macos") { 1 << 20 } else { 1 << 10 };

pub fn qcolor() -> Command {
    Command::new(env!("CARGO_BIN_EXE_qcolor"))
}

/// What follows `--` on cargo's command line.
pub fn arguments() -> Vec<String> {
    std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect()
}

/// A place that later runs find again.
pub fn beside_the_build(name: &str) -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join(name)
}

/// On the disk of the build, since the usual temporary folder may be in memory.
pub fn scratch() -> Result<tempfile::TempDir> {
    Ok(tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"))?)
}

/// Installs a Python package beside the build, and returns the folder with its programs.
pub fn python_package(name: &str) -> Result<PathBuf> {
    let environment = beside_the_build(name);
    measure(Command::new("python3").args(["-m", "venv"]).arg(&environment))?;
    measure(Command::new(environment.join("bin/pip")).args(["install", "--quiet", name]))?;
    Ok(environment.join("bin"))
}

/// A program that has ended.
pub struct Usage {
    pub status: ExitStatus,
    pub stdout: String,
    pub cpu_seconds: f64,
    pub wall_seconds: f64,
    pub peak_mebibytes: i64,
}

/// Runs a program that must succeed.
pub fn measure(command: &mut Command) -> Result<Usage> {
    let usage = measure_any_end(command)?;
    ensure!(usage.status.success(), "{command:?} ended with {}", usage.status);
    Ok(usage)
}

pub fn measure_any_end(command: &mut Command) -> Result<Usage> {
    let start = Instant::now();
    let spawned = command.stdout(Stdio::piped()).spawn();
    let mut child = spawned.with_context(|| format!("cannot run {command:?}"))?;
    let mut stdout = String::new();
    child.stdout.take().context("no pipe")?.read_to_string(&mut stdout)?;
    let mut status = 0;
    // SAFETY: zeros are a valid `rusage`, and both pointers outlive the call.
    let (reaped, usage) = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        (libc::wait4(child.id() as libc::pid_t, &mut status, 0, &mut usage), usage)
    };
    ensure!(reaped > 0, "cannot wait for {command:?}");
    Ok(Usage {
        status: ExitStatus::from_raw(status),
        stdout,
        cpu_seconds: cpu_seconds(&usage),
        wall_seconds: start.elapsed().as_secs_f64(),
        peak_mebibytes: usage.ru_maxrss / MAXRSS_PER_MEBIBYTE,
    })
}

pub fn cpu_seconds(usage: &libc::rusage) -> f64 {
    [usage.ru_utime, usage.ru_stime].iter().map(|t| t.tv_sec as f64 + t.tv_usec as f64 / 1e6).sum()
}
