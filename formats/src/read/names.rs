//! What files call the columns of a table and the fields of a record.

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Column {
    Word,
    /// All words of a code.
    Words,
    Color,
    /// The color of each word.
    Colors,
    /// The number of a row.
    Index,
    Size,
    /// What a table of one code has beside its words.
    Aside,
    /// Which coloring a row belongs to.
    Coloring,
    Power,
    Version,
}

/// The most telling name of each column comes first.
const NAMES: [(Column, &[&str]); 10] = [
    (Column::Word, &["word", "codeword", "binary", "vector", "vertex", "node"]),
    (Column::Words, &["words", "codewords", "vertices", "nodes"]),
    (Column::Color, &["color", "colour", "colorclass", "colourclass"]),
    (Column::Colors, &["colors", "colours"]),
    (Column::Index, &["id", "index", "number"]),
    (Column::Size, &["size"]),
    (Column::Aside, &["weight", "weights", "wt", "hammingweight", "message", "messages", "msg"]),
    (Column::Power, &["power"]),
    (Column::Coloring, &["coloring", "colouring", "class"]),
    (Column::Version, &["exportversion"]),
];

/// A name in lowercase, with its letters and digits alone.
pub(super) fn simplified(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

pub(super) fn column_named(name: &str) -> Option<Column> {
    let name = simplified(name);
    NAMES.iter().find(|(_, names)| names.contains(&name.as_str())).map(|&(column, _)| column)
}

/// Where a column is among these simplified names.
pub(super) fn place_of(column: Column, names: &[String]) -> Option<usize> {
    let (_, known) = NAMES.iter().find(|(other, _)| *other == column)?;
    known.iter().find_map(|known| names.iter().position(|name| name == known))
}

/// Whether a name is such as `Color 3`, `code3` or `C_3`.
pub(super) fn is_name_of_a_code(name: &str) -> bool {
    let simple = simplified(name);
    let stem = simple.trim_end_matches(|c: char| c.is_ascii_digit());
    stem != simple
        && (matches!(stem, "color" | "colour" | "code" | "class")
            || stem == "c" && name.contains('C'))
}

/// Equal for two names of one color, such as `Red` and `red`, or `C_{01}` and `C_1`. Single letters
/// keep their case, since a file may need all 52.
pub(super) fn color_key(name: &str) -> String {
    let mut key = String::new();
    let mut characters =
        name.chars().filter(|c| !matches!(c, '{' | '}' | '_' | '$' | '&' | '"')).peekable();
    let mut last = ' ';
    while let Some(character) = characters.next() {
        let before_digit = characters.peek().is_some_and(char::is_ascii_digit);
        let is_in_number = last.is_ascii_digit() || name.starts_with('#');
        let is_leading_zero = character == '0' && before_digit && !is_in_number;
        let is_padding = character.is_whitespace() && !(is_in_number && before_digit);
        if !is_leading_zero {
            last = character;
            key.extend(Some(character).filter(|_| !is_padding));
        }
    }
    if key.chars().filter(|c| c.is_alphabetic()).count() > 1 { key.to_lowercase() } else { key }
}
