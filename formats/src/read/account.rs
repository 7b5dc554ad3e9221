//! The one rule of the reader: every token is part of the reading, or of a comment, a label or a
//! title above the data.
//!
//! The readers of the layouts only pick what they understand. This file goes through the text once
//! more and answers for all that they left, so none of them can drop anything in silence.

use super::claims::Subject;
use super::ledger::Ledger;
use super::lines::MAX_TITLE_NUMBERS;
use super::listing::Listing;
use super::source::Source;
use super::statements::{self, Fact, Statement};
use super::token::{Kind, Number, Span, Token};
use crate::error::{Cause, Complaint, Error, Result};
use crate::warning::Warning;

/// Longer stretches of text without data are looked at in pieces.
const MAX_STRETCH_TOKENS: usize = 1 << 13;

/// The field, the rows and the columns of a matrix. More numbers are a row that is not binary.
const MAX_SHAPE_NUMBERS: usize = 3;

/// What a text holds beside its data.
pub(super) struct Account {
    pub statements: Vec<Statement>,
    /// Prose that is no title, and titles that might be damaged data.
    doubts: Vec<Doubt>,
    /// Where the data of each coloring or separate code begins and ends, ascending.
    extents: Vec<Span>,
}

struct Doubt {
    span: Span,
    is_title: bool,
}

impl Account {
    /// Refuses whatever is left over and is no prose, and a text without data.
    pub fn of(source: &Source, ledger: &mut Ledger, listings: &[Listing]) -> Result<Self> {
        listings.iter().flat_map(Listing::data).for_each(|token| ledger.enter_data(token.span));
        let codes = listings.iter().flat_map(|listing| &listing.codes);
        let mut extents: Vec<Span> = match source.choices.is_for_codes {
            true => codes.clone().map(|code| Span::of(&code.words)).collect(),
            false => listings.iter().map(Listing::extent).collect(),
        };
        extents.sort_by_key(|extent| extent.start);
        let mut account = Self { statements: Vec::new(), doubts: Vec::new(), extents };
        let mut stretch = Vec::new();
        for token in source.lex(source.whole()) {
            let is_break = token.kind == Kind::Comment || ledger.is_data(token.span);
            stretch.extend(Some(token).filter(|_| !is_break));
            if is_break || stretch.len() == MAX_STRETCH_TOKENS {
                account.take_stretch(source, ledger, &stretch)?;
                stretch.clear();
            }
            if token.kind == Kind::Comment {
                account.take_comment(source, token.span);
            }
        }
        account.take_stretch(source, ledger, &stretch)?;
        if codes.count() == 0 {
            let noun = if source.choices.is_for_codes { "code" } else { "coloring" };
            return Err(Cause::NothingFound(noun).into());
        }
        Ok(account)
    }

    fn take_comment(&mut self, source: &Source, comment: Span) {
        let text = source.slice(comment);
        let content =
            text.strip_prefix("\\caption").unwrap_or(text.trim_start_matches(['#', '%', '/']));
        let tokens: Vec<Token> =
            source.lex(source.span(content)).take(MAX_STRETCH_TOKENS).collect();
        self.take_statements(source, &tokens, true);
    }

    /// Gives the span of each statement that it finds.
    fn take_statements(
        &mut self,
        source: &Source,
        tokens: &[Token],
        in_comment: bool,
    ) -> Vec<Span> {
        let known = self.statements.len();
        let mut at = 0;
        while at < tokens.len() {
            let Some((fact, length)) = statements::first_in(source, &tokens[at..]) else {
                at += 1;
                continue;
            };
            let own = &tokens[at..at + length];
            let has_sign = own.iter().any(|token| token.kind == Kind::Assign);
            let is_plain = if in_comment { length == tokens.len() } else { has_sign };
            self.statements.push(Statement { span: Span::of(own), fact, is_plain });
            at += length;
        }
        self.statements[known..].iter().map(|statement| statement.span).collect()
    }

    /// Tokens with no data between them.
    fn take_stretch(&mut self, source: &Source, ledger: &Ledger, stretch: &[Token]) -> Result<()> {
        if !stretch.iter().any(Token::is_content) {
            return Ok(());
        }
        let stated = self.take_statements(source, stretch, false);
        let is_stated = |token: &&Token| {
            let before = stated.partition_point(|span| span.start <= token.span.start);
            before > 0 && token.span.start < stated[before - 1].end
        };
        for line in stretch.split(Token::is_line_end) {
            let unused =
                || line.iter().filter(|token| token.is_content() && !ledger.is_label(token.span));
            let left: Vec<Token> = unused().filter(|token| !is_stated(token)).copied().collect();
            let has_statement = unused().count() > left.len();
            // `Total: 13 colors` is all statement.
            let is_one_name = matches!(left[..], [name] if is_prose(source, &name));
            if !(left.is_empty() || has_statement && is_one_name) {
                self.take_leftover(source, &left, has_statement)?;
            }
        }
        Ok(())
    }

