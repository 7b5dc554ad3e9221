//! Text to tokens. Only separators, quotes, rules and markup leave no trace.

use super::markup::{self, Piece, argument};
use super::token::{Kind, Number, Radix, Span, Token};

/// How the marks of one text are meant.
#[derive(Clone, Copy)]
pub(super) struct Dialect {
    /// Where sets are in `\{ \}`, bare braces only group.
    braces_are_sets: bool,
    /// GAP displays a matrix over GF(2) with a dot for each 0.
    dots_are_zeros: bool,
    /// Whether `1f` is a number.
    has_bare_hex: bool,
}

impl Dialect {
    pub fn of(text: &str, has_bare_hex: bool) -> Self {
        let is_matrix_row = |line: &str| {
            let mut cells = line.split_whitespace();
            line.contains(" . ") && line.contains('1') && cells.all(|c| matches!(c, "." | "1"))
        };
        let braces_are_sets = !text.contains("\\{") && !text.contains("\\lbrace");
        let dots_are_zeros = text.contains(" . ") && text.lines().any(is_matrix_row);
        Self { braces_are_sets, dots_are_zeros, has_bare_hex }
    }

    pub fn number(self, atom: &str) -> Option<Number> {
        let bare_hex = if self.has_bare_hex { Number::parse_bare_hex(atom) } else { None };
        bare_hex.or_else(|| Number::parse(atom))
    }
}

/// The tokens of a part of a text.
pub(super) struct Lexer<'a> {
    /// The text up to the end of that part.
    text: &'a str,
    dialect: Dialect,
    at: usize,
    line_start: usize,
    /// Where the last macro ended: a brace there begins its argument.
    macro_end: usize,
    /// For each open brace, whether it began a set.
    open_braces: Vec<bool>,
    /// The kind of the last token.
    last: Kind,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, part: Span, dialect: Dialect) -> Self {
        let at = part.start as usize;
        let (text, open_braces) = (&text[..part.end as usize], Vec::new());
        let (macro_end, last) = (usize::MAX, Kind::LineEnd);
        Self { text, dialect, at, line_start: at, macro_end, open_braces, last }
    }

    fn piece(&mut self, first: char, rest: &str) -> Piece {
        let line = || rest.split('\n').next().unwrap_or_default();
        let comment = || (Some(Kind::Comment), line().len());
        match first {
            '\n' => {
                self.line_start = self.at + 1;
                (Some(Kind::LineEnd), 1)
            }
            ' ' => (None, 1),
            '0'..='9' if let Some(number) = whole_number(rest) => number,
            'd' | 'N' | 'L' | '[' if self.at == self.line_start && markup::is_footer(line()) => {
                comment()
            }
            '#' => self.hash_in_data(rest).unwrap_or_else(comment),
            '%' => comment(),
            '/' if rest.starts_with("//") => comment(),
            '(' | '[' => (Some(Kind::Open(first as u8)), 1),
            ')' => (Some(Kind::Close(b'(')), 1),
            ']' => (Some(Kind::Close(b'[')), 1),
            '{' => {
                let is_set = self.dialect.braces_are_sets && self.at != self.macro_end;
                self.open_braces.push(is_set);
                (is_set.then_some(Kind::Open(b'{')), 1)
            }
            '}' => {
                let is_set = self.open_braces.pop().unwrap_or(self.dialect.braces_are_sets);
                (is_set.then_some(Kind::Close(b'{')), 1)
            }
            ':' | '=' | '→' | '↦' => (Some(Kind::Assign), first.len_utf8()),
            '-' if rest.starts_with("->") => (Some(Kind::Assign), 2),
            '∪' | '⊔' => (Some(Kind::Union), first.len_utf8()),
            '|' if self.joins_python_sets(rest) => (Some(Kind::Union), 1),
            '\\' => {
                let (kind, length) = markup::latex(rest);
                use Kind::{Assign, Close, Open, Union};
                if !matches!(kind, Some(Open(_) | Close(_) | Assign | Union)) {
                    self.macro_end = self.at + length;
                }
                (kind, length)
            }
            _ if is_separator(first) => (None, first.len_utf8()),
            _ => markup::printed(rest).unwrap_or_else(|| self.atom(rest)),
        }
    }

    /// A `#` that begins no comment: that of the color `'#ff0000'`, or of the label `Color #3:`.
    fn hash_in_data(&self, rest: &str) -> Option<Piece> {
        let before = &self.text[self.line_start..self.at];
        let after = rest[1..].trim_start_matches(|c: char| c.is_ascii_alphanumeric());
        let name = &rest[1..rest.len() - after.len()];
        let is_cell = before.ends_with(['\'', '"', ',', ';', '\t']) || before.ends_with(": ");
        let is_rgb = name.len() == 6 && name.bytes().all(|byte| byte.is_ascii_hexdigit());
        let has_letter = !name.bytes().all(|byte| byte.is_ascii_digit());
        if is_rgb && (is_cell || after.starts_with(':') || has_letter && before.ends_with(' ')) {
            return Some((Some(Kind::Name), 1 + name.len()));
        }
        (self.last == Kind::Name && !has_letter && after.starts_with(':')).then_some((None, 1))
    }

    /// `{…} | {…}`, unless the line is a row of a Markdown table.
    fn joins_python_sets(&self, rest: &str) -> bool {
        self.last == Kind::Close(b'{')
            && rest[1..].trim_start_matches(' ').starts_with('{')
            && !self.text[self.line_start..].starts_with('|')
    }

    /// A number, a name with its subscripts, a sign, or a mere dash or rule.
    fn atom(&self, rest: &str) -> Piece {
        let atom = &rest[..atom_length(rest)];
        let kind = match atom {
            _ if let Some(number) = self.dialect.number(atom) => Some(Kind::Number(number)),
            "." if self.dialect.dots_are_zeros => {
                Number::in_radix("0", Radix::Binary).map(Kind::Number)
            }
            "+" => Some(Kind::Union),
            "U" | "union" | ".union" if matches!(self.last, Kind::Close(_)) => Some(Kind::Union),
            _ if atom.contains(char::is_alphanumeric) => Some(Kind::Name),
            _ if atom.contains("..") || atom.contains(['…', '⋮', '⋯']) => {
                Some(Kind::Ellipsis)
            }
            _ if atom.chars().all(is_ornament) => None,
            _ => Some(Kind::Name),
        };
        (kind, atom.len())
    }
}

