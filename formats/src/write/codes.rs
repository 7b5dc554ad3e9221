//! Representatives of classes of codes, for `codes --output`.

use super::{gap, latex};
use crate::isometry::Isometry;
use crate::version::VERSION;
use crate::view::words_of;
use qcolor_common::canonical::label_code;
use qcolor_common::class::CodeClass;
use serde_json::json;
use std::io::{Result, Write};

/// The forms of a list of codes.
#[derive(Clone, Copy)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
pub enum CodeFormat {
    /// One code a line, with its group order in a comment
    Text,
    /// Words, sizes and group orders
    Json,
    /// A row for each code
    Csv,
    /// Records with the words and the generators, for `Read`
    Gap,
    /// An `align*` for each code
    Latex,
}

/// Writes the canonical form of each class, with its group order.
pub fn write_codes(classes: &[&CodeClass], format: CodeFormat, out: &mut dyn Write) -> Result<()> {
    let banner = format!("qcolor codes, version {VERSION}");
    let (head, tail) = match format {
        CodeFormat::Text => (format!("# {banner}"), ""),
        CodeFormat::Json => (format!("{{\"version\":{VERSION},\"codes\":["), "]}\n"),
        CodeFormat::Csv => ("number,size,group_order,words,export_version".into(), ""),
        CodeFormat::Gap => (
            format!("# {banner}\n# Points are the even words in dictionary order.\nCodes := ["),
            "];\n",
        ),
        CodeFormat::Latex => (format!("% {banner}"), ""),
    };
    writeln!(out, "{head}")?;
    for (CodeClass { length, code, group_order }, number) in classes.iter().zip(1..) {
        let (words, size) = (words_of(code, *length), code.size());
        let entry = match format {
            CodeFormat::Text => {
                format!("{} # size {size}, group order {group_order}", words.join(" "))
            }
            CodeFormat::Json => {
                let entry = json!({ "size": size, "group_order": group_order, "words": words });
                format!("{entry}{}", if number < classes.len() { "," } else { "" })
            }
            CodeFormat::Csv => {
                format!("{number},{size},{group_order},{},{VERSION}", words.join(" "))
            }
            CodeFormat::Gap => {
                let isometry =
                    |map| Isometry { map, dimension: length.get() - 1, has_parity_bit: true };
                let maps = label_code(*length, code.words()).generators.into_iter();
                let generators = gap::generators_field(&Vec::from_iter(maps.map(isometry)));
                format!(
                    "rec(group_order := {group_order}, words := {},\n  {generators}),",
                    gap::list_of(&words)
                )
            }
            CodeFormat::Latex => format!(
                "% size {size}, group order {group_order}\n\\begin{{align*}}\n{}\n\\end{{align*}}",
                latex::set(number, &words)
            ),
        };
        writeln!(out, "{entry}")?;
    }
    out.write_all(tail.as_bytes())
}
