//! Finding the newest sound state, in the store or in the snapshot.
//!
//! An older state is as right as a newer one: the units that it still holds are simply done again.

use super::database::{Contents, Store, damage, is_locked};
use super::snapshot;
use crate::Error;
use crate::error::stale_lock_remedy;
use crate::state::Records;
use qcolor_proto::files::is_missing;
use std::fs;
use std::io::{self, ErrorKind};
use std::path::Path;
use std::time::Duration;
use tracing::warn;

/// A rebuild goes in transactions of this many records, to bound its memory.
const REBUILD_BATCH: usize = 10_000;

/// Opens the store in `folder` for writing, and rebuilds it if it is damaged or behind the snapshot.
///
/// Every job has a snapshot from its first moment. So where neither holds anything, work was lost,
/// and the job is refused rather than begun again.
pub fn recover(folder: &Path, snapshot_path: &Path) -> Result<(Store, Records), Error> {
    let stored = open_if_sound(folder)?;
    let reached = stored.as_ref().map_or(0, |(store, _)| store.sequence());
    let is_behind = |sequence| reached > 0 && sequence <= reached;
    let saved = match snapshot::sequence(snapshot_path) {
        Ok(sequence) if is_behind(sequence) => Ok(Contents::default()),
        _ => snapshot::read(snapshot_path).map(|snapshot| snapshot.contents),
    };
    let saved = match saved {
        Ok(saved) => saved,
        Err(error) if snapshot::is_lost(&error) && reached > 0 => {
            if error.kind() == ErrorKind::InvalidData {
                warn!("the snapshot {} is damaged: {error}", snapshot_path.display());
                let _ = fs::rename(snapshot_path, snapshot_path.with_extension("damaged"));
            }
            Contents::default()
        }
        Err(error) => {
            stored.into_iter().for_each(|(store, _)| store.close());
            return Err(match snapshot::is_lost(&error) {
                true => work_is_lost(folder, snapshot_path, &error),
                false => Error::cannot_read(snapshot_path, error),
            });
        }
    };
    let is_new = stored.is_none() && is_missing(folder) && saved.sequence == 0;
    match stored {
        Some((store, contents)) if contents.sequence >= saved.sequence => {
            return Ok((store, contents.records));
        }
        Some((store, _)) => store.close(),
        None => {}
    }
    if !is_new {
        warn!("rebuilding the store from the snapshot; any later work is done again");
    }
    let store = rebuild(folder, &saved).map_err(|error| cannot_open(folder, error))?;
    Ok((store, saved.records))
}

/// `None` if the store is damaged, or not there.
fn open_if_sound(folder: &Path) -> Result<Option<(Store, Contents)>, Error> {
    if is_missing(folder) {
        return Ok(None);
    }
    match open_checked(folder) {
        Ok(sound) => Ok(Some(sound)),
        Err(error) if matches!(error.kind(), ErrorKind::InvalidData | ErrorKind::NotFound) => {
            warn!("the store {} is damaged: {error}", folder.display());
            Ok(None)
        }
        Err(error) => Err(cannot_open(folder, error)),
    }
}

fn cannot_open(folder: &Path, error: io::Error) -> Error {
    if !is_locked(&error) {
        return Error::cannot_write(folder, error);
    }
    Error::Refused(format!(
        "cannot lock the store {}. Another coordinator is using it, or its file system \
         has no locks: name a folder on a local disk with --store. {}",
        folder.display(),
        stale_lock_remedy(folder)
    ))
}

fn work_is_lost(folder: &Path, snapshot_path: &Path, cause: &io::Error) -> Error {
    Error::Refused(format!(
        "the store {} holds no work, and the snapshot {} cannot take its place: {cause}. \
         Put back a copy of the snapshot, or resume with the --store and on the machine of the \
         last run. To start the job again, name a new directory with --dir",
        folder.display(),
        snapshot_path.display()
    ))
}

/// Puts a store that has lost files, but is still open, back on the disk.
pub fn restore(store: Store) -> io::Result<Store> {
    let (folder, contents) = (store.folder().to_owned(), store.contents()?);
    store.close();
    rebuild(&folder, &contents)
}

/// Reads a store without locking or changing it, through a private copy.
pub fn read_copy(folder: &Path) -> io::Result<Contents> {
    let copy = tempfile::tempdir()?;
    for part in ["", "blobs"] {
        fs::create_dir_all(copy.path().join(part))?;
        for entry in fs::read_dir(folder.join(part)).into_iter().flatten().flatten() {
            if entry.file_type()?.is_file() {
                let mut target = fs::File::create(copy.path().join(part).join(entry.file_name()))?;
                io::copy(&mut fs::File::open(entry.path())?, &mut target)?;
            }
        }
    }
    let (store, contents) = open_checked(copy.path())?;
    store.close();
    Ok(contents)
}

fn open_checked(folder: &Path) -> io::Result<(Store, Contents)> {
    let attempt = || {
        let store = open_patiently(folder)?;
        let contents = store.contents()?;
        Ok((store, contents))
    };
    // sled asserts its way through a damaged log.
    std::panic::catch_unwind(attempt).unwrap_or_else(|_| Err(damage("sled cannot read it")))
}

/// sled lets go of its lock some time after it is closed.
fn open_patiently(folder: &Path) -> io::Result<Store> {
    for _ in 0..50 {
        match Store::open(folder) {
            Err(error) if is_locked(&error) => std::thread::sleep(Duration::from_millis(20)),
            result => return result,
        }
    }
    Store::open(folder)
}

/// Moves the old store out of the way, and fills a new one.
fn rebuild(folder: &Path, contents: &Contents) -> io::Result<Store> {
    let aside = folder.with_extension("damaged");
    if !is_missing(folder) {
        let _ = fs::remove_dir_all(&aside);
        fs::rename(folder, aside)?;
    }
    let mut store = Store::open(folder)?;
    // Until the last step the sequence is 0, which marks a store that a crash left half filled.
    for batch in contents.records.chunks(REBUILD_BATCH) {
        store.apply(batch.iter().map(|(key, value)| (key.clone(), Some(value.clone()))), 0)?;
    }
    if contents.sequence > 0 {
        store.apply([], contents.sequence)?;
        store.sync()?;
    }
    Ok(store)
}
