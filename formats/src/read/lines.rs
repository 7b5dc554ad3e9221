//! Rows that are lines: tells titles, labels and data apart.

use super::ledger::Ledger;
use super::rows::{Link, Row, counts_up, distinct, majority, mostly};
use super::source::Source;
use super::token::{Kind, Number, Span, Token};
use crate::error::Result;
use crate::warning::Warning;

/// As many as a date and a time have.
pub(super) const MAX_TITLE_NUMBERS: usize = 6;

/// The dimension, the number of words and the number of colors.
const MAX_COUNTS: usize = 3;

/// The lines that are not empty.
pub(super) fn rows(tokens: &[Token]) -> Vec<Row<'_>> {
    let mut rows = Vec::new();
    let mut after_gap = true;
    for cells in tokens.split(Token::is_line_end) {
        if !cells.is_empty() {
            rows.push(Row::new(cells, after_gap));
        }
        after_gap = cells.is_empty();
    }
    rows
}

/// Removes the line `0 1 2 …` with which pandas heads columns that have no names.
pub(super) fn strip_column_numbers(source: &Source, ledger: &mut Ledger, tokens: &mut Vec<Token>) {
    let lines = tokens.split(Token::is_line_end).filter(|line| line.iter().any(Token::is_atom));
    let mut lines = lines.skip_while(|line| !line[0].is_number());
    let (Some(header), Some(next)) = (lines.next(), lines.clone().next()) else { return };
    let is_place = |(cell, place): (&Token, u32)| cell.text(source.text) == place.to_string();
    if !header.iter().zip(0..).all(is_place) {
        return;
    }
    let indent = |line: &[Token]| {
        source.text[..line[0].span.start as usize].rsplit('\n').next().unwrap_or_default()
    };
    let has_word = |line: &[Token]| {
        line.iter().filter_map(Token::number).any(|n| n.is_binary() && n.digits >= 3)
    };
    let has_row_numbers = counts_up(lines.clone().take(4).map(|line| line[0].number()));
    // Above the names of the rows there is an empty cell.
    let has_empty_cell = indent(header).len() > indent(next).len()
        && (indent(header).ends_with([',', ';', '\t'])
            || has_row_numbers && next.len() > header.len());
    let is_delimited =
        header.len() >= 2 && source.between(&header[0], &header[1]).contains([',', ';', '\t']);
    let count = |line: &[Token]| line.iter().filter(|token| token.is_number()).count();
    let spoils_the_cube = || {
        let (rows, numbers) = (lines.clone().count(), lines.clone().map(count).sum::<usize>());
        (rows.is_power_of_two() || numbers.is_power_of_two())
            && !(numbers + header.len()).is_power_of_two()
    };
    let span = Span::of(header);
    if !has_empty_cell {
        let is_above_words = header.len() >= 3 && has_word(next);
        if !(is_delimited && (is_above_words || next.len() <= header.len() && spoils_the_cube())) {
            return;
        }
        ledger.warn(Warning::ColumnNumbers(source.quote(span)));
    }
    ledger.enter_label(span);
    tokens.retain(|token| !span.range().contains(&(token.span.start as usize)));
}

/// The lines of data, with their labels set apart.
pub(super) fn data<'a>(source: &Source, rows: Vec<Row<'a>>) -> Result<Vec<Row<'a>>> {
    let mut lines = without_titles(source, rows);
    drop_titles_with_numbers(source, &mut lines);
    drop_counts(source, &mut lines);
    for line in &mut lines {
        let length = label_length(&line.cells);
        check_label(source, &line.cells[..length], &line.cells[length..])?;
        line.extend_label(length);
    }
    label_by_first_numbers(source, &mut lines);
    mark_continuations(source, &mut lines);
    Ok(lines)
}

/// A label is all that comes before the last run of numbers.
fn label_length(cells: &[Token]) -> usize {
    cells.len() - cells.iter().rev().take_while(|cell| cell.is_number()).count()
}

fn parts<'r>(row: &'r Row) -> (&'r [Token], &'r [Token]) {
    row.cells.split_at(label_length(&row.cells))
}

