//! Reads colorings by syndromes: their own format, and the JSON of `find`.
//!
//! Both announce themselves, and need none of the guesses that the other readers make.

use super::Reading;
use super::source::{Choices, check_count};
use crate::coloring::{Coloring, SQUARE};
use crate::error::{Cause, Quote, Result};
use crate::format::{Form, Format};
use crate::syndromes::{AnyColoring, BANNER, NO_COLOR, SyndromeColoring, SyndromeError, VERSION};
use serde::Deserialize;

/// The most entries in all the tables of one input.
const MAX_ENTRIES: usize = 4 << SyndromeColoring::MAX_BITS;

const MAX_QUOTED_CHARACTERS: usize = 40;

/// The colorings in a text, or `None` if it is of another form.
pub(super) fn read(text: &str, choices: Choices) -> Result<Option<Reading<AnyColoring>>> {
    let is_json = text.trim_start().starts_with('{') && text.contains("\"syndrome_colors\"");
    let colorings = match choices.layout {
        None | Some(Format::Json | Format::Syndromes) if is_json => vec![from_json(text, choices)?],
        None if announces_itself(text) => from_text(text, choices)?,
        Some(Format::Syndromes) => from_text(text, choices)?,
        _ => return Ok(None),
    };
    let with_form = |coloring: SyndromeColoring| {
        let (layout, base, length) = (Format::Syndromes, Format::Decimal, coloring.dimension());
        (AnyColoring::Syndromes(coloring), Form { layout, base, length, even: false, first: 0 })
    };
    Ok(Some(Reading { items: colorings.into_iter().map(with_form).collect(), warnings: vec![] }))
}

/// Lists the words of each coloring, within the limit on the words of one input.
pub(super) fn expand(reading: Reading<AnyColoring>) -> Result<Reading<Coloring>> {
    let (mut items, mut words) = (Vec::new(), 0);
    for (coloring, form) in reading.items {
        let is_listed = matches!(coloring, AnyColoring::Words(_));
        let coloring = coloring.into_words()?;
        words = check_count(words + if is_listed { 0 } else { 1 << coloring.dimension })?;
        items.push((coloring, form));
    }
    Ok(Reading { items, warnings: reading.warnings })
}

/// Whether it has the banner, or else begins with `columns` and later has `colors`.
fn announces_itself(text: &str) -> bool {
    let is_comment = |line: &&str| line.trim().is_empty() || line.trim_start().starts_with('#');
    let mut data = text.lines().skip_while(is_comment);
    let begins_with = |key: Key, line: &str| fields(line).next().and_then(Key::of) == Some(key);
    let has_only_columns = |line: &str| {
        begins_with(Key::Columns, line) && fields(line).skip(1).all(|f| f.parse::<u32>().is_ok())
    };
    text.lines().take_while(is_comment).any(|line| line.contains(BANNER))
        || data.next().is_some_and(has_only_columns) && data.any(|l| begins_with(Key::Colors, l))
}

fn fields(line: &str) -> impl Iterator<Item = &str> {
    let is_separator = |c: char| c.is_whitespace() || matches!(c, ',' | ';' | ':' | '=');
    line.split(is_separator).filter(|field| !field.is_empty())
}

#[derive(Clone, Copy, PartialEq)]
enum Key {
    Columns,
    Colors,
}

impl Key {
    fn of(field: &str) -> Option<Self> {
        let names =
            [("columns", Self::Columns), ("colors", Self::Colors), ("colours", Self::Colors)];
        names.into_iter().find(|(name, _)| field.eq_ignore_ascii_case(name)).map(|(_, key)| key)
    }
}

/// The lists of one coloring. `colors` is `None` until its key has been read.
struct Lists {
    power: usize,
    columns: Vec<u32>,
    colors: Option<Vec<Option<u32>>>,
}

