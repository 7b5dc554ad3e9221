//! Tables and quantities for a terminal.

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

/// A time in the unit that suits it.
pub(super) fn duration(seconds: f64) -> String {
    const DAY: f64 = 86_400.0;
    match seconds {
        ..0.0995 => format!("{:.0} ms", seconds * 1e3),
        ..120.0 => format!("{seconds:.1} s"),
        ..7200.0 => format!("{:.1} min", seconds / 60.0),
        _ if seconds < 2.0 * DAY => format!("{:.1} hours", seconds / 3600.0),
        _ if seconds < 1000.0 * DAY => format!("{:.1} days", seconds / DAY),
        _ => format!("{:.0} years", seconds / (365.25 * DAY)),
    }
}

/// A count with its noun, such as `1 class` or `5 classes`.
pub(super) fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}
