//! The commands that work on files of colorings, and what is written for other tools.

mod compare;
mod double;
mod export;
mod html;
mod input;
mod manual;
mod verify;
mod view;

pub use export::codes::{CodeFormat, write_codes};
pub use html::html_report;

use std::process::ExitCode;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Write one coloring for each class of a job
    Export(export::Export),
    /// Check colorings, and give their sizes and group orders
    Verify(verify::Verify),
    /// Say whether two colorings are isomorphic, and print the isometry
    Compare(compare::Compare),
    /// Turn a k-coloring of Q_n² into a 2k-coloring of Q_(2n+1)²
    Double(double::Double),
    /// Print a script that completes commands in a shell
    Completions(manual::Completions),
    /// Print the man page
    Man(manual::Man),
}

impl Command {
    pub fn run(self) -> anyhow::Result<ExitCode> {
        match self {
            Self::Export(command) => command.run(),
            Self::Verify(command) => command.run(),
            Self::Compare(command) => command.run(),
            Self::Double(command) => command.run(),
            Self::Completions(command) => command.run(),
            Self::Man(command) => command.run(),
        }
    }
}
