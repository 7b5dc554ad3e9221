//! The nine-cube part of the report as text.

use super::{BranchReport, NineCubeReport};
use crate::report::grouped;
use std::fmt::{self, Display, Formatter};

impl Display for NineCubeReport {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        if !self.branches.is_empty() {
            writeln!(out, "In a 13-coloring of E^10, a is the number of codes of size 40.\n")?;
        }
        for branch in &self.branches {
            writeln!(out, "{branch}")?;
        }
        if !self.checks.is_empty() {
            writeln!(out, "Checks")?;
            for check in &self.checks {
                let verdict = if check.holds { "ok" } else { "FAILED" };
                writeln!(out, "  {verdict:<6} {}\n         {}", check.claim, check.found)?;
            }
            writeln!(out)?;
        }
        let colors = self.best_coloring.as_ref().map(|class| class.partition.codes().len());
        let why = if self.failed_checks.is_empty() {
            "the search is not finished"
        } else {
            "a check failed"
        };
        match (self.chromatic_number, colors) {
            (Some(number), _) => writeln!(
                out,
                "χ(Q_9²) = {number}: a coloring with {number} colors was found, and none has fewer."
            ),
            (None, Some(colors)) => writeln!(out, "χ(Q_9²) ≤ {colors}. It is not settled: {why}."),
            (None, None) => writeln!(out, "χ(Q_9²) is not settled: {why}."),
        }
    }
}

impl Display for BranchReport {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let [done, all] = [self.pair_classes_finished, self.pair_classes].map(grouped);
        writeln!(out, "{}: {done} of {all} classes of pairs searched", self.name)?;
        writeln!(out, "  {:>16} {:>17}", "Codes of size 40", "Packings reached")?;
        for (full, count) in &self.packings {
            writeln!(out, "  {full:>16} {:>17}", grouped(count))?;
        }
        let mut row = |[covers, sizes, packings, enlarged, colored]: [String; 5]| {
            writeln!(out, "  {covers:<36} {sizes:<12} {packings:>12} {enlarged:>12} {colored:>8}")
        };
        row(["Covers", "Packs", "40s taken", "With 39s", "Colored"].map(String::from))?;
        for target in &self.targets {
            let sizes = match target.codes_of_size_39 {
                0 => format!("{}×40", target.codes_of_size_40),
                short => format!("{}×40 + {short}×39", target.codes_of_size_40),
            };
            let [packings, enlarged, colored] =
                [target.packings, target.enlarged, target.colored].map(grouped);
            row([target.covers.clone(), sizes, packings, enlarged, colored])?;
        }
        Ok(())
    }
}
