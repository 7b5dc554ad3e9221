//! The verdict on a coloring by syndromes, which is checked on its table and not word by word.

use super::colorings::{ColoringVerdict, JobClasses};
use qcolor_common::word::Length;
use qcolor_formats::{AnyColoring, SyndromeColoring};

/// Fails if the check would take too long.
pub fn verdict_on(
    coloring: &AnyColoring,
    job: Option<&JobClasses>,
) -> anyhow::Result<ColoringVerdict> {
    match coloring {
        AnyColoring::Words(coloring) => Ok(ColoringVerdict::of(coloring, job)),
        AnyColoring::Syndromes(coloring) => by_syndromes(coloring, job),
    }
}

fn by_syndromes(
    coloring: &SyndromeColoring,
    job: Option<&JobClasses>,
) -> anyhow::Result<ColoringVerdict> {
    let fault = coloring.fault()?;
    // The group and the class come from the words, where there are few enough for that.
    if fault.is_none() && Length::new(coloring.dimension() + 1).is_ok() {
        return Ok(ColoringVerdict::of(&coloring.expand()?, job));
    }
    let sizes = coloring.sizes();
    Ok(ColoringVerdict {
        valid: fault.is_none(),
        dimension: coloring.dimension(),
        power: coloring.power(),
        colors: sizes.len(),
        sizes,
        job: job.filter(|_| fault.is_none()).map(|job| job.membership(None)),
        faults: fault.into_iter().collect(),
        ..ColoringVerdict::default()
    })
}
