//! The coordinator's speed, size and share of the CPU time, measured on the real binary.
//!
//! `cargo bench --bench coordinator [-- throughput | scale | share [JOB]]`

mod fleet;
mod process;
#[path = "../support/mod.rs"]
mod support;

use anyhow::{Context, Result, ensure};
use process::Process;

use std::process::Command;
use std::time::{Duration, Instant};
use support::{measure, python_package, scratch};

/// Its search units are the template for the empty ones.
const TEMPLATE_JOB: &str = "2x18+11x20";
const REAL_JOB: &str = "4x19+9x20-four";

fn main() -> Result<()> {
    let arguments = support::arguments();
    let is_wanted = |part: &str| arguments.first().is_none_or(|first| first == part);
    let runtime = tokio::runtime::Runtime::new()?;
    if is_wanted("throughput") && is_linux("throughput", "a network namespace") {
        runtime.block_on(throughput())?;
    }
    if is_wanted("scale") && is_linux("scale", "/proc") {
        runtime.block_on(scale())?;
    }
    if is_wanted("share") {
        share(arguments.get(1).map_or(REAL_JOB, String::as_str))?;
    }
    Ok(())
}

/// On another system, it says that the part is skipped.
fn is_linux(part: &str, need: &str) -> bool {
    let is_linux = cfg!(target_os = "linux");
    if !is_linux {
        println!("SKIPPED {part}: it needs Linux, for {need}");
    }
    is_linux
}

/// Empty units through two real workers, against empty tasks through HyperQueue.
async fn throughput() -> Result<()> {
    const UNITS: u32 = 200_000;
    const TASKS: u32 = 10_000;
    let dir = scratch()?;
    let coordinator = Process::coordinator(TEMPLATE_JOB, dir.path(), &["--audit", "0"])?;
    fleet::plant(dir.path(), UNITS).await?;
    let start = Instant::now();
    tokio::try_join!(fleet::empty_worker(dir.path()), fleet::empty_worker(dir.path()))?;
    let ours = f64::from(UNITS) / start.elapsed().as_secs_f64();
    let cpu = coordinator.finish()?;
    println!("qcolor:     {ours:.0} empty units a second, each synced before it is acknowledged");
    println!(
        "            {:.1} µs of coordinator CPU time to make and finish one",
        cpu * 1e6 / f64::from(UNITS)
    );
    let (version, theirs) = hyperqueue(TASKS)?;
    println!(
        "HyperQueue: {theirs:.0} empty tasks a second (version {version}, each a run of `true`)"
    );
    println!("ratio:      {:.1}", ours / theirs);
    Ok(())
}

/// Installs HyperQueue beside the build, and returns its version and its tasks a second.
fn hyperqueue(tasks: u32) -> Result<(String, f64)> {
    let python = python_package("hyperqueue")?.join("python");
    // Its server listens on every interface, so it gets a network of its own.
    let setup = "ip link set lo up && hostname localhost && exec \"$@\"";
    let mut command = Command::new("unshare");
    command.args(["--map-root-user", "--net", "--uts", "sh", "-c", setup, "sh"]);
    command.arg(python);
    command.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/benches/coordinator/empty_tasks.py"));
    let dir = scratch()?;
    let output =
        measure(command.arg(tasks.to_string()).env("TQDM_DISABLE", "1").current_dir(&dir))?;
    // Its server prints first.
    let output = output.stdout.lines().last().unwrap_or_default();
    let (version, seconds) = output.rsplit_once(' ').context("no time was printed")?;
    Ok((version.to_owned(), f64::from(tasks) / seconds.parse::<f64>()?))
}

/// A thousand busy workers and a million queued units, through a kill and a restart.
async fn scale() -> Result<()> {
    const WORKERS: usize = 1000;
    const THREADS: u32 = 32;
    const QUEUED: u32 = 1_000_000;
    const BUSY_TIME: Duration = Duration::from_secs(20);
    qcolor_proto::machine::allow_many_open_files();
    let dir = scratch()?;
    let coordinator = Process::coordinator(TEMPLATE_JOB, dir.path(), &["--audit", "0"])?;
    fleet::plant(dir.path(), QUEUED + WORKERS as u32 * THREADS).await?;
    let fleet = fleet::Fleet::connect(dir.path(), WORKERS, THREADS).await?;
    let (before, cpu_before) = (fleet::status(dir.path()).await?, coordinator.cpu_seconds()?);
    tokio::time::sleep(BUSY_TIME).await;
    let (after, cpu_after) = (fleet::status(dir.path()).await?, coordinator.cpu_seconds()?);
    let (units, cpu) = (after.units.done - before.units.done, cpu_after - cpu_before);
    let (workers, queued) = (after.workers.len(), after.units.queued);
    ensure!(workers == WORKERS, "only {workers} workers stayed connected");
    println!("{workers} workers of {THREADS} threads, {queued} units queued");
    println!(
        "load:    {:.0} results a second, {:.1}% of a core, {:.0} µs for each",
        units as f64 / BUSY_TIME.as_secs_f64(),
        100.0 * cpu / BUSY_TIME.as_secs_f64(),
        cpu * 1e6 / units as f64
    );
    println!("memory:  {} MiB at most", coordinator.peak_mebibytes()?);
    drop((coordinator, fleet));

    std::fs::remove_file(dir.path().join(qcolor_proto::access::ACCESS_FILE))?;
    let start = Instant::now();
    let coordinator = Process::coordinator(TEMPLATE_JOB, dir.path(), &["--audit", "0"])?;
    let _first = fleet::Fleet::connect(dir.path(), 1, THREADS).await?;
    println!(
        "restart: {:.1} s from the start after SIGKILL to the first lease",
        start.elapsed().as_secs_f64()
    );
    let _rest = fleet::Fleet::connect(dir.path(), WORKERS - 1, THREADS).await?;
    println!("         {:.1} s until every worker has one", start.elapsed().as_secs_f64());
    tokio::time::sleep(BUSY_TIME / 4).await;
    println!("memory:  {} MiB at most after the restart", coordinator.peak_mebibytes()?);
    Ok(())
}

/// The coordinator's CPU time during a real job, with every setting at its default.
fn share(job: &str) -> Result<()> {
    let dir = scratch()?;
    let coordinator = Process::coordinator(job, dir.path(), &[])?;
    let workers = [Process::worker(dir.path())?, Process::worker(dir.path())?];
    let searching: f64 = workers.map(Process::finish).into_iter().sum::<Result<_>>()?;
    let serving = coordinator.finish()?;
    println!(
        "{job}: {serving:.3} CPU seconds in the coordinator, {searching:.1} in two workers: {:.2}%",
        100.0 * serving / searching
    );
    Ok(())
}
