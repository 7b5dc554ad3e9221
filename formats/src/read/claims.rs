//! Compares what a file says of itself with what it holds.

use super::listing::ListedCode;
use super::source::Source;
use super::statements::{Fact, Sizes, Statement};
use super::token::Span;
use crate::code::Code;
use crate::coloring::Coloring;
use crate::format::Format;
use std::cell::OnceCell;

/// What a statement says, and what was read instead.
pub(super) type Contradiction = [String; 2];

/// Something that was read, and that statements may speak of.
pub(super) trait Subject {
    /// Where it stands in the text.
    fn extent(&self) -> Span;

    fn contradiction(&self, source: &Source, statement: &Statement) -> Option<Contradiction>;
}

fn differs(name: &str, stated: usize, held: usize) -> Option<Contradiction> {
    (stated != held).then(|| [stated, held].map(|value| format!("{name} {value}")))
}

pub(super) struct ReadColoring<'a> {
    extent: Span,
    coloring: &'a Coloring,
    listed: &'a [ListedCode],
    sizes: Sizes,
}

impl<'a> ReadColoring<'a> {
    pub fn new(extent: Span, coloring: &'a Coloring, listed: &'a [ListedCode]) -> Self {
        let mut sizes = Sizes::new();
        coloring.codes.iter().for_each(|code| *sizes.entry(code.len()).or_default() += 1);
        Self { extent, coloring, listed, sizes }
    }

    /// A size is that of all words, or of a code on the line of the statement. If there is none
    /// there, it may be that of any code.
    fn other_size(&self, source: &Source, at: Span, stated: usize) -> Option<Contradiction> {
        let all = self.sizes.iter().map(|(size, count)| size * count).sum();
        let layout = self.coloring.origin.as_ref().map(|origin| origin.form.layout);
        let is_by_rows = matches!(layout, Some(Format::Text | Format::Sets));
        let above = self.listed.partition_point(|code| code.extent().start <= at.start);
        let neighbors = self.listed[above.saturating_sub(1)..].iter().take(2);
        let on_line = neighbors.filter(|code| is_by_rows && source.shares_line(code.extent(), at));
        let sizes: Vec<usize> = on_line.map(|code| code.words.len()).collect();
        let fits = sizes.contains(&stated) || sizes.is_empty() && self.sizes.contains_key(&stated);
        differs("size", stated, *sizes.first().unwrap_or(&all)).filter(|_| !fits && stated != all)
    }
}

impl Subject for ReadColoring<'_> {
    fn extent(&self) -> Span {
        self.extent
    }

    fn contradiction(&self, source: &Source, statement: &Statement) -> Option<Contradiction> {
        let Coloring { dimension, power, codes, origin } = self.coloring;
        let length = origin.as_ref().map(|origin| origin.form.length);
        let other_power = |stated| {
            let [stated, held] = differs("the power", stated, *power)?;
            Some([stated, held + ", which `--power` can change"])
        };
        match statement.fact {
            Fact::Length(n) if Some(n) == length || n == 1 << dimension => None,
            Fact::Length(n) => differs("n =", n, *dimension),
            Fact::Graph(n, stated) => {
                differs("n =", n, *dimension).or_else(|| other_power(stated?))
            }
            Fact::Power(stated) => other_power(stated),
            Fact::Colors(stated) if stated == codes.len() => None,
            Fact::Colors(stated) => Some([stated, codes.len()].map(|k| format!("{k} colors"))),
            Fact::Size(stated) => self.other_size(source, statement.span, stated),
            Fact::Sizes(ref stated) => {
                // `sizes 16, 20` may name each size once.
                let names_each =
                    stated.values().all(|&count| count == 1) && stated.keys().eq(self.sizes.keys());
                (*stated != self.sizes && !names_each).then(|| [stated, &self.sizes].map(text_of))
            }
            Fact::Distance(_) | Fact::Parameters(_) => None,
        }
    }
}

fn text_of(sizes: &Sizes) -> String {
    let term = |(size, count): (&usize, &usize)| match count {
        1 => size.to_string(),
        _ => format!("{count}×{size}"),
    };
    format!("sizes {}", Vec::from_iter(sizes.iter().map(term)).join(" + "))
}

pub(super) struct ReadCode<'a> {
    extent: Span,
    code: &'a Code,
    distance: OnceCell<Option<usize>>,
}

impl<'a> ReadCode<'a> {
    pub fn new(extent: Span, code: &'a Code) -> Self {
        Self { extent, code, distance: OnceCell::new() }
    }
}

impl Subject for ReadCode<'_> {
    fn extent(&self) -> Span {
        self.extent
    }

    fn contradiction(&self, _: &Source, statement: &Statement) -> Option<Contradiction> {
        let (length, size) = (self.code.length, self.code.size());
        // A code of distance 4 is one of distance 3 too.
        let falls_short = |stated: usize| {
            let distance = (*self.distance.get_or_init(|| self.code.distance()))?;
            differs("distance", stated, distance.min(stated))
        };
        match statement.fact {
            Fact::Length(stated) => differs("length", stated, length),
            Fact::Size(stated) => differs("size", stated, size),
            Fact::Distance(stated) => falls_short(stated),
            Fact::Parameters([n, words, distance]) => {
                // Some write the dimension of a linear code in place of its size.
                let is_dimension = words < 32 && 1 << words == size;
                let other_size = || differs("size", words, size).filter(|_| !is_dimension);
                differs("length", n, length).or_else(other_size).or_else(|| falls_short(distance))
            }
            Fact::Graph(..) | Fact::Power(_) | Fact::Colors(_) | Fact::Sizes(_) => None,
        }
    }
}
