//! One user's SLURM jobs for a job directory: those on record, and any other that has their name.

use super::listing::{Listed, list_jobs};
use super::paths;
use super::records::{Record, Records};
use crate::user::User;
use qcolor_coordinator::directory::SLURM_FOLDER;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

#[derive(Clone)]
pub struct WorkerJobs {
    /// Absolute, with its symbolic links.
    pub(super) dir: PathBuf,
    pub(super) name: String,
    pub(super) records: Records,
    /// The clusters to ask, beside the default one and those on record.
    pub(super) clusters: Vec<String>,
    pub(super) user: User,
}

impl WorkerJobs {
    pub fn of(dir: &Path) -> anyhow::Result<Self> {
        let dir = paths::absolute(dir)?;
        let hash = stable_hash(paths::resolved(&dir).as_os_str().as_encoded_bytes());
        let (name, records) = (format!("qcolor-{hash:016x}"), Records::of(&dir));
        Ok(Self { dir, name, records, clusters: Vec::new(), user: User::current() })
    }

    pub fn log_folder(&self) -> PathBuf {
        self.dir.join(SLURM_FOLDER)
    }

    pub(super) fn recorded(&self) -> Vec<Record> {
        let own = self.recorded_by_anyone().filter(|(user, _)| *user == self.user);
        own.map(|(_, record)| record).collect()
    }

    /// The records in the directory, but for those that came with it as a copy of another.
    fn recorded_by_anyone(&self) -> impl Iterator<Item = (User, Record)> {
        let records = self.records.read().into_iter();
        records.filter(|(_, record)| !record.dir.exists() || paths::is_same(&record.dir, &self.dir))
    }

    /// The jobs of each other user who has submitted workers for the directory.
    pub(super) fn of_colleagues(&self) -> Vec<Self> {
        let mut users: BTreeSet<User> = self.recorded_by_anyone().map(|(user, _)| user).collect();
        users.remove(&self.user);
        users.into_iter().map(|user| Self { user, ..self.clone() }).collect()
    }

    /// `None` is the default cluster.
    pub(super) fn clusters_of<'a>(&'a self, records: &'a [Record]) -> BTreeSet<Option<&'a str>> {
        let recorded = records.iter().map(|record| record.id.cluster.as_deref());
        let named = self.clusters.iter().map(|cluster| Some(cluster.as_str()));
        recorded.chain(named).chain([None]).collect()
    }

    /// Asks SLURM for the jobs of `records`, and for those with the directory's name.
    pub(super) async fn list(&self, records: &[Record]) -> anyhow::Result<Vec<Listed>> {
        let recorded: BTreeSet<_> =
            records.iter().map(|record| (&record.id, &record.name)).collect();
        self.list_where(records, |job| recorded.contains(&(&job.id, &job.name))).await
    }

    async fn list_where(
        &self,
        records: &[Record],
        is_recorded: impl Fn(&Listed) -> bool,
    ) -> anyhow::Result<Vec<Listed>> {
        let mut found: Vec<Listed> = Vec::new();
        // The default cluster comes last, since it may be one of the others.
        for cluster in self.clusters_of(records).into_iter().rev() {
            let expected = || records.iter().filter(|it| it.id.cluster.as_deref() == cluster);
            let is_whole = |listed: &[Listed]| {
                let ids: BTreeSet<_> = listed.iter().map(|job| &job.id).collect();
                // One task of an array can be missing while the others show its number.
                let has_arrays =
                    listed.iter().any(|job| is_recorded(job) && job.task.contains('_'));
                !records.is_empty() && !has_arrays && expected().all(|it| ids.contains(&it.id))
            };
            let mut jobs = list_jobs(self.user, cluster, is_whole).await?;
            jobs.retain(|job| job.name == self.name || is_recorded(job));
            if cluster.is_none() {
                jobs.retain(|job| {
                    is_recorded(job) || !found.iter().any(|named| named.is_same_as(job))
                });
                found.retain(|named| !jobs.iter().any(|job| named.is_same_as(job)));
            }
            found.extend(jobs);
        }
        Ok(found)
    }

    /// Looks for jobs that were submitted a moment ago, and notes which of them SLURM hides, or
    /// shows under another name. Returns what it shows of them.
    pub(super) async fn look_for_new(&self, new: &mut [Record]) -> anyhow::Result<Vec<Listed>> {
        let ids: BTreeSet<_> = new.iter().map(|record| record.id.clone()).collect();
        let mut listed = self.list_where(new, |job| ids.contains(&job.id)).await?;
        listed.retain(|job| ids.contains(&job.id));
        for record in new {
            match listed.iter().find(|job| job.id == record.id) {
                Some(job) if job.name == record.name => continue,
                Some(job) => record.name.clone_from(&job.name),
                None => record.is_hidden = true,
            }
            self.records.write(record);
        }
        Ok(listed)
    }
}

/// The numbers of some jobs, for a message.
pub(super) fn ids_of<'a>(records: impl IntoIterator<Item = &'a Record>) -> String {
    records.into_iter().map(|record| record.id.to_string()).collect::<Vec<_>>().join(" ")
}

/// FNV-1a, which unlike the standard hasher is the same in every release.
fn stable_hash(bytes: &[u8]) -> u64 {
    let step = |hash: u64, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    bytes.iter().fold(0xcbf2_9ce4_8422_2325, step)
}
