//! The engine against the exact-cover solvers, and AVX2 against the portable path.

use crate::Paper;
use crate::instances::{Instance, Sampler};
use crate::peers::{OUTSIDE, Peers, REFERENCE};
use crate::timing::{Figure, median_time};
use anyhow::{Result, ensure};
use qcolor_common::work::{Count, SearchCounter};
use qcolor_engine::{AtPoll, Backend, Engine};

const INSTANCES_PER_CASE: usize = 10;

/// The means leave out instances that the best outside solver finishes sooner than this.
const HARD_SECONDS: f64 = 1.0;

pub fn compare(paper: &Paper) -> Result<()> {
    let (mut sampler, peers) = (Sampler::new(paper)?, Peers::install()?);
    let engines = [Backend::detect(), Backend::PORTABLE].map(Engine::new);
    let solvers = || OUTSIDE.into_iter().chain([REFERENCE]);
    print!("\n{:<16}{:>4}{:>9}{:>7}", "Exact cover", "|H|", "Options", "Covers");
    print!("{:>11}{:>13}", "Engine ms", "Portable ms");
    solvers().for_each(|solver| print!("{:>16}", format!("{solver} s")));
    println!("{:>10}", "Ratio");

    let (mut to_best, mut to_reference, mut to_portable) = (vec![], vec![], vec![]);
    for (number, case) in paper.cases.iter().enumerate() {
        for draw in 0..INSTANCES_PER_CASE {
            let Some(instance) = sampler.draw(number, draw % 2 == 1) else {
                println!("{:<16}no packing of the small codes was hit", case.name);
                break;
            };
            let (count, seconds) = time_engine(&engines[0], &instance)?;
            let (same, portable) = time_engine(&engines[1], &instance)?;
            ensure!(same == count, "the portable path counts {same}, not {count}");
            let (order, options) =
                (instance.unit.pair.subgroup_order, instance.matrix.options.len());
            print!("{:<16}{order:>4}{options:>9}{:>7}", case.name, count.to_string());
            print!("{:>11.2}{:>13.2}", 1e3 * seconds, 1e3 * portable);

            let mut times = Vec::new();
            for solver in solvers() {
                let (theirs, time) = peers.solve(solver, &instance.matrix)?;
                let agrees = theirs.is_none_or(|theirs| Count::from(theirs) == count);
                ensure!(agrees, "{solver} counts {theirs:?}, and the engine {count}");
                print!("{time:>16.2}");
                times.push(time);
            }
            let reference = times[OUTSIDE.len()];
            times[..OUTSIDE.len()].sort_by(|a, b| a.value.total_cmp(&b.value));
            println!("{:>10}", times[0].over(seconds));
            if times[0].value >= HARD_SECONDS {
                to_best.push(times[0].over(seconds));
                to_reference.push(reference.over(seconds));
                to_portable.push(Figure::exact(portable / seconds));
            }
        }
    }
    println!("On the {} instances that take the best peer a second or more:", to_best.len());
    println!("  the best peer takes {} times as long", Figure::geometric_mean(&to_best));
    println!("  the reference takes {} times as long", Figure::geometric_mean(&to_reference));
    println!("  the portable path takes {:.2} times as long", Figure::geometric_mean(&to_portable));
    Ok(())
}

/// The time includes listing the options, which the peers are given. It leaves out the table for
/// H, which a job builds once for all the pairs that have it.
fn time_engine(engine: &Engine, instance: &Instance) -> Result<(Count, f64)> {
    let (findings, seconds) =
        median_time(|| engine.completions(&instance.unit, &instance.packed, |_| AtPoll::GoOn));
    Ok((findings?.count(SearchCounter::Partitions), seconds))
}
