use std::process::ExitCode;

#[derive(clap::Subcommand)]
pub enum Command {}

impl Command {
    pub fn run(self) -> anyhow::Result<ExitCode> {
        match self {}
    }
}

/// The report as one HTML page that works offline.
pub fn html_report(_report: &qcolor_coordinator::report::Report) -> String {
    String::new()
}

/// Writes the representatives of classes of codes, for `codes --output`.
pub fn write_codes(
    _classes: &[&qcolor_common::class::CodeClass],
    _format: CodeFormat,
    _out: &mut dyn std::io::Write,
) -> std::io::Result<()> {
    Ok(())
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum CodeFormat {
    Text,
}
