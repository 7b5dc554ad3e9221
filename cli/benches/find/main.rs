//! The CPU time of `qcolor find` over 20 seeds, and how far two other programs get in a minute.
//!
//! `cargo bench --bench find` runs both parts; `-- seeds` or `-- peers` runs one. The peers need
//! `cadical` and Python, and `gcol` is installed beside the build.

#[path = "../support/mod.rs"]
mod support;

use anyhow::{Result, ensure};
use std::ops::Range;
use std::process::{Command, Stdio};
use support::{Usage, measure, measure_any_end, python_package, qcolor};

/// The dimension, the power and the colors. The peers get the first three.
const PROBLEMS: [[usize; 3]; 15] = [
    [8, 2, 13],
    [9, 2, 14],
    [11, 2, 15],
    [9, 4, 86],
    [10, 3, 27],
    [15, 2, 16],
    [16, 2, 26],
    [17, 2, 26],
    [20, 2, 28],
    [23, 2, 28],
    [33, 2, 44],
    [39, 2, 44],
    [63, 2, 64],
    [24, 3, 56],
    [14, 4, 128],
];

/// Tune on other seeds than these.
const SEEDS: Range<u64> = 1001..1021;

const SECONDS_FOR_A_SEED: &str = "300";
const SECONDS_FOR_A_PEER: &str = "60";

/// The whole process counts: the coordinator, the store, the check and the output too.
fn search([dimension, power, colors]: [usize; 3], seed: u64) -> Result<Usage> {
    let flags = format!("--dimension {dimension} --power {power} --colors {colors} --seed {seed}");
    let mut command = qcolor();
    command.arg("find").args(flags.split(' ')).stderr(Stdio::null());
    let usage = measure_any_end(command.args(["--threads", "1", "--seconds", SECONDS_FOR_A_SEED]))?;
    ensure!(matches!(usage.status.code(), Some(0 | 1)), "{command:?} ended with {}", usage.status);
    Ok(usage)
}

fn seeds() -> Result<()> {
    println!(" n  p colors  found  median s  slowest s  its seed  peak MiB");
    for problem @ [dimension, power, colors] in PROBLEMS {
        let runs = SEEDS.map(|seed| Ok((seed, search(problem, seed)?)));
        let mut runs: Vec<(u64, Usage)> = runs.collect::<Result<_>>()?;
        runs.sort_by(|(_, a), (_, b)| a.cpu_seconds.total_cmp(&b.cpu_seconds));
        let found = runs.iter().filter(|(_, usage)| usage.status.success()).count();
        let peak = runs.iter().map(|(_, usage)| usage.peak_mebibytes).max().unwrap_or(0);
        let seconds = |place: usize| runs[place].1.cpu_seconds;
        let last = runs.len() - 1;
        let median = (seconds(last / 2) + seconds(last.div_ceil(2))) / 2.0;
        let (slowest, seed) = (seconds(last), runs[last].0);
        println!(
            "{dimension:>2} {power:>2} {colors:>6} {found:>6} {median:>9.2} {slowest:>10.2} \
             {seed:>9} {peak:>9}"
        );
    }
    Ok(())
}

fn peers() -> Result<()> {
    let python = python_package("gcol")?.join("python");
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/find/peers.py");
    println!(" n  peer     fewest colors in {SECONDS_FOR_A_PEER} CPU s");
    for [dimension, ..] in &PROBLEMS[..3] {
        for peer in ["cadical", "gcol"] {
            let arguments = [script, peer, &dimension.to_string(), SECONDS_FOR_A_PEER];
            let fewest = measure(Command::new(&python).args(arguments))?.stdout;
            println!("{dimension:>2}  {peer:<8} {}", fewest.trim());
        }
    }
    Ok(())
}

fn main() -> Result<()> {
    let asked = support::arguments();
    let is_asked = |part: &str| asked.is_empty() || asked.iter().any(|argument| argument == part);
    if is_asked("seeds") {
        seeds()?;
    }
    if is_asked("peers") {
        peers()?;
    }
    Ok(())
}
