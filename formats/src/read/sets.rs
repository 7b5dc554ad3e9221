//! Rows that are sets in brackets, the entries of a dictionary, or records.

use super::brackets::{self, bracket_length, phrases};
use super::ledger::Ledger;
use super::names::{Column, column_named, place_of, simplified};
use super::rows::{Link, Row};
use super::source::Source;
use super::table::frames::{self, Field};
use super::table::header::Header;
use super::token::{Kind, Span, Token};
use crate::error::Result;
use std::borrow::Cow;
use std::ops::Range;

/// Fields that describe the data, and hold lists that are no codes.
const DESCRIPTIONS: [&str; 6] = ["generators", "sizes", "columns", "schema", "edges", "links"];

/// The innermost brackets, the `key: value` entries and the generators, each as a row.
pub(super) fn rows<'a>(
    source: &Source,
    ledger: &mut Ledger,
    tokens: &'a [Token],
) -> Result<Vec<Row<'a>>> {
    brackets::check(source, tokens)?;
    let opened = |bracket| tokens.iter().filter(|token| token.kind == Kind::Open(bracket)).count();
    let round_is_prose = opened(b'[') + opened(b'{') > opened(b'(');
    let mut walker = Walker { source, ledger, rows: Vec::new(), after_gap: true, round_is_prose };
    walker.sequence(tokens, false)?;
    Ok(walker.rows)
}

/// Drops the brackets of the prose around the sets, such as `[3]` or `(see below)`.
pub(super) fn without_prose<'a>(source: &Source, mut rows: Vec<Row<'a>>) -> Vec<Row<'a>> {
    let mut after_prose = false;
    rows.retain_mut(|row| {
        let others = row.cells.iter().filter(|cell| !cell.is_number()).count();
        let is_data = |cell: &Token| cell.kind == Kind::Generator || source.is_wordlike(cell);
        let is_prose =
            !row.cells.iter().any(is_data) && (source.is_padded || 2 * others >= row.cells.len());
        row.after_gap |= std::mem::replace(&mut after_prose, is_prose);
        !is_prose
    });
    rows
}

struct Walker<'a, 's> {
    source: &'s Source<'s>,
    ledger: &'s mut Ledger,
    rows: Vec<Row<'a>>,
    after_gap: bool,
    /// Whether the sets are in square or curly brackets, so that round ones around them are prose.
    round_is_prose: bool,
}

/// What one bracket, or the whole text, has under names.
#[derive(Default)]
struct Record {
    /// The simplified name of each field that has one value, and that value.
    names: Vec<String>,
    values: Vec<Token>,
    /// The key and the rows of each field that is a bracket.
    fields: Vec<(Span, Range<usize>)>,
    /// The number that the last phrase was, as the word of `(5, {"color": 1})`.
    number: Option<Token>,
    /// Text with no data in it, which may head the next set.
    heading: Span,
}

