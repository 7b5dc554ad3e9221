//! How brackets nest, and the phrases between them.

use super::source::Source;
use super::token::{Kind, Token};
use crate::error::{Complaint, Result};

const MAX_DEPTH: usize = 32;

/// Whether most numbers are in brackets. The title of a matrix may have more than it has rows.
pub(super) fn hold_the_numbers(source: &Source, tokens: &[Token]) -> bool {
    let (mut depth, mut balance) = (0usize, 0isize);
    let counts_all = !(source.choices.has_matrix && source.is_padded);
    for token in tokens {
        depth = depth.saturating_add_signed(step(token));
        if token.is_number() && (counts_all || source.is_wordlike(token)) {
            balance += if depth > 0 { 1 } else { -1 };
        }
    }
    balance > 0
}

/// By how much a token changes the depth.
fn step(token: &Token) -> isize {
    isize::from(token.is_open()) - isize::from(matches!(token.kind, Kind::Close(_)))
}

/// How deep they nest.
pub(super) fn depth(tokens: &[Token]) -> usize {
    let depths = tokens.iter().scan(0, |depth, token| {
        *depth = usize::saturating_add_signed(*depth, step(token));
        Some(*depth)
    });
    depths.max().unwrap_or(0)
}

/// Refuses brackets that do not match. Only the `)` of a label such as `1)` may stand alone.
pub(super) fn check(source: &Source, tokens: &[Token]) -> Result<()> {
    let mut open: Vec<&Token> = Vec::new();
    for token in tokens {
        match token.kind {
            Kind::Open(_) if open.len() == MAX_DEPTH => {
                return Err(source.error(token.span, Complaint::TooDeep));
            }
            Kind::Open(_) => open.push(token),
            Kind::Close(b'(') if open.is_empty() => {}
            Kind::Close(bracket) => {
                let matched = open.pop_if(|last| last.kind == Kind::Open(bracket));
                matched.ok_or_else(|| source.error(token.span, Complaint::Unopened))?;
            }
            _ => {}
        }
    }
    open.last().map_or(Ok(()), |token| Err(source.error(token.span, Complaint::Unclosed)))
}

/// The number of tokens in the bracket that `tokens` begin with, its two ends included. The
/// brackets have passed [`check`].
pub(super) fn bracket_length(tokens: &[Token]) -> usize {
    let mut depth = 0;
    let end = tokens.iter().position(|token| {
        depth += step(token);
        depth == 0
    });
    end.map_or(tokens.len(), |end| end + 1)
}

/// Splits tokens into lines, or the content of a bracket into its entries. A bracket within them
/// stays whole.
pub(super) fn phrases<'a>(
    source: &Source,
    mut tokens: &'a [Token],
    is_nested: bool,
) -> impl Iterator<Item = &'a [Token]> {
    std::iter::from_fn(move || {
        tokens = &tokens[tokens.iter().position(|token| !token.is_line_end())?..];
        let phrase;
        (phrase, tokens) = tokens.split_at(phrase_length(source, tokens, is_nested));
        Some(phrase)
    })
}

fn phrase_length(source: &Source, tokens: &[Token], is_nested: bool) -> usize {
    let kind = |at: usize| tokens.get(at).map(|token| token.kind);
    let (mut length, mut has_key, mut awaits_more) = (0, false, true);
    while let Some(token) = tokens.get(length) {
        let ends = match token.kind {
            Kind::LineEnd => !awaits_more,
            Kind::Union => false,
            _ if awaits_more || !is_nested => false,
            _ => {
                let is_next_key = has_key && kind(length + 1) == Some(Kind::Assign);
                is_next_key || source.between(&tokens[length - 1], token).contains([',', ';'])
            }
        };
        if ends {
            break;
        }
        has_key |= token.kind == Kind::Assign;
        awaits_more = matches!(token.kind, Kind::Assign | Kind::Union | Kind::LineEnd);
        length += if token.is_open() { bracket_length(&tokens[length..]) } else { 1 };
    }
    length
}