impl Iterator for Lexer<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        loop {
            let (start, rest) = (self.at, &self.text[self.at..]);
            let (kind, length) = self.piece(rest.chars().next()?, rest);
            self.at += length;
            match kind {
                // `:=` is one mark.
                Some(Kind::Assign) if self.last == Kind::Assign => {}
                Some(kind) => {
                    self.last = kind;
                    return Some(Token { kind, span: Span::new(start..self.at) });
                }
                None => {}
            }
        }
    }
}

/// Digits up to a space, a comma, a quote or a line end. Most of a large file is such words, and they
/// need none of the other tests.
fn whole_number(rest: &str) -> Option<Piece> {
    let length = rest.bytes().position(|byte| !byte.is_ascii_digit())?;
    let is_whole = matches!(rest.as_bytes()[length], b' ' | b',' | b'"' | b'\n');
    is_whole.then(|| (Number::parse(&rest[..length]).map(Kind::Number), length))
}

fn is_separator(character: char) -> bool {
    matches!(character, ',' | ';' | '|' | '&' | '$' | '~' | '/' | '>' | '<' | '"' | '\'' | '`')
        || matches!(character, '“' | '”' | '„' | '‘' | '’' | '\u{200b}' | '，')
        || character.is_whitespace()
}

/// What bullets, dashes and the rules of tables are drawn with.
fn is_ornament(character: char) -> bool {
    matches!(character, '-' | '+' | '*' | '_' | '.' | '!' | '·' | '•' | '‐'..='―' | '─'..='◿')
        || character.is_control()
}

fn atom_length(rest: &str) -> usize {
    let mut length = 0;
    while let Some(character) = rest[length..].chars().next() {
        if !character.is_ascii_digit() {
            let tail = &rest[length..];
            if tail.starts_with("_{") || tail.starts_with("^{") {
                length += 1 + argument(&tail[1..], b'{', b'}');
                continue;
            }
            let is_mark = "()[]{}:=#%\\→↦∪⊔".contains(character) || tail.starts_with("->");
            if is_mark || is_separator(character) {
                break;
            }
        }
        length += character.len_utf8();
    }
    length
}
