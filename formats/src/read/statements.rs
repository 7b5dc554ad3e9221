//! What a file says of itself, such as `n = 8` or `13 colors`.

use super::source::Source;
use super::token::{Kind, Number, Span, Token};
use crate::coloring::SUPERSCRIPTS;
use std::collections::BTreeMap;

/// For each size, the number of codes that have it.
pub(super) type Sizes = BTreeMap<usize, usize>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Fact {
    /// n, which some take for the dimension and some for the length of the even words.
    Length(usize),
    /// The dimension, and perhaps the power, as in `Q_8^2`.
    Graph(usize, Option<usize>),
    Power(usize),
    Colors(usize),
    /// A number of words: those of one code, or all.
    Size(usize),
    Sizes(Sizes),
    Distance(usize),
    /// `(7,16,3)` or `[7,4,3]`: the length, the size or dimension, and the distance of a code.
    Parameters([usize; 3]),
}

pub(super) struct Statement {
    pub span: Span,
    pub fact: Fact,
    /// Whether it is a comment by itself or has the form `key = value`, and so is no part of a
    /// sentence about something else.
    pub is_plain: bool,
}

/// The statement that `tokens` begin with, and how many tokens it has.
pub(super) fn first_in(source: &Source, tokens: &[Token]) -> Option<(Fact, usize)> {
    let count = |at: usize| Some(tokens.get(at)?.number()?.decimal() as usize);
    let name = |at: usize| {
        let token = tokens.get(at).filter(|token| token.is_name())?;
        Some(token.text(source.text).trim_end_matches('.'))
    };
    // A comma parts two fields, as in `"color": 3, "words": …`.
    if let [first, second, ..] = tokens
        && first.is_atom()
        && source.between(first, second).contains([',', ';', '|', '&', '\t'])
    {
        return compound(&name(0)?.to_lowercase()).map(|fact| (fact, 1));
    }
    if let Some(count) = count(0) {
        return match name(1)?.to_lowercase().as_str() {
            "colors" | "colours" => Some((Fact::Colors(count), 2)),
            // `2 words have no color` heads a partial coloring, and states no size.
            "words" if name(2) == Some("have") => None,
            "words" | "codewords" | "vertices" => Some((Fact::Size(count), 2)),
            _ => None,
        };
    }
    if let [open, _, _, _, close, ..] = tokens
        && let (Kind::Open(bracket), Kind::Close(_)) = (open.kind, close.kind)
        && (bracket == b'(' || source.choices.has_matrix)
    {
        return Some((Fact::Parameters([count(1)?, count(2)?, count(3)?]), 5));
    }
    let key = name(0)?;
    let has_sign = tokens.get(1).is_some_and(|token| token.kind == Kind::Assign);
    let value_at = 1 + usize::from(has_sign);
    let fact = match key.to_lowercase().as_str() {
        "n" if has_sign && (key == "n" || source.text.starts_with("$BASE")) => Fact::Length,
        "k" if has_sign => Fact::Colors,
        "m" if has_sign && key == "M" => Fact::Size,
        "d" if has_sign => Fact::Distance,
        "length" => Fact::Length,
        "dimension" | "dim" => |dimension| Fact::Graph(dimension, None),
        "power" => Fact::Power,
        "colors" | "colours" | "col" | "ncolors" | "n_colors" | "num_colors" | "num_colours" => {
            Fact::Colors
        }
        "size" => Fact::Size,
        "distance" => Fact::Distance,
        "sizes" => return sizes(source, &tokens[value_at..]).map(|(fact, n)| (fact, value_at + n)),
        other => return compound(other).map(|fact| (fact, 1)),
    };
    // `colors 1 2 3` lists them, and states no number.
    let is_single = count(value_at + 1).is_none() || name(value_at + 2).is_some();
    count(value_at).filter(|_| is_single).map(|value| (fact(value), value_at + 1))
}

/// `13-coloring`, `q_8^2`, `q_{10}^{3}` or `q8²`, in lowercase.
fn compound(name: &str) -> Option<Fact> {
    if let Some(colors) = name.strip_suffix("-coloring").or_else(|| name.strip_suffix("-colouring"))
    {
        return colors.parse().ok().map(Fact::Colors);
    }
    let graph = name.strip_prefix('q')?.replace(['_', '{', '}'], "");
    let (dimension, power) =
        graph.split_at(graph.find(|c: char| !c.is_ascii_digit()).unwrap_or(graph.len()));
    let power = match power.strip_prefix('^') {
        Some(digits) => Some(digits.parse().ok()?),
        None if power.is_empty() && name.contains('_') => None,
        None => Some(SUPERSCRIPTS.iter().position(|digit| power.chars().eq([*digit]))?),
    };
    Some(Fact::Graph(dimension.parse().ok()?, power))
}

/// `[16, 20, 20]`, `16 + 12x20` or `16 + 12 \times 20`.
fn sizes(source: &Source, tokens: &[Token]) -> Option<(Fact, usize)> {
    let is_list = tokens.first()?.is_open();
    let value = |token: &Token| token.number().map(|number| Number::decimal(number) as usize);
    let is_times = |token: &Token| matches!(token.text(source.text), "x" | "×" | "\\times");
    let (mut sizes, mut at) = (Sizes::new(), usize::from(is_list));
    loop {
        let (count, size, length) = match &tokens[at..] {
            [count, times, size, ..] if is_times(times) => (value(count)?, value(size)?, 3),
            [size, ..] if size.is_number() => (1, value(size)?, 1),
            [sign, ..] if sign.kind == Kind::Union || is_list && sign.is_line_end() => (0, 0, 1),
            [term, ..]
                if let Some((count, size)) = term.text(source.text).split_once(['x', '×'])
                    && let (Ok(count), Ok(size)) = (count.parse::<u32>(), size.parse()) =>
            {
                (count as usize, size, 1)
            }
            _ => break,
        };
        if count > 0 {
            *sizes.entry(size).or_default() += count;
        }
        at += length;
    }
    let is_closed = tokens.get(at).is_some_and(|token| matches!(token.kind, Kind::Close(_)));
    (!sizes.is_empty() && (is_closed || !is_list)).then_some((Fact::Sizes(sizes), at))
}
