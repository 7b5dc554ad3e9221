//! A table without delimiters, where a header or else the shape says which column is which.

use super::header::Header;
use super::{Entry, MAX_LOOSE_COLUMNS, NO_COLOR, assemble};
use crate::error::{Cause, Complaint, Result};
use crate::format::Format;
use crate::read::ledger::Ledger;
use crate::read::listing::Listing;
use crate::read::names::{column_named, simplified};
use crate::read::rows::{Row, counts_up, distinct, majority, most, mostly, repeats_late};
use crate::read::source::Source;
use crate::read::token::{Kind, Number, Span, Token};
use std::mem::take;

/// Reads the rows as a table, or gives `None` if they are none.
pub fn read(source: &Source, ledger: &mut Ledger, rows: &[Row]) -> Result<Option<Vec<Listing>>> {
    let Some(shape) = Shape::of(source, rows) else {
        let is_prescribed = source.choices.layout == Some(Format::Table);
        return if is_prescribed { Err(Cause::NoTable.into()) } else { Ok(None) };
    };
    let (mut entries, mut after_gap) = (Vec::new(), false);
    let has_labels = most(rows, |row| !row.label.is_empty());
    for row in rows {
        let cells: Vec<Token> = cells(row).copied().collect();
        let words = shape.words.iter().map(|&at| cells[at]);
        let color = || shape.color.map_or(NO_COLOR, |at| cells[at]);
        let fits = cells.len() == shape.constants.len() && words.clone().all(|w| w.is_number());
        if fits && (shape.has_named_colors || color().is_number() || source.is_blank(&color())) {
            after_gap |= row.after_gap;
            let entry = |word| Entry { word, color: color(), after_gap: take(&mut after_gap) };
            entries.extend(words.map(entry));
            ledger.enter_labels(has_labels.then_some(row.label));
            for (cell, constant) in cells.iter().zip(&shape.constants) {
                if constant.is_none_or(|constant| constant == cell.text(source.text)) {
                    ledger.enter_data(cell.span);
                }
            }
            continue;
        }
        let is_data = cells.iter().all(Token::is_number) || fits && !entries.is_empty();
        let word = cells.iter().find(|cell| source.is_wordlike(cell));
        if let Some(cell) = word.or(cells.first().filter(|_| is_data)) {
            let other = row.cells.iter().find(|cell| cell.is_name() || cell.kind == Kind::Ellipsis);
            return Err(match other {
                Some(other) if !shape.has_named_colors => source.not_a_word(other),
                _ => source.error(cell.span, Complaint::OddRow),
            });
        }
        // A header may come again on each page.
        if cells.iter().all(|cell| column_named(cell.text(source.text)).is_some()) {
            ledger.enter_label(Span::of(&cells));
        }
        after_gap = true;
    }
    assemble(source, &entries).map(Some)
}

fn cells<'r>(row: &'r Row) -> impl Iterator<Item = &'r Token> {
    row.cells.iter().filter(|cell| cell.is_atom())
}

/// The columns of a table, and which of them count.
struct Shape<'t> {
    /// For each column, the name that all its cells repeat, if they do.
    constants: Vec<Option<&'t str>>,
    words: Vec<usize>,
    color: Option<usize>,
    has_named_colors: bool,
}

impl<'t> Shape<'t> {
    fn of(source: &Source<'t>, rows: &[Row]) -> Option<Self> {
        let columns = columns(rows)?;
        let constant = |column: &Vec<Token>| {
            let name = majority(column.iter().map(|cell| cell.text(source.text)))?;
            let is_constant =
                mostly(column, |cell| cell.is_name() && cell.text(source.text) == name);
            (is_constant && columns.len() > 2).then_some(name)
        };
        let constants: Vec<Option<&str>> = columns.iter().map(constant).collect();
        let mut kept: Vec<usize> =
            (0..columns.len()).filter(|&at| constants[at].is_none()).collect();
        if kept.len() == 3 && counts_up(columns[kept[0]].iter().map(Token::number)) {
            kept.remove(0);
        }
        let header = header(source, rows, &columns);
        let (words, color) = match (header, &kept[..]) {
            (Some(header), _) if header.0.is_one_code || kept.len() != 2 => {
                let (Header { words, color, .. }, unnamed) = header;
                (words.iter().map(|at| at + unnamed).collect(), color.map(|at| at + unnamed))
            }
            (_, &[first, second]) => {
                let (word, color) = by_content(source, rows, &columns, [first, second])?;
                (vec![word], Some(color))
            }
            _ => return None,
        };
        let has_named_colors = color.is_none_or(|at| mostly(&columns[at], Token::is_name));
        Some(Self { constants, words, color, has_named_colors })
    }
}

