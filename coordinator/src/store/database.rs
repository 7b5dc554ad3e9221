//! The sled database, with the syncs and the checksum that sled lacks.

use super::checksum::Checksum;
use crate::state::{Changes, Records};
use qcolor_proto::codec::{decode, encode};
use qcolor_proto::files::{is_missing, leads_to, sync_folder};
use qcolor_proto::machine::check_threads_can_start;
use std::collections::HashSet;
use std::ffi::OsString;
use std::fs::{self, File};
use std::io;
use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};

/// The state holds everything in memory, so sled need keep little.
const CACHE_BYTES: u64 = 16 << 20;

/// All the records after some transaction.
#[derive(Default)]
pub struct Contents {
    /// The number of transactions so far.
    pub sequence: u64,
    pub records: Records,
}

/// An open database. It stays open until [`Store::close`], since dropping one that has met a full
/// disk can hang.
pub struct Store {
    database: ManuallyDrop<sled::Db>,
    folder: PathBuf,
    log: File,
    synced_blobs: HashSet<OsString>,
    checksum: Checksum,
}

impl Store {
    /// Opens or creates a database. Damage gives [`io::ErrorKind::InvalidData`].
    pub(super) fn open(folder: &Path) -> io::Result<Self> {
        check_threads_can_start(1)?;
        // A kill while sled opens leaves this file half written, which sled takes for corruption.
        for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
            if entry.path().extension().is_some_and(|ending| ending == "generating") {
                fs::remove_file(entry.path())?;
            }
        }
        let config =
            sled::Config::new().path(folder).cache_capacity(CACHE_BYTES).flush_every_ms(None);
        let database = ManuallyDrop::new(config.open().map_err(from_sled)?);
        // This makes sled start its threads now, while there is room for one.
        database.flush().map_err(from_sled)?;
        let checksum = match database.get(Checksum::KEY).map_err(from_sled)? {
            Some(checksum) => decode(&checksum).map_err(damage)?,
            None => Checksum::default(),
        };
        File::open(folder.join("conf"))?.sync_all()?;
        sync_folder(folder);
        let log = File::options().write(true).open(folder.join("db"))?;
        Ok(Self {
            database,
            folder: folder.to_owned(),
            log,
            synced_blobs: HashSet::new(),
            checksum,
        })
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    pub fn sequence(&self) -> u64 {
        self.checksum.sequence
    }

    /// Whether the files that a restart would need are still there.
    pub fn has_its_files(&self) -> bool {
        leads_to(&self.folder.join("db"), &self.log)
            && ["conf", "blobs"].iter().all(|name| !is_missing(&self.folder.join(name)))
    }

    /// Applies all the changes or none, and returns once they are on disk.
    pub fn commit(&mut self, changes: Changes) -> io::Result<()> {
        if changes.is_empty() {
            return Ok(());
        }
        self.apply(changes, self.checksum.sequence + 1)?;
        self.sync()
    }

    pub(super) fn apply(
        &mut self,
        changes: impl IntoIterator<Item = (Vec<u8>, Option<Vec<u8>>)>,
        sequence: u64,
    ) -> io::Result<()> {
        let mut checksum = Checksum { sequence, ..self.checksum };
        let mut batch = sled::Batch::default();
        for (key, value) in changes {
            let old = self.database.get(&key).map_err(from_sled)?;
            if let Some(old) = &old {
                checksum.subtract(&key, old);
            }
            if let Some(value) = value {
                checksum.add(&key, &value);
                batch.insert(key, value);
            } else if old.is_some() {
                batch.remove(key);
            }
        }
        batch.insert(Checksum::KEY, encode(&checksum));
        self.database.apply_batch(batch).map_err(from_sled)?;
        self.checksum = checksum;
        Ok(())
    }

    /// sled's `flush` writes but does not sync, and it never syncs the files of large pages.
    pub(super) fn sync(&mut self) -> io::Result<()> {
        self.database.flush().map_err(from_sled)?;
        let folder = self.folder.join("blobs");
        let blobs: HashSet<OsString> =
            fs::read_dir(&folder)?.flatten().map(|entry| entry.file_name()).collect();
        for name in blobs.difference(&self.synced_blobs) {
            match File::open(folder.join(name)) {
                Err(error) if error.kind() == io::ErrorKind::NotFound => {}
                blob => blob?.sync_all()?,
            }
        }
        if blobs != self.synced_blobs {
            sync_folder(&folder);
            self.synced_blobs = blobs;
        }
        self.log.sync_data()
    }

    /// Visits the records in order, and fails at the end if they do not add up to the checksum.
    pub(super) fn scan(
        &self,
        mut visit: impl FnMut(&[u8], &[u8]) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut found = Checksum { sum: 0, ..self.checksum };
        for record in self.database.iter() {
            let (key, value) = record.map_err(from_sled)?;
            if key != Checksum::KEY {
                found.add(&key, &value);
                visit(&key, &value)?;
            }
        }
        if found == self.checksum { Ok(()) } else { Err(damage("records are missing or changed")) }
    }

    pub(super) fn contents(&self) -> io::Result<Contents> {
        let mut records = Vec::new();
        self.scan(|key, value| {
            records.push((key.to_vec(), value.to_vec()));
            Ok(())
        })?;
        if self.checksum.sequence == 0 && !records.is_empty() {
            return Err(damage("it was being rebuilt"));
        }
        Ok(Contents { sequence: self.checksum.sequence, records })
    }

    pub fn close(self) {
        drop(ManuallyDrop::into_inner(self.database));
    }
}

pub(super) fn damage(cause: impl ToString) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, cause.to_string())
}

/// sled tells this only in words.
pub(super) fn is_locked(error: &io::Error) -> bool {
    error.to_string().contains("could not acquire lock")
}

fn from_sled(error: sled::Error) -> io::Error {
    match error {
        sled::Error::Io(error) if is_locked(&error) => error,
        sled::Error::Io(error) if error.kind() != io::ErrorKind::UnexpectedEof => {
            os_error_in(&error).unwrap_or(error)
        }
        other => damage(other),
    }
}

/// sled copies an error by printing it for debugging, as `Os { code: 28, … }`. This undoes that.
fn os_error_in(error: &io::Error) -> Option<io::Error> {
    let text = error.to_string();
    let (code, _) = text.split_once("Os { code: ")?.1.split_once(',')?;
    Some(io::Error::from_raw_os_error(code.parse().ok()?))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_error_that_sled_has_copied_is_still_in_words() {
        let full = || io::Error::from(rustix::io::Errno::NOSPC);
        let copied_twice = sled::Error::Io(full()).clone().clone();
        assert_eq!(from_sled(copied_twice).to_string(), full().to_string());
    }
}
