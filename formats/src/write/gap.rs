//! Records for GAP, whose groups act on the vertices.

use super::document::Document;
use crate::class::Symmetry;
use crate::isometry::Isometry;
use std::io::{Result, Write};

const OTHER_POWERS: &str = "# In a record with a `power`, the words have no parity bit.";

const LEGEND: &str = "\
# `codes` holds even words. The `generators` permute the points 1, 2, ..., which are those
# words in dictionary order: SortedList(Concatenation(c.codes)). So for c in Colorings,
# Size(Group(c.generators, ())) = c.group_order.";

pub(super) fn write(document: Document, out: &mut dyn Write) -> Result<()> {
    document.write_banner("#", out)?;
    writeln!(out, "{LEGEND}\nColorings := [")?;
    for item in document.items() {
        writeln!(out, "# {}", item.caption())?;
        let mut head = String::new();
        if let Some(power) = item.other_power() {
            writeln!(out, "{OTHER_POWERS}")?;
            head += &format!("power := {power}, ");
        }
        let mut tail = String::new();
        if let Some(Symmetry { class, generators }) = &item.symmetry {
            head +=
                &format!("name := \"{}\", group_order := {},", class.name(), class.group_order());
            tail = format!(",\n  {}", generators_field(generators));
        }
        let codes = Vec::from_iter(item.coloring.words().iter().map(|words| list_of(words)));
        writeln!(out, "rec({head}\n  codes := [\n    {}]{tail}),", codes.join(",\n    "))?;
    }
    writeln!(out, "];")
}

pub(super) fn list_of(words: &[String]) -> String {
    format!("[\"{}\"]", words.join("\", \""))
}

pub(super) fn generators_field(generators: &[Isometry]) -> String {
    let lines = generators.iter().map(|generator| format!("\n    {}", permutation(generator)));
    format!("generators := [{}]", lines.collect::<Vec<_>>().join(","))
}

/// A list of images, which reads faster than cycles and is never mistaken for sets of words.
fn permutation(isometry: &Isometry) -> String {
    let image = |vertex| (isometry.apply(vertex) + 1).to_string();
    let images = Vec::from_iter((0..1 << isometry.dimension).map(image));
    format!("PermList([{}])", images.join(","))
}
