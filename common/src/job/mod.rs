//! Jobs: what to compute, as a TOML file says it.

mod built_in;
mod case_table;
mod file;
mod limits;
mod text;

pub use built_in::BUILT_IN;

use crate::case::Case;
use crate::word::Length;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

/// A mistake in a job, or in the way it was asked for.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct JobError(pub String);

/// All that defines a job. A job directory stores it, and [`Job::parse`] rebuilds the job from it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct JobSource {
    /// The text of the job file.
    pub toml: String,
    pub part: Option<Part>,
}

/// Part `index` of `count`, counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Part {
    pub index: u32,
    pub count: u32,
}

impl std::fmt::Display for Part {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "{}/{}", self.index, self.count)
    }
}

impl std::str::FromStr for Part {
    type Err = JobError;
    fn from_str(text: &str) -> Result<Self, JobError> {
        let numbers = text.split_once('/').and_then(|(i, n)| i.parse().ok().zip(n.parse().ok()));
        match numbers {
            Some((index, count)) if (1..=count).contains(&index) => Ok(Self { index, count }),
            _ => Err(JobError(format!(
                "`{text}` is not a part: write I/N with 1 ≤ I ≤ N, such as 2/8"
            ))),
        }
    }
}

/// What a job computes.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub enum Goal {
    Colorings {
        cases: Vec<Case>,
        augment: bool,
        extend: bool,
    },
    /// The classes of codes of at least a size: their numbers, and perhaps a code from each.
    Codes {
        min_size: usize,
        representatives: bool,
    },
    NineCube,
}

#[derive(Clone, Debug)]
pub struct Job {
    pub name: String,
    pub description: String,
    pub length: Length,
    pub goal: Goal,
    pub source: JobSource,
}

impl Job {
    /// A built-in job by its name, or a job file by its path.
    pub fn load(name_or_path: &str, part: Option<Part>) -> Result<Self, JobError> {
        if let Some((_, toml)) = BUILT_IN.iter().find(|(name, _)| *name == name_or_path) {
            return Self::parse(JobSource { toml: (*toml).to_owned(), part });
        }
        let toml = text::read(name_or_path)?;
        Self::parse(JobSource { toml, part })
            .map_err(|error| JobError(format!("{name_or_path}: {error}")))
    }

    pub fn parse(source: JobSource) -> Result<Self, JobError> {
        let job = file::parse(source)?;
        match (&job.goal, job.source.part) {
            (_, None) | (Goal::Colorings { augment: false, extend: false, .. }, _) => Ok(job),
            _ => Err(JobError(format!(
                "`{}` cannot run in parts, since only a plain search of pairs (C, H) can: leave out --part",
                job.name
            ))),
        }
    }

    /// The job that classifies the even codes of a length and at least a size.
    pub fn codes(length: Length, min_size: usize, representatives: bool) -> Result<Self, JobError> {
        limits::check_classification(length, min_size, representatives).map_err(JobError)?;
        let toml = format!(
            "name = \"codes-{length}-{min_size}\"\nkind = \"codes\"\nlength = {length}\n\
             min_size = {min_size}\nrepresentatives = {representatives}\n"
        );
        Self::parse(JobSource { toml, part: None })
    }

    pub fn cases(&self) -> &[Case] {
        match &self.goal {
            Goal::Colorings { cases, .. } => cases,
            _ => &[],
        }
    }

    /// A hash of what the job computes. Comments and layout in its file do not change it.
    pub fn fingerprint(&self) -> String {
        let meaning = (&self.name, self.length, &self.goal, self.source.part);
        let bytes = postcard::to_stdvec(&meaning).expect("plain data can be encoded");
        Sha256::digest(bytes)[..16].iter().map(|byte| format!("{byte:02x}")).collect()
    }
}