    /// What one line has between data, labels and statements.
    fn take_leftover(&mut self, source: &Source, left: &[Token], is_stated: bool) -> Result<()> {
        let span = Span::of(left);
        let numbers_in_a_row =
            left.split(|token| !token.is_number()).map(<[Token]>::len).max().unwrap_or(0);
        let has_prose = is_stated || left.iter().any(|token| is_prose(source, token));
        let holds_data =
            left.iter().any(|token| is_slip(source, token) || source.is_wordlike(token))
                || !source.is_padded && numbers_in_a_row > MAX_TITLE_NUMBERS
                || source.choices.has_matrix && !has_prose && numbers_in_a_row > MAX_SHAPE_NUMBERS;
        let is_above = self.is_above_data(span);
        let is_cut =
            left.iter().any(|token| token.kind == Kind::Ellipsis) && !(has_prose && is_above);
        // Such as the number of an equation. Beside padded words, it cannot be one of them.
        let is_reference =
            source.is_padded && source.text[..span.start as usize].ends_with(['(', '[']);
        if holds_data || is_cut || !(has_prose || is_above || is_reference) {
            return Err(refusal(source, left));
        }
        let is_title = has_prose && is_above;
        let has_bits = left.windows(2).any(|pair| pair.iter().all(Token::is_bit));
        let may_be_data =
            has_bits || !source.is_padded && (numbers_in_a_row > 1 || left[0].is_number());
        if !is_title || may_be_data {
            self.doubts.push(Doubt { span, is_title });
        }
        Ok(())
    }

    fn is_above_data(&self, span: Span) -> bool {
        let above = self.extents.partition_point(|extent| extent.start <= span.start);
        above < self.extents.len() && (above == 0 || self.extents[above - 1].end <= span.start)
    }

    /// Prose that is no title is passed over, with a warning, only if nothing is missing without it.
    /// Otherwise it may be what is missing.
    pub fn settle_doubts(
        &self,
        source: &Source,
        ledger: &mut Ledger,
        is_whole: impl FnOnce() -> bool,
    ) -> Result<()> {
        if let Some(doubt) = self.doubts.first()
            && !is_whole()
        {
            return Err(source.error(doubt.span, Complaint::LeftOver));
        }
        for doubt in self.doubts.iter().filter(|doubt| !doubt.is_title) {
            ledger.warn(Warning::PassedOver(source.quote(doubt.span)));
        }
        Ok(())
    }

    /// Warns of each statement that fits none of the subjects that it may speak of: the one that it
    /// stands in or on a line with, or else the one before it and the one after it.
    pub fn check(&self, source: &Source, ledger: &mut Ledger, subjects: &[impl Subject]) {
        for statement in &self.statements {
            let above =
                subjects.partition_point(|subject| subject.extent().start <= statement.span.start);
            let neighbors = &subjects[above.saturating_sub(1)..subjects.len().min(above + 1)];
            let is_on_line =
                |subject: &_| source.shares_line(Subject::extent(subject), statement.span);
            let any_on_line = neighbors.iter().any(is_on_line);
            let meant = neighbors.iter().filter(|subject| !any_on_line || is_on_line(subject));
            let contradictions: Option<Vec<_>> =
                meant.map(|subject| subject.contradiction(source, statement)).collect();
            if let Some(contradiction) = contradictions.and_then(|mut all| all.pop()) {
                ledger.contradict(source.quote(statement.span), contradiction);
            }
        }
    }

    /// The power that plain statements in this part of the text give last.
    pub fn stated_power(&self, part: Span) -> Option<usize> {
        let [start, end] = [part.start, part.end]
            .map(|at| self.statements.partition_point(|statement| statement.span.start < at));
        self.statements[start..end.max(start)].iter().rev().find_map(|statement| {
            match statement.fact {
                Fact::Power(power) if statement.is_plain => Some(power),
                _ => None,
            }
        })
    }
}

/// Whether a token is a name with a letter, and no hexadecimal number or missing value.
fn is_prose(source: &Source, token: &Token) -> bool {
    let text = token.text(source.text);
    let may_be_hex = !source.is_padded && Number::parse_bare_hex(text).is_some();
    token.is_name() && text.contains(char::is_alphabetic) && !may_be_hex && !source.is_blank(token)
}

/// Whether a name was surely meant as a word.
fn is_slip(source: &Source, token: &Token) -> bool {
    token.is_name() && (source.is_wordlike(token) || token.text(source.text).starts_with("0x"))
}

/// Names the token that most likely kept the line from being read.
fn refusal(source: &Source, left: &[Token]) -> Error {
    let first = |holds: &dyn Fn(&Token) -> bool| left.iter().find(|token| holds(token));
    let cut = first(&|token| token.kind == Kind::Ellipsis);
    let slip = first(&|token| is_slip(source, token));
    let last_name = left.last().filter(|last| last.is_name() && left.iter().any(Token::is_number));
    match (cut.or(slip).or(last_name), first(&|token| source.is_wordlike(token))) {
        (Some(culprit), _) => source.not_a_word(culprit),
        (None, Some(word)) => source.error(word.span, Complaint::StrayWord),
        (None, None) => source.error(Span::of(left), Complaint::LeftOver),
    }
}
