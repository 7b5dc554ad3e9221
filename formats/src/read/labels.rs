//! What the labels of codes say: their colors, their numbers, and perhaps their sizes.

use super::ledger::Ledger;
use super::listing::ListedCode;
use super::names::color_key;
use super::rows::{Row, majority, most, mostly};
use super::source::Source;
use super::token::{Kind, Span, Token};
use crate::warning::Warning;
use std::collections::{BTreeMap, HashMap, HashSet};

/// A code for each run of rows. Labels are checked, but each run stays a code of its own.
pub(super) fn separate_codes(
    source: &Source,
    ledger: &mut Ledger,
    runs: &[&[Row]],
) -> Vec<ListedCode> {
    let has_headings =
        runs.len() > 1 && most(runs, |run| !run[0].label.or(run[0].heading).is_empty());
    let code = |run: &&[Row]| ListedCode {
        label: if has_headings { run[0].label.or(run[0].heading) } else { run[0].label },
        words: run.iter().flat_map(|row| row.cells.iter()).copied().collect(),
    };
    let mut codes: Vec<ListedCode> = runs.iter().map(code).collect();
    for code in &mut codes {
        // A heading that holds a word or an ellipsis is a damaged row.
        let is_damaged = |token: &Token| token.kind == Kind::Ellipsis || source.is_wordlike(token);
        let after = source.text[code.label.end as usize..].trim_start_matches([' ', '\t']);
        if after.starts_with('\n') && source.has_token(code.label, is_damaged) {
            code.label = Span::default();
        }
        ledger.enter_label(code.label);
    }

    let notes: Vec<Span> = runs.iter().map(|run| run[run.len() - 1].note).collect();
    if most(&notes, |note| !note.is_empty()) {
        ledger.enter_labels(notes.iter().copied());
        check_sizes(source, ledger, &codes, &notes);
        warn_of_odd_ones(source, ledger, &notes, &keys_of(source, &notes));
    }
    let labels: Vec<Span> = codes.iter().map(|code| code.label).collect();
    if check_sizes(source, ledger, &codes, &labels) {
        warn_of_odd_ones(source, ledger, &labels, &keys_of(source, &labels));
        // A label that says no more than the size names no color.
        let is_size = |code: &&mut ListedCode| numbers_in(source.slice(code.label)).count() == 1;
        codes.iter_mut().filter(is_size).for_each(|code| code.label = Span::default());
    }
    codes
}

/// The codes of one coloring. Runs of rows with the same label have one color.
pub(super) fn colors(source: &Source, ledger: &mut Ledger, runs: &[&[Row]]) -> Vec<ListedCode> {
    let codes = separate_codes(source, ledger, runs);
    merge_colors(source, ledger, codes)
}

/// Joins the codes that have the same label.
pub(super) fn merge_colors(
    source: &Source,
    ledger: &mut Ledger,
    codes: Vec<ListedCode>,
) -> Vec<ListedCode> {
    if codes.iter().all(|code| code.label.is_empty()) {
        return codes;
    }

    let labels = Vec::from_iter(codes.iter().map(|code| code.label));
    let keys = keys_of(source, &labels);
    let is_leader = |code: &ListedCode| {
        let label = source.lex(code.label).find(Token::is_atom);
        label.is_some_and(|label| code.words.iter().any(|word| word.kind == label.kind))
    };
    // The leaders of cosets are words, which are neither alike nor consecutive.
    if !codes.iter().all(is_leader)
        && let Some(stem) = warn_of_odd_ones(source, ledger, &labels, &keys)
    {
        warn_of_skipped_number(source, ledger, &labels, &keys, &stem);
    }
    let unlabeled = || codes.iter().filter(|code| code.label.is_empty());
    if 2 * unlabeled().count() < codes.len() {
        unlabeled().for_each(|code| ledger.warn(Warning::NoLabel(source.quote(code.extent()))));
    }
    let names = keys.iter().filter(|key| !key.is_empty()).collect::<HashSet<_>>().len();
    if names == 1 {
        // One label for all, such as `code:`, names no color.
        return codes.into_iter().map(|code| ListedCode::unlabeled(code.words)).collect();
    }
    // Q_n² needs more than n colors, so far fewer labels are kinds of codes, such as `small`.
    let dimension = codes.iter().map(|code| code.words.len()).sum::<usize>().ilog2() as usize;
    let are_colors = 2 * names >= dimension || keys.iter().any(|key| key.starts_with("colo"));

    let mut places: HashMap<&str, usize> = HashMap::new();
    let mut colors: Vec<ListedCode> = Vec::new();
    for (code, key) in codes.into_iter().zip(&keys) {
        let place = *places.entry(key).or_insert(colors.len());
        if let Some(first) = colors.get_mut(place).filter(|_| !key.is_empty()) {
            let (quote, line) = (source.quote(code.label), source.line_of(first.label));
            if are_colors {
                ledger.warn(Warning::SharedLabel(quote, line));
                first.words.extend(code.words);
                continue;
            }
            ledger.warn(Warning::FewLabels(quote, line));
        }
        colors.push(code);
    }
    colors
}

