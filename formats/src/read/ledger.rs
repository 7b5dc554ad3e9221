//! Which parts of the text have been put to use. `account` answers for the rest.

use super::token::Span;
use crate::error::Quote;
use crate::warning::Warning;
use fixedbitset::FixedBitSet;

const MAX_WARNINGS: usize = 10;

pub(super) struct Ledger {
    /// The bytes of words, colors, generators, and the other cells of a table.
    data: FixedBitSet,
    /// The bytes of labels, headers and the fields of records. They may hold statements.
    labels: FixedBitSet,
    warnings: Vec<Warning>,
    more_warnings: usize,
}

impl Ledger {
    pub fn new(text: &str) -> Self {
        let bytes = || FixedBitSet::with_capacity(text.len());
        Self { data: bytes(), labels: bytes(), warnings: Vec::new(), more_warnings: 0 }
    }

    pub fn enter_data(&mut self, span: Span) {
        self.data.insert_range(span.range());
    }

    pub fn enter_label(&mut self, span: Span) {
        self.labels.insert_range(span.range());
    }

    pub fn enter_labels(&mut self, spans: impl IntoIterator<Item = Span>) {
        spans.into_iter().for_each(|span| self.enter_label(span));
    }

    pub fn is_data(&self, span: Span) -> bool {
        self.data.contains(span.start as usize)
    }

    pub fn is_label(&self, span: Span) -> bool {
        self.labels.contains(span.start as usize)
    }

    pub fn warn(&mut self, warning: Warning) {
        if self.warnings.contains(&warning) {
            return;
        }
        if self.warnings.len() < MAX_WARNINGS {
            self.warnings.push(warning);
        } else {
            self.more_warnings += 1;
        }
    }

    /// Warns that the file states one thing and holds another.
    pub fn contradict(&mut self, quote: Quote, [stated, held]: [String; 2]) {
        self.warn(Warning::Contradicted { quote, stated, held });
    }

    pub fn into_warnings(mut self) -> Vec<Warning> {
        self.warnings.extend((self.more_warnings > 0).then_some(Warning::More(self.more_warnings)));
        self.warnings
    }
}