fn without_titles<'a>(source: &Source, rows: Vec<Row<'a>>) -> Vec<Row<'a>> {
    let stem = |label: &[Token]| -> String {
        let first = label.first().map_or("", |token| token.text(source.text));
        first.chars().take_while(|character| character.is_alphabetic()).collect()
    };
    let labeled_code =
        rows.iter().map(parts).find(|(label, data)| !label.is_empty() && data.len() > 1);
    // A code may also be nothing but assignments, such as `w[0] = 7;`.
    let assigned = |label: &[Token]| (label.last()?.kind == Kind::Assign).then(|| stem(label));
    let code_stem = labeled_code.map(|(label, _)| stem(label)).or_else(|| {
        let labels = rows.iter().map(parts).filter(|row| !row.1.is_empty()).map(|row| row.0);
        let may_be = source.choices.is_for_codes && !labels.clone().any(<[_]>::is_empty);
        (may_be && labels.clone().count() > 1).then(|| majority(labels.map(assigned)))??
    });

    let mut lines = Vec::new();
    let mut heading = Span::default();
    for row in rows {
        let is_data = match parts(&row) {
            (_, []) => false,
            (_, cells) if cells.iter().any(|cell| source.is_wordlike(cell)) => true,
            (_, cells) if source.is_padded && are_short(source, cells) => false,
            ([], _) => true,
            _ if source.is_padded => false,
            // `Table 1` is a title, but `C12: 5` may be a code of one word.
            (label, [_]) => code_stem == Some(stem(label)),
            _ => true,
        };
        if is_data {
            let after_gap = row.after_gap || !heading.is_empty();
            lines.push(Row { heading: std::mem::take(&mut heading), after_gap, ..row });
        } else {
            heading = Span::of(&row.cells);
        }
    }
    lines
}

/// Whether numbers are counts beside padded words, and not words with a slip or without their zeros.
fn are_short(source: &Source, cells: &[Token]) -> bool {
    let max_digits = |number: Number| if number.is_binary() { 2 } else { 3 };
    let is_count = |number: Number| number.digits <= max_digits(number) && !number.has_leading_zero;
    source.choices.base.is_none()
        && cells.iter().all(|cell| cell.number().is_some_and(is_count) && !source.is_wordlike(cell))
}

/// `Saved 12/18/2026` looks like a labeled code. It is a title if it spoils the count of a whole
/// cube, and the lines below have no labels.
fn drop_titles_with_numbers(source: &Source, lines: &mut Vec<Row>) {
    let is_title = |row: &&Row| {
        let (label, cells) = parts(row);
        !label.is_empty()
            && cells.len() <= MAX_TITLE_NUMBERS
            && !cells.iter().any(|cell| source.is_wordlike(cell))
    };
    let titles = lines.iter().take_while(is_title).count();
    let count = |lines: &[Row]| lines.iter().map(|row| parts(row).1.len()).sum::<usize>();
    let is_whole_without =
        count(&lines[titles..]).is_power_of_two() && !count(lines).is_power_of_two();
    let is_heading =
        2 * titles <= lines.len() && lines[titles..].iter().all(|row| parts(row).0.is_empty());
    if is_whole_without && is_heading {
        lines.drain(..titles);
    }
}

