//! The results of a job so far. [`Report`] serializes as the JSON of `run` and `report`.

mod cases;
mod codes;
pub mod nine_cube;
mod summary;
#[cfg(test)]
mod tests;

pub use codes::code_representatives;

use nine_cube::NineCubeReport;
use qcolor_common::class::ColoringClass;
use serde::Serialize;
use std::collections::BTreeMap;

/// How many classes have each group order.
pub type GroupOrders = BTreeMap<u64, usize>;

#[derive(Clone, Debug, Default, Serialize)]
pub struct Report {
    pub job: String,
    /// `I/N` if the directory holds one part of the job.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub part: Option<String>,
    pub complete: bool,
    /// The classes of all cases together, without the augmented ones.
    pub classes: usize,
    pub group_orders: GroupOrders,
    pub cases: Vec<CaseReport>,
    /// The classes of codes that the job classified, by size.
    pub codes: Vec<CodeCount>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub augmented: Option<Augmented>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub extension: Option<Extension>,
    #[serde(flatten)]
    pub nine_cube: Option<NineCubeReport>,
    /// What the results prove, each as a sentence.
    pub conclusions: Vec<String>,
    /// The checks that came out wrong, each as a sentence. Any makes the exit status 1.
    pub failed_checks: Vec<String>,
    pub stages: Vec<StageTime>,
    pub cpu_seconds: f64,
    /// Every class, the augmented ones too, in an order that is the same in every run.
    #[serde(skip)]
    pub catalog: Vec<CatalogEntry>,
}

#[derive(Clone, Debug, Default, Serialize)]
pub struct CaseReport {
    pub name: String,
    /// Such as `2×18 + 11×20`.
    pub distribution: String,
    pub fixed_code_size: usize,
    /// The orders that H may have.
    pub subgroup_orders: Vec<usize>,
    pub complete: bool,
    pub pairs: usize,
    pub pairs_finished: usize,
    pub classes: usize,
    pub group_orders: GroupOrders,
    /// Absent until the case is complete.
    pub double_count: Option<DoubleCount>,
    pub cpu_seconds: f64,
    #[serde(skip)]
    pub pair_list: Vec<PairReport>,
}

/// The two sums of the paper's section 4.3.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct DoubleCount {
    pub by_pairs: u128,
    pub by_classes: u128,
}

/// One (C, H) pair.
#[derive(Clone, Debug, Serialize)]
pub struct PairReport {
    pub code: Vec<String>,
    pub code_group_order: u64,
    pub subgroup_order: usize,
    pub subgroup_generators: Vec<String>,
    /// X(C,H).
    pub conjugates: u64,
    pub finished: bool,
    /// N(C,H), once the pair is finished.
    pub partitions: Option<u128>,
    /// The names of the classes that it has found.
    pub classes: Vec<String>,
    pub cpu_seconds: f64,
}

#[derive(Clone, Debug, Serialize)]
pub struct CodeCount {
    pub size: usize,
    pub classes: u128,
    pub labeled: u128,
}

/// The classes that augmentation adds.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Augmented {
    pub classes: usize,
    pub group_orders: GroupOrders,
    /// How many of the classes of the cases hold a code that is not maximal.
    pub from_classes: usize,
}

#[derive(Clone, Debug, Default, Serialize)]
pub struct Extension {
    pub tried: usize,
    pub extended: usize,
}

#[derive(Clone, Debug, Serialize)]
pub struct StageTime {
    pub name: String,
    pub complete: bool,
    pub cpu_seconds: f64,
}

impl StageTime {
    /// The shortest lengths take no time worth a line.
    pub fn is_worth_showing(&self) -> bool {
        self.cpu_seconds >= 0.05 || !self.complete || self.is_the_search()
    }

    /// Whether its time is that of the cases together.
    pub fn is_the_search(&self) -> bool {
        self.name == crate::stages::search::SEARCH
    }
}

#[derive(Clone, Debug)]
pub struct CatalogEntry {
    pub class: ColoringClass,
    /// The cases that found it; or `augmented`, or `nine-cube`.
    pub cases: Vec<String>,
}

/// A whole number with commas between its thousands. Anything else stays as it is.
pub fn grouped(number: impl std::fmt::Display) -> String {
    let digits = number.to_string();
    if !digits.bytes().all(|digit| digit.is_ascii_digit()) {
        return digits;
    }
    let groups = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy);
    groups.collect::<Vec<_>>().join(",")
}
