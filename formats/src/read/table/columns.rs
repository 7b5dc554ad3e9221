//! A spreadsheet with a code in each column, under `Color 1`, `Color 2` and so on.

use super::MIN_CODE_COLUMNS;
use super::cells::{DELIMITERS, atoms, cells};
use crate::error::{Complaint, Result};
use crate::format::Format;
use crate::read::labels::merge_colors;
use crate::read::ledger::Ledger;
use crate::read::listing::{ListedCode, Listing};
use crate::read::names::is_name_of_a_code;
use crate::read::source::{Source, check_count};
use crate::read::token::{Span, Token};

pub(super) struct Sheet {
    delimiter: char,
    /// The name of each column. It is empty for one that holds no code, such as row numbers.
    labels: Vec<Span>,
}

impl Sheet {
    pub fn under(source: &Source, line: &str) -> Option<Self> {
        let text = |label: &Span| source.slice(*label);
        let label = |cell: &str| {
            let atoms: Vec<Token> = source.lex(source.span(cell)).filter(Token::is_atom).collect();
            Span::of(&atoms)
        };
        let with_delimiter = |delimiter: char| {
            let mut labels: Vec<Span> = cells(line, delimiter).map(label).collect();
            // Spaces also part `Color` from its number.
            let mut seconds = labels.iter().skip(1).step_by(2);
            if delimiter == ' ' && seconds.all(|label| source.atom(text(label)).is_number()) {
                labels = labels.chunks(2).map(|pair| pair[0].to(pair[pair.len() - 1])).collect();
            }
            let mut others = 0;
            for label in labels.iter_mut().filter(|label| !is_name_of_a_code(text(label))) {
                others += usize::from(!std::mem::take(label).is_empty());
            }
            let codes = labels.iter().filter(|label| !label.is_empty()).count();
            // Between spaces, other names would make it a sentence.
            let has_few_others = if delimiter == ' ' { others == 0 } else { 2 * others < codes };
            let is_header = codes >= MIN_CODE_COLUMNS && has_few_others;
            is_header.then_some(Self { delimiter, labels })
        };
        DELIMITERS.into_iter().chain(['&', ' ']).find_map(with_delimiter)
    }

    pub fn read<'t>(
        &self,
        source: &mut Source,
        ledger: &mut Ledger,
        lines: impl Iterator<Item = &'t str>,
    ) -> Result<Option<Vec<Listing>>> {
        let mut codes: Vec<ListedCode> = self.labels.iter().copied().map(ListedCode::new).collect();
        let mut data = Vec::new();
        for line in lines.filter(|line| source.has_token(source.span(line), Token::is_number)) {
            let mut row: Vec<&str> = cells(line, self.delimiter).collect();
            if self.delimiter == ' ' {
                // With spaces alone, a short row does not show which columns it leaves empty.
                let short_row = || source.error(source.span(line.trim()), Complaint::ShortRow);
                let row_numbers = row.len().checked_sub(codes.len()).ok_or_else(short_row)?.min(1);
                data.extend(row.drain(..row_numbers).map(|number| source.span(number)));
            }
            for (cell, code) in row.into_iter().zip(&mut codes) {
                let atoms = atoms(source, cell)?;
                data.extend(atoms.iter().map(|atom| atom.span));
                if !code.label.is_empty() {
                    code.words.extend(atoms.into_iter().filter(|atom| !source.is_blank(atom)));
                }
            }
            check_count(data.len())?;
        }
        let listing = Listing::new(Format::Table, codes);
        // Columns of bits are coordinates.
        if listing.data().all(Token::is_bit) {
            return Ok(None);
        }
        data.into_iter().for_each(|span| ledger.enter_data(span));
        source.measure(listing.data());
        Ok(Some(vec![Listing::new(Format::Table, merge_colors(source, ledger, listing.codes))]))
    }
}
