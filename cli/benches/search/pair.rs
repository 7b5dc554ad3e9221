//! The slowest pair as a job of its own: on one thread, on two, and without AVX2.

use crate::Paper;
use crate::support::{Usage, measure, qcolor, scratch};
use anyhow::{Context, Result};

pub fn compare(paper: &Paper) -> Result<()> {
    let slowest = paper.pairs().max_by(|a, b| a.1.cpu_seconds.total_cmp(&b.1.cpu_seconds));
    let (unit, _) = slowest.context("the job has no pairs")?;
    let (length, pair) = (unit.length, &unit.pair);
    let sizes = &paper.job.cases()[unit.case_number].sizes;
    let words: Vec<String> = pair.code.words().iter().map(|&w| length.format_word(w)).collect();
    let generators: Vec<String> = pair.generators.iter().map(|h| h.notation(length)).collect();
    let job = format!(
        "name = 'pair'\nlength = {length}\n[[case]]\nsizes = {sizes:?}\n\
         fixed_code = {{ words = {words:?} }}\ngroup = {{ generators = {generators:?} }}\n"
    );
    println!("\nThe slowest pair has H = ⟨{}⟩.", generators.join(", "));

    let run = |name: &str, threads: &str, portable: &str| -> Result<Usage> {
        let folder = scratch()?;
        std::fs::write(folder.path().join("pair.toml"), &job)?;
        let mut command = qcolor();
        command.args(["run", "pair.toml", "--log-level", "warn", "--threads", threads]);
        let usage = measure(command.env("QCOLOR_PORTABLE", portable).current_dir(&folder))?;
        println!("  {name:<24}{:>7.1} s{:>7.1} CPU s", usage.wall_seconds, usage.cpu_seconds);
        Ok(usage)
    };
    let one = run("one thread", "1", "")?;
    let two = run("two threads", "2", "")?;
    let portable = run("two threads, portable", "2", "1")?;
    println!("Two threads are {:.2} times as fast as one.", one.wall_seconds / two.wall_seconds);
    println!(
        "The portable path takes {:.2} times as long.",
        portable.cpu_seconds / two.cpu_seconds
    );
    Ok(())
}
