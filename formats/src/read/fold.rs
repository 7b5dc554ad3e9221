//! Several tokens that are one thing: a word as a vector or a row of bits, a number in parentheses,
//! an isometry.

use super::source::Source;
use super::token::{Kind, Number, Radix, Span, Token};
use crate::format::Format;
use std::collections::BTreeMap;

/// More tokens than any of these has.
pub(super) const MAX_FOLDED_TOKENS: usize = 64;

/// Replaces each with one token.
pub(super) fn fold(source: &Source, tokens: &mut Vec<Token>) {
    // One row of zeros and ones is a list of two colors, unless it is a code of one word.
    let is_one_list = !source.choices.is_for_codes
        && runs(source, tokens).nth(1).is_none()
        && tokens.iter().filter(|token| token.is_bit()).count() >= 8
        && tokens.iter().filter(|token| token.is_open()).count() <= 1;
    let may_have_bits = source.choices.layout != Some(Format::Colors) && !is_one_list;
    let matrix = Matrix::of(source, tokens).filter(|_| may_have_bits);
    let has_vectors =
        may_have_bits && matrix.is_none_or(|matrix| matrix.before + matrix.after == 0);

    replace(tokens, |_, ahead| {
        ahead[0].is_open().then_some(())?;
        let as_vector = || vector(source, ahead).filter(|_| has_vectors);
        generator(ahead).or_else(as_vector).or_else(|| lone(source, ahead))
    });
    if let Some(matrix) = matrix {
        let mut words = Vec::new();
        let place = |bits: &[Token]| (bits[0].span.start, bits.len());
        for run in tokens.split(|token| !token.is_number()) {
            words.extend(matrix.words_in(source, run).into_iter().map(place));
        }
        let mut words = words.into_iter().peekable();
        replace(tokens, |start, ahead| {
            let (_, length) = words.next_if(|&(word_start, _)| word_start == start)?;
            Some((word_of_bits(&ahead[..length])?, length))
        });
    }
}

/// The fewest bits in a word. Two may be a set of words, unless a matrix is expected.
fn min_bits(source: &Source) -> usize {
    if source.choices.matrix().is_some() { 2 } else { 3 }
}

/// The runs of numbers that are long enough for the bits of a word.
fn runs<'t>(source: &Source, tokens: &'t [Token]) -> impl Iterator<Item = &'t [Token]> {
    let is_short = |run: &[Token]| run.len() == min_bits(source) && run.iter().all(Token::is_bit);
    tokens.split(|token| !token.is_number()).filter(move |run| run.len() >= 3 || is_short(run))
}

/// Wherever `folded` finds a kind and a count at the start of the tokens ahead, puts one token of
/// that kind in their place. It is also given the position in the text.
fn replace(
    tokens: &mut Vec<Token>,
    mut folded: impl FnMut(u32, &[Token]) -> Option<(Kind, usize)>,
) {
    let (mut read, mut written) = (0, 0);
    while read < tokens.len() {
        let ahead = &tokens[read..tokens.len().min(read + MAX_FOLDED_TOKENS)];
        let (kind, count) = folded(ahead[0].span.start, ahead).unwrap_or((ahead[0].kind, 1));
        tokens[written] = Token { kind, span: Span::of(&ahead[..count]) };
        (read, written) = (read + count, written + 1);
    }
    tokens.truncate(written);
}

/// The word that single bits make.
pub(super) fn word_of_bits(bits: &[Token]) -> Option<Kind> {
    word(bits.iter().filter_map(Token::number).map(|bit| bit.value == 1))
}

fn word(bits: impl IntoIterator<Item = bool>) -> Option<Kind> {
    let digits: String = bits.into_iter().map(|bit| if bit { '1' } else { '0' }).collect();
    Number::in_radix(&digits, Radix::Binary).map(Kind::Number)
}

/// Rows of bits, perhaps with a row number or a color on either side.
#[derive(Clone, Copy)]
struct Matrix {
    /// The number of columns before the bits, of the bits, and after them.
    before: usize,
    width: usize,
    after: usize,
}

impl Matrix {
    /// At most half of a proper list of colors is 0 or 1, so a text with more is in bits.
    fn of(source: &Source, tokens: &[Token]) -> Option<Self> {
        let count = |holds: fn(&Token) -> bool| tokens.iter().filter(|token| holds(token)).count();
        if 5 * count(Token::is_bit) < 3 * count(Token::is_number) {
            return None;
        }
        let runs = || runs(source, tokens);
        let mut by_length = BTreeMap::new();
        runs().for_each(|run| *by_length.entry(run.len()).or_insert(0) += 1);
        let (length, rows) = by_length.into_iter().max_by_key(|&(_, rows)| rows)?;
        let is_margin = |column: &usize| {
            let others = runs().filter(|run| run.len() == length && !run[*column].is_bit()).count();
            others >= 2 && 4 * others >= rows
        };
        let before = (0..2).take_while(is_margin).count();
        let after = usize::from(is_margin(&(length - 1)));
        Some(Self { before, width: length - before - after, after })
    }

