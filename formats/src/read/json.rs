//! The JSON that `export` writes. Other JSON is read as sets.

use super::ledger::Ledger;
use super::listing::{ListedCode, Listing};
use super::source::Source;
use crate::coloring::SQUARE;
use crate::error::{Cause, Result};
use crate::format::Format;
use crate::version::check_version;
use serde::Deserialize;

#[derive(Deserialize)]
struct Versioned {
    version: Option<u64>,
}

#[derive(Deserialize)]
struct Export<'a> {
    #[serde(borrow)]
    colorings: Vec<Entry<'a>>,
}

#[derive(Deserialize)]
struct Entry<'a> {
    /// Borrowed, so that a message can give the line of a word.
    #[serde(borrow)]
    codes: Vec<Vec<&'a str>>,
    power: Option<usize>,
}

pub(super) fn is_ours(text: &str) -> bool {
    text.trim_start().starts_with('{')
        && ["\"version\"", "\"colorings\""].iter().all(|key| text.contains(key))
}

pub(super) fn read(source: &Source, ledger: &mut Ledger) -> Result<Vec<Listing>> {
    let Versioned { version } = serde_json::from_str(source.text).map_err(Cause::OtherJson)?;
    version.map_or(Ok(()), check_version)?;
    let Export { colorings } = serde_json::from_str(source.text).map_err(Cause::OtherJson)?;
    // In a document that parses, all but the words is a field with a name.
    ledger.enter_label(source.whole());

    let code =
        |code: &Vec<&str>| ListedCode::unlabeled(code.iter().map(|w| source.atom(w)).collect());
    let listing = |entry: Entry| {
        let listing = Listing::new(Format::Json, entry.codes.iter().map(code).collect());
        if listing.codes.is_empty() {
            return Err(Cause::NoWords.into());
        }
        Ok(Listing { power: entry.power.or(Some(SQUARE)), ..listing })
    };
    colorings.into_iter().map(listing).collect()
}
