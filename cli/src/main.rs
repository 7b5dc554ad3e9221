//! The `qcolor` command.

mod commands;
mod hosting;
mod input;
mod output;
mod render;
mod slurm;
mod standard_error;
mod user;

use clap::Parser;
use std::process::ExitCode;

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
    let result = match commands::Arguments::try_parse() {
        Ok(arguments) => arguments.run(),
        Err(mistake) if mistake.use_stderr() => mistake.exit(),
        // This is the help or the version, and `exit` would pass over a full disk.
        Err(help) => output::answer(true, help.print().map_err(Into::into)),
    };
    hosting::logging::finish();
    result.unwrap_or_else(|error| output::fail(&error))
}
