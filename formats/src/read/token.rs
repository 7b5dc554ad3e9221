//! The pieces of a text.

use std::ops::Range;

/// The bytes of the text from `start` up to `end`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(range: Range<usize>) -> Self {
        Self { start: range.start as u32, end: range.end as u32 }
    }

    /// From the first token to the last; empty if there are none.
    pub fn of(tokens: &[Token]) -> Self {
        match (tokens.first(), tokens.last()) {
            (Some(first), Some(last)) => first.span.to(last.span),
            _ => Self::default(),
        }
    }

    /// From the start of this span to the end of `other`. An empty span adds nothing.
    pub fn to(self, other: Self) -> Self {
        match (self.is_empty(), other.is_empty()) {
            (true, _) => other,
            (_, true) => self,
            _ => Self { start: self.start.min(other.start), end: self.end.max(other.end) },
        }
    }

    /// This span, or `other` if this one is empty.
    pub fn or(self, other: Self) -> Self {
        if self.is_empty() { other } else { self }
    }

    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Number(Number),
    Name,
    /// An opening bracket, as its byte.
    Open(u8),
    /// A closing bracket, as the byte that opens it.
    Close(u8),
    /// What follows a label: `:`, `=` or an arrow.
    Assign,
    /// `∪`, `\cup` or `+`.
    Union,
    /// Dots that stand for what was left out.
    Ellipsis,
    LineEnd,
    Comment,
    /// An isometry in the paper's notation.
    Generator,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub span: Span,
}

impl Token {
    /// The vertex with this number, where the file gives it by its place and not as a word.
    pub fn vertex(vertex: usize, span: Span) -> Self {
        let (value, radix) = (vertex as u32, Radix::Decimal);
        let number = Number { value, digits: 0, radix, has_leading_zero: false };
        Self { kind: Kind::Number(number), span }
    }

    pub fn number(&self) -> Option<Number> {
        if let Kind::Number(number) = self.kind { Some(number) } else { None }
    }

    pub fn is_number(&self) -> bool {
        matches!(self.kind, Kind::Number(_))
    }

    pub fn is_name(&self) -> bool {
        self.kind == Kind::Name
    }

    pub fn is_open(&self) -> bool {
        matches!(self.kind, Kind::Open(_))
    }

    pub fn is_line_end(&self) -> bool {
        self.kind == Kind::LineEnd
    }

    pub fn is_atom(&self) -> bool {
        self.is_number() || self.is_name()
    }

    /// Whether it says something, and is no mere punctuation.
    pub fn is_content(&self) -> bool {
        self.is_atom() || matches!(self.kind, Kind::Union | Kind::Ellipsis)
    }

    /// Whether it is a single 0 or 1.
    pub fn is_bit(&self) -> bool {
        self.number().is_some_and(|number| number.is_binary() && number.digits == 1)
    }

    pub fn text<'a>(&self, text: &'a str) -> &'a str {
        &text[self.span.range()]
    }
}

/// The least base that the digits of a number allow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Radix {
    Binary = 2,
    Decimal = 10,
    Hex = 16,
}

/// A string of digits, before it is known what it means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Number {
    /// In the base `radix`. It saturates, as `digits` does.
    pub value: u32,
    pub digits: u8,
    pub radix: Radix,
    pub has_leading_zero: bool,
}

impl Number {
    /// Reads `0110`, `23`, `0b110`, `0x1f`, C's `7UL`, `7.0` or `1.20e+01`.
    pub fn parse(text: &str) -> Option<Self> {
        if let Some(number) = Self::of_digits(text) {
            return Some(number);
        }
        // A lone `l` is more likely a slip for `1`.
        let mut suffixes = ["ULL", "UL", "LL", "U", "L", "ull", "ul", "u"].into_iter();
        let text = suffixes.find_map(|suffix| text.strip_suffix(suffix)).unwrap_or(text);
        match text.strip_prefix("0x").or_else(|| text.strip_prefix("0X")) {
            Some(digits) => Self::in_radix(digits.trim_end_matches('.'), Radix::Hex),
            None => Self::plain(text).or_else(|| Self::scientific(text)),
        }
    }

    /// Reads `1f`: hexadecimal digits with no prefix, among them a letter.
    pub fn parse_bare_hex(text: &str) -> Option<Self> {
        let digits = text.trim_end_matches('.');
        Self::in_radix(digits, Radix::Hex).filter(|_| !digits.bytes().all(|b| b.is_ascii_digit()))
    }

    /// Scientific notation counts only if it shows every digit, since others may have been rounded.
    fn scientific(text: &str) -> Option<Self> {
        let (mantissa, exponent) = text.split_once('+')?;
        let mantissa = mantissa.strip_suffix(['e', 'E'])?;
        let (first, decimals) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let (more, decimals) = decimals.split_at_checked(exponent.parse().ok()?)?;
        Self::plain(&format!("{first}{more}.{decimals}")).filter(|_| first.len() == 1)
    }

    fn plain(text: &str) -> Option<Self> {
        let (digits, decimals) = text.split_once('.').unwrap_or((text, ""));
        if decimals.bytes().any(|digit| digit != b'0') {
            return None;
        }
        match digits.strip_prefix("0b") {
            Some(bits) => Self::in_radix(bits, Radix::Binary),
            None => Self::of_digits(digits),
        }
    }

    fn of_digits(digits: &str) -> Option<Self> {
        Self::in_radix(digits, Radix::Binary).or_else(|| Self::in_radix(digits, Radix::Decimal))
    }

    pub fn in_radix(digits: &str, radix: Radix) -> Option<Self> {
        let base = radix as u32;
        let append = |value: u32, digit: u8| {
            Some(value.saturating_mul(base).saturating_add(char::from(digit).to_digit(base)?))
        };
        Some(Self {
            value: digits.bytes().try_fold(0, append).filter(|_| !digits.is_empty())?,
            digits: digits.len().try_into().unwrap_or(u8::MAX),
            radix,
            has_leading_zero: digits.len() > 1 && digits.starts_with('0'),
        })
    }

    pub fn is_binary(self) -> bool {
        self.radix == Radix::Binary
    }

    /// The value as a count or a color: digits 0 and 1 are then decimal.
    pub fn decimal(self) -> u32 {
        match self.value {
            value if !self.is_binary() => value,
            value if value >> 10 != 0 => u32::MAX,
            value => (0..10).rev().fold(0, |decimal, bit| 10 * decimal + (value >> bit & 1)),
        }
    }

    /// Equal for numbers that differ in leading zeros alone.
    pub fn key(self) -> (Radix, u32) {
        (self.radix, self.value)
    }
}
