//! The text of an input, with what the caller has said of it.

use super::lex::{Dialect, Lexer};
use super::token::{Kind, Number, Span, Token};
use crate::error::{Cause, Complaint, Error, Quote, Result};
use crate::format::Format;
use std::cell::OnceCell;

/// The most words and other tokens in one input.
const MAX_TOKENS: usize = 1 << 25;

/// The most tokens with no bracket, empty line or title between them: one coloring of the largest
/// cube, as a table with several columns.
const MAX_UNBROKEN_TOKENS: usize = 1 << 23;

/// The most numbers in a row, and the most lines with no such break: twice the words of the largest
/// cube.
const MAX_UNBROKEN_WORDS: usize = 1 << 21;

/// Enough to tell what kind of numbers a text has.
const MAX_SAMPLE_ATOMS: usize = 1 << 16;

/// Lines are counted ahead for blocks of this many bytes.
const BLOCK_BYTES: usize = 32;

const MAX_QUOTED_CHARACTERS: usize = 40;

/// What programs write for a value that is missing.
const BLANKS: &str = "na nan n/a #n/a <na> none null nil missing uncolored uncoloured ?";

/// Refuses a count of words or tokens that is past the limit, and otherwise gives it back.
pub(super) fn check_count(count: usize) -> Result<usize> {
    if count > MAX_TOKENS { Err(Cause::TooManyTokens(MAX_TOKENS).into()) } else { Ok(count) }
}

/// What the caller prescribes or the file declares: at most one [`Format`] of each kind, and more.
#[derive(Clone, Copy, Default)]
pub(super) struct Choices {
    /// Whether the file is read for separate codes, and not for colorings.
    pub is_for_codes: bool,
    pub layout: Option<Format>,
    pub base: Option<Format>,
    pub length: Option<Format>,
    pub power: Option<usize>,
    /// The number of the zero word.
    pub first: Option<u32>,
    /// Whether a matrix of a linear code is to be expected.
    pub has_matrix: bool,
}

impl Choices {
    pub fn new(is_for_codes: bool, formats: &[Format], power: Option<usize>) -> Result<Self> {
        let has_matrix = formats.iter().any(|format| format.is_matrix());
        let mut choices = Self { is_for_codes, power, has_matrix, ..Self::default() };
        for &format in formats {
            let slot = match format {
                Format::Even if is_for_codes => return Err(Cause::NotForCodes(format).into()),
                _ if format.is_matrix() && !is_for_codes => {
                    return Err(Cause::NotForColorings(format).into());
                }
                Format::Binary | Format::Decimal | Format::Hex => &mut choices.base,
                Format::Words | Format::Even => &mut choices.length,
                _ => &mut choices.layout,
            };
            if let Some(other) = slot.replace(format).filter(|&other| other != format) {
                return Err(Cause::ExclusiveFormats(other, format).into());
            }
        }
        Ok(choices)
    }

    /// The kind of matrix that the caller prescribes.
    pub fn matrix(self) -> Option<Format> {
        self.layout.filter(|layout| layout.is_matrix())
    }

    pub fn allow(self, layout: Format) -> bool {
        self.layout.is_none_or(|chosen| chosen == layout)
    }
}

pub(super) struct Source<'a> {
    pub text: &'a str,
    pub choices: Choices,
    dialect: Dialect,
    /// The usual number of digits, if the text is full of binary words.
    width: Option<u8>,
    /// Whether its binary words have kept their leading zeros.
    pub is_padded: bool,
    /// For each block of bytes, the number of line ends before it.
    lines_before: OnceCell<Vec<u32>>,
}

impl<'a> Source<'a> {
    pub fn new(text: &'a str, choices: Choices, has_bare_hex: bool) -> Self {
        let (dialect, lines_before) = (Dialect::of(text, has_bare_hex), OnceCell::new());
        Self { text, choices, dialect, width: None, is_padded: false, lines_before }
    }

