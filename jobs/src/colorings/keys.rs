//! The keys of this kind at the top level of a job file.

use super::case_table::CaseTable;
use super::limits;
use crate::file::{Keys, Mistake, at};
use qcolor_common::case::Case;
use qcolor_common::job_source::Part;
use qcolor_common::word::Length;
use qcolor_common::work::RecolorUnit;
use serde::Deserialize;
use toml::Spanned;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ColoringsKeys {
    length: Spanned<usize>,
    #[serde(default)]
    augment: bool,
    extend: Option<Spanned<bool>>,
    recolor: Option<Spanned<usize>>,
    #[serde(default)]
    case: Vec<Spanned<CaseTable>>,
}

#[derive(Debug)]
pub struct Colorings {
    pub length: Length,
    pub cases: Vec<Case>,
    pub augment: bool,
    pub extend: bool,
    /// How many codes are recolored at a time, if any are.
    pub recolor: Option<usize>,
    pub part: Option<Part>,
    /// Why the extension would fail once the search is over.
    pub(super) refusal: Option<Mistake>,
}

impl Colorings {
    pub(super) fn read(keys: Keys, part: Option<Part>) -> Result<Self, Mistake> {
        let keys: ColoringsKeys = keys.read()?;
        let length = limits::check_length(*keys.length.get_ref())
            .map_err(|error| at(&keys.length, error))?;
        if keys.case.is_empty() {
            let remedy = "add a [[case]] with `sizes` or `colors`, and `group`";
            return Err(at(&keys.length, format!("the job has no case: {remedy}")));
        }
        let mut cases: Vec<Case> = Vec::new();
        for table in &keys.case {
            let case = table.get_ref().case(length)?;
            if cases.iter().any(|earlier| earlier.name == case.name) {
                let name = case.name;
                let message = format!("two cases are named `{name}`: give each its own `name`");
                return Err(at(table, message));
            }
            cases.push(case);
        }
        let extend = keys.extend.filter(|extend| *extend.get_ref());
        let refusal = extend.as_ref().and_then(|extend| {
            cases.iter().try_for_each(limits::check_extension).err().map(|limit| at(extend, limit))
        });
        if let Some(codes) = &keys.recolor
            && !RecolorUnit::CODES.contains(codes.get_ref())
        {
            let (least, most) = RecolorUnit::CODES.into_inner();
            let what = "`recolor` is the number of codes that are recolored together";
            return Err(at(codes, format!("{what}: choose one from {least} to {most}")));
        }
        let (augment, extend) = (keys.augment, extend.is_some());
        let recolor = keys.recolor.map(Spanned::into_inner);
        Ok(Self { length, cases, augment, extend, recolor, part, refusal })
    }
}
