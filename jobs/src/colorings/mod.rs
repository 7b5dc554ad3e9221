//! The kind `colorings`: the classes of colorings with a prescribed symmetry, case by case.
//!
//! docs/algorithm.md defines cases, pairs and the double count.

mod added;
mod case_report;
mod case_table;
mod case_words;
mod classes;
mod keys;
mod limits;
mod outcomes;
mod paper;
mod prime_order;
mod recolor;
mod report;
mod search;
mod symmetric;
mod tables;
#[cfg(test)]
mod tests;
mod work_guess;

pub use keys::Colorings;

use crate::codes::ClassifyCodes;
use crate::file::Mistake;
use crate::kind::{Kind, KindEntry, built_in, meaning};
use crate::report::Report;
use crate::stage::{Results, Stages, boxed};
use qcolor_common::work::Keep;
use std::any::Any;

pub(crate) const KIND: KindEntry = KindEntry {
    name: "colorings",
    read: |keys, part| Ok(Box::new(Colorings::read(keys, part)?)),
    built_in: built_in![
        "hamming",
        "16+12x20",
        "17+19+11x20",
        "2x18+11x20",
        "18+2x19+10x20",
        "4x19+9x20-odd",
        "4x19+9x20-four",
        "paper",
        "perfect-8",
        "order-2",
        "symmetric",
    ],
};

impl Kind for Colorings {
    fn meaning(&self) -> Vec<u8> {
        let mut bytes = meaning(&(self.length, 0u8, &self.cases, self.augment, self.extend));
        // A job without this key keeps the fingerprint that it had before there was one.
        bytes.extend(self.recolor.iter().flat_map(meaning));
        bytes
    }

    fn stages(&self) -> Stages {
        let keep: Vec<Keep> = self.cases.iter().flat_map(search::codes_needed).collect();
        let min_size = keep.iter().map(|keep| keep.min_size).min().unwrap_or(1);
        let mut stages =
            ClassifyCodes { length: self.length, min_size, keep }.with_shorter_lengths();
        stages.push(boxed(search::ListPairs(self.cases.clone())));
        stages.push(boxed(search::SearchPairs { cases: self.cases.clone(), part: self.part }));
        // A part lacks the other parts' pairs, so its two sums need not agree.
        if self.part.is_none() {
            stages.push(boxed(classes::CountTriples(self.cases.clone())));
        }
        if self.augment {
            stages.push(boxed(classes::Augment));
        }
        if self.extend {
            stages.push(boxed(classes::Extend));
        }
        // Only the last stage may run in rounds.
        stages.extend(self.recolor.map(|codes| boxed(recolor::Recolor(codes))));
        stages
    }

    fn report(&self, results: Results, report: &mut Report) {
        report::report(self, results, report);
    }

    fn refusal(&self) -> Option<Mistake> {
        self.refusal.clone()
    }

    /// `augment`, `extend` and `recolor` only add stages after the search.
    fn continues(&self, earlier: &dyn Kind) -> bool {
        let earlier = (earlier as &dyn Any).downcast_ref::<Self>();
        earlier
            .is_some_and(|earlier| (self.length, &self.cases) == (earlier.length, &earlier.cases))
    }

    fn has_parts(&self) -> bool {
        !self.augment && !self.extend && self.recolor.is_none()
    }
}
