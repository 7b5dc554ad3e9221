//! What stands in for a site: scripts for SLURM's commands, and a library for a bad machine.

use crate::processes::{is_linux, wait_until};
use crate::support::{outside_program, stdout_of};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Numbers its jobs from 101, and notes each in `queue` as a line of squeue's.
pub const SBATCH: &str = r#"
    id=$((100 + $(wc -l <"$0.calls")))
    for word; do case $word in --job-name=*) name=${word#*=} ;; esac; done
    echo "$id|$id|PENDING|0|Priority|$name" >>"${0%/*}/queue"
    echo "$id$CLUSTER""#;
pub const SQUEUE: &str = r#"touch "${0%/*}/queue"; cat "${0%/*}/queue""#;

/// Makes `folder` the whole PATH, with scripts there in place of SLURM's commands. Each notes its
/// arguments in `NAME.calls`.
pub fn with_stand_ins(mut command: Command, folder: &Path, scripts: &[(&str, &str)]) -> Command {
    for (name, body) in scripts {
        let script =
            format!("#!/bin/bash\nPATH=/usr/bin:/bin\necho \"$*\" >>\"$0.calls\"\n{body}\n");
        write_script(&folder.join(name), &script);
    }
    command.env("PATH", folder);
    command
}

/// A shell writes it, since a file that this process had open may be too busy to run.
pub fn write_script(path: &Path, script: &str) {
    let write = ["-c", "printf %s \"$1\" >\"$0\" && chmod 755 \"$0\""];
    stdout_of(Command::new("sh").args(write).arg(path).arg(script));
}

pub fn calls(folder: &Path, name: &str) -> String {
    fs::read_to_string(folder.join(format!("{name}.calls"))).unwrap_or_default()
}

pub fn call_count(folder: &Path, name: &str) -> usize {
    calls(folder, name).lines().count()
}

/// Waits until a coordinator has had several rounds in which to submit too much.
pub fn wait_for_rounds(folder: &Path) {
    let enough = call_count(folder, "squeue") + 4;
    wait_until("it has asked several times", || call_count(folder, "squeue") >= enough);
}

/// Compiles `shim.c`, for `LD_PRELOAD`.
pub fn shim(folder: &Path) -> Option<PathBuf> {
    is_linux("`LD_PRELOAD`").then_some(())?;
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cluster/shim.c");
    let library = folder.join("shim.so");
    let mut compile = Command::new(outside_program("cc")?);
    stdout_of(compile.args(["-shared", "-fPIC", "-o"]).args([&library, &source]).arg("-ldl"));
    Some(library)
}