/// A comment `# power P` holds for the tables that begin below it.
fn from_text(text: &str, choices: Choices) -> Result<Vec<SyndromeColoring>> {
    let (mut all, mut entries): (Vec<Lists>, usize) = (Vec::new(), 0);
    let (mut power, mut power_comment) = (SQUARE, None);
    for (line, number) in text.lines().zip(1..) {
        let quote = |field: &str| Quote {
            line: number,
            text: field.trim().chars().take(MAX_QUOTED_CHARACTERS).collect(),
        };
        let value =
            |field: &str| field.parse().map_err(|_| SyndromeError::NotANumber(quote(field)));
        let (data, comment) = line.split_once('#').unwrap_or((line, ""));
        check_version(comment)?;
        let mut words = fields(comment);
        if words.next().is_some_and(|word| word.eq_ignore_ascii_case("power"))
            && let Some(stated) = words.next().filter(|word| !word.starts_with(char::is_alphabetic))
        {
            (power, power_comment) = (value(stated)? as usize, Some(quote(comment)));
        }
        for field in fields(data) {
            match (Key::of(field), all.last_mut()) {
                (Some(Key::Columns), None | Some(Lists { colors: Some(_), .. })) => {
                    all.push(Lists { power, columns: Vec::new(), colors: None });
                }
                (Some(Key::Colors), Some(lists @ Lists { colors: None, .. })) => {
                    (lists.power, lists.colors) = (power, Some(Vec::new()));
                }
                (None, Some(Lists { colors: Some(colors), .. })) => {
                    colors.push((field != NO_COLOR).then(|| value(field)).transpose()?);
                    if colors.len() > 1 << SyndromeColoring::MAX_BITS {
                        return Err(SyndromeError::TableTooLarge.into());
                    }
                }
                (None, Some(Lists { columns, .. })) => {
                    columns.push(value(field)?);
                    if columns.len() > SyndromeColoring::MAX_DIMENSION {
                        return Err(SyndromeError::TooManyColumns.into());
                    }
                }
                _ => return Err(SyndromeError::OutOfPlace(quote(field)).into()),
            }
            entries += 1;
            if entries > MAX_ENTRIES {
                return Err(SyndromeError::TooManyEntries(MAX_ENTRIES).into());
            }
        }
    }
    let last = all.last().filter(|last| last.colors.is_some()).ok_or(SyndromeError::Incomplete)?;
    if let Some(comment) = power_comment.filter(|_| last.power != power) {
        return Err(SyndromeError::LatePower(comment).into());
    }
    let coloring = |Lists { power, columns, colors }| {
        SyndromeColoring::new(choices.power.unwrap_or(power), columns, colors.unwrap_or_default())
    };
    all.into_iter().map(coloring).collect()
}

fn check_version(comment: &str) -> Result<()> {
    let version =
        comment.split_once(BANNER).and_then(|(_, rest)| fields(rest).next()?.parse().ok());
    match version {
        Some(found) if found > VERSION => {
            Err(Cause::LaterVersion { found, known: VERSION as u32 }.into())
        }
        _ => Ok(()),
    }
}

#[derive(Deserialize)]
struct Document {
    version: Option<u64>,
    power: Option<usize>,
    columns: Option<Vec<u32>>,
    syndrome_colors: Option<Vec<Option<u32>>>,
}

fn from_json(text: &str, choices: Choices) -> Result<SyndromeColoring> {
    // The commas bound the entries, before memory is spent on them.
    if text.matches(',').count() > MAX_ENTRIES {
        return Err(SyndromeError::TableTooLarge.into());
    }
    let Document { version, power, columns, syndrome_colors } =
        serde_json::from_str(text).map_err(SyndromeError::OtherJson)?;
    version.map_or(Ok(()), crate::version::check_version)?;
    let (columns, colors) = columns.zip(syndrome_colors).ok_or(SyndromeError::NothingInJson)?;
    SyndromeColoring::new(choices.power.or(power).unwrap_or(SQUARE), columns, colors)
}
