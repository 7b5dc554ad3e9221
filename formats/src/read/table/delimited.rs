//! A spreadsheet with a word in each row, or several words of one code. Other columns may have any
//! content.

use super::cells::{DELIMITERS, atoms, cells, single};
use super::header::Header;
use super::{Entry, NO_COLOR, assemble};
use crate::error::{Cause, Complaint, Result};
use crate::format::Format;
use crate::read::ledger::Ledger;
use crate::read::listing::{ListedCode, Listing};
use crate::read::names::{Column, place_of, simplified};
use crate::read::source::{Source, check_count};
use crate::read::token::{Number, Span, Token};
use crate::version::check_version;
use std::collections::HashMap;

pub(super) struct Sheet<'t> {
    line: &'t str,
    delimiter: char,
    names: Vec<String>,
    header: Header,
    /// The columns of the size, the coloring, its power and the version of an export.
    others: [Option<usize>; 4],
}

/// The cell at a place in a row, if it holds more than a dash.
fn cell<'t>(row: &[&'t str], place: Option<usize>) -> Option<&'t str> {
    row.get(place?).copied().filter(|cell| cell.contains(char::is_alphanumeric))
}

impl<'t> Sheet<'t> {
    pub fn under(source: &Source, line: &'t str) -> Option<Self> {
        // pandas calls the column of row numbers `Unnamed: 0`.
        if line.contains(['#', '%', '{', '[']) || line.replace("Unnamed:", "").contains(':') {
            return None;
        }
        DELIMITERS.into_iter().find_map(|delimiter| {
            let names: Vec<String> = cells(line, delimiter).map(simplified).collect();
            let header = Header::of(source, &names);
            let others @ [size, ..] =
                [Column::Size, Column::Coloring, Column::Power, Column::Version]
                    .map(|column| place_of(column, &names));
            // Under `color,words` alone the rows are labeled lines, which may be wrapped.
            let has_more = size.is_some() || header.color.is_some() && names.len() > 2;
            let is_table = header.is_by_words() || header.list.is_some() && has_more;
            is_table.then_some(Self { line, delimiter, names, header, others })
        })
    }

    pub fn read(
        &self,
        source: &mut Source,
        ledger: &mut Ledger,
        lines: impl Iterator<Item = &'t str> + Clone,
    ) -> Result<Option<Vec<Listing>>> {
        if !lines.clone().any(|line| line.contains(self.delimiter)) {
            return Ok(None);
        }
        let [size, coloring, power, version] = self.others;
        // The power and the entries of each coloring, which a spreadsheet may have sorted apart.
        let (mut colorings, mut places) = (Vec::<(_, Vec<Entry>)>::new(), HashMap::new());
        let (mut codes, mut word_count, mut after_gap) = (Vec::new(), 0, false);
        for line in lines {
            let line = line.split_once(" # ").map_or(line, |(line, _comment)| line);
            let row: Vec<&str> = cells(line, self.delimiter).collect();
            let words = self.words_in(source, line, &row)?;
            let first = words.first().map_or("", |word| word.text(source.text));
            if !words.first().is_some_and(Token::is_number) {
                if first.starts_with(|c: char| c.is_ascii_digit()) {
                    return Err(source.not_a_word(&words[0]));
                }
                after_gap = true;
                // A header may come again on each page.
                ledger.enter_labels((line == self.line).then(|| source.span(line)));
                continue;
            }
            let color = match (self.header.color, cell(&row, self.header.color)) {
                (None, _) => NO_COLOR,
                (_, Some(color)) => single(source, color, Column::Color),
                (_, None) => return Err(source.error(words[0].span, Complaint::NoColor)),
            };
            self.enter_cells(source, ledger, &row);
            let number = |place| Some(Number::parse(cell(&row, place)?)?.decimal() as usize);
            let has_code = self.header.words.len() != 1;
            if let Some(stated) = cell(&row, size).filter(|_| has_code)
                && number(size) != Some(words.len())
            {
                let quote = source.quote(source.span(stated));
                let sizes = [format!("size {}", quote.text), format!("size {}", words.len())];
                ledger.contradict(quote, sizes);
            }
            number(version).map_or(Ok(()), |version| check_version(version as u64))?;
            word_count = check_count(word_count + words.len())?;
            if self.header.color.is_none() && !self.header.is_one_code {
                codes.push(ListedCode::unlabeled(words));
                continue;
            }
            let place = *places.entry(cell(&row, coloring)).or_insert(colorings.len());
            colorings.resize_with(places.len(), || (number(power), Vec::new()));
            colorings[place].1.try_reserve(words.len()).map_err(|_| Cause::OutOfMemory)?;
            let entry = |word| Entry { word, color, after_gap: std::mem::take(&mut after_gap) };
            colorings[place].1.extend(words.into_iter().map(entry));
        }

        let colored = colorings.iter().flat_map(|(_, entries)| entries).map(|entry| &entry.word);
        source.measure(colored.chain(codes.iter().flat_map(|code| &code.words)));
        let mut listings = Vec::new();
        for (power, entries) in colorings {
            let assembled = assemble(source, &entries)?.into_iter();
            listings.extend(assembled.map(|listing| Listing { power, ..listing }));
        }
        listings.extend((!codes.is_empty()).then(|| Listing::new(Format::Table, codes)));
        Ok((!listings.is_empty()).then_some(listings))
    }

    fn words_in(&self, source: &Source, line: &str, row: &[&str]) -> Result<Vec<Token>> {
        // A line that begins with a color such as `#ff0000` is no comment.
        let is_rgb = |text: &str| text.starts_with('#') && text.len() == 7 && !text.contains(' ');
        if line.trim_start().starts_with('#') && !cell(row, self.header.color).is_some_and(is_rgb) {
            return Ok(Vec::new());
        }
        let Some(at) = self.header.list else {
            let cells = self.header.words.iter().filter_map(|&at| cell(row, Some(at)));
            let words = cells.map(|cell| single(source, cell, Column::Word));
            return Ok(words.filter(|word| !source.is_blank(word)).collect());
        };
        // In the last column, the words may run on into cells that the header does not name.
        let count = if at + 1 == self.names.len() { usize::MAX } else { 1 };
        let lists = row.iter().skip(at).take(count).map(|cell| source.span(cell));
        atoms(source, source.slice(lists.fold(Span::default(), Span::to)))
    }

    /// Enters the cells that the header names.
    fn enter_cells(&self, source: &Source, ledger: &mut Ledger, row: &[&str]) {
        for (at, (cell, name)) in row.iter().zip(&self.names).enumerate() {
            // There is an empty cell outside the bars of Markdown, and after a last delimiter.
            let is_outer = at + 1 == self.names.len() || at == 0 && self.delimiter == '|';
            if !(is_outer && name.is_empty()) {
                ledger.enter_data(source.span(cell));
            }
        }
    }
}
