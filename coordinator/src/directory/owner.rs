//! The owner file, which names the coordinator of a directory and shows that it lives.

use crate::Error;
use qcolor_proto::files::{self, Readers};
use qcolor_proto::machine::host_name;
use rustix::io::Errno;
use rustix::process::{Pid, test_kill_process};
use serde::{Deserialize, Serialize};
use std::fs::{self, File};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

pub(super) const FORMAT: u32 = 1;
/// An owner file that has not changed for this long is a dead coordinator's.
pub(super) const STALE_AFTER: Duration = Duration::from_secs(30);
/// An owner file that looks stale is still watched for this long, since the clock may be wrong.
/// A living coordinator touches it twice in that time.
pub(super) const LEAST_WATCH: Duration = Duration::from_secs(7);
/// Allows for clocks that differ between machines.
const CLOCK_SKEW: Duration = Duration::from_secs(120);

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Owner {
    pub format: u32,
    pub host: String,
    pub process: u32,
    pub claim: String,
    /// Where the store is, unless it is in the directory.
    pub store: Option<PathBuf>,
    /// The directory that it serves, which tells that from a copy. Earlier releases leave it out.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub directory: Option<String>,
}

impl Owner {
    pub fn read(path: &Path) -> Option<Self> {
        files::read_json(path, FORMAT..=FORMAT).ok()
    }

    pub fn write(&self, path: &Path) -> Result<(), Error> {
        files::replace_json(path, Readers::Anyone, self)
            .map_err(|error| Error::cannot_write(path, error))
    }

    pub fn is_alive(path: &Path) -> bool {
        let Some(owner) = Self::read(path) else { return false };
        let age = modified(path).and_then(|time| time.elapsed().ok()).unwrap_or_default();
        age < STALE_AFTER + CLOCK_SKEW && owner.may_be_running() && !owner.is_copied_to(path)
    }

    /// Whether the owner file at `path` came with a copy of the directory that it names.
    pub fn is_copied_to(&self, path: &Path) -> bool {
        let inode = |folder: &Path| Some(folder.join(".").metadata().ok()?.ino());
        let named = self.directory.as_deref().map(Path::new);
        // The devices are not compared, since one directory may be mounted twice.
        let inodes = named.and_then(inode).zip(path.parent().and_then(inode));
        inodes.is_some_and(|(named, here)| named != here)
    }

    /// False only for a process on this machine that has ended.
    pub fn may_be_running(&self) -> bool {
        self.host != host_name() || is_running(self.process)
    }
}

/// Watches the owner file for as long as `go_on` says, which is told the time so far. This shows
/// that a coordinator lives without trusting any clock.
pub(super) fn is_touched(path: &Path, go_on: impl Fn(Duration) -> bool) -> bool {
    let (seen, start) = (modified(path), Instant::now());
    while go_on(start.elapsed()) {
        std::thread::sleep(Duration::from_millis(100));
        if modified(path).is_some_and(|time| Some(time) != seen) {
            return true;
        }
    }
    false
}

/// Opening the file makes NFS ask the server, where a `stat` may answer from its cache.
fn modified(path: &Path) -> Option<SystemTime> {
    File::open(path).ok()?.metadata().ok()?.modified().ok()
}

fn is_running(process: u32) -> bool {
    let Some(id) = process.try_into().ok().and_then(Pid::from_raw) else { return false };
    let exists = matches!(test_kill_process(id), Ok(()) | Err(Errno::PERM));
    let stat = fs::read_to_string(format!("/proc/{process}/stat")).unwrap_or_default();
    exists && !stat.contains(") Z ")
}
