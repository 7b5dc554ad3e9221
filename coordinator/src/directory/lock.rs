//! Keeping a second coordinator out of a directory.
//!
//! A file lock settles it where locks work. On some cluster file systems a lock holds on one node
//! only, or there are none, and anywhere the locked file can be purged. So a newcomer also watches
//! the owner file, which a living coordinator keeps touching.

use super::layout::{Directory, LOCK_FILE};
use super::owner::{LEAST_WATCH, Owner, STALE_AFTER, is_touched};
use crate::Error;
use crate::error::stale_lock_remedy;
use qcolor_proto::files::leads_to;
use qcolor_proto::machine::host_name;
use std::fs::{File, TryLockError};
use std::thread::sleep;
use std::time::Duration;

pub(super) struct Lock {
    file: File,
    /// A purge cannot take this one away. NFS cannot lock a folder, so it is no more than a help.
    _folder: Option<File>,
}

impl Lock {
    /// Without file locks only a store that lives elsewhere can work.
    pub fn take(directory: &Directory, has_store_elsewhere: bool) -> Result<Self, Error> {
        let file = open(directory)?;
        match lock_patiently(&file) {
            Ok(()) => {}
            Err(TryLockError::WouldBlock) => wait_out_holder(directory, &file)?,
            Err(TryLockError::Error(_)) if has_store_elsewhere => {}
            Err(TryLockError::Error(error)) => {
                return Err(directory.refusal(&format!(
                    "is on a file system without locks ({error}), and the store needs them. \
                     Name a folder on a local disk with --store"
                )));
            }
        }
        let folder = File::open(directory.path()).ok();
        if let Some(folder) = &folder
            && let Err(TryLockError::WouldBlock) = lock_patiently(folder)
        {
            wait_out_holder(directory, folder)?;
        }
        wait_out_owner(directory)?;
        Ok(Self { file, _folder: folder })
    }

    /// Locks a new file if the old one was purged. A newcomer may hold it until it has given way.
    pub fn restore(&mut self, directory: &Directory) -> Result<(), Error> {
        if !leads_to(&directory.path().join(LOCK_FILE), &self.file) {
            let file = open(directory)?;
            if !matches!(file.try_lock(), Err(TryLockError::WouldBlock)) {
                self.file = file;
            }
        }
        Ok(())
    }
}

fn open(directory: &Directory) -> Result<File, Error> {
    let path = directory.path().join(LOCK_FILE);
    let file = File::options().append(true).create(true).open(&path);
    file.map_err(|error| Error::cannot_write(&path, error))
}

/// A process that was just killed holds its lock a little longer.
fn lock_patiently(file: &File) -> Result<(), TryLockError> {
    for _ in 0..25 {
        match file.try_lock() {
            Err(TryLockError::WouldBlock) => sleep(Duration::from_millis(20)),
            result => return result,
        }
    }
    file.try_lock()
}

/// Says who holds the lock on `file`, unless they let go of it while they are watched.
fn wait_out_holder(directory: &Directory, file: &File) -> Result<(), Error> {
    if directory.is_served_by_any_clock() {
        return Err(in_use(directory));
    }
    if file.try_lock().is_ok() {
        return Ok(());
    }
    Err(directory.refusal(&format!(
        "is locked, but its coordinator{} shows no sign of life. If one is just starting, wait \
         for it. If it is suspended, let it go on or end it. {}",
        who_owns(directory),
        stale_lock_remedy(directory.path())
    )))
}

/// Watches the owner file of a coordinator that may still run, until it moves or is stale.
fn wait_out_owner(directory: &Directory) -> Result<(), Error> {
    let path = directory.owner_file();
    let is_rival = |owner: &Owner| {
        owner.may_be_running() && (owner.process != std::process::id() || owner.host != host_name())
    };
    let Some(owner) = Owner::read(&path).filter(is_rival) else { return Ok(()) };
    tracing::info!("checking that the coordinator on {} is gone", owner.host);
    let patience = || if Owner::is_alive(&path) { STALE_AFTER } else { LEAST_WATCH };
    let go_on = |time| Owner::read(&path).as_ref().is_some_and(is_rival) && time < patience();
    if is_touched(&path, go_on) { Err(in_use(directory)) } else { Ok(()) }
}

fn in_use(directory: &Directory) -> Error {
    directory.refusal(&format!(
        "is in use by another qcolor{}. Follow it with `qcolor status`, stop it, \
         or name another directory with --dir",
        who_owns(directory)
    ))
}

fn who_owns(directory: &Directory) -> String {
    let owner = Owner::read(&directory.owner_file());
    owner.map(|owner| format!(" (process {} on {})", owner.process, owner.host)).unwrap_or_default()
}
