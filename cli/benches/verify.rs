//! The time and memory of `qcolor verify`, on one coloring, on many, and on ten times as many.
//!
//! `cargo bench --bench verify -- FILE` takes the colorings in FILE, such as the text export of the
//! job `paper`. Without a file it takes 2,407 copies of the paper's printed coloring.

use std::io::Write;
use std::process::{Command, Stdio};

const PAPER: &str = include_str!("../tests/desk/paper.tex");

/// Runs `verify` on copies of a text, and returns its CPU seconds and its peak memory in MiB.
#[expect(clippy::zombie_processes, reason = "wait4 reaps the child")]
fn measure(text: &str, copies: usize) -> (f64, i64) {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    (0..copies).for_each(|_| writeln!(file, "{text}").unwrap());
    let mut command = Command::new(env!("CARGO_BIN_EXE_qcolor"));
    let child = command.arg("verify").arg(file.path()).stdout(Stdio::null()).spawn().unwrap();
    let mut status = -1;
    // SAFETY: `rusage` is plain integers, and both pointers outlive the call.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::wait4(child.id() as libc::pid_t, &mut status, 0, &mut usage);
        usage
    };
    assert_eq!(status, 0, "the colorings are valid");
    let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 / 1e6;
    (seconds(usage.ru_utime) + seconds(usage.ru_stime), usage.ru_maxrss / 1024)
}

fn main() {
    let printed = qcolor::read(PAPER.as_bytes(), &[]).unwrap().remove(0);
    let row = |name: &str, text: &str, copies: usize| {
        let (seconds, memory) = measure(text, copies);
        println!("{name:<28} {seconds:>8.3} CPU s {memory:>6} MiB");
    };
    row("the printed coloring", PAPER, 1);
    row("its double, on Q_17²", &printed.double().unwrap().to_string(), 1);

    let (text, copies) = match std::env::args().skip(1).find(|argument| !argument.starts_with('-'))
    {
        Some(path) => (std::fs::read_to_string(path).expect("the file can be read"), 1),
        None => (printed.to_string(), 2407),
    };
    let count = copies * qcolor::read(text.as_bytes(), &[]).unwrap().len();
    for times in [1, 10] {
        row(&format!("{} colorings", times * count), &text, times * copies);
    }
}
