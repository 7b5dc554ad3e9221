//! Settles what the numbers of a listing mean: their base, their length and their parity.

use super::listing::{ListedCode, Listing, Numbering};
use super::orbits;
use super::rows::mostly;
use super::source::Source;
use super::token::{Number, Radix, Token};
use crate::coloring::Coloring;
use crate::error::{Cause, Complaint, Result};
use crate::format::{Form, Format};
use crate::origin::{CodeOrigin, Origin};

/// Codes as numbers, all below 2^`length`.
pub(super) struct Words {
    pub codes: Vec<Vec<u32>>,
    pub length: usize,
    pub base: Format,
    /// The number that the file has for the zero word.
    pub first: u32,
}

impl Words {
    pub fn of_listing(source: &Source, listing: &Listing) -> Result<Self> {
        match listing.numbering {
            Some(numbering) => Self::of_vertices(&listing.codes, numbering),
            None => Self::of(source, &listing.codes),
        }
    }

    pub fn of(source: &Source, codes: &[ListedCode]) -> Result<Self> {
        let mut words = Vec::new();
        for token in codes.iter().flat_map(|code| &code.words) {
            words.push((token, token.number().ok_or_else(|| source.not_a_word(token))?));
        }
        let base = base_of(source, &words)?;
        let value = |&(token, number): &(&Token, Number)| match base {
            Format::Binary => Ok(number.value),
            Format::Hex if number.radix != Radix::Hex => {
                let text = token.text(source.text).trim_end_matches(['.', 'U', 'L', 'u', 'l']);
                let digits = Number::in_radix(text, Radix::Hex);
                digits.map(|number| number.value).ok_or_else(|| source.not_a_word(token))
            }
            _ => Ok(number.decimal()),
        };
        let mut values = words.iter().map(value).collect::<Result<Vec<u32>>>()?;
        let is_coloring = !source.choices.is_for_codes;
        let may_count = base == Format::Decimal || base == Format::Hex && is_coloring;
        let first = source.choices.first.unwrap_or(counts_from_one(&values).into());
        let first = if may_count && source.choices.matrix().is_none() { first } else { 0 };
        for (value, (token, _)) in values.iter_mut().zip(&words) {
            let below_first = || source.error(token.span, Complaint::BelowFirst);
            *value = value.checked_sub(first).ok_or_else(below_first)?;
        }

        let is_padded =
            base == Format::Binary && words.iter().any(|(_, number)| number.has_leading_zero);
        let length = if is_padded {
            common_length(source, &words)
        } else {
            top_length(source, &words, &values)
        }?;
        let (longest, number) =
            words.iter().max_by_key(|(_, number)| number.digits).expect("a listing has words");
        let overflows = if base == Format::Binary {
            number.digits > 32
        } else {
            values.contains(&(u32::MAX - first))
        };
        if is_coloring && length > Coloring::MAX_DIMENSION + 1 {
            let complaint = Complaint::PastDimension(Coloring::MAX_DIMENSION);
            return Err(source.error(longest.span, complaint));
        } else if overflows {
            return Err(source.error(longest.span, Complaint::PastLength(u32::BITS)));
        }
        let mut values = values.into_iter();
        let codes = codes.iter().map(|code| values.by_ref().take(code.words.len()).collect());
        Ok(Self { codes: codes.collect(), length, base, first })
    }

    fn of_vertices(codes: &[ListedCode], Numbering { vertices, first }: Numbering) -> Result<Self> {
        if !vertices.is_power_of_two() {
            return Err(Cause::ListLength(vertices).into());
        }
        let values = |code: &ListedCode| {
            code.words.iter().filter_map(Token::number).map(|n| n.value).collect()
        };
        let length = vertices.ilog2() as usize;
        Ok(Self { codes: codes.iter().map(values).collect(), length, base: Format::Decimal, first })
    }

    /// Half of all words are odd, so a coloring with hardly any odd ones is in even words.
    fn are_even(&self, source: &Source) -> bool {
        let all = || self.codes.iter().flatten();
        let has_few_odd = || 4 * all().filter(|word| is_odd(word)).count() < all().count();
        let length = source.choices.length;
        length == Some(Format::Even) || length.is_none() && self.length > 1 && has_few_odd()
    }
}

fn is_odd(word: &u32) -> bool {
    word.count_ones() % 2 == 1
}

