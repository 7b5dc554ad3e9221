//! How a report shows the classes that a stage adds to those of the search.

use super::tables;
use crate::report::{Block, CatalogEntry, Report};
use qcolor_common::class::ColoringClass;
use qcolor_common::code::distribution;
use std::collections::BTreeSet;

/// The most of them that a report names. It counts more by their sizes.
const MAX_NAMED_CLASSES: usize = 20;

pub(super) fn so_far(title: &str, is_complete: bool) -> String {
    format!("{title}{}", if is_complete { "" } else { " so far" })
}

/// Puts the classes into the catalog under the name `case`, which `meaning` explains. Returns the blocks
/// that list them.
pub(super) fn catalog(
    new: BTreeSet<&ColoringClass>,
    case: &str,
    meaning: &str,
    report: &mut Report,
) -> Vec<Block> {
    let line = |class: &&ColoringClass| {
        let sizes = distribution(&class.partition.sizes());
        format!("{}  group order {}  {sizes}", class.name(), class.group_order)
    };
    let mut blocks = vec![Block::Fact("New classes".into(), new.len().into())];
    if new.len() <= MAX_NAMED_CLASSES {
        blocks.push(Block::List(new.iter().map(line).collect()));
    } else {
        blocks.push(Block::List(vec![format!("`qcolor export --case {case}` writes them")]));
        blocks.push(Block::Table(tables::sizes(&tables::by_sizes(new.iter().copied()))));
    }
    let entry =
        |class: &ColoringClass| CatalogEntry { class: class.clone(), cases: vec![case.into()] };
    report.catalog.extend(new.into_iter().map(entry));
    report.case_names.push(case.into());
    report.case_meanings.push((case.into(), meaning.into()));
    blocks
}
