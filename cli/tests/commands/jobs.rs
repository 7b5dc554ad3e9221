//! Job directories to export from. Each is computed once, by the real command.

use crate::support::{qcolor, stdout_of};
use std::path::{Path, PathBuf};
use std::process::Stdio;
use std::sync::LazyLock;
use std::time::{Duration, Instant};

/// A name that would be markup in HTML, TeX, GAP or JSON if it were not kept as text.
pub const ODD_NAME: &str =
    r#"</script><img src=x onerror="document.title='run'"> & ^^M\undefined]} \"#;

/// Ten partitions of E^8, with large groups.
pub static PERFECT: LazyLock<PathBuf> = LazyLock::new(|| finished("perfect-8"));

/// Five 13-colorings of Q_8².
pub static THIRTEEN: LazyLock<PathBuf> = LazyLock::new(|| finished("2x18+11x20"));

/// `perfect-8`, with [`ODD_NAME`] for the job and for its case.
pub static ODDLY_NAMED: LazyLock<PathBuf> = LazyLock::new(|| {
    let job = stdout_of(qcolor().args(["jobs", "perfect-8"]));
    let renamed = job.replace("\"perfect-8\"", &serde_json::to_string(ODD_NAME).unwrap());
    assert_ne!(job, renamed);
    let file = scratch().join("odd.toml");
    std::fs::write(&file, renamed).unwrap();
    finished(file.to_str().unwrap())
});

/// A job that no worker has worked on.
pub static UNFINISHED: LazyLock<PathBuf> = LazyLock::new(|| {
    let dir = scratch().join("job");
    let mut command = qcolor();
    command.args(["coordinator", "perfect-8", "--listen", "127.0.0.1:0", "--dir"]).arg(&dir);
    let mut coordinator = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    let deadline = Instant::now() + Duration::from_secs(120);
    let has_begun =
        || qcolor().args(["export", "--dir"]).arg(&dir).output().unwrap().status.success();
    let is_in_time = loop {
        match has_begun() {
            false if Instant::now() < deadline => std::thread::sleep(Duration::from_millis(50)),
            has_begun => break has_begun,
        }
    };
    coordinator.kill().unwrap();
    let status = coordinator.wait().unwrap();
    assert!(is_in_time, "the coordinator wrote no job into {} ({status})", dir.display());
    dir
});

/// A folder under `target`, since a static is never dropped.
fn scratch() -> PathBuf {
    tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap().keep()
}

fn finished(job: &str) -> PathBuf {
    let dir = scratch().join("job");
    stdout_of(qcolor().args(["run", job, "--dir"]).arg(&dir));
    dir
}

pub fn export(dir: &Path, format: &str, selection: &[&str]) -> String {
    stdout_of(qcolor().args(["export", "--format", format, "--dir"]).arg(dir).args(selection))
}

/// The name and the group order of each selected class.
pub fn classes(dir: &Path, selection: &[&str]) -> Vec<(String, u64)> {
    classes_in(&serde_json::from_str(&export(dir, "json", selection)).unwrap())
}

/// The same, from the JSON of `export` or `verify`.
pub fn classes_in(document: &serde_json::Value) -> Vec<(String, u64)> {
    let colorings = document["colorings"].as_array().unwrap().iter();
    colorings
        .map(|c| (c["class"].as_str().unwrap().into(), c["group_order"].as_u64().unwrap()))
        .collect()
}
