//! `qcolor estimate`.

use crate::output;
use crate::render::quantity::{DAY, duration, rough_number};
use anyhow::{anyhow, bail};
use qcolor_common::job_source::Part;
use qcolor_jobs::Job;
use qcolor_jobs::estimate::{estimate, how_to_shrink};
use qcolor_jobs::report::counted;
use std::process::ExitCode;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  qcolor estimate hamming
  qcolor estimate order-2 --seconds 120 --threads 64")]
pub struct Estimate {
    /// A built-in job, or the path of a job file
    job: String,
    /// Estimate part I of N
    #[arg(long, value_name = "I/N")]
    part: Option<Part>,
    /// About how many CPU seconds to spend, or up to three times as many while the sample is
    /// unreliable. More narrow the interval
    #[arg(long, default_value_t = 8, value_parser = clap::value_parser!(u32).range(1..=86_400))]
    seconds: u32,
    /// The threads of each worker, for the number of workers
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    threads: u32,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
}

impl Estimate {
    pub fn run(self) -> anyhow::Result<ExitCode> {
        let job = Job::load(&self.job, self.part)?;
        let estimate = estimate(&job, self.seconds.into()).map_err(|error| anyhow!(error))?;
        if estimate.open_ended.is_some() && job.plan().stages.len() == 1 {
            bail!(
                "{} cannot be estimated, since it goes on until it succeeds or its `seconds` are up. \
                 Run it with few `seconds` to see how far it gets",
                job.name
            );
        }
        let (low, high) = estimate.interval();
        let workers = |seconds: f64| (seconds / DAY / f64::from(self.threads)).ceil().max(1.0);
        if self.json {
            output::json(&serde_json::json!({
                "cpu_seconds": estimate.seconds,
                "low": low,
                "high": high,
                "reliable": estimate.is_reliable(),
                "workers_for_one_day": workers(estimate.seconds) as u64,
                "stages_left_out": Vec::from_iter(estimate.left_out.iter().chain(&estimate.open_ended)),
            }))?;
            return Ok(ExitCode::SUCCESS);
        }
        let (mut text, at_least, workers) = if estimate.is_reliable() {
            let (about, low, high) = (duration(estimate.seconds), duration(low), duration(high));
            let time = format!("about {about} of CPU time on this machine (from {low} to {high})");
            (format!("{} takes {time}.\n", job.name), "", workers(estimate.seconds))
        } else {
            let text = format!(
                "{} probably takes at least {} of CPU time on this machine.\nThe estimate is \
                 unreliable: the sample has seen too little of the search, which may take many \
                 times as long. More --seconds may help.\n",
                job.name,
                duration(low)
            );
            (text, "at least ", workers(low))
        };
        text += &format!(
            "To finish within a day: {at_least}{} {} of {}.\n",
            rough_number(workers),
            if workers == 1.0 { "worker" } else { "workers" },
            counted(self.threads as usize, "thread", "threads"),
        );
        text.extend(how_to_shrink(&job).filter(|_| workers > 1.0).map(|advice| advice + "\n"));
        if !estimate.left_out.is_empty() {
            text += &format!(
                "Left out, since they depend on what the sampled stages find: {}.\n",
                estimate.left_out.join(", ")
            );
        }
        if let Some(stage) = estimate.open_ended {
            text += &format!("Left out, since nothing tells how many rounds it takes: {stage}.\n");
        }
        output::text(&text)?;
        Ok(ExitCode::SUCCESS)
    }
}