impl<'a> Walker<'a, '_> {
    /// The whole text, or the content of a bracket that holds more than words.
    fn sequence(&mut self, tokens: &'a [Token], is_nested: bool) -> Result<()> {
        let first_row = self.rows.len();
        let mut record = Record::default();
        for phrase in phrases(self.source, tokens, is_nested) {
            self.after_gap |= !is_nested;
            if phrase.iter().any(|token| matches!(token.kind, Kind::Open(_) | Kind::Generator)) {
                self.phrase_with_sets(phrase, &mut record, is_nested)?;
            } else if !(is_nested && self.entry(phrase, &mut record)) {
                record.heading = Span::of(phrase);
                record.number =
                    phrase.first().copied().filter(|token| phrase.len() == 1 && token.is_number());
            }
        }
        let field = |(key, rows): (Span, Range<usize>)| Field { key, rows: &self.rows[rows] };
        let fields: Vec<Field> = record.fields.drain(..).map(field).collect();
        if let Some(rows) = frames::combine(self.source, self.ledger, &fields)? {
            self.rows.splice(first_row.., rows);
            return Ok(());
        }
        match &mut self.rows[first_row..] {
            [] => self.record_as_row(&record),
            // `("red", [0, 7])`, `([0, 7], "red")` and `{"color": "red", "words": [0, 7]}`.
            [row] if is_nested => {
                let color =
                    Header::of(self.source, &record.names).color.map(|at| record.values[at].span);
                let label = color.unwrap_or(std::mem::take(&mut row.heading).or(record.heading));
                self.relabel(first_row, label);
            }
            _ => {}
        }
        Ok(())
    }

    /// Takes `key: value`, or says that the phrase is none.
    fn entry(&mut self, phrase: &[Token], record: &mut Record) -> bool {
        let Some(colon) = phrase.iter().position(|token| token.kind == Kind::Assign) else {
            return false;
        };
        let (key, value) = (&phrase[..colon], &phrase[colon + 1..]);
        let value = match value {
            [ends @ .., only] if !only.is_line_end() && ends.iter().all(Token::is_line_end) => {
                *only
            }
            _ => Token { kind: Kind::Name, span: Span::of(value) },
        };
        match key {
            [] => return false,
            [number] if number.is_number() && value.span.is_empty() => self.push(vec![*number]),
            [number] if number.is_number() => {
                let row = Row::new(vec![*number, value], std::mem::take(&mut self.after_gap));
                self.rows.push(Row { is_entry: true, ..row });
            }
            _ => {
                let name = key.iter().position(Token::is_name).unwrap_or(key.len());
                self.ledger.enter_label(Span::of(&key[name..]));
                if !key.iter().chain([&value]).any(|token| self.source.is_wordlike(token)) {
                    self.ledger.enter_label(value.span);
                }
                record.names.push(simplified(self.source.slice(Span::of(key))));
                record.values.push(value);
            }
        }
        true
    }

    /// `{"word": "000", "color": 1}`.
    fn record_as_row(&mut self, record: &Record) {
        let Record { names, values, .. } = record;
        let Header { words, color, .. } = Header::of(self.source, names);
        let mut cells: Vec<Token> = words.iter().map(|&at| values[at]).collect();
        if cells.is_empty() {
            cells.extend(values.iter().filter(|value| self.source.is_wordlike(value)));
        }
        if cells.is_empty() && color.is_some() {
            cells.extend(
                place_of(Column::Index, names).map(|at| values[at]).filter(Token::is_number),
            );
        }
        cells.extend(color.map(|at| values[at]));
        if !cells.is_empty() {
            self.ledger.enter_labels(values.iter().map(|value| value.span));
            self.push(cells);
        }
    }

    /// Sets and generators, each with the text before it as its label.
    fn phrase_with_sets(
        &mut self,
        phrase: &'a [Token],
        record: &mut Record,
        is_nested: bool,
    ) -> Result<()> {
        let (mut label_start, mut at) = (0, 0);
        while let Some(token) = phrase.get(at) {
            let is_bracket = token.is_open();
            let end = at + if is_bracket { bracket_length(&phrase[at..]) } else { 1 };
            if token.kind == Kind::Generator
                || is_bracket && !self.is_part_of_label(&phrase[at..], end - at, is_nested)
            {
                self.labeled(&phrase[label_start..at], &phrase[at..end], record, is_nested)?;
                label_start = end;
            }
            at = end;
        }
        let rest = &phrase[label_start..];
        let is_data =
            |token: &Token| self.source.is_wordlike(token) || token.kind == Kind::Ellipsis;
        match (label_start, self.rows.last_mut()) {
            (0, _) => record.heading = Span::of(rest),
            _ if rest.iter().any(is_data) => {}
            // `{0, 7} -> red`. A label from the line above was then a title.
            (_, Some(row))
                if rest.first().is_some_and(|token| token.kind == Kind::Assign)
                    && (row.label.is_empty()
                        || !self.source.shares_line(row.label, row.cells[0].span)) =>
            {
                self.ledger.enter_label(std::mem::replace(&mut row.label, Span::of(&rest[1..])));
            }
            (_, Some(row)) => row.note = row.note.or(Span::of(rest)),
            (_, None) => {}
        }
        Ok(())
    }

    /// The index of `C[1] :=`, or a remark such as `(20 words)`.
    fn is_part_of_label(&self, ahead: &[Token], length: usize, is_nested: bool) -> bool {
        let inner = &ahead[1..length - 1];
        let is_key = ahead.get(length).is_some_and(|next| next.kind == Kind::Assign);
        let is_index = ahead[0].kind == Kind::Open(b'[') && inner.len() == 1 && is_key;
        let is_remark = ahead[0].kind == Kind::Open(b'(')
            && self.round_is_prose
            && (!is_nested || is_key && inner.iter().any(Token::is_name))
            && inner.iter().filter(|token| token.is_atom()).count() <= 4
            && inner.iter().all(|token| {
                !matches!(token.kind, Kind::Open(_) | Kind::Generator)
                    && !self.source.is_wordlike(token)
            });
        is_index || is_remark
    }

    /// One bracket or generator, with the tokens before it.
    fn labeled(
        &mut self,
        before: &[Token],
        set: &'a [Token],
        record: &mut Record,
        is_nested: bool,
    ) -> Result<()> {
        let before = before.split(Token::is_line_end).rfind(|line| !line.is_empty());
        let before = before.unwrap_or_default();
        let (label, key) = (Span::of(before), key_of(self.source.text, before));
        // A column of colors holds no words, and is data all the same.
        let may_be_colors = |key: &str| {
            key == "data"
                || key.parse::<u32>().is_ok()
                || matches!(column_named(key), Some(Column::Color | Column::Colors))
        };
        if key.is_some_and(|key| self.is_description(key, set, is_nested && !may_be_colors(key))) {
            self.ledger.enter_label(label.to(Span::of(set)));
            return Ok(());
        }

        let first_row = self.rows.len();
        self.set(set)?;
        let rows = first_row..self.rows.len();
        let heading = std::mem::take(&mut record.heading);
        if let [.., key, sign] = before
            && sign.kind == Kind::Assign
            && !rows.is_empty()
        {
            let key = if is_nested { Span::of(&before[..before.len() - 1]) } else { key.span };
            record.fields.push((key, rows.clone()));
        }
        let is_color = |token: &Token| {
            token.is_name() && column_named(token.text(self.source.text)) == Some(Column::Color)
        };
        let number = before.first().copied().filter(Token::is_number).or(record.number.take());
        if let (Some(word), [row]) = (number, &mut self.rows[rows.clone()])
            && is_nested
            && row.cells.len() == 1
            && set.iter().any(is_color)
            && !set[1..].iter().any(Token::is_open)
        {
            row.cells.to_mut().insert(0, word);
            return Ok(());
        }
        let is_stray =
            |token: &Token| self.source.is_wordlike(token) && !(is_nested && before.len() == 2);
        let text = self.source.text;
        let is_operator = |token: &Token| {
            token.kind == Kind::Ellipsis || token.is_name() && token.text(text).starts_with('\\')
        };
        match (before, &mut self.rows[rows]) {
            _ if before.iter().any(is_stray) || before.last().is_some_and(is_operator) => {}
            ([sign], [row]) if sign.kind == Kind::Union && first_row > 0 => {
                row.link = Link::United;
                self.ledger.enter_label(label);
            }
            ([label @ .., function], [first, others @ ..])
                if matches!(function.text(text), "Union" | "Concatenation")
                    && !others.is_empty() =>
            {
                first.label = Span::of(label);
                others.iter_mut().for_each(|row| row.link = Link::United);
                self.ledger.enter_label(function.span);
            }
            (_, [row]) => {
                row.heading = row.heading.or(heading);
                self.relabel(first_row, label);
            }
            _ if key.is_some() => self.ledger.enter_label(label),
            _ => {}
        }
        Ok(())
    }

    /// Whether the value of a key says something about the data, and holds none.
    fn is_description(&self, key: &str, value: &[Token], is_field: bool) -> bool {
        let has = |holds: &dyn Fn(&Token) -> bool| value.iter().any(holds);
        let has_words = if self.source.is_padded {
            has(&|token| self.source.is_wordlike(token))
        } else {
            has(&Token::is_number)
        };
        !has(&|token| token.kind == Kind::Generator)
            && (DESCRIPTIONS.contains(&key) || is_field && !has_words)
    }

    fn set(&mut self, set: &'a [Token]) -> Result<()> {
        let [_, inner @ .., _] = set else {
            self.push(set);
            return Ok(());
        };
        if inner.iter().any(|t| matches!(t.kind, Kind::Open(_) | Kind::Assign | Kind::Generator)) {
            let first_row = self.rows.len();
            self.sequence(inner, true)?;
            self.after_gap |= self.rows.len() > first_row + 1;
        } else if inner.iter().any(Token::is_line_end) {
            self.push(Vec::from_iter(inner.iter().copied().filter(|token| !token.is_line_end())));
        } else {
            self.push(inner);
        }
        Ok(())
    }

    fn push(&mut self, cells: impl Into<Cow<'a, [Token]>>) {
        let cells = cells.into();
        if !cells.is_empty() {
            self.rows.push(Row::new(cells, std::mem::take(&mut self.after_gap)));
        }
    }

    /// An outer label tells more than an inner one such as `"words":`, which it replaces.
    fn relabel(&mut self, row: usize, label: Span) {
        if !label.is_empty() && !self.source.has_token(label, |t| t.kind == Kind::Ellipsis) {
            let inner = std::mem::replace(&mut self.rows[row].label, label);
            self.ledger.enter_label(inner);
        }
    }
}

/// The name in a label that ends with `name =`.
fn key_of<'t>(text: &'t str, label: &[Token]) -> Option<&'t str> {
    match label {
        [.., key, sign] if sign.kind == Kind::Assign => Some(key.text(text)),
        _ => None,
    }
}
