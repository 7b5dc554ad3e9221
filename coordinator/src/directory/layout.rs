//! Where the parts of a job directory are, and reading them.

use super::label::{Continues, FORMATS, Label};
use super::owner::{LEAST_WATCH, Owner, is_touched};
use crate::Error;
use crate::state::{JobState, StateError};
use crate::store::snapshot::{self, Snapshot};
use crate::store::{self, Contents};
use qcolor_common::job_source::JobSource;
use qcolor_common::plan::Plan;
use qcolor_proto::access::ACCESS_FILE;
use qcolor_proto::files::{self, DRAFT_SUFFIX, Readers};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

pub(super) const JOB_FILE: &str = "job.json";
pub(super) const LOCK_FILE: &str = "lock";
const OWNER_FILE: &str = "owner.json";
const SNAPSHOT_FILE: &str = "snapshot";
const STORE_FOLDER: &str = "store";
/// The folder for the logs of SLURM jobs. Workers may be submitted before the job is there.
pub const SLURM_FOLDER: &str = "slurm";
/// The folder for the records of submitted SLURM jobs.
pub const SUBMITTED_FOLDER: &str = "submitted";
/// What macOS, Windows and KDE leave in a folder that somebody has looked at.
const FILE_MANAGERS_NOTES: [&str; 5] =
    [".DS_Store", "._.DS_Store", "desktop.ini", "Thumbs.db", ".directory"];

#[derive(Clone, Debug)]
pub struct Directory(PathBuf);

impl Directory {
    pub fn new(path: &Path) -> Self {
        Self(path.to_owned())
    }

    pub fn path(&self) -> &Path {
        &self.0
    }

    pub fn access_file(&self) -> PathBuf {
        self.0.join(ACCESS_FILE)
    }

    pub fn snapshot_file(&self) -> PathBuf {
        self.0.join(SNAPSHOT_FILE)
    }

    pub(super) fn owner_file(&self) -> PathBuf {
        self.0.join(OWNER_FILE)
    }

    pub(super) fn store_folder(&self) -> PathBuf {
        self.0.join(STORE_FOLDER)
    }

    /// The definition of the job that the directory holds.
    pub fn job_source(&self) -> Result<JobSource, Error> {
        let label = self.label()?.ok_or_else(|| {
            self.no_job("holds no job. Name a directory that `qcolor run JOB --dir DIR` or `qcolor coordinator JOB --dir DIR` has made")
        })?;
        Ok(label.source)
    }

    /// Whether a coordinator seems to be running, here or on another machine.
    pub fn is_served(&self) -> bool {
        Owner::is_alive(&self.owner_file())
    }

    /// As [`Self::is_served`], but right even if this machine's clock is wrong, or if this is a
    /// copy of a directory that cannot be seen from here. It can take seconds.
    pub fn is_served_by_any_clock(&self) -> bool {
        let path = self.owner_file();
        let owner = Owner::read(&path);
        if owner.as_ref().is_some_and(|owner| owner.is_copied_to(&path)) {
            return false;
        }
        let named = owner.and_then(|owner| owner.directory);
        let may_be_a_copy = named.is_some_and(|named| !Path::new(&named).exists());
        self.is_served() && !may_be_a_copy || is_touched(&path, |time| time < LEAST_WATCH)
    }

    /// The state, if the directory holds the job of this plan and that is complete. Like
    /// [`Self::read_state`], it needs no right to write.
    pub fn complete_state(&self, plan: &Plan) -> Option<JobState> {
        let label = self.label().ok()?.filter(|label| label.fingerprint == plan.fingerprint)?;
        let mut state = self.read_state().ok()?;
        if !label.continues.is_empty() {
            state.reopen_for(plan);
        }
        state.is_complete().then_some(state)
    }

