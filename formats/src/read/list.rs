//! One color for each vertex, in order.

use super::codes::has_paragraphs;
use super::ledger::Ledger;
use super::listing::{ListedCode, Listing, Numbering};
use super::rows::{Row, distinct, repeats_late};
use super::source::Source;
use super::token::{Number, Token};
use super::words;
use crate::coloring::SQUARE;
use crate::error::{Cause, Complaint, Result};
use crate::format::Format;
use std::collections::BTreeMap;

/// Tells a list of colors from codes in decimal: colors are few, and repeat.
pub(super) fn is_list(source: &Source, rows: &[Row]) -> Result<bool> {
    let numbers = || rows.iter().flat_map(Row::numbers);
    let is_short_word = |number: Number| number.is_binary() && number.digits == 2;
    if source.is_binary() || source.choices.base.is_some() || numbers().all(is_short_word) {
        return Ok(false);
    }
    let (count, values) = (numbers().count(), distinct(numbers()));
    let is_column = rows.iter().all(|row| row.cells.len() == 1);
    if 4 * values <= 3 * count {
        // Several colorings repeat their words too, but only after rows short enough to be codes.
        return Ok(is_column || 4 * rows[0].cells.len() > values || !repeats_late(numbers()));
    }
    let are_counted = numbers().all(|number| number.decimal() as usize <= count);
    if are_counted && rows.len() == 1 && count > 4 {
        return Err(source.error(rows[0].cells[0].span, Complaint::ColorsOrCode));
    }
    Ok(are_counted && (is_column && !has_paragraphs(rows) || rows.len() == 1))
}

pub(super) fn read(source: &Source, ledger: &mut Ledger, rows: &[Row]) -> Result<Vec<Listing>> {
    let cells: Vec<Token> = rows.iter().flat_map(|row| row.cells.iter()).copied().collect();
    if cells.is_empty() {
        return Ok(Vec::new());
    }
    ledger.enter_labels(rows.iter().map(|row| row.label));
    let whole = listing(source, &cells)?;
    let blocks = rows.chunk_by(|_, next| !next.after_gap).count();
    let parts = if blocks > 1 { blocks } else { rows.len() };
    let is_proper = |cells: &[Token]| {
        let power = source.choices.power.unwrap_or(SQUARE);
        let coloring =
            listing(source, cells).and_then(|listing| words::coloring(source, &listing, power));
        coloring.is_ok_and(|coloring| coloring.faults().is_empty())
    };
    // Whole lists one after the other look like a list for a larger cube, and would be called wrong.
    if source.choices.layout.is_none()
        && (2..=cells.len() / 64).contains(&parts)
        && parts.is_power_of_two()
        && !is_proper(&cells)
        && cells.chunks(cells.len() / parts).all(is_proper)
    {
        return Err(Cause::SeveralLists(parts).into());
    }
    Ok(vec![whole])
}

/// The coloring that gives vertex i the color `cells[i]`.
fn listing(source: &Source, cells: &[Token]) -> Result<Listing> {
    let mut codes: BTreeMap<u32, ListedCode> = BTreeMap::new();
    for (vertex, cell) in cells.iter().enumerate() {
        let color = match cell.number().map(Number::decimal) {
            None => return Err(source.not_a_word(cell)),
            Some(u32::MAX) => return Err(source.error(cell.span, Complaint::NotAColor)),
            Some(color) => color,
        };
        let code = codes.entry(color).or_insert_with(|| ListedCode::new(cell.span));
        code.words.push(Token::vertex(vertex, cell.span));
    }
    let numbering = Some(Numbering { vertices: cells.len(), first: 0 });
    Ok(Listing { numbering, ..Listing::new(Format::Colors, codes.into_values().collect()) })
}
