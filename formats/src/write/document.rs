//! What the writers are given: the classes of a job, or colorings as they are.

use super::export::{Entry, Export};
use crate::class::{Class, Symmetry};
use crate::coloring::{Coloring, SQUARE};
use crate::version::VERSION;
use qcolor_common::code::distribution;
use std::borrow::Cow;
use std::io::{Result, Write};

#[derive(Clone, Copy)]
pub(super) enum Document<'a> {
    Export(&'a Export<'a>),
    Colorings(&'a [Coloring]),
}

/// One coloring of a document.
pub(super) struct Item<'a> {
    pub coloring: Cow<'a, Coloring>,
    /// `None` if the coloring is not proper, or past the limits of groups.
    pub symmetry: Option<Symmetry>,
    /// The cases of the job that found it.
    pub cases: &'a [String],
}

impl<'a> Document<'a> {
    pub fn export(self) -> Option<&'a Export<'a>> {
        match self {
            Self::Export(export) => Some(export),
            Self::Colorings(_) => None,
        }
    }

    /// They are made one by one, as a job may have millions.
    pub fn items(self) -> Box<dyn Iterator<Item = Item<'a>> + 'a> {
        match self {
            Self::Export(export) => Box::new(export.entries.iter().map(Item::canonical)),
            Self::Colorings(colorings) => Box::new(colorings.iter().map(Item::as_it_is)),
        }
    }

    /// Why the colorings may not be all that their job asks for.
    pub fn warnings(self) -> Vec<String> {
        self.export().into_iter().flat_map(Export::warnings).collect()
    }

    /// The comments that begin a file, each after `mark`.
    pub fn write_banner(self, mark: &str, out: &mut dyn Write) -> Result<()> {
        writeln!(out, "{mark} qcolor export, version {VERSION}")?;
        let count = self.export().map(|Export { job, entries, class_count, .. }| {
            format!("job {job}: {} of {class_count} classes", entries.len())
        });
        let mut lines = count.into_iter().chain(self.warnings());
        lines.try_for_each(|line| writeln!(out, "{mark} {}", on_one_line(&line)))
    }
}

impl<'a> Item<'a> {
    fn canonical(entry: &Entry<'a>) -> Self {
        let class = Class { of_even_words: entry.class.clone(), power: SQUARE };
        let mut coloring = class.canonical_form();
        coloring.codes.iter_mut().for_each(|code| code.sort_unstable());
        let symmetry = Some(Symmetry { generators: class.generators(), class });
        Self { coloring: Cow::Owned(coloring), symmetry, cases: entry.cases }
    }

    fn as_it_is(coloring: &'a Coloring) -> Self {
        Self {
            coloring: Cow::Borrowed(coloring),
            symmetry: Symmetry::of(coloring).ok(),
            cases: &[],
        }
    }

    pub fn name(&self) -> Option<String> {
        self.symmetry.as_ref().map(|symmetry| symmetry.class.name())
    }

    pub fn group_order(&self) -> Option<u64> {
        self.symmetry.as_ref().map(|symmetry| symmetry.class.group_order())
    }

    /// The power, unless it goes without saying.
    pub fn other_power(&self) -> Option<usize> {
        Some(self.coloring.power).filter(|&power| power != SQUARE)
    }

    /// The coloring in one line of a comment.
    pub fn caption(&self) -> String {
        let mut caption =
            format!("sizes {}", distribution(&self.coloring.sizes()).replace('×', "x"));
        if let Some((name, order)) = self.name().zip(self.group_order()) {
            caption = format!("class {name}: {caption}, group order {order}");
        }
        if !self.cases.is_empty() {
            caption += &format!(", from {}", self.cases.join(" and "));
        }
        on_one_line(&caption)
    }
}

/// Keeps a user's text within its comment. TeX reads `^^M` as a line end, and GAP joins a line that
/// ends in a backslash to the next.
fn on_one_line(text: &str) -> String {
    let is_break = |c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}' | '\\' | '^');
    text.replace(is_break, " ")
}
