//! The graph6 that `export` writes: Q_n^p, and then a vertex for each code, joined to its words.

use super::ledger::Ledger;
use super::listing::{ListedCode, Listing, Numbering};
use super::source::Source;
use super::token::Token;
use crate::coloring::SQUARE;
use crate::error::{Complaint, Result};
use crate::format::Format;

const HEADER: &str = ">>graph6<<";

fn graphs(text: &str) -> impl Iterator<Item = &str> {
    let lines = text.lines().map(|line| line.trim().trim_start_matches(HEADER));
    lines.filter(|line| !line.is_empty())
}

/// Graph6 has no digits, which every other form has.
pub(super) fn is_graph6(text: &str) -> bool {
    !text.contains(|c: char| c.is_ascii_digit() && c != '6')
        && graphs(text)
            .next()
            .is_some_and(|line| line.starts_with('~') || adjacency(line).is_some())
}

/// The number of vertices, and the characters of the upper triangle.
fn adjacency(line: &str) -> Option<(usize, &[u8])> {
    if !line.bytes().all(|byte| (63..=126).contains(&byte)) {
        return None;
    }
    let (size, triangle) = match line.as_bytes() {
        [b'~', rest @ ..] => rest.split_at_checked(3)?,
        all => all.split_at_checked(1)?,
    };
    let vertices = size.iter().fold(0, |vertices, &byte| vertices << 6 | usize::from(byte - 63));
    let fits = vertices > 2 && triangle.len() == (vertices * (vertices - 1) / 2).div_ceil(6);
    fits.then_some((vertices, triangle))
}

pub(super) fn read(source: &Source, ledger: &mut Ledger) -> Result<Vec<Listing>> {
    ledger.enter_data(source.whole());
    graphs(source.text).map(|line| listing(source, line)).collect()
}

fn listing(source: &Source, line: &str) -> Result<Listing> {
    let error = |complaint| source.error(source.span(line), complaint);
    let (vertices, triangle) = adjacency(line).ok_or_else(|| error(Complaint::NotGraph6))?;
    let joined = |low: usize, high: usize| {
        let bit = high * (high - 1) / 2 + low;
        (triangle[bit / 6] - 63) >> (5 - bit % 6) & 1 == 1
    };
    let words: usize = 1 << (vertices - 1).ilog2();
    let power =
        (1..words).filter(|&word| joined(0, word)).map(usize::count_ones).max().unwrap_or(1);
    let is_cube =
        (0..words).all(|b| (0..b).all(|a| joined(a, b) == ((a ^ b).count_ones() <= power)));
    if !is_cube || (words..vertices).any(|b| (words..b).any(|a| joined(a, b))) {
        return Err(error(Complaint::OtherGraph));
    }
    // The first character stands for all words, so that entering them takes no time.
    let place = source.span(&line[..1]);
    let code = |vertex| {
        let members = (0..words).filter(|&word| joined(word, vertex));
        ListedCode::unlabeled(members.map(|word| Token::vertex(word, place)).collect())
    };
    Ok(Listing {
        numbering: Some(Numbering { vertices: words, first: 0 }),
        power: Some(if words == 2 { SQUARE } else { power as usize }),
        ..Listing::new(Format::Graph6, (words..vertices).map(code).collect())
    })
}
