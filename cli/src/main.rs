//! The `qcolor` command.

mod cluster;
mod desk;
mod output;
mod search;

use clap::{Parser, Subcommand};
use std::process::ExitCode;

#[derive(Parser)]
#[command(version, about)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    #[command(flatten)]
    Cluster(cluster::Command),
    #[command(flatten)]
    Search(search::Command),
    #[command(flatten)]
    Desk(desk::Command),
}

fn main() -> ExitCode {
    let result = match Arguments::parse().command {
        Command::Cluster(command) => command.run(),
        Command::Search(command) => command.run(),
        Command::Desk(command) => command.run(),
    };
    result.unwrap_or_else(|error| output::fail(&error))
}
