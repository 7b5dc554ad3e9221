//! Why a coordinator cannot start, or cannot go on.

use qcolor_proto::machine::{OUT_OF_FILES, OUT_OF_THREADS};
use rustix::io::Errno;
use std::io;
use std::path::Path;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The request does not fit the directory, or the limits of the process. Nothing is lost.
    #[error("{0}")]
    Refused(String),
    /// The disk failed. All that was acknowledged is kept.
    #[error("{0}")]
    Disk(String),
}

impl Error {
    pub(crate) fn crashed() -> Self {
        Self::Disk("the coordinator crashed. Finished work is kept: run the command again".into())
    }

    pub fn cannot_write(path: &Path, cause: io::Error) -> Self {
        let remedy = match Errno::from_io_error(&cause) {
            Some(Errno::AGAIN) => return Self::no_thread(cause),
            Some(Errno::MFILE | Errno::NFILE) => OUT_OF_FILES,
            _ => "Check the free space, the quota and the permissions there",
        };
        Self::Disk(format!(
            "cannot write {}: {cause}. {remedy}, then run the same command again: \
             finished work is kept",
            path.display()
        ))
    }

    pub(crate) fn cannot_read(path: &Path, cause: io::Error) -> Self {
        let path = path.display();
        match cause.kind() {
            io::ErrorKind::Unsupported => Self::Refused(format!("cannot use {path}: {cause}")),
            _ => Self::Disk(format!(
                "cannot read {path}: {cause}. It is left as it is: run the same command again \
                 once it can be read"
            )),
        }
    }

    pub fn no_thread(cause: io::Error) -> Self {
        Self::Refused(format!("cannot start a thread: {cause}. {OUT_OF_THREADS}"))
    }
}

/// What to do about a folder with locks that nobody will give back. A copy has none of them.
pub(crate) fn stale_lock_remedy(folder: &Path) -> String {
    let folder = folder.canonicalize().unwrap_or_else(|_| folder.to_owned());
    let quoted =
        |ending: &str| format!("'{}{ending}'", folder.to_string_lossy().replace('\'', r"'\''"));
    format!(
        "If its node has died, an NFS server keeps its locks until that node reboots. Then put a \
         copy in its place, and run the same command again: `mv {0} {1} && cp -Rp {1} {0}`",
        quoted(""),
        quoted(&format!(".locked-{}", std::process::id())),
    )
}
