//! What was submitted for a job directory, in its folder `submitted`.
//!
//! Each job has a file of its own, so commands on several machines need no lock.

use super::listing::JobId;
use crate::user::User;
use qcolor_coordinator::directory::SUBMITTED_FOLDER;
use qcolor_proto::files::{self, Readers};
use serde::{Deserialize, Serialize};
use std::fs;
use std::path::{Path, PathBuf};

const FORMAT: u32 = 1;
const LAST_ERROR_FILE: &str = "last-error.txt";

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Record {
    format: u32,
    #[serde(flatten)]
    pub id: JobId,
    /// SLURM uses a number again in time, so a job is ours only if it has this name too.
    pub name: String,
    /// The job directory that the worker was told.
    pub dir: PathBuf,
    /// squeue did not show it when it was new, and has not since.
    pub is_hidden: bool,
}

impl Record {
    pub fn new(id: JobId, name: String, dir: PathBuf) -> Self {
        Self { format: FORMAT, id, name, dir, is_hidden: false }
    }
}

/// A record that cannot be written is no reason to stop: most jobs are also found by their name.
#[derive(Clone)]
pub struct Records(PathBuf);

impl Records {
    pub fn of(dir: &Path) -> Self {
        Self(dir.join(SUBMITTED_FOLDER))
    }

    /// Each record with the user who submitted its job, and so owns its file.
    pub fn read(&self) -> Vec<(User, Record)> {
        let paths = fs::read_dir(&self.0).into_iter().flatten().flatten().map(|entry| entry.path());
        let paths = paths.filter(|path| path.extension().is_some_and(|ending| ending == "json"));
        let read =
            |path: PathBuf| User::owning(&path).zip(files::read_json(&path, FORMAT..=FORMAT).ok());
        let mut records: Vec<(User, Record)> = paths.filter_map(read).collect();
        records.sort_by(|(_, a), (_, b)| a.id.cmp(&b.id));
        records
    }

    pub fn write(&self, record: &Record) {
        let _ = fs::create_dir(&self.0);
        let path = self.path_of(record);
        if let Err(error) = files::replace_json(&path, Readers::Anyone, record) {
            tracing::warn!("cannot write {}: {error}", path.display());
        }
    }

    pub fn remove(&self, record: &Record) {
        let _ = fs::remove_file(self.path_of(record));
    }

    fn path_of(&self, record: &Record) -> PathBuf {
        self.0.join(format!("{}.json", record.id).replace(';', "@"))
    }

    /// Why the last attempt to submit a worker came to nothing, if it did.
    pub fn last_error(&self) -> Option<String> {
        fs::read_to_string(self.0.join(LAST_ERROR_FILE)).ok().filter(|text| !text.is_empty())
    }

    pub fn set_last_error(&self, error: Option<&str>) {
        let path = self.0.join(LAST_ERROR_FILE);
        let _ = match error {
            Some(error) => {
                let _ = fs::create_dir(&self.0);
                fs::write(path, error)
            }
            None => fs::remove_file(path),
        };
    }
}
