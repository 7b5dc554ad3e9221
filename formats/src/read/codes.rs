//! Rows that are the codes of colorings.

use super::labels;
use super::ledger::Ledger;
use super::listing::Listing;
use super::names::is_name_of_a_code;
use super::rows::{Link, Row, colorings};
use super::source::Source;
use super::token::Kind;
use crate::error::{Complaint, Result};
use crate::format::Format;

pub(super) fn read(
    source: &Source,
    ledger: &mut Ledger,
    rows: &[Row],
    layout: Format,
) -> Result<Vec<Listing>> {
    if rows.iter().any(is_generator) {
        return read_orbits(source, ledger, rows, layout);
    }
    let ranges = colorings(rows).into_iter();
    Ok(ranges.map(|range| coloring(source, ledger, &rows[range], layout)).collect())
}

fn coloring(source: &Source, ledger: &mut Ledger, rows: &[Row], layout: Format) -> Listing {
    let may_have_paragraphs = layout == Format::Text && source.choices.layout.is_none();
    let by_paragraph = may_have_paragraphs && (has_paragraphs(rows) || has_headings(source, rows));
    // The union of all the sets is the cube, written as a partition.
    let is_partition = rows.iter().skip(1).all(|row| row.link == Link::United);
    let codes = rows.chunk_by(|_, next| match next.link {
        Link::Continues => true,
        Link::United => !is_partition,
        Link::None => by_paragraph && !next.after_gap,
    });
    Listing::new(layout, labels::colors(source, ledger, &Vec::from_iter(codes)))
}

/// A proper coloring has more than n codes. Stray empty lines do not make that many paragraphs,
/// most of them of several lines. With a word a line, one fewer is still the likelier reading.
pub(super) fn has_paragraphs(rows: &[Row]) -> bool {
    let words: usize = rows.iter().map(|row| row.cells.len()).sum();
    let paragraphs = || rows.chunk_by(|_, next| !next.after_gap);
    let (count, long) = (paragraphs().count(), paragraphs().filter(|rows| rows.len() > 1).count());
    let least = words.ilog2() as usize + usize::from(words > rows.len() || words < 8);
    !rows.iter().any(|row| row.link == Link::Continues) && count >= least && 2 * long > count
}

/// Whether lines such as `Color 3` head the paragraphs.
fn has_headings(source: &Source, rows: &[Row]) -> bool {
    let names_a_color = |row: &&Row| {
        let heading = source.slice(row.heading);
        is_name_of_a_code(heading) && !heading.to_lowercase().contains("class")
    };
    rows.iter().all(|row| row.label.is_empty())
        && names_a_color(&&rows[0])
        && rows.iter().filter(names_a_color).count() >= 2
        && rows.iter().all(|row| !row.after_gap || names_a_color(&row))
}

pub(super) fn is_generator(row: &Row) -> bool {
    row.cells[0].kind == Kind::Generator
}

/// Each coloring is a run of codes and a run of generators, in either order, as the paper prints it.
fn read_orbits(
    source: &Source,
    ledger: &mut Ledger,
    rows: &[Row],
    layout: Format,
) -> Result<Vec<Listing>> {
    let runs: Vec<&[Row]> = rows.chunk_by(|a, b| is_generator(a) == is_generator(b)).collect();
    let listing = |pair: &[&[Row]]| {
        let (codes, generators) = match *pair {
            [generators, codes] if is_generator(&generators[0]) => (codes, generators),
            [codes, generators] => (codes, generators),
            _ => return Err(source.error(pair[0][0].cells[0].span, Complaint::HalfOfOrbits)),
        };
        ledger.enter_labels(generators.iter().map(|row| row.label));
        let generators = generators.iter().map(|row| row.cells[0]).collect();
        Ok(Listing { generators, ..coloring(source, ledger, codes, layout) })
    };
    runs.chunks(2).map(listing).collect()
}