    /// The state as it was last committed. Nothing in the directory is locked or written.
    pub fn read_state(&self) -> Result<JobState, Error> {
        // A coordinator removes the owner file only after its last snapshot.
        let owner_file = self.owner_file();
        let is_closed = !owner_file.exists();
        let saved = match self.saved_contents()? {
            Ok(saved) if is_closed && saved.sequence > 0 => return self.load(saved),
            saved => saved,
        };
        let owner = Owner::read(&owner_file).filter(|owner| !owner.is_copied_to(&owner_file));
        let folder = owner.and_then(|owner| owner.store);
        let stored = store::read_copy(&folder.unwrap_or_else(|| self.store_folder()));
        match (stored, saved) {
            (Ok(stored), Ok(saved)) if stored.sequence < saved.sequence => self.load(saved),
            (Ok(stored), Ok(_)) => self.load(stored),
            (Ok(stored), Err(_)) if stored.sequence > 0 => self.load(stored),
            // The store is being made.
            (Err(_), Ok(saved)) if saved.sequence == 0 && self.is_served() => self.load(saved),
            (Err(error), Ok(saved)) => {
                tracing::warn!("cannot read the store ({error}); this is the last snapshot");
                self.load(saved)
            }
            // A store that is being written can be caught between two steps.
            (_, Err(error)) if error.kind() == ErrorKind::NotFound && self.is_served() => {
                self.load(Contents::default())
            }
            (stored, Err(snapshot)) => Err(self.refusal(&format!(
                "has no readable store ({}) or snapshot ({snapshot}). Put back a copy of the \
                 snapshot, or start the job again in a new directory",
                stored.err().map_or("it holds no work".to_owned(), |error| error.to_string()),
            ))),
        }
    }

    /// The state as the snapshot has it.
    pub fn read_snapshot(&self) -> Option<JobState> {
        self.load(self.saved_contents().ok()?.ok()?).ok()
    }

    /// The records in the snapshot, which must be of this directory's job; or why they are lost.
    fn saved_contents(&self) -> Result<io::Result<Contents>, Error> {
        let saved = self.snapshot()?;
        if let (Ok(saved), Some(label)) = (&saved, self.label()?) {
            self.check_is_of(saved, &label)?;
        }
        Ok(saved.map(|saved| saved.contents))
    }

    /// The snapshot, or why it is lost. One that may be sound, but is out of reach, is an error.
    fn snapshot(&self) -> Result<io::Result<Snapshot>, Error> {
        match snapshot::read(&self.snapshot_file()) {
            Err(error) if !snapshot::is_lost(&error) => {
                Err(Error::cannot_read(&self.snapshot_file(), error))
            }
            saved => Ok(saved),
        }
    }

    pub(super) fn check_snapshot_is_of(&self, label: &Label) -> Result<(), Error> {
        self.snapshot()?.map_or(Ok(()), |saved| self.check_is_of(&saved, label))
    }

    fn check_is_of(&self, saved: &Snapshot, label: &Label) -> Result<(), Error> {
        match self.label_in(saved)? {
            Some(held) if !label.accepts(&held.fingerprint) => Err(self.refusal(&format!(
                "holds the snapshot of one job (`{}`) and the {JOB_FILE} of another (`{}`). \
                 Remove the one that was copied there",
                held.name, label.name
            ))),
            _ => Ok(()),
        }
    }

    pub(crate) fn load(&self, contents: Contents) -> Result<JobState, Error> {
        JobState::load(contents.records).map_err(|cause| self.written_by_another_release(&cause))
    }

    pub(crate) fn written_by_another_release(&self, cause: &StateError) -> Error {
        self.refusal(&format!(
            "was written by another release of qcolor: {cause}. \
             Go on with that release, or start the job in a new directory"
        ))
    }

