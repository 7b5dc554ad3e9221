//! The `qcolor` command.

mod cluster;
mod desk;
mod output;
mod quantity;
mod search;

use clap::{Parser, Subcommand};
use std::process::ExitCode;

const AFTER_HELP: &str = "\
Examples:
  qcolor run 2x18+11x20 --dir my-run
  qcolor report --dir my-run --html my-run.html
  qcolor export --dir my-run --format gap > classes.g
  qcolor verify coloring.txt
  qcolor help run

Exit status:
  0      done
  1      the answer is no: invalid, not isomorphic, or a failed check
  2      bad usage or input
  3      the job cannot finish: units were set aside, or it halted
  4      the disk failed
  5      a worker gave up waiting for its coordinator
  128+N  stopped by signal N

Results go to standard output; progress and logs go to standard error. NO_COLOR turns colors off.";

#[derive(Parser)]
#[command(name = "qcolor", version, about, after_help = AFTER_HELP, max_term_width = 100)]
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

/// A static glibc would load the host's name-service modules, which are made for another glibc and
/// may crash it. The two that it has built in suffice: /etc/hosts and DNS.
#[cfg(all(target_os = "linux", target_env = "gnu", target_feature = "crt-static"))]
fn use_built_in_name_services() {
    use std::ffi::{c_char, c_int};
    unsafe extern "C" {
        fn __nss_configure_lookup(database: *const c_char, services: *const c_char) -> c_int;
    }
    // SAFETY: both arguments are C strings, and no other thread runs yet.
    unsafe { __nss_configure_lookup(c"hosts".as_ptr(), c"files dns".as_ptr()) };
}

fn main() -> ExitCode {
    #[cfg(all(target_os = "linux", target_env = "gnu", target_feature = "crt-static"))]
    use_built_in_name_services();
    let result = match Arguments::parse().command {
        Command::Cluster(command) => command.run(),
        Command::Search(command) => command.run(),
        Command::Desk(command) => command.run(),
    };
    result.unwrap_or_else(|error| output::fail(&error))
}
