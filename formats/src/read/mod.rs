//! The one reader of colorings and codes.
//!
//! 1. Bytes become text (`input`), whose first lines may hold `declarations`, and text becomes
//!    tokens (`lex`, `markup`, `fold`).
//! 2. `layout` chooses a reader, which picks the data and sorts it into a `listing` for each
//!    coloring. `json`, `dimacs`, `graph6` and a `table` with delimiters announce themselves. Other
//!    text first becomes `rows`, one for each of its `lines` or `sets`. The rows are then a `table`,
//!    a `list` of colors, `codes` with their `labels`, or `separate` codes.
//! 3. `account` answers for every token that was not picked, and collects the `statements` that the
//!    file makes about itself.
//! 4. `words` settles what the numbers mean, and `claims` compares the result with the statements.
//!
//! `colorings` and `single_codes` take a text through these steps.
//!
//! Each choice rests on the shape of the input, never on which reading would be proper. So a wrong
//! coloring is read as it was meant, and its fault can be named.

mod account;
mod brackets;
mod by_syndromes;
mod claims;
mod codes;
mod colorings;
mod declarations;
mod dimacs;
mod fold;
mod graph6;
mod input;
mod json;
mod labels;
mod layout;
mod ledger;
mod lex;
mod lines;
mod list;
mod listing;
mod markup;
mod names;
mod orbits;
mod rows;
mod separate;
mod sets;
mod single_codes;
mod source;
mod statements;
mod table;
mod token;
mod words;

pub use input::MAX_INPUT_BYTES;

use crate::code::Code;
use crate::coloring::Coloring;
use crate::error::{Cause, Result};
use crate::format::{Form, Format};
use crate::plausible::{doubt, require_plausible};
use crate::syndromes::AnyColoring;
use crate::version::{check_banner, is_list_of_codes};
use crate::warning::Warning;
use declarations::with_declared;
use ledger::Ledger;
use source::{Choices, Source};
use std::io::Read;

/// What a file holds.
#[derive(Debug)]
pub struct Reading<T> {
    /// At least one, each with how it was read.
    pub items: Vec<(T, Form)>,
    /// What was passed over, and where the file contradicts itself.
    pub warnings: Vec<Warning>,
}

/// Reads the colorings in `input`, proper or not. There is at least one.
///
/// The form of the input is detected, except for what `formats` prescribes. Each coloring has the
/// power that the input states for it, or else 2. An input that is ambiguous, malformed or longer
/// than [`MAX_INPUT_BYTES`] is refused with the cause.
pub fn read(input: impl Read, formats: &[Format]) -> Result<Vec<Coloring>> {
    let choices = Choices::new(false, formats, None)?;
    let text = input::text(input)?;
    if let Some(reading) = by_syndromes::read(&text, choices)? {
        return Ok(by_syndromes::expand(reading)?.items.into_iter().map(|item| item.0).collect());
    }
    Ok(colorings_in(&text, choices)?.0)
}

/// Reads colorings for a verdict. Unlike [`read`], it refuses what is no plausible coloring, and
/// gives the warnings. A `power` overrides that of the input.
pub fn read_colorings(
    input: impl Read,
    formats: &[Format],
    power: Option<usize>,
) -> Result<Reading<Coloring>> {
    by_syndromes::expand(read_any_colorings(input, formats, power)?)
}

/// As [`read_colorings`], but a coloring by syndromes stays one, and so may be of any length.
pub fn read_any_colorings(
    input: impl Read,
    formats: &[Format],
    power: Option<usize>,
) -> Result<Reading<AnyColoring>> {
    let choices = Choices::new(false, formats, power)?;
    let text = input::text(input)?;
    if let Some(reading) = by_syndromes::read(&text, choices)? {
        return Ok(reading);
    }
    if is_list_of_codes(&text) {
        return Err(Cause::CodeList.into());
    }
    let (colorings, mut warnings) = colorings_in(&text, choices)?;
    // Nothing in such JSON can have been misread, so even one code is judged as a coloring.
    if choices.layout != Some(Format::Json) {
        colorings.iter().try_for_each(require_plausible)?;
    }
    warnings.extend(colorings.iter().find_map(doubt).filter(|_| formats.is_empty()));
    let with_form = |coloring: Coloring| {
        let form = coloring.origin.as_ref().expect("it was read").form;
        (AnyColoring::Words(coloring), form)
    };
    Ok(Reading { items: colorings.into_iter().map(with_form).collect(), warnings })
}

/// Reads separate codes, as words with no parity bit or as matrices.
pub fn read_codes(input: impl Read, formats: &[Format]) -> Result<Reading<Code>> {
    let text = input::text(input)?;
    let choices = with_declared(&text, Choices::new(true, formats, None)?)?;
    let read = |as_hex| attempt(&text, choices, as_hex, single_codes::read);
    let (items, warnings) = match read(false) {
        Err(error) if may_be_hex(&text, choices) => read(true).map_err(|_| error),
        outcome => outcome,
    }?;
    Ok(Reading { items, warnings })
}

/// Names such as `1f` are numbers if that accounts for words that are otherwise lacking.
fn colorings_in(text: &str, choices: Choices) -> Result<(Vec<Coloring>, Vec<Warning>)> {
    let choices = with_declared(text, choices)?;
    let read = |as_hex| attempt(text, choices, as_hex, colorings::read);
    let plain = read(false);
    let is_settled = |(colorings, warnings): &(Vec<Coloring>, Vec<Warning>)| {
        warnings.is_empty() && colorings.iter().all(colorings::lacks_no_word)
    };
    if plain.as_ref().is_ok_and(is_settled) || !may_be_hex(text, choices) {
        return plain;
    }
    // Decimal numbers read as hexadecimal fill at most half of their cube.
    let is_filled = |coloring: &Coloring| 4 * coloring.colored_count() > 3 << coloring.dimension;
    match read(true) {
        Ok(hex) if hex.0.iter().all(is_filled) => Ok(hex),
        _ => plain,
    }
}

fn attempt<T>(
    text: &str,
    choices: Choices,
    as_hex: bool,
    read: fn(&mut Source, &mut Ledger) -> Result<T>,
) -> Result<(T, Vec<Warning>)> {
    check_banner(text)?;
    let mut source = Source::new(text, choices, as_hex || choices.base == Some(Format::Hex));
    let mut ledger = Ledger::new(text);
    Ok((read(&mut source, &mut ledger)?, ledger.into_warnings()))
}

fn may_be_hex(text: &str, choices: Choices) -> bool {
    choices.base.is_none() && Source::new(text, choices, false).has_many_hex_names()
}
