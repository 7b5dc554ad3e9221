//! Rows of tokens, one for each line or set, and what their readers share.

use super::ledger::Ledger;
use super::source::Source;
use super::token::{Number, Span, Token};
use std::borrow::Cow;
use std::collections::{BTreeMap, HashSet};
use std::ops::Range;

/// The tokens of one line, or of one set. Each span may be empty.
#[derive(Clone, Default)]
pub(super) struct Row<'a> {
    pub cells: Cow<'a, [Token]>,
    /// The text before the cells, such as `Color 3:`.
    pub label: Span,
    /// The text on the line above, if that holds no data.
    pub heading: Span,
    /// The text after a set.
    pub note: Span,
    /// Whether an empty line, a comment, a title or the end of a list of sets comes before it.
    pub after_gap: bool,
    pub link: Link,
    /// Whether its two cells are a key and its value.
    pub is_entry: bool,
}

/// How a row is tied to the one before.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Link {
    #[default]
    None,
    /// It has no label where codes have one, so it goes on with that code.
    Continues,
    /// A sign of union stands between them.
    United,
}

impl<'a> Row<'a> {
    pub fn new(cells: impl Into<Cow<'a, [Token]>>, after_gap: bool) -> Self {
        Self { cells: cells.into(), after_gap, ..Self::default() }
    }

    pub fn labeled(self, label: Span) -> Self {
        Self { label, ..self }
    }

    pub fn numbers(&self) -> impl Iterator<Item = Number> + Clone {
        self.cells.iter().filter_map(Token::number)
    }

    /// Keeps only these cells.
    pub fn keep(&mut self, range: Range<usize>) {
        self.cells = match &self.cells {
            Cow::Borrowed(cells) => Cow::Borrowed(&cells[range]),
            Cow::Owned(cells) => Cow::Owned(cells[range].to_vec()),
        };
    }

    /// Makes the first cells part of the label.
    pub fn extend_label(&mut self, count: usize) {
        self.label = self.label.to(Span::of(&self.cells[..count]));
        self.keep(count..self.cells.len());
    }
}

/// Drops the `NaN` or `-1` with which programs fill short rows up to the length of the others.
pub(super) fn strip_padding(source: &Source, ledger: &mut Ledger, rows: &mut [Row]) {
    const PADDING: [&str; 8] = ["NaN", "nan", "NA", "None", "null", "-1", "-1.", "-1.0"];
    let is_padding = |cell: &&Token| PADDING.contains(&cell.text(source.text));
    let width = majority(rows.iter().map(|row| row.cells.len()));
    let Some(width) = width.filter(|_| rows.len() > 2) else { return };
    for row in rows.iter_mut().filter(|row| row.cells.len() == width) {
        let filled = width - row.cells.iter().rev().take_while(is_padding).count();
        if (1..width).contains(&filled) {
            ledger.enter_label(Span::of(&row.cells[filled..]));
            row.keep(0..filled);
        }
    }
}

/// Whether something holds for more than half of the items.
pub(super) fn most<T>(items: &[T], holds: impl Fn(&T) -> bool) -> bool {
    2 * items.iter().filter(|item| holds(item)).count() > items.len()
}

/// Whether it holds for three quarters of them or more, so that the others may be slips.
pub(super) fn mostly<T>(items: &[T], holds: impl Fn(&T) -> bool) -> bool {
    4 * items.iter().filter(|item| holds(item)).count() >= 3 * items.len()
}

/// The value that more than half of the items have.
pub(super) fn majority<T: Ord>(items: impl Iterator<Item = T>) -> Option<T> {
    let mut counts = BTreeMap::new();
    items.for_each(|item| *counts.entry(item).or_insert(0usize) += 1);
    let total: usize = counts.values().sum();
    counts.into_iter().find(|&(_, count)| 2 * count > total).map(|(item, _)| item)
}

/// Splits rows into colorings. A gap ends a coloring only if the words after it begin anew, that is,
/// if most of them have occurred, or they hold most of those that have, or they have another length.
/// Other gaps mean nothing.
pub(super) fn colorings(rows: &[Row]) -> Vec<Range<usize>> {
    let mut ranges: Vec<Range<usize>> = Vec::new();
    let mut seen = HashSet::new();
    let (mut start, mut length) = (0, None);
    for block in rows.chunk_by(|_, next| !next.after_gap) {
        let end = start + block.len();
        if block.len() == rows.len() {
            return vec![Range { start, end }];
        }
        let words: HashSet<_> = block.iter().flat_map(Row::numbers).map(Number::key).collect();
        let shared = words.iter().filter(|word| seen.contains(*word)).count();
        // One word that has occurred may be a mere repeat. The word after it tells.
        let mut ahead = rows[start..].iter().flat_map(Row::numbers).skip(1);
        let is_repeat = shared == 1
            && (seen.len() == 1 || !ahead.next().is_some_and(|next| seen.contains(&next.key())));
        let goes_on = is_repeat || 2 * shared <= words.len().min(seen.len());
        let new_length = evident_length(block);
        let is_alike = length.zip(new_length).is_none_or(|(old, new)| old == new);
        match ranges.last_mut() {
            Some(range) if goes_on && is_alike => {
                (range.end, length) = (end, length.or(new_length));
                seen.extend(words);
            }
            _ => {
                ranges.push(start..end);
                (seen, length) = (words, new_length);
            }
        }
        start = end;
    }
    ranges
}

/// The length of several binary words, if it is the same for all and not an accident of trimming.
fn evident_length(rows: &[Row]) -> Option<u8> {
    let mut numbers = rows.iter().flat_map(Row::numbers);
    let digits = numbers.clone().nth(1)?.digits;
    let is_uniform = numbers.clone().all(|number| number.is_binary() && number.digits == digits);
    (is_uniform && numbers.any(|number| number.has_leading_zero)).then_some(digits)
}

pub(super) fn distinct(numbers: impl Iterator<Item = Number>) -> usize {
    numbers.map(Number::key).collect::<HashSet<_>>().len()
}

/// Whether the numbers run through nearly all their values before they repeat. Words do, even in
/// a file of several colorings; colors do not, nor do words and colors in turn.
pub(super) fn repeats_late(numbers: impl Iterator<Item = Number> + Clone) -> bool {
    let values = distinct(numbers.clone());
    4 * distinct(numbers.take(values)) > 3 * values
}

/// Whether these are 0, 1, 2, … or 1, 2, 3, …, and at least four.
pub(super) fn counts_up(numbers: impl Iterator<Item = Option<Number>>) -> bool {
    let mut values = numbers.map(|number| number.map(Number::decimal));
    let Some(Some(first @ 0..=1)) = values.next() else { return false };
    let last = values.try_fold(first, |last, value| value.filter(|&value| value == last + 1));
    last.is_some_and(|last| last - first >= 3)
}
