//! Writes colorings, their classes and those of codes for other tools.

mod codes;
mod document;
mod export;
mod gap;
mod graph;
mod latex;
mod plain;

pub use codes::{CodeFormat, write_codes};
pub use export::{Entry, Export};

use crate::check::Fault;
use crate::coloring::{Coloring, graph_name};
use crate::error::{Cause, Error};
use document::Document;
use graph::{MAX_DIMACS_EDGES, MAX_GRAPH6_DIMENSION, edge_count};
use std::io::{Result, Write};

/// The forms of an export.
#[derive(Clone, Copy)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
pub enum ExportFormat {
    /// One code a line, as even words of length n+1
    Text,
    /// Codes, sizes, groups and generators
    Json,
    /// A row for each word of each class
    Csv,
    /// Records with the codes and the generators, for `Read`
    Gap,
    /// A document with the codes; for classes, one of each orbit and the generators
    Latex,
    /// Q_n² with a color for each vertex
    Dimacs,
    /// Q_n² with a vertex for each code, whose automorphisms are those of the coloring
    Graph6,
}

/// Writes the classes of an export in one of the forms.
pub fn write_export(export: &Export, format: ExportFormat, out: &mut dyn Write) -> Result<()> {
    write(Document::Export(export), format, out)
}

/// Refuses a coloring that is too large for a form, or that would lose a fault in it.
pub fn check_writable(coloring: &Coloring, format: ExportFormat) -> std::result::Result<(), Error> {
    if let Some(fault @ Fault::OddWeight(_)) = coloring.faults().first() {
        return Err(Cause::Unwritable(fault.to_string()).into());
    }
    let limit = match format {
        ExportFormat::Dimacs if edge_count(coloring) > MAX_DIMACS_EDGES => {
            format!("{MAX_DIMACS_EDGES} edges")
        }
        ExportFormat::Graph6 if coloring.dimension > MAX_GRAPH6_DIMENSION => {
            format!("n = {MAX_GRAPH6_DIMENSION}")
        }
        _ => return Ok(()),
    };
    Err(Cause::PastFormat { graph: graph_name(coloring.dimension, coloring.power), limit }.into())
}

/// Writes colorings as they are, in the order of their codes. Each has passed [`check_writable`].
pub fn write_colorings(all: &[Coloring], format: ExportFormat, out: &mut dyn Write) -> Result<()> {
    write(Document::Colorings(all), format, out)
}

fn write(document: Document, format: ExportFormat, out: &mut dyn Write) -> Result<()> {
    match format {
        ExportFormat::Text => plain::text(document, out),
        ExportFormat::Json => plain::json(document, out),
        ExportFormat::Csv => plain::csv(document, out),
        ExportFormat::Gap => gap::write(document, out),
        ExportFormat::Latex => latex::write(document, out),
        ExportFormat::Dimacs => graph::dimacs(document, out),
        ExportFormat::Graph6 => graph::graph6(document, out),
    }
}