fn keys_of(source: &Source, labels: &[Span]) -> Vec<String> {
    labels.iter().map(|&label| color_key(name_in(source, label))).collect()
}

/// The part of a label that names a color. It has the marks of `\bar{C}_1` or `C_1'`, which the
/// tokens lack, but no remark such as `(20 words)`.
fn name_in<'t>(source: &Source<'t>, label: Span) -> &'t str {
    if label.is_empty() {
        return "";
    }
    let (before, after) =
        (&source.text[..label.start as usize], &source.text[label.end as usize..]);
    let start =
        before.trim_end_matches(|c: char| c.is_ascii_alphabetic() || matches!(c, '\\' | '{')).len();
    let is_quoted = before.ends_with('\'');
    let primes = if is_quoted { 0 } else { after.len() - after.trim_start_matches('\'').len() };
    let name = source.text[start..label.end as usize + primes].trim_start_matches(['\\', '{']);
    let name = match name.split_once(" (") {
        Some((name, remark)) if remark.contains(|c: char| c.is_ascii_digit()) => name,
        _ => name,
    };
    let name =
        name.trim_end_matches(|c: char| matches!(c, ':' | '=' | '"' | '&') || c.is_whitespace());
    if is_quoted { name.trim_end_matches('\'') } else { name }
}

fn numbers_in(text: &str) -> impl DoubleEndedIterator<Item = &str> {
    text.split(|c: char| !c.is_ascii_digit()).filter(|digits| !digits.is_empty())
}

/// Whether the last number in most of `texts` is the size of its code. If so, warns of the others.
fn check_sizes(source: &Source, ledger: &mut Ledger, codes: &[ListedCode], texts: &[Span]) -> bool {
    let stated = |&text: &Span| numbers_in(source.slice(text)).next_back()?.parse::<usize>().ok();
    let sizes = Vec::from_iter(texts.iter().map(stated).zip(codes.iter().map(|c| c.words.len())));
    // Numbers that all differ count the codes.
    let different = sizes.iter().map(|(stated, _)| stated).collect::<HashSet<_>>().len();
    let are_sizes = mostly(&sizes, |&(size, held)| size == Some(held)) && different < codes.len();
    for ((size, held), &text) in sizes.into_iter().zip(texts).filter(|_| are_sizes) {
        if let Some(size) = size.filter(|&size| size != held) {
            ledger.contradict(source.quote(text), [size, held].map(|size| format!("size {size}")));
        }
    }
    are_sizes
}

/// A key with one `0` for each of its numbers.
fn stem_of(key: &str) -> String {
    let mut stem: Vec<char> =
        key.chars().map(|c| if c.is_ascii_digit() { '0' } else { c }).collect();
    stem.dedup_by(|a, b| *a == '0' && *b == '0');
    String::from_iter(stem).to_lowercase()
}

/// If most labels are alike but for their numbers, gives their stem and warns of the others. Most
/// codes may also be alike in having no label.
fn warn_of_odd_ones(
    source: &Source,
    ledger: &mut Ledger,
    labels: &[Span],
    keys: &[String],
) -> Option<String> {
    let usual = majority(keys.iter().map(|key| stem_of(key)))?;
    for (place, (&label, key)) in labels.iter().zip(keys).enumerate() {
        // A title may run into the first label: `The codes are C_1 =`.
        let has_title = place == 0
            && key.starts_with(char::is_alphabetic)
            && source.slice(label).ends_with([':', '=']);
        let is_usual = stem_of(key) == usual || has_title && stem_of(key).ends_with(&usual);
        if !is_usual && !key.is_empty() && !key.starts_with('#') {
            ledger.warn(Warning::OddLabel(source.quote(label)));
        }
    }
    Some(usual)
}

/// Where the labels count the codes, warns of a number that none has.
fn warn_of_skipped_number(
    source: &Source,
    ledger: &mut Ledger,
    labels: &[Span],
    keys: &[String],
    stem: &str,
) {
    let number = |key: &String| numbers_in(key).next_back()?.parse::<usize>().ok();
    let numbered: BTreeMap<usize, Span> =
        keys.iter().zip(labels).filter_map(|(key, &label)| Some((number(key)?, label))).collect();
    let are_counted =
        stem.matches('0').count() == 1 && numbered.keys().all(|&number| number <= labels.len() + 1);
    let mut neighbors = numbered.keys().zip(numbered.iter().skip(1));
    if are_counted
        && let Some((before, (_, &label))) =
            neighbors.find(|(before, (after, _))| *before + 1 != **after)
    {
        ledger.warn(Warning::SkippedLabel(source.quote(label), before + 1));
    }
}
