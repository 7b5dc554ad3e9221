//! What a file declares about how to read it, such as `$BASE=16` or `Generator matrix:`.

use super::names::simplified;
use super::source::{Choices, Source};
use super::table::MAX_TITLE_LINES;
use crate::error::{Complaint, Result};
use crate::format::Format;

/// Longer lines are data.
const MAX_TITLE_BYTES: usize = 1 << 12;

/// What the caller has chosen, and for the rest what the first lines of the text declare.
pub(super) fn with_declared(text: &str, mut choices: Choices) -> Result<Choices> {
    for line in text.lines().take(MAX_TITLE_LINES).filter(|line| line.len() <= MAX_TITLE_BYTES) {
        choices.has_matrix |= choices.is_for_codes && matrices_named(line).next().is_some();
        match simplified(line).as_str() {
            "base16" => _ = choices.base.get_or_insert(Format::Hex),
            "base10" => _ = choices.base.get_or_insert(Format::Decimal),
            "numberedfrom0" => choices.first = Some(0),
            "numberedfrom1" => choices.first = Some(1),
            other if line.starts_with("$BASE=") && other != "base2" => {
                let source = Source::new(text, choices, false);
                return Err(source.error(source.span(line), Complaint::OtherBase));
            }
            _ => {}
        }
    }
    Ok(choices)
}

/// The kinds of matrix that a text names, however it spells and parts the words.
pub(super) fn matrices_named(text: &str) -> impl Iterator<Item = Format> {
    let text = simplified(text);
    let generator = text.contains("generatormat") || text.contains("generatingmat");
    let check = text.contains("checkmatri") || text.contains("paritycheckmat");
    generator.then_some(Format::Generator).into_iter().chain(check.then_some(Format::ParityCheck))
}