/// The coloring that a listing stands for.
pub(super) fn coloring(source: &Source, listing: &Listing, power: usize) -> Result<Coloring> {
    let mut words = Words::of_listing(source, listing)?;
    let originals = orbits::expand(source, &listing.generators, &mut words.codes, words.length)?;
    let even = listing.numbering.is_none() && words.are_even(source);
    let Words { codes: listed, length, base, first } = words;
    let mut origin = Origin {
        form: Form { layout: listing.layout, base, length, even, first },
        line: source.line_of(listing.extent()),
        codes: Vec::new(),
        odd_word: listed.iter().flatten().copied().find(|word| even && is_odd(word)),
        by_orbits: !listing.generators.is_empty(),
    };
    let mut codes = Vec::new();
    for (code, original) in listed.into_iter().zip(originals) {
        let ListedCode { label, words: tokens } = &listing.codes[original];
        // The words of an orbit stand nowhere, so they have the line of the code that was given.
        let line = |at: usize| source.line_of(tokens[if origin.by_orbits { 0 } else { at }].span);
        let kept = code.iter().enumerate().filter(|(_, word)| !(even && is_odd(word)));
        let (vertices, lines): (Vec<u32>, _) =
            kept.map(|(at, word)| (word >> u32::from(even), line(at))).unzip();
        if !vertices.is_empty() {
            let name =
                || source.excerpt(*label).trim_end_matches([':', '=', ' ', '"', '\'']).into();
            origin.codes.push(CodeOrigin { label: (!label.is_empty()).then(name), lines });
            codes.push(vertices);
        }
    }
    let coloring = Coloring::new(length - usize::from(even), codes)?.with_power(power)?;
    Ok(Coloring { origin: Some(origin), ..coloring })
}

fn base_of(source: &Source, words: &[(&Token, Number)]) -> Result<Format> {
    let base = source.choices.base.unwrap_or(match () {
        _ if mostly(words, |(_, number)| number.is_binary()) => Format::Binary,
        _ if words.iter().any(|(_, number)| number.radix == Radix::Hex) => Format::Hex,
        // The digit 2 in a matrix is more likely ternary than decimal.
        _ if source.choices.matrix().is_some() => Format::Binary,
        _ => Format::Decimal,
    });
    let has_prefix = |token: &Token| token.text(source.text).contains(['x', 'X']);
    let has_prefixes = source.choices.base.is_none()
        && base == Format::Hex
        && words.iter().any(|(token, _)| has_prefix(token));
    for (token, number) in words {
        let complaint = match base {
            Format::Binary if !number.is_binary() => Complaint::NotBinary,
            Format::Decimal if number.radix == Radix::Hex => Complaint::Hexadecimal,
            // One digit is the same in both bases, and C prints zero without the prefix.
            Format::Hex if has_prefixes && !has_prefix(token) && number.digits > 1 => {
                Complaint::NoPrefix
            }
            _ => continue,
        };
        return Err(source.error(token.span, complaint));
    }
    Ok(base)
}

/// Vertices count from 1, as in GAP, if there is no 0 and the last is a power of two.
fn counts_from_one(values: &[u32]) -> bool {
    !values.contains(&0) && values.iter().max().is_some_and(|last| last.is_power_of_two())
}

/// The length of words that have kept their leading zeros, which must all have it.
fn common_length(source: &Source, words: &[(&Token, Number)]) -> Result<usize> {
    let mut digits: Vec<u8> = words.iter().map(|(_, number)| number.digits).collect();
    let usual = *digits.select_nth_unstable(words.len() / 2).1;
    match words.iter().find(|(_, number)| number.digits != usual) {
        None => Ok(usual.into()),
        Some(_) if source.choices.base == Some(Format::Binary) => {
            Ok(digits.into_iter().max().unwrap_or(usual).into())
        }
        Some((token, number)) => {
            let may_be_table = source.choices.is_for_codes && number.has_leading_zero;
            let complaint = Complaint::OtherLength { length: number.digits, usual, may_be_table };
            Err(source.error(token.span, complaint))
        }
    }
}

/// The length of numbers without leading zeros. Half of the words of a coloring reach it, so there a
/// few large numbers are slips, and not the start of a larger cube.
fn top_length(source: &Source, words: &[(&Token, Number)], values: &[u32]) -> Result<usize> {
    let length_of = |value: &u32| value.checked_ilog2().map_or(1, |top| top as usize + 1);
    let length = values.iter().map(length_of).max().unwrap_or(1);
    let mut longest = words.iter().zip(values).filter(|(_, value)| length_of(value) == length);
    if !source.choices.is_for_codes
        && 8 * longest.clone().count() < words.len()
        && let Some(((token, _), _)) = longest.next()
    {
        return Err(source.error(token.span, Complaint::TooLarge));
    }
    Ok(length)
}
