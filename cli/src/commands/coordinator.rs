//! `qcolor coordinator`: serves a job, and searches nothing itself.

use crate::hosting::host::{Host, Hosted, say_how_to_resume};
use crate::hosting::logging::Logging;
use crate::hosting::long_job;
use crate::hosting::options::{self, Serving};
use crate::hosting::read::{read_job, report_in};
use crate::hosting::runtime::{self, Stop, Stops};
use crate::render::print::print_report;
use crate::slurm::{self, SbatchArguments, Submission};
use anyhow::bail;
use qcolor_common::job_source::Part;
use qcolor_coordinator::directory::Directory;
use qcolor_jobs::Job;
use qcolor_jobs::report::Detail;
use qcolor_worker::allocation;
use rustix::process::Signal;
use std::path::PathBuf;
use std::process::ExitCode;

/// Serve a job to workers, and print its report when it is complete
///
/// The coordinator searches nothing itself, so it can run on a head node. It goes on after you log
/// out. Workers find it through the file access.json in the job directory.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  qcolor coordinator paper --dir paper > paper.log 2>&1 &
  qcolor coordinator order-2 --dir order-2 --slurm-workers 20 -- --cpus-per-task=32 --time=4:00:00
  qcolor coordinator --dir paper    # resume")]
pub struct Coordinator {
    /// A built-in job or the path of a job file [default: the job that the directory holds]
    job: Option<String>,
    /// The job directory
    #[arg(long)]
    dir: PathBuf,
    /// Do only part I of N of the job's pairs
    #[arg(long, value_name = "I/N", requires = "job")]
    part: Option<Part>,
    /// Keep N workers submitted to SLURM while work remains
    #[arg(long, value_name = "N", value_parser = options::worker_count())]
    slurm_workers: Option<u32>,
    /// Requeue the SLURM job that this runs in when its time limit is near
    #[arg(long)]
    requeue: bool,
    /// Passed to sbatch for each of the --slurm-workers
    #[arg(last = true, requires = "slurm_workers")]
    sbatch_args: Vec<String>,
    #[command(flatten)]
    serving: Serving,
    #[command(flatten)]
    logging: Logging,
}

impl Coordinator {
    pub fn run(mut self) -> anyhow::Result<ExitCode> {
        self.logging.start();
        runtime::block_on(async { Ok(runtime::ignore(Signal::HUP)?) })?;
        self.serving.is_for_a_cluster = true;
        let job = match &self.job {
            Some(job) => Job::load(job, self.part)?,
            None => read_job(&Directory::new(&self.dir))?,
        };
        let mut stops = runtime::block_on(async { Ok(Stops::listen()?.with_slurm_deadline()) })?;
        match runtime::block_on(self.serve(&job, &mut stops))? {
            Hosted::Complete(results) => {
                drop(stops);
                print_report(&report_in(&self.dir, &job, &results, Detail::Summary), false)
            }
            Hosted::Stopped(Stop::Warning) if self.requeue && allocation::slurm_job().is_some() => {
                runtime::block_on(async { Ok(runtime::requeue(&mut stops).await) })
            }
            Hosted::Stopped(stop) => {
                say_how_to_resume();
                Ok(stop.exit_code())
            }
            Hosted::Failed(code) => Ok(code),
        }
    }

    async fn serve(&self, job: &Job, stops: &mut Stops) -> anyhow::Result<Hosted> {
        let submission = self.slurm_workers.map(|_| self.submission()).transpose()?;
        let host = match Host::start(job, &self.dir, &self.serving, stops).await? {
            Ok(host) => host,
            Err(ended) => return Ok(ended),
        };
        tokio::spawn(long_job::warn(job.clone(), None, host.handle()));
        let Some((wanted, submission)) = self.slurm_workers.zip(submission) else {
            return host.serve(async { Ok(stops.next().await) }).await;
        };
        let jobs = submission.jobs.clone();
        let interval = self.serving.settings().lease_timeout;
        let keeping = slurm::keep_submitted(submission, wanted, host.handle(), interval);
        let stop = async {
            tokio::select! {
                stop = stops.next() => Ok(stop),
                never = keeping => match never {},
            }
        };
        let hosted = host.serve(stop).await;
        if !matches!(hosted, Ok(Hosted::Stopped(_))) {
            slurm::withdraw_pending(&jobs).await;
        }
        hosted
    }

    fn submission(&self) -> anyhow::Result<Submission> {
        let mut arguments = SbatchArguments::parse(&self.sbatch_args)?;
        if arguments.is_test_only {
            bail!("with --test-only no worker is submitted. Try it with `qcolor slurm submit`");
        }
        if arguments.array.take().is_some() {
            tracing::warn!(
                "--array is left out, since --slurm-workers says how many workers to keep"
            );
        }
        Submission::new(&self.dir, None, arguments)
    }
}
