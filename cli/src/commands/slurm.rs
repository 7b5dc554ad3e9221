//! `qcolor slurm`.

use crate::hosting::logging::Logging;
use crate::hosting::read::{is_served, read_status};
use crate::hosting::{options, runtime};
use crate::output::{self, quoted};
use crate::slurm::{self, SbatchArguments, Submission, WorkerJobs};
use crate::user::User;
use anyhow::bail;
use qcolor_coordinator::directory::Directory;
use qcolor_jobs::report::counted;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::{Duration, Instant};

/// A coordinator that was started in the background just before gets this long to show itself.
const COORDINATOR_START_TIME: Duration = Duration::from_secs(5);

/// Submit workers to a SLURM cluster, or withdraw them
#[derive(clap::Subcommand)]
pub enum Slurm {
    /// Submit workers, each as a job of its own
    ///
    /// A worker uses every CPU of its allocation, and requeues itself before its time limit while
    /// work remains. Its log goes into the folder slurm of the job directory.
    #[command(after_help = "\
Examples:
  qcolor slurm submit --dir paper --workers 4 -- --cpus-per-task=32 --time=1:00:00
  qcolor slurm submit --dir paper --workers 4 --dry-run")]
    Submit {
        /// The job directory
        #[arg(long)]
        dir: PathBuf,
        /// How many workers to submit
        #[arg(long, value_name = "N", value_parser = options::worker_count())]
        workers: u32,
        /// How long a worker keeps its allocation while the coordinator is away [default: 1800]
        #[arg(long, value_name = "SECONDS", value_parser = options::seconds)]
        wait: Option<Duration>,
        /// Print the batch script and submit nothing
        #[arg(long)]
        dry_run: bool,
        /// Passed to sbatch
        #[arg(last = true)]
        sbatch_args: Vec<String>,
    },
    /// Withdraw the workers of a job directory; those that run hand back their work
    #[command(after_help = "Example:\n  qcolor slurm cancel --dir paper")]
    Cancel {
        /// The job directory
        #[arg(long)]
        dir: PathBuf,
    },
}

impl Slurm {
    pub fn run(self) -> anyhow::Result<ExitCode> {
        Logging::default().start();
        match self {
            Self::Submit { dir, workers, wait, dry_run, sbatch_args } => {
                let arguments = SbatchArguments::parse(&sbatch_args)?;
                let is_test_only = arguments.is_test_only;
                let submission = Submission::new(&dir, wait, arguments)?;
                if dry_run {
                    output::text(&submission.script())?;
                } else if is_test_only {
                    let answer = runtime::block_on(submission.try_out())?;
                    output::text(&format!(
                        "{answer}That was a test: no worker is in the queue.\n"
                    ))?;
                } else {
                    submit(submission, &dir, workers as usize)?;
                }
            }
            Self::Cancel { dir } => cancel(&dir)?,
        }
        Ok(ExitCode::SUCCESS)
    }
}

fn submit(mut submission: Submission, dir: &Path, workers: usize) -> anyhow::Result<()> {
    let directory = Directory::new(dir);
    directory.check_is_free_or_ours()?;
    // Workers may be submitted before the job is there.
    let status = read_status(dir).unwrap_or_default();
    if status.complete {
        return output::text("The job is complete, so no worker is submitted.\n");
    }
    if let Some(owner) = User::keeping_private(&directory.access_file()) {
        bail!(
            "the coordinator of {0} was started by {owner}, who alone can read its access file, so \
             your workers could not join. Ask {owner} to submit them. Or, once that coordinator has \
             stopped, start your own: qcolor coordinator --dir {0}",
            quoted(dir)
        );
    }
    runtime::block_on(async {
        submission.exclude(&status.dismissed_hosts).await;
        let submitted = submission.submit(workers).await?;
        let count = counted(submitted.workers, "worker", "workers");
        output::text(&format!("Submitted {count}: {}\n", submitted.job_ids))?;
        let dir = quoted(dir);
        output::text(&if is_served_soon(&directory).await {
            format!("To follow them: qcolor status --dir {dir} --watch\n")
        } else {
            format!(
                "They wait for a coordinator. Unless one is starting: qcolor coordinator JOB --dir {dir}\n"
            )
        })
    })
}

async fn is_served_soon(directory: &Directory) -> bool {
    let start = Instant::now();
    while !is_served(directory).await {
        if start.elapsed() >= COORDINATOR_START_TIME {
            return false;
        }
        tokio::time::sleep(Duration::from_millis(100)).await;
    }
    true
}

fn cancel(dir: &Path) -> anyhow::Result<()> {
    let jobs = WorkerJobs::of(dir)?;
    // The workers of a directory that was removed are still found, by their name.
    let count = runtime::block_on(slurm::cancel_all(&jobs))?;
    if count == 0 && !jobs.log_folder().exists() && Directory::new(dir).job_source().is_err() {
        bail!(
            "{} is no job directory, and SLURM has no workers for it. Check the path; if the \
             directory was moved, name its new place",
            dir.display()
        );
    }
    output::text(&format!("Cancelled {}.\n", counted(count, "worker", "workers")))
}