    /// Refuses a directory that holds files but no job.
    pub fn check_is_free_or_ours(&self) -> Result<(), Error> {
        let entries = match std::fs::read_dir(&self.0) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(()),
            Err(error) => return Err(self.refusal(&format!("cannot be used: {error}"))),
            Ok(entries) => entries,
        };
        let drafts = [JOB_FILE, SNAPSHOT_FILE].map(|name| format!("{name}{DRAFT_SUFFIX}"));
        let early_files = [LOCK_FILE, SLURM_FOLDER, SUBMITTED_FOLDER, &drafts[0], &drafts[1]];
        let names = entries.flatten().map(|entry| entry.file_name());
        let mut names = names.filter(|name| FILE_MANAGERS_NOTES.iter().all(|note| name != note));
        match names.find(|name| early_files.iter().all(|early| name != early)) {
            Some(name) if self.label()?.is_none() => Err(self.no_job(&format!(
                "holds other files, such as {}, and no job. Name a new or empty directory with --dir",
                name.display()
            ))),
            _ => Ok(()),
        }
    }

    /// Refuses with `what`, unless the directory holds work that has only lost its label.
    fn no_job(&self, what: &str) -> Error {
        if !self.store_folder().join("db").exists() && !matches!(self.snapshot(), Ok(Ok(_))) {
            return self.refusal(what);
        }
        self.refusal(&format!(
            "holds work, but no {JOB_FILE} to say of which job. Start the very same job in a new \
             directory, stop it, and copy its {JOB_FILE} here"
        ))
    }

    /// The stored label, if there is one. Refuses a directory that holds another job, unless the
    /// wanted one continues it.
    pub(super) fn matching_label(
        &self,
        wanted: &Label,
        continues: Continues,
    ) -> Result<Option<Label>, Error> {
        match self.label()? {
            Some(held) if held.fingerprint != wanted.fingerprint && !continues(&held.source) => {
                let part = held.source.part.map(|p| format!(" (part {}/{})", p.index, p.count));
                let differs = if held.name == wanted.name { ", defined differently" } else { "" };
                Err(self.refusal(&format!(
                    "holds another job: `{}`{}{differs}. Name another directory with --dir",
                    held.name,
                    part.unwrap_or_default()
                )))
            }
            held => Ok(held),
        }
    }

    /// The label in the job file, or else its copy in the snapshot.
    fn label(&self) -> Result<Option<Label>, Error> {
        match files::read_json(&self.0.join(JOB_FILE), FORMATS) {
            Ok(label) => Ok(Some(label)),
            Err(error) if error.kind() == ErrorKind::NotFound => {
                self.snapshot()?.map_or(Ok(None), |saved| self.label_in(&saved))
            }
            Err(error) if error.kind() == ErrorKind::NotADirectory => {
                Err(self.refusal(&format!("cannot be used: {error}")))
            }
            Err(error)
                if matches!(error.kind(), ErrorKind::InvalidData | ErrorKind::UnexpectedEof) =>
            {
                Err(self.refusal(&format!(
                    "has no usable {JOB_FILE}: {error}. Move it away, and the copy in the snapshot \
                     takes its place"
                )))
            }
            Err(error) => Err(self.refusal(&format!("has no usable {JOB_FILE}: {error}"))),
        }
    }

    fn label_in(&self, saved: &Snapshot) -> Result<Option<Label>, Error> {
        let label = saved.label.as_deref().map(|text| files::parse_json(text, FORMATS)).transpose();
        label.map_err(|error| self.refusal(&format!("has no usable {SNAPSHOT_FILE}: {error}")))
    }

    pub(super) fn write_label_if_missing(&self, label: &Label) -> Result<(), Error> {
        if files::is_missing(&self.0.join(JOB_FILE)) { self.write_label(label) } else { Ok(()) }
    }

    pub(super) fn write_label(&self, label: &Label) -> Result<(), Error> {
        let path = self.0.join(JOB_FILE);
        files::replace_json(&path, Readers::Anyone, label)
            .map_err(|error| Error::cannot_write(&path, error))
    }

    pub(super) fn refusal(&self, what: &str) -> Error {
        Error::Refused(format!("{} {what}", self.0.display()))
    }
}
