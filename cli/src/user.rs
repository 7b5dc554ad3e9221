//! The users of a machine, for a job directory that colleagues share.

use std::fmt;
use std::io::ErrorKind;
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::process::Command;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct User(u32);

impl User {
    pub fn current() -> Self {
        Self(rustix::process::getuid().as_raw())
    }

    pub fn owning(file: &Path) -> Option<Self> {
        Some(Self(file.metadata().ok()?.uid()))
    }

    /// The other user to whom a file belongs, if this one may not read it.
    pub fn keeping_private(file: &Path) -> Option<Self> {
        let error = std::fs::File::open(file).err()?;
        Self::owning(file).filter(|&owner| {
            error.kind() == ErrorKind::PermissionDenied && owner != Self::current()
        })
    }

    pub fn id(self) -> u32 {
        self.0
    }
}

/// The login name. `id` looks it up, since a static binary cannot ask a site's directory service.
impl fmt::Display for User {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let output = Command::new("/usr/bin/id").args(["-nu", &self.0.to_string()]).output();
        match output.ok().filter(|output| output.status.success()) {
            Some(output) => write!(out, "{}", String::from_utf8_lossy(&output.stdout).trim()),
            None => write!(out, "user {}", self.0),
        }
    }
}
