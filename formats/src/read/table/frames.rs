//! Tables that are written column by column, such as `{"word": [...], "color": [...]}`. A column is
//! a list, or a dictionary from the numbers of the rows, as pandas writes it.

use super::header::Header;
use crate::error::{Complaint, Result};
use crate::read::fold::fold;
use crate::read::ledger::Ledger;
use crate::read::names::{Column, is_name_of_a_code, place_of, simplified};
use crate::read::rows::{Row, counts_up, distinct};
use crate::read::source::Source;
use crate::read::token::{Kind, Span, Token};

/// A bracket under a key, with the rows that it gave.
pub struct Field<'r, 'a> {
    pub key: Span,
    pub rows: &'r [Row<'a>],
}

/// The values of a field that is a column, with their keys if it is a dictionary.
struct Cells {
    keys: Vec<Token>,
    values: Vec<Token>,
}

impl Field<'_, '_> {
    fn cells(&self) -> Option<Cells> {
        let column = |at: usize| self.rows.iter().map(|row| row.cells[at]).collect();
        let (keys, values) = match self.rows {
            rows if rows.iter().all(|row| row.is_entry) => (column(0), column(1)),
            [list] => (Vec::new(), list.cells.to_vec()),
            rows if rows.iter().all(|row| row.cells.len() == 1) => (Vec::new(), column(0)),
            _ => return None,
        };
        Some(Cells { keys, values })
    }
}

/// The rows that the fields of one record make together, if they are columns.
pub fn combine<'a>(
    source: &Source,
    ledger: &mut Ledger,
    fields: &[Field<'_, 'a>],
) -> Result<Option<Vec<Row<'a>>>> {
    if fields.len() < 2 {
        return Ok(None);
    }
    let names = Vec::from_iter(fields.iter().map(|field| simplified(source.slice(field.key))));
    let header = Header::of(source, &names);
    // pandas may call the words `index`, and the colors `data`.
    let data = names.iter().position(|name| name == "data");
    let index = place_of(Column::Index, &names).filter(|_| data.is_some());
    let words = if let [word] = header.words[..] { Some(word) } else { header.list.or(index) };
    let rows = match (words, header.color.or(place_of(Column::Colors, &names)).or(data)) {
        _ if names.iter().enumerate().take(64).any(|(at, name)| names[..at].contains(name)) => None,
        (Some(words), _) if header.is_one_code => Some(fields[words].rows.to_vec()),
        (Some(words), Some(colors)) => pair(source, &fields[words], &fields[colors])?,
        _ => transpose(source, fields),
    };
    let length = |field: &Field| field.cells().map(|cells| cells.values.len());
    let height = words.map(|words| length(&fields[words]).or(Some(fields[words].rows.len())));
    for field in fields.iter().filter(|_| rows.is_some()) {
        ledger.enter_labels(field.rows.iter().map(|row| row.label).chain([field.key]));
        // The other fields are further columns.
        if height.is_none_or(|height| length(field) == height) {
            ledger.enter_labels(field.rows.iter().map(|row| row.label.to(Span::of(&row.cells))));
        }
    }
    Ok(rows)
}

fn pair<'a>(
    source: &Source,
    words: &Field<'_, 'a>,
    colors: &Field<'_, 'a>,
) -> Result<Option<Vec<Row<'a>>>> {
    let (word_cells, color_cells) = match (words.cells(), colors.cells()) {
        (Some(words), Some(colors)) => (words, colors),
        // Each color has a list of words.
        (None, Some(colors)) if colors.values.len() == words.rows.len() => {
            let labeled = |(row, color): (&Row<'a>, &Token)| row.clone().labeled(color.span);
            return Ok(Some(words.rows.iter().zip(&colors.values).map(labeled).collect()));
        }
        // The index of rows that hold their own words.
        (Some(_), None) => return Ok(Some(colors.rows.to_vec())),
        _ => return Ok(None),
    };
    let counts = [word_cells.values.len(), color_cells.values.len()];
    if counts[0] != counts[1] {
        return Err(source.error(words.key, Complaint::UnequalColumns(counts)));
    }
    let mut keys = word_cells.keys.iter().zip(&color_cells.keys);
    if let Some((key, _)) = keys.find(|(a, b)| a.kind != b.kind) {
        return Err(source.error(key.span, Complaint::UnequalKeys));
    }
    let pairs = word_cells.values.into_iter().zip(color_cells.values).enumerate();
    Ok(Some(pairs.map(|(at, (word, color))| Row::new(vec![word, color], at == 0)).collect()))
}

/// Dictionaries with the same keys 0, 1, 2, … are columns if the first holds words or bits.
/// Otherwise each may be a coloring.
fn transpose<'a>(source: &Source, fields: &[Field<'_, 'a>]) -> Option<Vec<Row<'a>>> {
    fields.iter().all(|field| field.rows[0].is_entry).then_some(())?;
    let columns: Vec<Cells> = fields.iter().map(Field::cells).collect::<Option<_>>()?;
    let Cells { keys, values } = &columns[0];
    let has_keys =
        |column: &Cells| column.keys.iter().map(|key| key.kind).eq(keys.iter().map(|key| key.kind));
    if !columns.iter().all(has_keys) {
        return None;
    }
    if fields.iter().all(|field| is_name_of_a_code(source.slice(field.key))) {
        let code =
            |(field, cells): (&Field, Cells)| Row::new(cells.values, false).labeled(field.key);
        return Some(fields.iter().zip(columns).map(code).collect());
    }
    let words = || values.iter().filter_map(Token::number);
    let holds_words = distinct(words()) == values.len() || values.iter().all(Token::is_bit);
    if !holds_words || !counts_up(keys.iter().map(Token::number)) {
        return None;
    }
    let line_end = Token { kind: Kind::LineEnd, span: Span::default() };
    let row = |at: usize| columns.iter().map(move |column| column.values[at]).chain([line_end]);
    let mut tokens: Vec<Token> = (0..keys.len()).flat_map(row).collect();
    fold(source, &mut tokens);
    let rows = tokens.split(Token::is_line_end).take(keys.len()).enumerate();
    Some(rows.map(|(at, cells)| Row::new(cells.to_vec(), at == 0)).collect())
}
