//! The commands that a report suggests, made whole so that they work as they stand.

use crate::output::quoted;
use qcolor_jobs::report::Report;

/// The commands that read a job directory, each with what else it needs.
const COMMANDS: [(&str, &str); 3] =
    [("qcolor report", ""), ("qcolor export", ""), ("qcolor cnf", " --out formulas")];

/// A command that stood between backticks, with the report's directory if it reads one.
pub(super) fn command(report: &Report, command: &str) -> String {
    let known = COMMANDS.iter().find(|(start, _)| command.starts_with(start));
    match known.zip(report.directory.as_ref()) {
        Some(((_, more), dir)) if !command.contains("--dir") => {
            format!("{command} --dir {}{more}", quoted(dir))
        }
        _ => command.to_owned(),
    }
}

/// The same for every command in a line of text.
pub(super) fn in_line(report: &Report, line: &str) -> String {
    let piece = |(place, piece): (usize, &str)| match place % 2 {
        0 => piece.to_owned(),
        _ => command(report, piece),
    };
    line.split('`').enumerate().map(piece).collect::<Vec<_>>().join("`")
}
