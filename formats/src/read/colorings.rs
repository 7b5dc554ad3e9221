//! From the text of colorings to the colorings.

use super::account::Account;
use super::claims::ReadColoring;
use super::ledger::Ledger;
use super::listing::Listing;
use super::source::{Source, check_count};
use super::token::Span;
use super::{layout, words};
use crate::coloring::{Coloring, SQUARE};
use crate::error::Result;

pub(super) fn read(source: &mut Source, ledger: &mut Ledger) -> Result<Vec<Coloring>> {
    let listings = layout::listings(source, ledger)?;
    let account = Account::of(source, ledger, &listings)?;
    let extents: Vec<Span> = listings.iter().map(Listing::extent).collect();

    let mut colorings: Vec<Coloring> = Vec::new();
    let mut word_count = 0;
    for (place, listing) in listings.iter().enumerate() {
        let coloring = words::coloring(source, listing, SQUARE)?;
        word_count = check_count(word_count + coloring.codes.iter().map(Vec::len).sum::<usize>())?;
        // A power holds for the colorings below it, as long as they are written alike.
        let start = place.checked_sub(1).map_or(0, |before| extents[before].end);
        let end = if place + 1 == listings.len() { source.whole().end } else { extents[place].end };
        let stated = listing.power.or_else(|| account.stated_power(Span { start, end }));
        let form = |coloring: &Coloring| coloring.origin.as_ref().map(|origin| origin.form);
        let inherited =
            colorings.last().filter(|last| form(last) == form(&coloring)).map(Coloring::power);
        let power = source.choices.power.or(stated).or(inherited).unwrap_or(SQUARE);
        colorings.push(coloring.with_power(power)?);
    }

    account.settle_doubts(source, ledger, || colorings.iter().all(lacks_no_word))?;
    let subject = |at: usize| ReadColoring::new(extents[at], &colorings[at], &listings[at].codes);
    account.check(source, ledger, &Vec::from_iter((0..listings.len()).map(subject)));
    Ok(colorings)
}

pub(super) fn lacks_no_word(coloring: &Coloring) -> bool {
    coloring.colored_count() == 1 << coloring.dimension
}
