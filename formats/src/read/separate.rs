//! Rows that are separate codes, and no coloring.

use super::labels::separate_codes;
use super::ledger::Ledger;
use super::listing::{ListedCode, Listing};
use super::rows::{Link, Row};
use super::source::Source;
use super::token::{Span, Token};
use super::words::Words;
use crate::distance::minimum_distance;
use crate::format::Format;
use crate::version::is_list_of_codes;
use crate::warning::Warning;

/// Longer listings are not tried as wrapped lines, since that compares all pairs of words.
const MAX_WRAPPED_WORDS: usize = 1 << 13;

/// Each set or labeled line is a code. So is each plain line, unless the lines of a paragraph are
/// the pieces of one.
pub(super) fn read(source: &Source, ledger: &mut Ledger, rows: &[Row], layout: Format) -> Listing {
    let may_join = layout == Format::Text && !is_by_lines(source);
    let mut runs: Vec<&[Row]> = Vec::new();
    for paragraph in rows.chunk_by(|_, next| !next.after_gap || next.link != Link::None) {
        if may_join && paragraph.iter().all(|row| row.cells.len() == 1 && row.link == Link::None) {
            ledger.enter_labels(paragraph.iter().map(|row| row.label));
            runs.push(paragraph);
        } else if may_join && source.choices.matrix().is_none() && is_wrapped(source, paragraph) {
            ledger.warn(Warning::Joined(source.quote(Span::of(&paragraph[0].cells))));
            runs.push(paragraph);
        } else {
            runs.extend(paragraph.chunk_by(|_, next| next.link != Link::None));
        }
    }
    Listing::new(layout, separate_codes(source, ledger, &runs))
}

fn is_by_lines(source: &Source) -> bool {
    source.choices.layout == Some(Format::Text) || is_list_of_codes(source.text)
}

/// Makes one code of words that all stand alone, as in a column with empty lines between them.
pub(super) fn join_lone_words(source: &Source, listing: &mut Listing) {
    let are_alone = listing.codes.iter().all(|code| code.words.len() == 1);
    if are_alone && listing.codes.len() > 1 && !is_by_lines(source) {
        let words = listing.codes.drain(..).flat_map(|code| code.words).collect();
        listing.codes.push(ListedCode::unlabeled(words));
    }
}

/// Wrapped lines are equally long but for the last, and together still correct an error. Two equal
/// lines may well be two codes, so they must lose no distance by being joined.
fn is_wrapped(source: &Source, rows: &[Row]) -> bool {
    let [first, .., last] = rows else { return false };
    let width = first.cells.len();
    let is_block = rows[..rows.len() - 1].iter().all(|row| row.cells.len() == width)
        && last.cells.len() <= width;
    let has_labels = rows.iter().any(|row| !row.label.is_empty());
    if !is_block || has_labels || rows.len() * width > MAX_WRAPPED_WORDS {
        return false;
    }
    let words: Vec<Token> = rows.iter().flat_map(|row| row.cells.iter()).copied().collect();
    let Ok(Words { codes, length, .. }) = Words::of(source, &[ListedCode::unlabeled(words)]) else {
        return false;
    };
    let distance = |words: &[u32]| minimum_distance(length, words);
    let together = distance(&codes[0]);
    let is_pair = rows.len() == 2 && last.cells.len() == width;
    together >= Some(3)
        && (!is_pair || codes[0].chunks(width).any(|line| distance(line) == together))
}
