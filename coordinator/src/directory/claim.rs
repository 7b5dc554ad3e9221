//! A coordinator's hold on its directory, and the upkeep of the files there.

use super::access_file::AccessFile;
use super::fresh::{is_old, touch, touch_all};
use super::label::{Continues, FORMATS, Label};
use super::layout::{Directory, JOB_FILE, LOCK_FILE, SLURM_FOLDER, SUBMITTED_FOLDER};
use super::lock::Lock;
use super::owner::{FORMAT, Owner};
use crate::Error;
use crate::store::{Store, snapshot};
use qcolor_proto::files::is_missing;
use qcolor_proto::machine::{host_name, random_id};
use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

/// The sole right to write in a job directory.
pub struct Claim {
    directory: Directory,
    label: Label,
    owner: Owner,
    /// The coordinator before this one, if it did not close the directory.
    previous_owner: Option<Owner>,
    access_file: AccessFile,
    lock: Lock,
}

impl Claim {
    pub(crate) const RENEW_EVERY: Duration = Duration::from_secs(3);

    /// Claims a directory that is new or empty, or holds this job or one that it continues. The
    /// store goes into a folder of its own under `store_parent`, if that is given.
    pub fn take(
        path: &Path,
        label: Label,
        continues: Continues,
        store_parent: Option<&Path>,
    ) -> Result<Self, Error> {
        let directory = Directory::new(path);
        if directory.matching_label(&label, continues)?.is_none() {
            directory.check_is_free_or_ours()?;
        }
        fs::create_dir_all(path).map_err(|error| {
            directory.refusal(&format!("cannot be made: {error}. Name another with --dir"))
        })?;
        let lock = Lock::take(&directory, store_parent.is_some())?;
        // Another process may have begun a job here before the lock was ours.
        let label = match directory.matching_label(&label, continues)? {
            Some(held) => {
                directory.check_snapshot_is_of(&held)?;
                if held.fingerprint == label.fingerprint {
                    held
                } else {
                    tracing::info!(
                        "the job's last stages have changed; the results before them are kept"
                    );
                    let label = label.in_place_of(held);
                    directory.write_label(&label).map(|()| label)?
                }
            }
            None => {
                let path = directory.snapshot_file();
                let written = snapshot::write_empty(&label.to_bytes(), &path);
                written.map(|()| label).map_err(|error| Error::cannot_write(&path, error))?
            }
        };
        directory.write_label_if_missing(&label)?;
        let store = store_parent.map(|parent| {
            let folder = parent.join(format!("qcolor-store-{}", label.id));
            std::path::absolute(&folder).unwrap_or(folder)
        });
        let (host, process) = (host_name(), std::process::id());
        let owner = Owner {
            format: FORMAT,
            host,
            process,
            claim: format!("{:016x}", random_id()),
            store,
            directory: path.canonicalize().ok().and_then(|path| Some(path.to_str()?.to_owned())),
        };
        let previous_owner = Owner::read(&directory.owner_file());
        if let Some(Owner { host, store: Some(store), .. }) = &previous_owner
            && (owner.store.as_ref() != Some(store) || is_missing(store))
        {
            let store = store.display();
            tracing::warn!(
                "any work after the last snapshot is in {store} on {host}, and is not used"
            );
        }
        owner.write(&directory.owner_file())?;
        let access_file = AccessFile::new(directory.access_file());
        Ok(Self { directory, label, owner, previous_owner, access_file, lock })
    }

    pub fn directory(&self) -> &Directory {
        &self.directory
    }

    pub fn access_file(&self) -> AccessFile {
        self.access_file.clone()
    }

    pub(crate) fn store_folder(&self) -> PathBuf {
        self.owner.store.clone().unwrap_or_else(|| self.directory.store_folder())
    }

    /// Whether the records may be those of a job that this one continues. That stays so for good,
    /// since a crash or an old snapshot can bring them back.
    pub(crate) fn continues_another_job(&self) -> bool {
        !self.label.continues.is_empty()
    }

    /// Keeps earlier releases out of a directory that is about to get records of today's format.
    pub(crate) fn raise_format(&mut self) -> Result<(), Error> {
        if self.label.format == *FORMATS.end() {
            return Ok(());
        }
        self.label.format = *FORMATS.end();
        self.directory.write_label(&self.label)
    }

    pub(crate) fn write_snapshot(&self, store: &Store) -> io::Result<()> {
        snapshot::write(store, &self.label.to_bytes(), &self.directory.snapshot_file())
    }

    /// Fails if the directory is gone, or another coordinator has taken it over.
    pub(crate) fn check(&self) -> Result<(), Error> {
        let owner = Owner::read(&self.directory.owner_file());
        if is_missing(self.directory.path()) || owner.is_some_and(|owner| owner != self.owner) {
            return Err(self.directory.refusal("was removed, or another coordinator took it over"));
        }
        Ok(())
    }

    /// Shows that this coordinator lives, puts back what a purge took, and keeps the rest from it.
    pub(crate) fn renew(&mut self) -> Result<(), Error> {
        let owner_file = self.directory.owner_file();
        if touch(&owner_file).is_err() {
            self.owner.write(&owner_file)?;
        }
        self.lock.restore(&self.directory)?;
        self.access_file.restore()?;
        self.directory.write_label_if_missing(&self.label)?;
        self.keep_fresh();
        Ok(())
    }

    fn keep_fresh(&self) {
        let within = |name| self.directory.path().join(name);
        // A worker that waits in the queue cannot start without the folder for its log.
        if within(SUBMITTED_FOLDER).exists() {
            let _ = fs::create_dir(within(SLURM_FOLDER));
        }
        let kept = [
            within(JOB_FILE),
            within(LOCK_FILE),
            within(SUBMITTED_FOLDER),
            self.directory.access_file(),
            self.directory.snapshot_file(),
            self.store_folder(),
        ];
        if kept.iter().any(|path| is_old(path)) {
            kept.iter().for_each(|path| touch_all(path));
            let _ = touch(&within(SLURM_FOLDER));
        }
    }

    /// Tells readers that the snapshot has everything.
    pub(crate) fn mark_closed(&self) {
        let _ = fs::remove_file(self.directory.owner_file());
    }

    /// Undoes the claim of a coordinator that could not start, so that readers find the last store.
    pub(crate) fn give_back(self) {
        match &self.previous_owner {
            Some(owner) => drop(owner.write(&self.directory.owner_file())),
            None => self.mark_closed(),
        }
    }
}