/// Programs put n and k above their decimal words, or its size above each code. Such lines spoil the
/// count of a whole cube.
fn drop_counts<'a>(source: &Source, lines: &mut Vec<Row<'a>>) {
    let count = |lines: &[Row]| lines.iter().map(|row| row.cells.len()).sum::<usize>();
    let value = |cell: &Token| cell.number().map(|number| number.decimal() as usize);
    let is_sized = |pair: &[Row]| match pair {
        [size, code] => size.cells.len() == 1 && value(&size.cells[0]) == Some(code.cells.len()),
        _ => false,
    };
    let has_sizes_above = |lines: &[Row]| {
        (count(lines) - lines.len() / 2).is_power_of_two() && lines.chunks(2).all(is_sized)
    };
    let are_counts = |&end: &usize| {
        let (head, rest) = lines.split_at(end);
        let codes = if has_sizes_above(rest) { rest.len() / 2 } else { rest.len() };
        // Each code may have its size above it, or its size or its number before it.
        let has_labels = codes < rest.len() || rest.iter().all(|row| row.cells.len() > 1);
        let labels = [0, if has_labels { codes } else { 0 }];
        let words = labels.iter().map(|labels| count(rest) - labels).find(|n| n.is_power_of_two());
        let Some(words) = words else { return false };
        let colors = distinct(rest.iter().flat_map(Row::numbers));
        let counts = [words.ilog2() as usize, words, codes, colors].map(Some);
        let is_count = |cell: &Token| counts.contains(&value(cell));
        count(head) <= MAX_COUNTS && head.iter().all(|row| row.cells.iter().all(is_count))
    };
    if lines.is_empty() || count(lines).is_power_of_two() {
        return;
    }
    // A lone number above the words of a code is one of them.
    let may_have_counts = !source.choices.is_for_codes || lines[0].cells.len() == 2;
    if may_have_counts && !has_sizes_above(lines) {
        let end = (1..lines.len().min(MAX_COUNTS + 1)).find(are_counts);
        lines.drain(..end.unwrap_or(0));
    }
    if !count(lines).is_power_of_two() && has_sizes_above(lines) {
        let code = |pair: &[Row<'a>]| Row { after_gap: pair[0].after_gap, ..pair[1].clone() };
        *lines = lines.chunks(2).map(|pair| code(pair).labeled(pair[0].cells[0].span)).collect();
    }
}

/// Refuses a label that may hold data: a slip in the middle of a line makes one of all before it.
fn check_label(source: &Source, label: &[Token], words: &[Token]) -> Result<()> {
    let (Some(first), Some(last)) = (label.first(), label.last()) else { return Ok(()) };
    let count = |holds: fn(&Token) -> bool| label.iter().filter(|token| holds(token)).count();
    let spare = if first.is_name() { MAX_TITLE_NUMBERS } else { 2 };
    let is_closed = matches!(last.kind, Kind::Assign | Kind::Close(_));
    // An open label is a name, perhaps with its number: `Color 3 red`, but not `C3: 5 oops`.
    let is_plain =
        |token: &Token| !matches!(token.kind, Kind::Ellipsis | Kind::Union | Kind::Generator);
    let may_have_numbers =
        source.is_padded || first.is_name() && label.iter().all(|token| token.kind != Kind::Assign);
    let is_name = label.iter().all(is_plain) && (may_have_numbers || count(Token::is_number) == 0);
    // Among separate codes, no missing word would show that `f0` was meant as one.
    let may_be_hex = source.choices.is_for_codes
        && !source.is_binary()
        && Number::parse_bare_hex(last.text(source.text)).is_some();
    let is_leader =
        |token: &Token| label.len() <= 4 && words.iter().any(|word| word.kind == token.kind);
    let stray_word = label.iter().find(|token| source.is_wordlike(token) && !is_leader(token));
    if stray_word.is_none()
        && count(Token::is_number) <= count(Token::is_name) + spare
        && (is_closed || is_name && !may_be_hex)
    {
        return Ok(());
    }
    let culprit = stray_word.filter(|token| token.is_name()).unwrap_or(last);
    Err(source.not_a_word(culprit))
}

/// Makes a label of a first column that holds no words.
fn label_by_first_numbers(source: &Source, lines: &mut [Row]) {
    let counts_before = |row: &Row| {
        let counts =
            row.cells.iter().take(3).take_while(|&&cell| are_short(source, &[cell])).count();
        if source.is_padded && counts < row.cells.len().min(3) { counts } else { 0 }
    };
    let counted = lines.iter().filter(|row| counts_before(row) > 0).count();
    if counted >= lines.len().clamp(2, 4) && counts_before(&lines[0]) > 0 {
        lines.iter_mut().for_each(|row| row.extend_label(counts_before(row)));
    } else if lines.iter().all(|row| row.cells.len() >= 2) && is_extra_column(source, lines) {
        lines.iter_mut().for_each(|row| row.extend_label(1));
    }
    // A standard array repeats the leader of each coset.
    let has_leader = |row: &Row| row.cells[1..].iter().any(|cell| cell.kind == row.cells[0].kind);
    let is_set_apart =
        |row: &Row| source.between(&row.cells[0], &row.cells[1]).contains(['|', '&', '\t', ';']);
    let words = lines.iter().map(|row| row.cells.len() - 1).sum::<usize>();
    if lines.iter().all(|row| has_leader(row) && (words.is_power_of_two() || is_set_apart(row)))
        && 4 * distinct(lines.iter().flat_map(Row::numbers)) > 3 * words
    {
        lines.iter_mut().for_each(|row| row.extend_label(1));
    }
}

/// Whether the first column numbers the lines, or gives their sizes.
fn is_extra_column(source: &Source, lines: &[Row]) -> bool {
    let numbers = || lines.iter().flat_map(Row::numbers);
    let count = numbers().count();
    if counts_up(lines.iter().map(|row| row.cells[0].number())) {
        // Counting soon reaches the digit 2, so the column holds no binary words. It may hold
        // decimal words or colors, unless it spoils the count of a whole cube.
        let recurs = || 2 * (count - distinct(numbers())) > lines.len();
        return source.is_binary()
            || !count.is_power_of_two() && ((count - lines.len()).is_power_of_two() || recurs());
    }
    let has_size =
        |row: &Row| row.numbers().next().map(Number::decimal) == Some(row.cells.len() as u32 - 1);
    (lines.len() >= 3 && mostly(lines, has_size))
        && (!count.is_power_of_two() || (count - lines.len()).is_power_of_two())
        && 4 * distinct(numbers()) > count - lines.len()
        && distinct(numbers()) < count
}

/// If the codes have labels, a line without one continues the code above it.
fn mark_continuations(source: &Source, lines: &mut [Row]) {
    let labels = lines.iter().filter(|row| !row.label.is_empty()).count();
    let needed = if source.choices.is_for_codes { 1 } else { 2 };
    if labels >= needed && !lines[0].label.is_empty() {
        let unlabeled = lines.iter_mut().filter(|row| row.label.is_empty());
        unlabeled.for_each(|row| row.link = Link::Continues);
    }
}
