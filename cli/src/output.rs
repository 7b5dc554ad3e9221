//! The one way to standard output, and the exit statuses.

use crate::standard_error;
use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;

/// The answer is "no": an invalid coloring, two that differ, or a check that failed.
pub const ANSWER_IS_NO: u8 = 1;
/// Bad usage or input.
pub const BAD_INPUT: u8 = 2;
/// The job cannot be completed as it stands: units were set aside.
pub const SET_ASIDE: u8 = 3;
/// The job directory or the output could not be written. What was finished is kept.
pub const DISK_FAILED: u8 = 4;
/// A worker gave up waiting for its coordinator.
pub const COORDINATOR_AWAY: u8 = 5;

#[derive(Debug, thiserror::Error)]
#[error("cannot write to standard output")]
pub struct Unwritten(#[source] pub io::Error);

/// Writes text to standard output. Unlike `print!`, it does not panic on a closed pipe.
pub fn text(text: &str) -> anyhow::Result<()> {
    let mut out = io::stdout().lock();
    Ok(out.write_all(text.as_bytes()).and_then(|()| out.flush()).map_err(Unwritten)?)
}

/// Writes one JSON document to standard output.
pub fn json(document: &impl serde::Serialize) -> anyhow::Result<()> {
    text(&(serde_json::to_string_pretty(document)? + "\n"))
}

/// Writes a line to standard error. Unlike `eprintln!`, it does not panic if that is closed.
pub fn warn(line: &str) {
    if !standard_error::is_unread() {
        let _ = writeln!(io::stderr(), "{line}");
    }
}

/// The exit status for an answer, once it is `written`. A "no" stands even if nobody read it.
pub fn answer(yes: bool, written: anyhow::Result<()>) -> anyhow::Result<ExitCode> {
    match written {
        // A bare error of the system does not say what was being written.
        Err(error) if !is_closed_pipe(&error) && error.chain().count() == 1 => {
            Err(error.downcast().map_or_else(|other| other, |cause| Unwritten(cause).into()))
        }
        Err(error) if !is_closed_pipe(&error) => Err(error),
        _ => Ok(if yes { ExitCode::SUCCESS } else { ExitCode::from(ANSWER_IS_NO) }),
    }
}

/// Reports an error. A reader that has closed the pipe wants no more, which is no error.
pub fn fail(error: &anyhow::Error) -> ExitCode {
    if is_closed_pipe(error) {
        return ExitCode::SUCCESS;
    }
    let full = [ErrorKind::StorageFull, ErrorKind::QuotaExceeded, ErrorKind::FileTooLarge];
    if error.is::<Unwritten>() || full.iter().any(|&kind| is_caused_by(error, kind)) {
        warn(&format!(
            "error: {error:#}. The output is not whole: check the free space and the quota where \
             it goes, and run the command again"
        ));
        return ExitCode::from(DISK_FAILED);
    }
    warn(&format!("error: {error:#}"));
    ExitCode::from(BAD_INPUT)
}

fn is_closed_pipe(error: &anyhow::Error) -> bool {
    is_caused_by(error, ErrorKind::BrokenPipe)
}

fn is_caused_by(error: &anyhow::Error, kind: ErrorKind) -> bool {
    error.chain().filter_map(|cause| cause.downcast_ref::<io::Error>()).any(|it| it.kind() == kind)
}

/// A word as a shell must be given it.
pub fn quoted(word: impl AsRef<std::ffi::OsStr>) -> String {
    let word = word.as_ref().to_string_lossy();
    shlex::try_quote(&word).map_or_else(|_| word.to_string(), String::from)
}
