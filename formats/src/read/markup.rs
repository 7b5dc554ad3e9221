//! What LaTeX, NumPy, pandas and GAP write around the data.

use super::token::{Kind, Number, Radix};

/// Functions that only build a container or a number from what they are given.
const CONSTRUCTORS: &str = "array Array tensor matrix Matrix vector Vector list List set Set \
    frozenset tuple dict dict_items dict_values OrderedDict rec int Integer";

/// GAP's elements of GF(2).
const FIELD_ELEMENTS: [(&str, &str); 3] = [("0*Z(2)", "0"), ("Z(2)^0", "1"), ("Z(2)", "1")];

/// Macros whose arguments are layout too, by the most that they have in braces.
const LAYOUT_MACROS: [(usize, &str); 4] = [
    (1, "end documentclass usepackage label tag hspace vspace phantom cline cmidrule"),
    (1, "textcolor cellcolor rowcolor"),
    (2, "multicolumn multirow setlength renewcommand"),
    (3, "begin"),
];

/// Macros that would change what a set holds. They are names, so that they are not passed over.
const OPERATOR_MACROS: &str =
    "times setminus backslash cap oplus pm overline neg langle sout cancel";

fn is_among(name: &str, names: &str) -> bool {
    names.split(' ').any(|other| other == name)
}

/// A token or `None` for mere layout, and its length in bytes.
pub(super) type Piece = (Option<Kind>, usize);

/// What a program has printed at the start of `rest`, if it is more than a name or a number.
pub(super) fn printed(rest: &str) -> Option<Piece> {
    if let Some((element, bit)) = FIELD_ELEMENTS.iter().find(|(text, _)| rest.starts_with(text)) {
        return Some((Number::in_radix(bit, Radix::Binary).map(Kind::Number), element.len()));
    }
    if let Some(value) = rest.strip_prefix("dtype=") {
        let after = value.trim_start_matches(|c| !matches!(c, ')' | ',' | '\n'));
        return Some((None, rest.len() - after.len()));
    }
    if !rest.starts_with(|c: char| c.is_ascii_alphabetic()) {
        return None;
    }
    let after =
        rest.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || matches!(c, '_' | '.'));
    let name = &rest[..rest.len() - after.len()];
    let is_numpy = name.starts_with("np.") || name.starts_with("numpy.");
    let is_constructor = after.starts_with('(') && (is_numpy || is_among(name, CONSTRUCTORS));
    is_constructor.then_some((None, name.len()))
}

/// Whether a line is what pandas prints below a table, such as `Name: color, dtype: int64`.
pub(super) fn is_footer(line: &str) -> bool {
    let of_series = ["dtype: ", "Name: ", "Length: "].iter().any(|start| line.starts_with(start));
    let of_frame = line.starts_with('[') && line.trim_end().ends_with(" columns]");
    of_series && line.contains("dtype: ") || of_frame && line.contains(" rows x ")
}

/// What a backslash begins.
pub(super) fn latex(rest: &str) -> Piece {
    let letters = rest[1..].bytes().take_while(u8::is_ascii_alphabetic).count();
    let symbol = rest[1..].chars().next().filter(|&symbol| symbol != '\n');
    let length = 1 + if letters > 0 { letters } else { symbol.map_or(0, char::len_utf8) };
    let name = &rest[1..length];
    let kind = match name {
        "{" | "lbrace" => Kind::Open(b'{'),
        "}" | "rbrace" => Kind::Close(b'{'),
        "mapsto" | "to" | "rightarrow" | "colon" | "coloneqq" => Kind::Assign,
        "cup" | "sqcup" | "uplus" => Kind::Union,
        "dots" | "ldots" | "cdots" | "vdots" | "ddots" | "dotsc" => Kind::Ellipsis,
        "caption" => return (Some(Kind::Comment), with_arguments(rest, length, 1)),
        "\\" => {
            let length = length + row_spacing(&rest[length..]);
            // At the end of a line, the line end parts the rows.
            let is_last = rest[length..].trim_start_matches([' ', '\t']).starts_with(['\n', '%']);
            return ((!is_last).then_some(Kind::LineEnd), length);
        }
        _ if is_among(name, OPERATOR_MACROS) => Kind::Name,
        _ => {
            let arguments = LAYOUT_MACROS.iter().find(|(_, names)| is_among(name, names));
            let length =
                arguments.map_or(length, |&(count, _)| with_arguments(rest, length, count));
            // The ends of a matrix part its rows from those of the next.
            return (matches!(name, "begin" | "end").then_some(Kind::LineEnd), length);
        }
    };
    (Some(kind), length)
}

/// The length of the `*` or `[2pt]` that may follow `\\`. Another bracket there may be a set.
fn row_spacing(rest: &str) -> usize {
    let star = usize::from(rest.starts_with('*'));
    let bracket = &rest[star..star + argument(&rest[star..], b'[', b']')];
    let unit = bracket.trim_start_matches(|c: char| c.is_ascii_digit() || "[+-.".contains(c));
    let unit = unit.trim_end_matches(']').trim_start_matches([' ', '\\']);
    let is_spacing = !unit.is_empty() && unit.bytes().all(|byte| byte.is_ascii_alphabetic());
    star + if is_spacing { bracket.len() } else { 0 }
}

/// The length of a macro with its optional arguments and up to `count` others.
fn with_arguments(rest: &str, mut length: usize, count: usize) -> usize {
    length += usize::from(rest[length..].starts_with('*'));
    length += argument(&rest[length..], b'[', b']');
    for _ in 0..count {
        length += argument(&rest[length..], b'{', b'}');
        length += argument(&rest[length..], b'[', b']');
    }
    length
}

/// The length of a short argument at the start of `rest`, brackets included; 0 if there is none.
pub(super) fn argument(rest: &str, open: u8, close: u8) -> usize {
    if rest.as_bytes().first() != Some(&open) {
        return 0;
    }
    let mut depth = 0;
    let end = rest.bytes().take(200).take_while(|&byte| byte != b'\n').position(|byte| {
        depth += i32::from(byte == open) - i32::from(byte == close);
        depth == 0
    });
    end.map_or(0, |end| end + 1)
}
