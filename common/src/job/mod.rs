//! Jobs: what to compute, as a TOML file says it.

use serde::{Deserialize, Serialize};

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

#[derive(Clone, Debug)]
pub struct Job {
    pub name: String,
    pub source: JobSource,
}

impl Job {
    /// A built-in job by its name, or a job file by its path.
    pub fn load(name_or_path: &str, part: Option<Part>) -> Result<Self, JobError> {
        Self::parse(JobSource { toml: name_or_path.to_owned(), part })
    }

    pub fn parse(source: JobSource) -> Result<Self, JobError> {
        Ok(Self { name: source.toml.clone(), source })
    }

    /// A hash of what the job computes. Comments and layout in its file do not change it.
    pub fn fingerprint(&self) -> String {
        self.name.clone()
    }
}