    /// The words in a run of numbers: one in its columns of bits, or several of equal length that
    /// another separator parts, as in `0 0 0, 1 1 1`.
    fn words_in<'t>(self, source: &Source, run: &'t [Token]) -> Vec<&'t [Token]> {
        let bits = run.get(self.before..run.len().saturating_sub(self.after)).unwrap_or_default();
        let gap = |at: usize| source.between(&bits[at - 1], &bits[at]);
        let first_break = (2..bits.len()).find(|&at| gap(at) != gap(1));
        let is_period = |&length: &usize| {
            // In a matrix, a bar or a wider gap only parts the two halves of a row.
            length >= 3
                && (!source.choices.has_matrix || gap(length).contains([',', ';']))
                && bits.len().is_multiple_of(length)
                && (1..bits.len()).all(|at| at.is_multiple_of(length) != (gap(at) == gap(1)))
        };
        let length = first_break.filter(is_period).unwrap_or(bits.len());
        let mut words = Vec::from_iter(bits.chunks(length.max(1)));
        // Semicolons part the rows of a matrix even if one of them has lost a bit.
        if first_break.is_some_and(|at| at >= 3 && gap(at).contains(';') && !gap(1).contains(';')) {
            words = bits.chunk_by(|a, b| !source.between(a, b).contains(';')).collect();
        }
        let is_length = |n| (3..=MAX_FOLDED_TOKENS).contains(&n) || n == 2 && self.width == 2;
        let are_bits = bits.iter().all(Token::is_bit);
        words.retain(|word| are_bits && is_length(word.len()));
        words
    }
}

/// `((23)(47),100100101)`.
fn generator(ahead: &[Token]) -> Option<(Kind, usize)> {
    let is = |at: usize, kind: Kind| ahead.get(at).is_some_and(|token| token.kind == kind);
    let is_coordinate = |token: &&Token| token.number().is_some_and(|number| number.value > 0);
    if !is(0, Kind::Open(b'(')) || !is(1, Kind::Open(b'(')) {
        return None;
    }
    let mut at = 1;
    while is(at, Kind::Open(b'(')) {
        at += 1 + ahead[at + 1..].iter().take_while(is_coordinate).count();
        is(at, Kind::Close(b'(')).then_some(())?;
        at += 1;
    }
    at += usize::from(is(at, Kind::LineEnd));
    let word = ahead.get(at)?.number()?;
    let ends = word.is_binary() && word.digits >= 4 && is(at + 1, Kind::Close(b'('));
    ends.then_some((Kind::Generator, at + 2))
}

/// `(0, 1, 1)` or `[False True True]`. Three or more bits are no set, since two of them are equal.
/// The rows of a matrix in one bracket are no vector, as in MATLAB's `[1 0 1; 0 1 1]`.
fn vector(source: &Source, ahead: &[Token]) -> Option<(Kind, usize)> {
    let (mut bits, mut first_row) = (Vec::new(), None);
    for (at, token) in ahead.iter().enumerate().skip(1) {
        let gap = source.between(&ahead[at - 1], token);
        let ends_line = token.is_line_end() && !gap.contains(',') && source.choices.is_for_codes;
        if !bits.is_empty() && (ends_line || gap.contains(';')) {
            first_row.get_or_insert((bits.len(), gap.contains(';')));
        }
        // The second line of a vector that is merely wrapped is shorter than the first.
        let has_rows = first_row.is_some_and(|(width, is_closed)| {
            width >= 3 && bits.len() > if is_closed { width } else { 2 * width - 1 }
        });
        match (token.kind, token.text(source.text)) {
            (Kind::Number(bit), _) if token.is_bit() => bits.push(bit.value == 1),
            (Kind::Name, "False" | "false") => bits.push(false),
            (Kind::Name, "True" | "true") => bits.push(true),
            (Kind::LineEnd, _) => {}
            (Kind::Close(_), _) if bits.len() >= min_bits(source) && !has_rows => {
                return Some((word(bits)?, at + 1));
            }
            _ => break,
        }
    }
    None
}

/// `(0110)`, but not Python's tuple `(0110,)`.
fn lone(source: &Source, ahead: &[Token]) -> Option<(Kind, usize)> {
    let [open, inner, close, ..] = ahead else { return None };
    let is_round = open.kind == Kind::Open(b'(') && close.kind == Kind::Close(b'(');
    let is_lone = is_round && !source.between(inner, close).contains(',');
    (is_lone && inner.is_number()).then_some((inner.kind, 3))
}
