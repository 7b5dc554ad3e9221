//! The one way to standard output, and the exit statuses.

use std::io::{self, Write};
use std::process::ExitCode;

/// The answer is "no": an invalid coloring, two that differ, or a check that failed.
pub const ANSWER_IS_NO: u8 = 1;
/// Bad usage or input.
pub const BAD_INPUT: u8 = 2;

/// Writes text to standard output. Unlike `print!`, it does not panic on a closed pipe.
pub fn text(text: &str) -> anyhow::Result<()> {
    let mut out = io::stdout().lock();
    out.write_all(text.as_bytes())?;
    Ok(out.flush()?)
}

/// Writes one JSON document to standard output.
pub fn json(document: &impl serde::Serialize) -> anyhow::Result<()> {
    text(&(serde_json::to_string_pretty(document)? + "\n"))
}

/// Reports an error. A reader that has closed the pipe wants no more, which is no error.
pub fn fail(error: &anyhow::Error) -> ExitCode {
    let kind = error.downcast_ref::<io::Error>().map(io::Error::kind);
    if kind == Some(io::ErrorKind::BrokenPipe) {
        return ExitCode::SUCCESS;
    }
    let _ = writeln!(io::stderr(), "error: {error:#}");
    ExitCode::from(BAD_INPUT)
}
