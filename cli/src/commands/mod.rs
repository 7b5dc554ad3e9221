//! The commands, one to a file.

mod bounds;
mod cnf;
mod codes;
mod compare;
mod convert;
mod coordinator;
mod double;
mod estimate;
mod export;
mod find;
mod jobs;
mod manual;
mod picture;
mod report;
mod run;
mod slurm;
mod status;
mod verify;
mod worker;

use clap::{CommandFactory, Parser, Subcommand};
use std::process::ExitCode;

const AFTER_HELP: &str = "\
Examples:
  qcolor run 2x18+11x20 --dir my-run
  qcolor report --dir my-run --html my-run.html
  qcolor export --dir my-run --format gap > classes.g
  qcolor find --dimension 8 --colors 13 > coloring.txt
  qcolor verify coloring.txt
  qcolor help run

Exit status:
  0      done
  1      the answer is no: invalid, not isomorphic, not found, or a failed check
  2      bad usage or input
  3      the job cannot finish: units were set aside, or it halted
  4      the disk failed
  5      a worker gave up waiting for its coordinator
  128+N  stopped by signal N

Results go to standard output; progress and logs go to standard error. NO_COLOR turns colors off.";

#[derive(Parser)]
#[command(name = "qcolor", version, about, after_help = AFTER_HELP, max_term_width = 100)]
pub struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Run(run::Run),
    Find(find::Find),
    Bounds(bounds::ShowBounds),
    Coordinator(coordinator::Coordinator),
    Worker(worker::Worker),
    Status(status::Status),
    #[command(subcommand)]
    Slurm(slurm::Slurm),
    /// Print the results of a job so far
    Report(report::ShowReport),
    /// List the built-in jobs, or print one as a job file to edit
    Jobs(jobs::Jobs),
    /// Predict the CPU time of a job by sampling its search
    Estimate(estimate::Estimate),
    /// Classify the even codes of a length, with distance 4
    Codes(codes::ClassifyCodes),
    /// Write one coloring for each class of a job
    Export(export::Export),
    /// Write the colorings that a job has decided as problems for a SAT solver
    Cnf(cnf::Cnf),
    /// Check colorings, and give their sizes and group orders
    Verify(verify::Verify),
    /// Say whether two colorings are isomorphic, and print the isometry
    Compare(compare::Compare),
    /// Write the colorings of a file in another format
    Convert(convert::Convert),
    /// Draw the map of a coloring, as an HTML page
    Picture(picture::Picture),
    /// Turn a k-coloring of Q_n² into a 2k-coloring of Q_(2n+1)²
    Double(double::Double),
    /// Print a script that completes commands in a shell
    Completions(manual::Completions),
    /// Print the man page
    Man(manual::Man),
}

impl Arguments {
    pub fn run(self) -> anyhow::Result<ExitCode> {
        match self.command {
            Command::Run(command) => command.run(),
            Command::Find(command) => command.run(),
            Command::Bounds(command) => command.run(),
            Command::Coordinator(command) => command.run(),
            Command::Worker(command) => command.run(),
            Command::Status(command) => command.run(),
            Command::Slurm(command) => command.run(),
            Command::Report(command) => command.run(),
            Command::Jobs(command) => command.run(),
            Command::Estimate(command) => command.run(),
            Command::Codes(command) => command.run(),
            Command::Export(command) => command.run(),
            Command::Cnf(command) => command.run(),
            Command::Verify(command) => command.run(),
            Command::Compare(command) => command.run(),
            Command::Convert(command) => command.run(),
            Command::Picture(command) => command.run(),
            Command::Double(command) => command.run(),
            Command::Completions(command) => command.run(Self::command()),
            Command::Man(command) => command.run(Self::command()),
        }
    }
}
