//! Tables of words and their colors, and tables of the words of one code.
//!
//! `header` alone tells a table by the names of its columns. They may head `delimited` lines or
//! other rows, or be the keys of records and `frames`. Rows without names are told by their `shape`.

mod cells;
mod columns;
mod delimited;
pub(super) mod frames;
pub(super) mod header;
pub(super) mod shape;

use super::ledger::Ledger;
use super::listing::{ListedCode, Listing};
use super::names::color_key;
use super::rows::{Row, colorings};
use super::source::Source;
use super::token::{Kind, Number, Span, Token};
use crate::error::{Complaint, Result};
use crate::format::Format;
use std::collections::HashMap;
use std::slice;

/// How many lines of titles may come before a header.
pub(super) const MAX_TITLE_LINES: usize = 20;
const MAX_HEADER_BYTES: usize = 1 << 18;
/// The most columns in a spreadsheet.
const MAX_COLUMNS: usize = 1 << 14;
/// The most columns without delimiters, with row numbers and words that every row repeats.
const MAX_LOOSE_COLUMNS: usize = 5;
/// The fewest columns that may be the codes of a coloring: Q_2² already needs this many.
const MIN_CODE_COLUMNS: usize = 4;

/// The color of each word in the table of one code.
const NO_COLOR: Token = Token { kind: Kind::Name, span: Span { start: 0, end: 0 } };

/// One word of a table.
struct Entry {
    word: Token,
    color: Token,
    after_gap: bool,
}

/// Reads lines of cells between delimiters, or gives `None` if no header names their columns.
pub(super) fn read_sheet(source: &mut Source, ledger: &mut Ledger) -> Result<Option<Vec<Listing>>> {
    let text = source.text;
    for (line, titles) in text.lines().take(MAX_TITLE_LINES).zip(0..) {
        let has_names = line.len() <= MAX_HEADER_BYTES && line.contains(char::is_alphabetic);
        if !has_names || line.trim_start().starts_with(['#', '%']) {
            continue;
        }
        let below = text.lines().skip(titles + 1);
        let listings = if let Some(sheet) = delimited::Sheet::under(source, line) {
            sheet.read(source, ledger, below)?
        } else if let Some(sheet) = columns::Sheet::under(source, line) {
            sheet.read(source, ledger, below)?
        } else {
            continue;
        };
        if listings.is_some() {
            // The header says where the data is, so a title may hold a word.
            let is_title = |line: &&str| line.starts_with(char::is_alphabetic);
            let named = text.lines().take(titles).filter(is_title).chain([line]);
            ledger.enter_labels(named.map(|line| source.span(line)));
        }
        return Ok(listings);
    }
    Ok(None)
}

/// The colorings that the entries make.
fn assemble(source: &Source, entries: &[Entry]) -> Result<Vec<Listing>> {
    let color_text = |entry: &Entry| entry.color.text(source.text);
    // `-1` marks a missing value too, unless colors count down.
    let counts_down = entries.iter().any(|entry| color_text(entry) == "-2");
    let is_blank =
        |entry: &&Entry| source.is_blank(&entry.color) || color_text(entry) == "-1" && !counts_down;
    if let Some(Entry { word, color, .. }) = entries.iter().find(is_blank) {
        return Err(source.error(color.span, Complaint::BlankColor(source.excerpt(word.span))));
    }
    // Among numbered colors, a name is a slip.
    let mut named = entries.iter().map(|entry| &entry.color).filter(|color| !color.is_number());
    let are_numbered = 2 * named.clone().count() < entries.len();
    if let Some(name) = named.find(|name| are_numbered || source.is_rounded(name)) {
        return Err(source.not_a_word(name));
    }
    let has_weight = |Entry { word, color, .. }: &Entry| {
        word.number().map(|word| word.value.count_ones()) == color.number().map(Number::decimal)
    };
    let are_weights = source.choices.is_for_codes && entries.iter().all(has_weight);
    let listing = |entries: &[Entry]| {
        let (mut places, mut codes) = (HashMap::new(), Vec::new());
        for entry in entries {
            let color = if are_weights { NO_COLOR } else { entry.color };
            let exact = color.number().filter(|number| number.value < u32::MAX);
            let key = exact.map(Number::key).ok_or_else(|| color_key(color.text(source.text)));
            let place = *places.entry(key).or_insert(codes.len());
            codes.resize_with(places.len(), || ListedCode::new(color.span));
            codes[place].words.push(entry.word);
        }
        Listing::new(Format::Table, codes)
    };
    let rows = entries.iter().map(|entry| Row::new(slice::from_ref(&entry.word), entry.after_gap));
    let ranges = colorings(&rows.collect::<Vec<_>>());
    Ok(ranges.into_iter().map(|range| listing(&entries[range])).collect())
}
