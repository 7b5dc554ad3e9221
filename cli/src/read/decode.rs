//! Bytes to text, whatever the encoding and the line ends.

use crate::{Error, Result};
use std::io::Read;

/// The most bytes that [`read`](crate::read) takes: 256 MiB.
pub const MAX_INPUT_BYTES: u64 = 256 << 20;

/// The first bytes of files that are not text, and what to do with them.
const NOT_TEXT: [(&[u8], &str); 4] = [
    (b"PK\x03\x04", "a workbook or a zip archive: save it as CSV, or unpack it"),
    (b"\xd0\xcf\x11\xe0", "an Office document: save it as CSV or text"),
    (b"\x1f\x8b", "compressed: unpack it, or pipe it through `zcat`"),
    (b"%PDF-", "a PDF: copy the codes into a text file"),
];

/// The input as text whose lines end in `\n`.
pub(super) fn text(input: impl Read) -> Result<String> {
    let mut bytes = Vec::new();
    let outcome = input.take(MAX_INPUT_BYTES + 1).read_to_end(&mut bytes);
    if outcome.map_err(|error| Error(error.to_string()))? as u64 > MAX_INPUT_BYTES {
        let limit = MAX_INPUT_BYTES >> 20;
        return Err(Error(format!("the input is past the limit of {limit} MiB: split it")));
    }
    if let Some((_, what)) = NOT_TEXT.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        return Err(Error(format!("the input is {what}")));
    }
    let mut text = characters(bytes);
    if text.contains('\0') {
        return Err(Error("the input holds NUL bytes, so it is not text: save it as UTF-8".into()));
    }
    // Files that were joined have byte-order marks in the middle too; old ones end in Ctrl-Z.
    for (mark, plain) in [("\u{feff}", ""), ("\u{1a}", ""), ("\r\r\n", "\n"), ("\r\n", "\n")] {
        if text.contains(mark) {
            text = text.replace(mark, plain);
        }
    }
    if text.contains("\\\n") {
        text = without_breaks_in_numbers(&text);
    }
    let other_line_ends = ['\r', '\u{c}', '\u{2028}', '\u{2029}'];
    let has_others = other_line_ends.iter().any(|&end| text.contains(end));
    Ok(if has_others { text.replace(other_line_ends, "\n") } else { text })
}

/// GAP breaks a long line anywhere, even within a word, with a backslash.
fn without_breaks_in_numbers(text: &str) -> String {
    let mut joined = String::with_capacity(text.len());
    let is_digit = |character: char| character.is_ascii_digit();
    for piece in text.split_inclusive("\\\n") {
        if let Some(before) = joined.strip_suffix("\\\n")
            && before.ends_with(is_digit)
            && piece.starts_with(is_digit)
        {
            joined.truncate(before.len());
        }
        joined += piece;
    }
    joined
}

/// Wide encodings show by their byte-order mark, or by the zero bytes of the first character.
fn characters(bytes: Vec<u8>) -> String {
    let utf32 = |unit: fn([u8; 4]) -> u32| -> String {
        let units = bytes.as_chunks().0.iter().map(|&chunk| unit(chunk));
        units.map(|unit| char::from_u32(unit).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
    };
    let utf16 = |unit: fn([u8; 2]) -> u16| -> String {
        let units = bytes.as_chunks().0.iter().map(|&chunk| unit(chunk));
        char::decode_utf16(units).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
    };
    match bytes[..] {
        [_, _, 0, 0, ..] => utf32(u32::from_le_bytes),
        [0, 0, ..] => utf32(u32::from_be_bytes),
        [0xff, 0xfe, ..] | [_, 0, ..] => utf16(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, ..] => utf16(u16::from_be_bytes),
        // Words are ASCII in every code page, so Latin-1 serves for all of them.
        _ => String::from_utf8(bytes)
            .unwrap_or_else(|error| error.into_bytes().into_iter().map(char::from).collect()),
    }
}
