//! Text, JSON and CSV.

use super::document::Document;
use crate::version::VERSION;
use serde_json::json;
use std::io::{Result, Write};

pub(super) fn text(document: Document, out: &mut dyn Write) -> Result<()> {
    document.write_banner("#", out)?;
    for (place, item) in document.items().enumerate() {
        let gap = if place == 0 { "" } else { "\n" };
        write!(out, "{gap}# {}\n{}", item.caption(), item.coloring)?;
    }
    Ok(())
}

/// One coloring a line, so that the file can be searched and compared by lines.
pub(super) fn json(document: Document, out: &mut dyn Write) -> Result<()> {
    let export = document.export();
    let head = json!({
        "version": VERSION,
        "job": export.map(|export| export.job),
        "part": export.and_then(|export| export.part),
        "complete": export.is_none_or(|export| export.complete),
        "failed_checks": export.map_or(&[][..], |export| export.failed_checks),
    });
    write!(out, "{},\"colorings\":[", head.to_string().trim_end_matches('}'))?;
    for (place, item) in document.items().enumerate() {
        let mut coloring = json!({
            "class": item.name(),
            "cases": item.cases,
            "length": item.coloring.word_length(),
            "sizes": item.coloring.sizes(),
            "group_order": item.group_order(),
            "generators": item.symmetry.as_ref().map(|symmetry| &symmetry.generators),
            "codes": item.coloring.words(),
        });
        if let Some(power) = item.other_power() {
            coloring["power"] = power.into();
        }
        write!(out, "{}\n{coloring}", if place == 0 { "" } else { "," })?;
    }
    writeln!(out, "\n]}}")
}

/// CSV has no comments, so two columns say what the others' banners say. No cell holds a user's
/// text. Colorings as they are may share a class or have none, so a column numbers them.
pub(super) fn csv(document: Document, out: &mut dyn Write) -> Result<()> {
    let (complete, is_export) = (document.warnings().is_empty(), document.export().is_some());
    let more = if is_export { "" } else { ",coloring,power" };
    writeln!(out, "class,word,color,job_complete,export_version{more}")?;
    for (item, number) in document.items().zip(1..) {
        let (name, power) = (item.name().unwrap_or_default(), item.coloring.power);
        let more = if is_export { String::new() } else { format!(",{number},{power}") };
        for (words, color) in item.coloring.words().iter().zip(1..) {
            for word in words {
                writeln!(out, "{name},{word},{color},{complete},{VERSION}{more}")?;
            }
        }
    }
    Ok(())
}
