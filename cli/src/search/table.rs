//! Tables for a terminal.

/// An indented table. A heading that ends in a space has its column set to the left.
pub(super) fn table<const N: usize>(
    headings: [&str; N],
    rows: impl IntoIterator<Item = [String; N]>,
) -> String {
    let lines: Vec<[String; N]> =
        std::iter::once(headings.map(|heading| heading.trim_end().to_owned()))
            .chain(rows)
            .collect();
    let widths: [usize; N] = std::array::from_fn(|column| {
        lines.iter().map(|line| line[column].chars().count()).max().unwrap_or(0)
    });
    let mut text = String::new();
    for line in &lines {
        let cell = |((cell, width), heading): ((&String, usize), &str)| match heading.ends_with(' ')
        {
            true => format!("  {cell:<width$}"),
            false => format!("  {cell:>width$}"),
        };
        text += line.iter().zip(widths).zip(headings).map(cell).collect::<String>().trim_end();
        text.push('\n');
    }
    text
}