    pub fn lex(&self, part: Span) -> Lexer<'a> {
        Lexer::new(self.text, part, self.dialect)
    }

    pub fn has_token(&self, part: Span, holds: impl Fn(&Token) -> bool) -> bool {
        self.lex(part).any(|token| holds(&token))
    }

    pub fn slice(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    pub fn whole(&self) -> Span {
        Span::new(0..self.text.len())
    }

    /// Where a slice of the text lies.
    pub fn span(&self, slice: &str) -> Span {
        let start = slice.as_ptr().addr() - self.text.as_ptr().addr();
        Span::new(start..start + slice.len())
    }

    /// A slice of the text as one number or name.
    pub fn atom(&self, slice: &str) -> Token {
        let kind = self.dialect.number(slice).map_or(Kind::Name, Kind::Number);
        Token { kind, span: self.span(slice) }
    }

    /// The tokens but the comments. What no coloring could be is refused before it fills the memory.
    pub fn tokens_in(&self, part: Span) -> Result<Vec<Token>> {
        let mut tokens: Vec<Token> = Vec::new();
        let (mut unbroken, mut unbroken_lines, mut atoms) = (0, 0, 0);
        for token in self.lex(part).filter(|token| token.kind != Kind::Comment) {
            let starts_line = tokens.last().is_some_and(Token::is_line_end);
            let is_break = token.is_open() || starts_line && !token.is_number();
            unbroken = if is_break { 0 } else { unbroken + 1 };
            unbroken_lines = if is_break { 0 } else { unbroken_lines + usize::from(starts_line) };
            atoms = if token.is_atom() { atoms + 1 } else { 0 };
            if atoms.max(unbroken_lines) >= MAX_UNBROKEN_WORDS {
                return Err(self.error(token.span, Complaint::NoBreak(MAX_UNBROKEN_WORDS)));
            }
            if unbroken >= MAX_UNBROKEN_TOKENS {
                return Err(self.error(token.span, Complaint::NoBreak(MAX_UNBROKEN_TOKENS)));
            }
            check_count(tokens.len() + 1)?;
            tokens.try_reserve(1).map_err(|_| Cause::OutOfMemory)?;
            tokens.push(token);
        }
        Ok(tokens)
    }

    /// Learns from the tokens whether the words are binary, and how long they are.
    pub fn measure<'t>(&mut self, tokens: impl IntoIterator<Item = &'t Token>) {
        let (mut by_digits, mut numbers, mut padded) = ([0; 256], 0, 0);
        for number in tokens.into_iter().filter_map(Token::number) {
            numbers += 1;
            if number.is_binary() && number.digits >= 3 {
                by_digits[usize::from(number.digits)] += 1;
                padded += usize::from(number.has_leading_zero);
            }
        }
        // Few decimal numbers look like words, and a table has at most a few numbers beside each word.
        let words: usize = by_digits.iter().sum();
        let Choices { base, has_matrix, .. } = self.choices;
        // A matrix may have fewer rows than its title has numbers, and few that begin with 0.
        let has_rows = has_matrix && words > 0;
        let is_binary = base.is_none_or(|base| base == Format::Binary);
        let is_binary = is_binary && (5 * words > numbers || has_rows);
        let width = (0..=u8::MAX).max_by_key(|&digits| by_digits[usize::from(digits)]);
        self.width = width.filter(|_| is_binary);
        self.is_padded =
            is_binary && (4 * padded > words || has_rows && by_digits.contains(&words));
    }

    /// Whether the text begins with many names such as `1f`, and not with binary words. Three eighths
    /// of all hexadecimal words have a letter, or more.
    pub fn has_many_hex_names(mut self) -> bool {
        let atoms: Vec<Token> =
            self.lex(self.whole()).filter(Token::is_atom).take(MAX_SAMPLE_ATOMS).collect();
        self.measure(&atoms);
        let is_hex = |atom: &&Token| Number::parse_bare_hex(atom.text(self.text)).is_some();
        let count = atoms.iter().filter(is_hex).count();
        !self.is_binary() && count >= 2 && 10 * count >= atoms.len()
    }

    pub fn is_binary(&self) -> bool {
        self.width.is_some()
    }

    /// Whether a token is a binary word like the others, or one with a slip of the pen. Such a token
    /// is never passed over as a label or a title.
    pub fn is_wordlike(&self, token: &Token) -> bool {
        let Some(width) = self.width else { return false };
        let bits = match token.number() {
            Some(number) if number.is_binary() => number.digits.into(),
            _ if token.is_atom() => {
                let text = token.text(self.text);
                let bits = text.bytes().filter(|byte| matches!(byte, b'0' | b'1')).count();
                if text.len() <= bits + 1 && bits >= 4 && !text.starts_with('#') { bits } else { 0 }
            }
            _ => 0,
        };
        bits >= usize::from(width - 1).max(3)
    }

    /// Whether a token is a number that a spreadsheet has rounded.
    pub fn is_rounded(&self, token: &Token) -> bool {
        let is_float = |text: &str| {
            text.contains('+') && text.contains(['e', 'E']) && text.parse::<f64>().is_ok()
        };
        token.is_name() && is_float(token.text(self.text))
    }

    /// Whether a token is what programs write for a value that is missing.
    pub fn is_blank(&self, token: &Token) -> bool {
        let is_text = |blank: &str| token.text(self.text).eq_ignore_ascii_case(blank);
        token.is_name() && BLANKS.split(' ').any(is_text)
    }

    /// The text between two tokens.
    pub fn between(&self, first: &Token, second: &Token) -> &'a str {
        &self.text[first.span.end as usize..second.span.start as usize]
    }

    pub fn line_of(&self, span: Span) -> u32 {
        let line_ends = |bytes: &[u8]| bytes.iter().filter(|&&byte| byte == b'\n').count() as u32;
        let bytes = self.text.as_bytes();
        let lines_before = self.lines_before.get_or_init(|| {
            let sums = bytes.chunks(BLOCK_BYTES).scan(0, |sum, block| {
                *sum += line_ends(block);
                Some(*sum)
            });
            [0].into_iter().chain(sums).collect()
        });
        let (at, block) = (span.start as usize, span.start as usize / BLOCK_BYTES);
        1 + lines_before[block] + line_ends(&bytes[block * BLOCK_BYTES..at])
    }

    /// Whether `other` begins on one of the lines of `extent`.
    pub fn shares_line(&self, extent: Span, other: Span) -> bool {
        let end = Span { start: extent.end, ..extent };
        (self.line_of(extent)..=self.line_of(end)).contains(&self.line_of(other))
    }

    /// The start of a span's text, fit for a terminal.
    pub fn excerpt(&self, span: Span) -> String {
        let characters = self.slice(span).chars().take(MAX_QUOTED_CHARACTERS);
        characters.map(|character| if character.is_control() { ' ' } else { character }).collect()
    }

    pub fn quote(&self, span: Span) -> Quote {
        Quote { line: self.line_of(span), text: self.excerpt(span) }
    }

    /// An error that quotes a span and gives its line.
    pub fn error(&self, span: Span, complaint: Complaint) -> Error {
        Cause::At(self.quote(span), complaint).into()
    }

    /// The error for a token that stands where a word or a number must.
    pub fn not_a_word(&self, token: &Token) -> Error {
        let complaint = match token.kind {
            Kind::Ellipsis => Complaint::CutShort,
            _ if self.is_rounded(token) => Complaint::Rounded,
            _ if !self.is_binary() && Number::parse_bare_hex(token.text(self.text)).is_some() => {
                Complaint::Hexadecimal
            }
            _ => Complaint::NotAWord,
        };
        self.error(token.span, complaint)
    }
}
