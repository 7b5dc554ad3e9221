//! The top level of a job file.

use super::case_table::CaseTable;
use super::{Goal, Job, JobError, JobSource, limits};
use crate::case::Case;
use crate::word::Length;
use serde::Deserialize;
use std::ops::Range;
use toml::Spanned;

/// The newest format of job files that this release reads.
const FORMAT: u32 = 1;

const MAX_NAME_CHARACTERS: usize = 100;

#[derive(Deserialize)]
struct Versioned {
    format: Option<Spanned<u32>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct JobFile {
    #[serde(rename = "format")]
    _format: Option<u32>,
    name: Spanned<String>,
    #[serde(default)]
    description: String,
    length: Spanned<usize>,
    kind: Option<Spanned<Kind>>,
    augment: Option<Spanned<bool>>,
    extend: Option<Spanned<bool>>,
    min_size: Option<Spanned<usize>>,
    representatives: Option<Spanned<bool>>,
    #[serde(default)]
    case: Vec<Spanned<CaseTable>>,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Kind {
    Colorings,
    Codes,
    NineCube,
}

/// What is wrong and how to mend it, and where in the file.
pub(super) struct Mistake(pub Range<usize>, pub String);

/// Places a message at a value of the file.
pub(super) fn at<T, M: ToString>(value: &Spanned<T>) -> impl FnOnce(M) -> Mistake + use<T, M> {
    let span = value.span();
    move |message| Mistake(span, message.to_string())
}

pub(super) fn parse(source: JobSource) -> Result<Job, JobError> {
    build(&source).map_err(|Mistake(span, message)| {
        let before = &source.toml.as_bytes()[..span.start.min(source.toml.len())];
        let number = before.iter().filter(|&&byte| byte == b'\n').count();
        let line = source.toml.lines().nth(number).unwrap_or_default();
        let shown: String = line.chars().filter(|c| !c.is_control()).take(120).collect();
        JobError(format!("line {}: {message}\n  | {shown}", number + 1))
    })
}

fn from_toml<T: serde::de::DeserializeOwned>(text: &str) -> Result<T, Mistake> {
    toml::from_str(text).map_err(|error| {
        let message = format!(
            "{}; `qcolor jobs paper` prints a job file to compare with",
            error.message().trim()
        );
        Mistake(error.span().unwrap_or(0..0), message)
    })
}

fn build(source: &JobSource) -> Result<Job, Mistake> {
    // The version comes first, since a newer format may have keys that this one does not know.
    if let Some(format) =
        from_toml::<Versioned>(&source.toml)?.format.filter(|format| *format.get_ref() != FORMAT)
    {
        return Err(at(&format)(format!(
            "this release reads job files of format {FORMAT} only: upgrade qcolor"
        )));
    }
    let file: JobFile = from_toml(&source.toml)?;
    let length = Length::new(*file.length.get_ref()).map_err(at(&file.length))?;
    let name = checked_name(&file.name)?;
    let goal = file.goal(length)?;
    Ok(Job { name, description: file.description, length, goal, source: source.clone() })
}

pub(super) fn checked_name(name: &Spanned<String>) -> Result<String, Mistake> {
    let text = name.get_ref();
    if text.trim().is_empty()
        || text.chars().count() > MAX_NAME_CHARACTERS
        || text.contains(char::is_control)
    {
        return Err(at(name)(format!(
            "give a name of 1 to {MAX_NAME_CHARACTERS} characters, on one line"
        )));
    }
    Ok(text.clone())
}

impl JobFile {
    fn goal(&self, length: Length) -> Result<Goal, Mistake> {
        let kind = self.kind.as_ref().map_or(Kind::Colorings, |kind| *kind.get_ref());
        let keys = [
            (self.augment.as_ref().map(Spanned::span), Kind::Colorings),
            (self.extend.as_ref().map(Spanned::span), Kind::Colorings),
            (self.case.first().map(Spanned::span), Kind::Colorings),
            (self.min_size.as_ref().map(Spanned::span), Kind::Codes),
            (self.representatives.as_ref().map(Spanned::span), Kind::Codes),
        ];
        if let Some(span) =
            keys.into_iter().find_map(|(span, owner)| span.filter(|_| owner != kind))
        {
            return Err(Mistake(span, "this belongs to another `kind` of job: remove it".into()));
        }
        let is_on =
            |flag: &Option<Spanned<bool>>| flag.as_ref().is_some_and(|flag| *flag.get_ref());
        match kind {
            Kind::NineCube if length == Length::TEN => Ok(Goal::NineCube),
            Kind::NineCube => Err(at(&self.length)(
                "the nine-cube search is for even words of length 10: write `length = 10`",
            )),
            Kind::Codes => {
                let size = self
                    .min_size
                    .as_ref()
                    .ok_or("add a line such as `min_size = 16`")
                    .map_err(at(&self.length))?;
                let (min_size, representatives) = (*size.get_ref(), is_on(&self.representatives));
                limits::check_classification(length, min_size, representatives)
                    .map_err(at(size))?;
                Ok(Goal::Codes { min_size, representatives })
            }
            Kind::Colorings => {
                if self.case.is_empty() {
                    return Err(at(&self.name)(
                        "the job has no case: add a [[case]] with `sizes`, `fixed_code` and `group`",
                    ));
                }
                let mut cases: Vec<Case> = Vec::new();
                for table in &self.case {
                    let case = table.get_ref().case(length)?;
                    if cases.iter().any(|earlier| earlier.name == case.name) {
                        return Err(at(table)(format!(
                            "two cases are named `{}`: give each its own `name`",
                            case.name
                        )));
                    }
                    cases.push(case);
                }
                Ok(Goal::Colorings {
                    cases,
                    augment: is_on(&self.augment),
                    extend: is_on(&self.extend),
                })
            }
        }
    }
}
