//! The asynchronous runtime, and the signals and deadlines that stop a command.

use crate::slurm;
use anyhow::Context;
use qcolor_coordinator::Error;
use qcolor_proto::machine::check_threads_can_start;
use rustix::process::Signal;
use std::io;
use std::process::ExitCode;
use std::sync::OnceLock;
use std::time::Duration;
use tokio::runtime::{Builder, Runtime};
use tokio::signal::unix::{Signal as Signals, SignalKind, signal};
use tokio::sync::{broadcast, oneshot};
use tokio::time::timeout;

const RUNTIME_THREADS: usize = 2;
/// After a warning, threads get no longer than this to hand back their work.
const MAX_HAND_BACK_TIME: Duration = Duration::from_secs(15);
/// A warning waits no longer than this for SLURM to tell the time limit.
const TIME_LIMIT_PATIENCE: Duration = Duration::from_secs(5);

/// Runs a future to its end. The runtime lives on, so no thread of it can hold up the exit.
pub fn block_on<T>(future: impl Future<Output = anyhow::Result<T>>) -> anyhow::Result<T> {
    static RUNTIME: OnceLock<anyhow::Result<Runtime>> = OnceLock::new();
    match RUNTIME.get_or_init(start) {
        Ok(runtime) => runtime.block_on(future),
        Err(error) => anyhow::bail!("{error:#}"),
    }
}

fn start() -> anyhow::Result<Runtime> {
    check_threads_can_start(RUNTIME_THREADS).map_err(Error::no_thread)?;
    let runtime = Builder::new_multi_thread().worker_threads(RUNTIME_THREADS).enable_all().build();
    runtime.context("cannot start")
}

/// Runs `work` on a thread of its own. `spawn_blocking` would wait for ever where none can start.
pub async fn on_a_thread<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
) -> anyhow::Result<T> {
    let (report, result) = oneshot::channel();
    std::thread::Builder::new().spawn(|| drop(report.send(work()))).map_err(Error::no_thread)?;
    Ok(result.await?)
}

/// A request to stop.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stop {
    Interrupt,
    /// Also what SLURM sends when it cancels, preempts or requeues a job.
    Terminate,
    /// The time limit is near.
    Warning,
}

impl Stop {
    fn signal(self) -> i32 {
        match self {
            Self::Interrupt => Signal::INT.as_raw(),
            Self::Terminate => Signal::TERM.as_raw(),
            Self::Warning => Signal::USR1.as_raw(),
        }
    }

    fn cause(self) -> &'static str {
        match self {
            Self::Interrupt => "on Ctrl-C (SIGINT)",
            Self::Terminate => "on SIGTERM",
            Self::Warning => "on SIGUSR1, by which SLURM warns of the time limit",
        }
    }

    /// The status by which a shell knows that a signal cut a command short.
    pub fn exit_code(self) -> ExitCode {
        ExitCode::from(128 + self.signal() as u8)
    }

    /// The time for threads to hand back their work. Ctrl-C must end within two seconds in all.
    pub fn time_left(self) -> Duration {
        match self {
            Self::Interrupt | Self::Terminate => Duration::from_millis(1100),
            Self::Warning => slurm::time_left()
                .map_or(MAX_HAND_BACK_TIME, |left| MAX_HAND_BACK_TIME.min(left / 2)),
        }
    }
}

/// While one of these lives, signals come to it. At other times they end the process at once.
pub struct Stops(broadcast::Receiver<Stop>);

static REQUESTS: OnceLock<broadcast::Sender<Stop>> = OnceLock::new();

impl Stops {
    pub fn listen() -> io::Result<Self> {
        if let Some(requests) = REQUESTS.get() {
            return Ok(Self(requests.subscribe()));
        }
        let requests = REQUESTS.get_or_init(|| broadcast::Sender::new(16));
        let stops = Self(requests.subscribe());
        for stop in [Stop::Interrupt, Stop::Terminate, Stop::Warning] {
            let mut signals = signal(SignalKind::from_raw(stop.signal()))?;
            tokio::spawn(async move {
                while signals.recv().await.is_some() {
                    if stop == Stop::Warning && !is_due(&mut signals).await {
                        continue;
                    }
                    if requests.receiver_count() > 0 {
                        tracing::info!("stopping {}", stop.cause());
                    }
                    if requests.send(stop).is_err() {
                        std::process::exit(128 + stop.signal());
                    }
                }
            });
        }
        // A limit on the size of files then gives an error, as a full disk does.
        ignore(Signal::XFSZ)?;
        Ok(stops)
    }

    /// Also stops shortly before the end of the SLURM job that this process runs in, if any.
    pub fn with_slurm_deadline(self) -> Self {
        tokio::spawn(async {
            slurm::deadline().await?;
            REQUESTS.get()?.send(Stop::Warning).ok()
        });
        self
    }

    pub async fn next(&mut self) -> Stop {
        self.0.recv().await.unwrap_or(Stop::Terminate)
    }

    /// Waits for one kind of stop, and passes over the others.
    pub async fn until(&mut self, stop: Stop) {
        while self.next().await != stop {}
    }
}

/// Holds back a warning that comes too early for a short time limit, and returns whether it still
/// counts after that. A second one ends the wait.
async fn is_due(warnings: &mut Signals) -> bool {
    let limit = timeout(TIME_LIMIT_PATIENCE, slurm::time_limit()).await.ok().flatten();
    let pause = limit.map(|limit| limit.time_after_warning()).unwrap_or_default();
    if pause.as_secs() == 0 {
        return true;
    }
    tracing::info!("warned early for so short a time limit; going on for {} s", pause.as_secs());
    let has_second = timeout(pause, warnings.recv()).await.is_ok();
    has_second || slurm::limit_stands().await
}

/// Requeues this process's SLURM job after a warning. Returns the status to exit with, which is a
/// failure if the job will not come back.
pub async fn requeue(stops: &mut Stops) -> ExitCode {
    // A requeue that works sends SIGTERM, maybe before scontrol has ended.
    let ended = async {
        loop {
            match stops.next().await {
                Stop::Warning => {}
                stop => break stop,
            }
        }
    };
    let mut requeuing = std::pin::pin!(slurm::requeue_this_job());
    let is_requeued = tokio::select! {
        is_requeued = &mut requeuing => is_requeued,
        stop = ended => timeout(stop.time_left(), requeuing).await.unwrap_or(false),
    };
    if is_requeued { ExitCode::SUCCESS } else { Stop::Warning.exit_code() }
}

/// Keeps a signal from ending the process. Its handler outlives the listener that is dropped here.
pub fn ignore(ignored: Signal) -> io::Result<()> {
    signal(SignalKind::from_raw(ignored.as_raw())).map(drop)
}
