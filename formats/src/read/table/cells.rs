//! The cells of a line, and the tokens in a cell.

use super::MAX_COLUMNS;
use crate::error::Result;
use crate::read::fold::{MAX_FOLDED_TOKENS, fold, word_of_bits};
use crate::read::names::Column;
use crate::read::source::Source;
use crate::read::token::{Kind, Token};

pub(super) const DELIMITERS: [char; 4] = ['\t', ';', ',', '|'];

/// The cells of a line, without quotes and padding. Between spaces, no cell is empty.
pub(super) fn cells(line: &str, delimiter: char) -> impl Iterator<Item = &str> {
    let mut is_quoted = false;
    let ends_cell = move |character: char| {
        is_quoted ^= character == '"';
        character == delimiter && !is_quoted
    };
    let is_padding = |c: char| c.is_whitespace() || matches!(c, '"' | '\'' | '=' | '`');
    let cells = line.split(ends_cell).map(move |cell| cell.trim_matches(is_padding));
    cells.filter(move |cell| delimiter != ' ' || !cell.is_empty()).take(MAX_COLUMNS)
}

/// The numbers and names in a cell.
pub(super) fn atoms(source: &Source, cell: &str) -> Result<Vec<Token>> {
    let whole = source.atom(cell);
    if whole.is_number() {
        return Ok(vec![whole]);
    }
    let mut tokens = source.tokens_in(whole.span)?;
    fold(source, &mut tokens);
    tokens.retain(Token::is_content);
    Ok(tokens)
}

/// A cell as one token. A word may be a vector, as in `(0, 1, 1)`.
pub(super) fn single(source: &Source, cell: &str, column: Column) -> Token {
    let whole = source.atom(cell);
    if whole.is_number() {
        return whole;
    }
    let atoms: Vec<Token> =
        source.lex(whole.span).filter(Token::is_content).take(MAX_FOLDED_TOKENS).collect();
    let kind = match atoms[..] {
        [only] if only.is_number() => Some(only.kind),
        [_, ..] if column == Column::Word && atoms.iter().all(Token::is_bit) => {
            word_of_bits(&atoms)
        }
        _ => None,
    };
    Token { kind: kind.unwrap_or(Kind::Name), ..whole }
}
