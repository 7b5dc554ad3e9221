//! Chooses the layout of a text, and has its reader pick the data.

use super::ledger::Ledger;
use super::listing::Listing;
use super::source::Source;
use super::token::Token;
use super::{
    brackets, codes, dimacs, fold, graph6, json, lines, list, rows, separate, sets, table,
};
use crate::error::{Cause, Complaint, Result};
use crate::format::Format;

pub(super) fn listings(source: &mut Source, ledger: &mut Ledger) -> Result<Vec<Listing>> {
    match source.choices.layout.or_else(|| marked_layout(source.text)) {
        Some(Format::Json) if json::is_ours(source.text) || !source.choices.is_for_codes => {
            json::read(source, ledger)
        }
        Some(Format::Dimacs) => dimacs::read(source, ledger),
        Some(Format::Graph6) => graph6::read(source, ledger),
        _ if source.choices.allow(Format::Table)
            && let Some(listings) = table::read_sheet(source, ledger)? =>
        {
            Ok(listings)
        }
        _ => read_loose(source, ledger),
    }
}

/// The layouts that announce themselves.
fn marked_layout(text: &str) -> Option<Format> {
    let json = json::is_ours(text).then_some(Format::Json);
    json.or_else(|| dimacs::is_dimacs(text).then_some(Format::Dimacs))
        .or_else(|| graph6::is_graph6(text).then_some(Format::Graph6))
}

/// Reads the forms that people type and paste.
fn read_loose(source: &mut Source, ledger: &mut Ledger) -> Result<Vec<Listing>> {
    let mut tokens = source.tokens_in(source.whole())?;
    if is_sat_model(source, &tokens) {
        return Err(Cause::SatModel.into());
    }
    refuse_blocks_of_columns(source)?;
    lines::strip_column_numbers(source, ledger, &mut tokens);
    fold::fold(source, &mut tokens);
    source.measure(&tokens);
    if let Some(rounded) = tokens.iter().find(|token| source.is_rounded(token)) {
        return Err(source.not_a_word(rounded));
    }

    let (is_for_codes, layout) = (source.choices.is_for_codes, source.choices.layout);
    let in_sets = layout != Some(Format::Text)
        && (layout == Some(Format::Sets) || brackets::hold_the_numbers(source, &tokens));
    let mut rows =
        if in_sets { sets::rows(source, ledger, &tokens)? } else { lines::rows(&tokens) };
    if source.choices.allow(Format::Table)
        && let Some(listings) = table::shape::read(source, ledger, &rows)?
    {
        return Ok(listings);
    }

    rows::strip_padding(source, ledger, &mut rows);
    let rows = if in_sets { sets::without_prose(source, rows) } else { lines::data(source, rows)? };
    let found = if in_sets { Format::Sets } else { Format::Text };
    // An array with an axis for each coordinate.
    let is_cube = || {
        in_sets
            && !source.is_binary()
            && rows.len() >= 8
            && rows.iter().all(|row| row.cells.len() == 2)
            && (2 * rows.len()) as u64 == 1 << brackets::depth(&tokens)
    };
    if rows.is_empty() {
        Ok(Vec::new())
    } else if layout == Some(Format::Colors)
        || !is_for_codes && layout.is_none() && (is_cube() || list::is_list(source, &rows)?)
    {
        list::read(source, ledger, &rows)
    } else if is_for_codes && !rows.iter().any(codes::is_generator) {
        Ok(vec![separate::read(source, ledger, &rows, found)])
    } else {
        codes::read(source, ledger, &rows, found)
    }
}

/// MATLAB and Octave print a wide matrix in blocks of columns, which cuts each row into pieces.
fn refuse_blocks_of_columns(source: &Source) -> Result<()> {
    let from_block = source.text.find("Columns 1 through ").map_or("", |at| &source.text[at..]);
    let mut lines = from_block.lines().filter(|line| !line.trim().is_empty());
    match (lines.next(), lines.nth(1)) {
        (Some(title), Some(second_row)) if !second_row.contains("Column") => {
            Err(source.error(source.span(title), Complaint::BlocksOfColumns))
        }
        _ => Ok(()),
    }
}

/// A model lists every variable, and most of those of a coloring are false.
fn is_sat_model(source: &Source, tokens: &[Token]) -> bool {
    let is_literal = |token: &&Token| {
        let digits = token.text(source.text).strip_prefix('-');
        digits.is_some_and(|digits| digits.parse::<u32>().is_ok_and(|variable| variable > 1))
    };
    let numbers = tokens.iter().filter(|token| token.is_number()).count();
    source.text.lines().any(|line| line.trim_end() == "s SATISFIABLE")
        || tokens.iter().filter(is_literal).count() > 2 * numbers
}
