//! What the reader of a layout finds: tokens sorted into codes, before their meaning is settled.

use super::token::{Span, Token};
use crate::format::Format;

/// One coloring, or one of several separate codes.
pub(super) struct Listing {
    pub layout: Format,
    pub codes: Vec<ListedCode>,
    /// If there are any, each code stands for its orbit.
    pub generators: Vec<Token>,
    /// Set if the words are vertices that the layout itself numbers.
    pub numbering: Option<Numbering>,
    /// Set if the layout has its own place for the power.
    pub power: Option<usize>,
}

pub(super) struct ListedCode {
    /// What the file calls its color. It may be empty.
    pub label: Span,
    pub words: Vec<Token>,
}

#[derive(Clone, Copy)]
pub(super) struct Numbering {
    pub vertices: usize,
    /// The number that the file has for the zero word.
    pub first: u32,
}

impl Listing {
    pub fn new(layout: Format, mut codes: Vec<ListedCode>) -> Self {
        codes.retain(|code| !code.words.is_empty());
        Self { layout, codes, generators: Vec::new(), numbering: None, power: None }
    }

    /// The words and the generators.
    pub fn data(&self) -> impl Iterator<Item = &Token> {
        self.codes.iter().flat_map(|code| &code.words).chain(&self.generators)
    }

    /// From the first of its data to the last.
    pub fn extent(&self) -> Span {
        self.data().fold(Span::default(), |extent, token| extent.to(token.span))
    }
}

impl ListedCode {
    pub fn new(label: Span) -> Self {
        Self { label, words: Vec::new() }
    }

    pub fn unlabeled(words: Vec<Token>) -> Self {
        Self { label: Span::default(), words }
    }

    /// From its label to its last word.
    pub fn extent(&self) -> Span {
        self.label.to(Span::of(&self.words))
    }
}
