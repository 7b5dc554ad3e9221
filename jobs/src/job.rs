//! A job: what to compute, as a TOML file says it.

use crate::error::JobError;
use crate::file::{Header, Mistake, checked_name, read_text};
use crate::kind::{Kind, meaning};
use crate::kinds::{self, built_in_jobs};
use crate::report::{Detail, Report, StageTime};
use crate::stage::Results;
use qcolor_common::job_source::{JobSource, Part};
use qcolor_common::plan::{Plan, StageRecord};
use sha2::{Digest, Sha256};
use std::any::Any;
use std::io::ErrorKind;
use std::sync::{Arc, LazyLock};

#[derive(Clone, Debug)]
pub struct Job {
    pub name: String,
    pub description: String,
    pub source: JobSource,
    kind: Arc<dyn Kind>,
}

impl Job {
    /// A built-in job by its name, or a job file by its path.
    pub fn load(name_or_path: &str, part: Option<Part>) -> Result<Self, JobError> {
        if let Some((_, toml)) = built_in_jobs().find(|(name, _)| *name == name_or_path) {
            return Self::parse(JobSource { toml: toml.to_owned(), part });
        }
        match read_text(name_or_path) {
            Ok(toml) => {
                Self::parse(JobSource { toml, part }).and_then(Self::accepted).map_err(|error| {
                    JobError::InFile { path: name_or_path.into(), error: error.into() }
                })
            }
            Err(JobError::Unreadable { path, cause }) if cause.kind() == ErrorKind::NotFound => {
                let built_in = built_in_jobs().map(|(name, _)| name).collect();
                Err(JobError::NotFound { path, built_in })
            }
            Err(error) => Err(error),
        }
    }

    pub fn parse(source: JobSource) -> Result<Self, JobError> {
        let job = Self::read(&source).map_err(|mistake| mistake.quoting(&source.toml))?;
        if source.part.is_some() && !job.kind.has_parts() {
            return Err(JobError::HasNoParts { name: job.name });
        }
        Ok(job)
    }

    fn accepted(self) -> Result<Self, JobError> {
        match self.kind.refusal() {
            Some(mistake) => Err(mistake.quoting(&self.source.toml)),
            None => Ok(self),
        }
    }

    fn read(source: &JobSource) -> Result<Self, Mistake> {
        let (Header { name, description, kind }, keys) = Header::read(&source.toml)?;
        let entry = kind.as_ref().map(kinds::named).transpose()?;
        let name = checked_name(&name)?;
        let kind = match entry {
            Some(entry) => (entry.read)(keys, source.part),
            None => kinds::read_unnamed(keys, source.part),
        };
        let kind = kind?.into();
        Ok(Self { name, description, source: source.clone(), kind })
    }

    /// What the job's file says, if it is of the kind `K`.
    pub fn as_kind<K: Any>(&self) -> Option<&K> {
        (&*self.kind as &dyn Any).downcast_ref()
    }

    /// Whether it computes the same as a built-in job, under whatever name.
    pub fn is_built_in(&self) -> bool {
        static MEANINGS: LazyLock<Vec<Vec<u8>>> = LazyLock::new(|| {
            let read =
                |(_, toml): (_, &str)| Job::read(&JobSource { toml: toml.into(), part: None });
            built_in_jobs().flat_map(read).map(|job| job.kind.meaning()).collect()
        });
        built_in_jobs().any(|(_, toml)| toml == self.source.toml)
            || MEANINGS.contains(&self.kind.meaning())
    }

    /// Whether its main work is a search that goes on until it succeeds or its time is up.
    pub fn is_open_ended(&self) -> bool {
        self.kind.is_open_ended()
    }

    /// A hash of what the job computes. Comments and layout in its file do not change it.
    pub fn fingerprint(&self) -> String {
        let bytes = [meaning(&self.name), self.kind.meaning(), meaning(&self.source.part)].concat();
        Sha256::digest(bytes)[..16].iter().map(|byte| format!("{byte:02x}")).collect()
    }

    /// Whether this is an earlier job with other last stages, which can keep the results of the rest.
    pub fn continues(&self, earlier: &JobSource) -> bool {
        Self::parse(earlier.clone()).is_ok_and(|earlier| {
            (&self.name, self.source.part) == (&earlier.name, earlier.source.part)
                && self.kind.continues(&*earlier.kind)
        })
    }

    pub fn plan(&self) -> Plan {
        Plan {
            name: self.name.clone(),
            fingerprint: self.fingerprint(),
            stages: self.kind.stages(),
            has_measured_weights: self.is_open_ended() || self.is_built_in(),
        }
    }

    /// Sums up the stages that have begun, complete or not.
    pub fn report(&self, records: &[StageRecord], detail: Detail) -> Report {
        let plan = self.plan();
        let mut report = Report {
            job: self.name.clone(),
            description: self.description.clone(),
            part: self.source.part.map(|part| part.to_string()),
            complete: plan.is_complete(records)
                && records.iter().flat_map(|record| &record.tasks).all(|task| task.complete),
            stages: stage_times(&plan, records),
            detail,
            ..Report::default()
        };
        // A count under a name that nothing reads would pass for a zero.
        for record in records {
            let mut tasks = record.tasks.iter();
            if let Some(name) = tasks.find_map(|t| t.unit.undeclared_counter(&t.findings)) {
                let stage = plan.title_of(&record.name);
                report.fail(format!("The stage \"{stage}\" has an unknown counter, {name:?}."));
            }
        }
        self.kind.report(Results::new(records), &mut report);
        report
    }
}

/// The time of each stage that has begun. The rounds of one that repeats count together.
fn stage_times(plan: &Plan, records: &[StageRecord]) -> Vec<StageTime> {
    let time = |name: String, complete: bool, records: &[StageRecord]| {
        let tasks = records.iter().flat_map(|record| &record.tasks);
        let cpu_seconds = tasks.fold(0.0, |sum, task| sum + task.cpu_seconds);
        StageTime { name, complete, cpu_seconds, parts: Vec::new() }
    };
    let repeating = plan.stages.last().filter(|stage| stage.repeats());
    let first_round = repeating.map_or(usize::MAX, |_| plan.stages.len() - 1);
    let (stages, rounds) = records.split_at(first_round.min(records.len()));
    let of_stage = |stage: &StageRecord| {
        time(plan.title_of(&stage.name), stage.complete, std::slice::from_ref(stage))
    };
    let of_rounds = repeating
        .filter(|_| !rounds.is_empty())
        .map(|stage| time(stage.name().title, plan.is_complete(records), rounds));
    stages.iter().map(of_stage).chain(of_rounds).collect()
}
