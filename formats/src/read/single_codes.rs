//! From the text of separate codes to the codes.

use super::account::Account;
use super::claims::{ReadCode, Subject};
use super::declarations::matrices_named;
use super::ledger::Ledger;
use super::listing::{ListedCode, Listing};
use super::source::Source;
use super::statements::Fact;
use super::token::{Span, Token};
use super::words::Words;
use super::{layout, orbits, separate};
use crate::code::Code;
use crate::distance::{MAX_TABLE_LENGTH, minimum_distance};
use crate::error::{Complaint, Result};
use crate::format::{Form, Format};
use crate::linear::LinearCode;
use crate::warning::Warning;

/// Larger numbers are not taken for the places of ones.
const MAX_PLACE: u32 = 64;

/// The most words in a code that is too long for a table, so that all pairs must be compared.
const MAX_LONG_CODE_WORDS: usize = 1 << 15;

pub(super) fn read(source: &mut Source, ledger: &mut Ledger) -> Result<Vec<(Code, Form)>> {
    let mut listings = Vec::new();
    for mut listing in layout::listings(source, ledger)? {
        separate::join_lone_words(source, &mut listing);
        listings.extend(by_length(listing));
    }
    let account = Account::of(source, ledger, &listings)?;
    // No missing word would show that prose was a damaged row, unless the words are unmistakable.
    account.settle_doubts(source, ledger, || source.is_padded)?;

    let (stated_length, mut codes, mut read_up_to) = (stated_length(&account), Vec::new(), 0);
    for listing in &listings {
        let mut words = words_of(source, ledger, listing, stated_length)?;
        let Words { base, length, first, .. } = words;
        let originals = orbits::expand(source, &listing.generators, &mut words.codes, length)?;
        for (values, original) in words.codes.into_iter().zip(originals) {
            let listed = &listing.codes[original];
            let Span { start, end } = Span::of(&listed.words);
            let above = Span { start: read_up_to.min(start), end: start };
            read_up_to = read_up_to.max(end);
            let matrix = matrix_kind(source, ledger, above, listed, &values, (base, length));
            let span = || LinearCode::spanned_by(length, &values);
            let code = match matrix {
                Some(Format::Generator) => span().into(),
                Some(_) => span().dual().into(),
                None => code(source, listed, values, length)?,
            };
            let layout = matrix.unwrap_or(listing.layout);
            codes.push((listed.extent(), code, Form { layout, base, length, even: false, first }));
        }
    }
    let mut subjects =
        Vec::from_iter(codes.iter().map(|(extent, code, _)| ReadCode::new(*extent, code)));
    subjects.sort_by_key(|subject| subject.extent().start);
    account.check(source, ledger, &subjects);
    Ok(codes.into_iter().map(|(_, code, form)| (code, form)).collect())
}

/// The numbers of a listing, with the length that they show or that the file states.
fn words_of(
    source: &Source,
    ledger: &mut Ledger,
    listing: &Listing,
    stated_length: Option<usize>,
) -> Result<Words> {
    let mut words = Words::of_listing(source, listing)?;
    let has_digits = listing.codes.iter().all(|code| common_digits(code).is_some());
    if words.base == Format::Binary && has_digits || listing.numbering.is_some() {
        return Ok(words);
    }
    if source.choices.base.is_none() && listing.layout != Format::Table && may_be_supports(&words) {
        return Err(source.error(Span::of(&listing.codes[0].words), Complaint::Supports));
    }
    match stated_length.filter(|length| (words.length..=32).contains(length)) {
        // The largest number is then a word with a single one, and not the last vertex.
        Some(length) if length > words.length && source.choices.first.is_none() => {
            words.codes.iter_mut().flatten().for_each(|word| *word += words.first);
            (words.length, words.first) = (length, 0);
        }
        Some(length) => words.length = length,
        None => {
            ledger.warn(Warning::GuessedLength);
            let has_zero = words.first == 0 && words.codes.concat().contains(&0);
            if words.base == Format::Decimal && !has_zero && source.choices.first.is_none() {
                ledger.warn(Warning::GuessedFirst(words.first));
            }
        }
    }
    Ok(words)
}

/// Whether the rows may be words, as the places of their ones. Such numbers are small, and as codes
/// they would neither detect an error nor be the parts of a whole cube.
fn may_be_supports(Words { codes, length, base, .. }: &Words) -> bool {
    let mut all = codes.concat();
    all.sort_unstable();
    (*base == Format::Decimal && codes.len() > 1 && all.last() <= Some(&MAX_PLACE))
        && !all.into_iter().eq(0..1 << length)
        && codes.iter().any(|code| minimum_distance(*length, code) == Some(1))
}

/// The kind of matrix that the rows are, as the caller or the text `above` them says. Warns of rows
/// that are taken for words, though they may be a matrix.
fn matrix_kind(
    source: &Source,
    ledger: &mut Ledger,
    above: Span,
    listed: &ListedCode,
    rows: &[u32],
    (base, length): (Format, usize),
) -> Option<Format> {
    if source.choices.matrix().is_some() || source.choices.length == Some(Format::Words) {
        return source.choices.matrix();
    }
    // A list of the words of a code may well mention its matrix.
    let may_be_matrix = rows.len() <= length && !rows.contains(&0);
    let named = Vec::from_iter(matrices_named(source.slice(above)));
    if may_be_matrix && named.len() == 1 && base != Format::Decimal {
        return Some(named[0]);
    }
    let is_basis = may_be_matrix && LinearCode::spanned_by(length, rows).dimension() == rows.len();
    if is_basis || !named.is_empty() {
        ledger.warn(Warning::MayBeMatrix(source.quote(listed.words[0].span)));
    }
    None
}

/// The length of the words of a code, if they are binary and all have it.
fn common_digits(code: &ListedCode) -> Option<u8> {
    let digits = |word: &Token| word.number().filter(|n| n.is_binary()).map(|n| n.digits);
    let first = digits(code.words.first()?);
    first.filter(|_| code.words.iter().all(|word| digits(word) == first))
}

/// Codes may differ in length, where each shows its own.
fn by_length(listing: Listing) -> Vec<Listing> {
    let have_digits = listing.codes.iter().all(|code| common_digits(code).is_some());
    if !listing.generators.is_empty() || !have_digits {
        return vec![listing];
    }
    listing.codes.into_iter().map(|code| Listing::new(listing.layout, vec![code])).collect()
}

fn stated_length(account: &Account) -> Option<usize> {
    account.statements.iter().find_map(|statement| match statement.fact {
        Fact::Length(length) | Fact::Parameters([length, ..]) => Some(length),
        _ => None,
    })
}

fn code(source: &Source, listed: &ListedCode, values: Vec<u32>, length: usize) -> Result<Code> {
    if length > MAX_TABLE_LENGTH && values.len() > MAX_LONG_CODE_WORDS {
        let complaint = Complaint::PastSize { max: MAX_LONG_CODE_WORDS, length: MAX_TABLE_LENGTH };
        return Err(source.error(listed.words[0].span, complaint));
    }
    let mut places: Vec<(u32, usize)> = values.into_iter().zip(0..).collect();
    places.sort_unstable();
    if let Some(pair) = places.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        return Err(source.error(listed.words[pair[1].1].span, Complaint::Twice));
    }
    Ok(Code::listed(length, places.into_iter().map(|(word, _)| word).collect()))
}
