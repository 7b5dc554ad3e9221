//! Logs, on standard error.

use crate::standard_error;
use indicatif::ProgressBar;
use serde_json::json;
use std::io::{self, IsTerminal, Write};
use std::sync::{Mutex, OnceLock, PoisonError};
use tracing::level_filters::LevelFilter;
use tracing_subscriber::filter::Targets;
use tracing_subscriber::prelude::*;

/// The progress bar on the screen, which a log line must not tear.
static BAR: Mutex<Option<ProgressBar>> = Mutex::new(None);
static FORMAT: OnceLock<Format> = OnceLock::new();

#[derive(Default, clap::Args)]
#[command(next_help_heading = "Logs")]
pub struct Logging {
    /// The form of the log on standard error
    #[arg(long, value_name = "FORMAT", value_enum, default_value_t)]
    log_format: Format,
    /// The least important messages to log
    #[arg(long, value_name = "LEVEL", value_enum, default_value_t)]
    log_level: Level,
}

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
enum Format {
    #[default]
    Text,
    Json,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Level {
    Error,
    Warn,
    #[default]
    Info,
    Debug,
}

impl Logging {
    /// Starts the log. Only the first call has any effect.
    pub fn start(&self) {
        let level = match self.log_level {
            Level::Error => LevelFilter::ERROR,
            Level::Warn => LevelFilter::WARN,
            Level::Info => LevelFilter::INFO,
            Level::Debug => LevelFilter::DEBUG,
        };
        let format = *FORMAT.get_or_init(|| self.log_format);
        let lines = tracing_subscriber::fmt::layer().with_writer(|| Stderr).with_target(false);
        let lines = match format {
            Format::Json => lines.json().flatten_event(true).boxed(),
            Format::Text if is_for_a_person() => {
                lines.without_time().with_ansi(has_color()).boxed()
            }
            Format::Text => lines.with_ansi(false).boxed(),
        };
        let ours = Targets::new().with_target("qcolor", level);
        let _ = tracing_subscriber::registry().with(lines).with(ours).try_init();
    }
}

/// Whether the log is text on a terminal.
pub fn is_for_a_person() -> bool {
    FORMAT.get() != Some(&Format::Json)
        && io::stderr().is_terminal()
        && std::env::var_os("TERM").is_some_and(|terminal| terminal != "dumb")
}

fn has_color() -> bool {
    std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

pub fn set_bar(bar: Option<ProgressBar>) {
    *BAR.lock().unwrap_or_else(PoisonError::into_inner) = bar;
}

/// Says how many lines were dropped, if there were any and the reader is back.
pub fn finish() {
    standard_error::write_or_drop(b"", notice);
}

fn notice(dropped: u64) -> String {
    let message = format!("{dropped} lines of the log were dropped, since nobody read them");
    match FORMAT.get() {
        Some(Format::Json) => {
            format!("{}\n", json!({ "level": "WARN", "message": message, "dropped": dropped }))
        }
        _ => message + "\n",
    }
}

/// Standard error, on which a write never fails and never holds the job up for long.
struct Stderr;

impl Write for Stderr {
    fn write(&mut self, line: &[u8]) -> io::Result<usize> {
        let write = || standard_error::write_or_drop(line, notice);
        match &*BAR.lock().unwrap_or_else(PoisonError::into_inner) {
            Some(bar) if standard_error::has_room() => bar.suspend(write),
            _ => write(),
        }
        Ok(line.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