/// The columns, if most rows with a number have equally many cells, and few.
fn columns(rows: &[Row]) -> Option<Vec<Vec<Token>>> {
    let widths: Vec<usize> =
        rows.iter().map(|row| row.numbers().next().map_or(0, |_| cells(row).count())).collect();
    let numbered: Vec<usize> = widths.iter().copied().filter(|&width| width > 0).collect();
    let is_usual = |width: &usize| numbered.len() > 1 && mostly(&numbered, |other| other == width);
    let width = (2..=MAX_LOOSE_COLUMNS).find(is_usual)?;
    let mut columns = vec![Vec::new(); width];
    for (row, _) in rows.iter().zip(&widths).filter(|&(_, &other)| other == width) {
        columns.iter_mut().zip(cells(row)).for_each(|(column, &cell)| column.push(cell));
    }
    Some(columns)
}

/// Of two columns, that of the words has more different values.
fn by_content(
    source: &Source,
    rows: &[Row],
    columns: &[Vec<Token>],
    [first, second]: [usize; 2],
) -> Option<(usize, usize)> {
    let numbers = |at: usize| columns[at].iter().filter_map(Token::number);
    let is_binary =
        |at: usize| mostly(&columns[at], |cell| cell.number().is_some_and(Number::is_binary));
    let is_named = |at: usize| mostly(&columns[at], Token::is_name);
    // Two columns of words are codes of size 2, the largest there are up to n = 4.
    let in_turn = numbers(first).zip(numbers(second)).flat_map(<[Number; 2]>::from);
    let is_prefixed =
        |at: usize| mostly(&columns[at], |cell| cell.text(source.text).starts_with("0x"));
    let kind = |at: usize| (is_binary(at), is_prefixed(at));
    let are_alike = !is_named(first) && !is_named(second) && kind(first) == kind(second);
    let is_prescribed = source.choices.layout.is_some();
    // Among separate codes, nothing tells a table in decimal from codes of two words.
    let may_be_codes = source.choices.is_for_codes && (are_alike || !source.is_binary());
    if (may_be_codes || are_alike && repeats_late(in_turn)) && !is_prescribed {
        return None;
    }
    let rank = |at: usize| (distinct(numbers(at)), is_binary(at));
    let (word, color) = if rank(second) > rank(first) { (second, first) } else { (first, second) };
    // A few values over and over, with no gap to part colorings, are not words.
    let gaps = rows.iter().filter(|row| row.after_gap).count().max(1);
    let are_words = columns[word].len() < 4 * gaps * distinct(numbers(word));
    // Headings such as `Color 1` between codes of two words make a column of names and numbers.
    let is_uniform = |at: usize| {
        is_named(at) || mostly(&columns[at], |cell| cell.is_number() || source.is_blank(cell))
    };
    (are_words && is_uniform(word) && is_uniform(color) || is_prescribed).then_some((word, color))
}

/// A header whose names stand apart by spaces, and the number of columns before its first. It may
/// have no name for a column of row numbers.
fn header(source: &Source, rows: &[Row], columns: &[Vec<Token>]) -> Option<(Header, usize)> {
    let line = rows.iter().take_while(|row| row.numbers().next().is_none()).last()?;
    let names: Vec<String> = cells(line).map(|cell| simplified(cell.text(source.text))).collect();
    let unnamed = columns.len().checked_sub(names.len()).filter(|&unnamed| unnamed <= 1)?;
    let is_header = names.iter().filter(|name| column_named(name).is_none()).count() <= 1;
    let header = Header::of(source, &names);
    // Beside one code, a further column may instead be a part of each word.
    let may_be_split = header.is_one_code && !counts_up(columns[0].iter().map(Token::number));
    (is_header && header.is_by_words() && !(may_be_split && unnamed > 0))
        .then_some((header, unnamed))
}
