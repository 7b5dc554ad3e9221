//! Hosting a job: the coordinator, its ports and its access file, from the claim to the last word.

use super::options::Serving;
use super::progress;
use super::runtime::{self, Stop, Stops};
use crate::output::{DISK_FAILED, SET_ASIDE, quoted};
use crate::slurm;
use anyhow::{Context, bail};
use qcolor_common::plan::StageRecord;
use qcolor_coordinator::Error;
use qcolor_coordinator::directory::{AccessFile, Claim, Directory, Label};
use qcolor_coordinator::driver::{Coordinator, Finish, Handle};
use qcolor_coordinator::queue::Ending;
use qcolor_coordinator::service::{self, Server, metrics};
use qcolor_jobs::Job;
use qcolor_proto::access::{Access, State};
use std::convert::Infallible;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr};
use std::path::Path;
use std::process::ExitCode;
use std::time::Duration;
use tokio::net::TcpListener;
use tokio::time::timeout;

/// The time for the last commit and snapshot after Ctrl-C. Past it the process ends as in a crash,
/// which loses nothing as long as the store is in the directory.
const QUICK_CLOSING_TIME: Duration = Duration::from_millis(600);
/// The time for them after any other stop, unless SLURM's time limit says how much there is.
const CLOSING_TIME: Duration = Duration::from_secs(100);
/// The time for the news of the end to reach the workers.
const FAREWELL_TIME: Duration = Duration::from_secs(2);

/// How hosting ended.
pub enum Hosted {
    Complete(Vec<StageRecord>),
    Stopped(Stop),
    /// The reason has been logged.
    Failed(ExitCode),
}

pub struct Host {
    coordinator: Coordinator,
    server: Server,
    access_file: AccessFile,
    has_store_elsewhere: bool,
    job: String,
}

impl Host {
    /// Starts to serve a job, unless something ends that first.
    pub async fn start(
        job: &Job,
        dir: &Path,
        serving: &Serving,
        stops: &mut Stops,
    ) -> anyhow::Result<Result<Self, Hosted>> {
        qcolor_proto::machine::allow_many_open_files();
        let listener = listen_for_workers(serving)?;
        let metrics = serving.metrics.map(listen).transpose()?;
        let label = Label::new(job.name.clone(), job.fingerprint(), job.source.clone());
        let (plan, settings) = (job.plan(), serving.settings());
        let (directory, dir, store) = (Directory::new(dir), dir.to_owned(), serving.store.clone());
        // A complete job needs nothing written, so it may be in a directory that is read-only.
        let unless_complete = |error| match error {
            Error::Disk(_) if let Some(state) = directory.complete_state(&job.plan()) => {
                Ok(Err(Hosted::Complete(state.into_results())))
            }
            error => failure(error).map(Err),
        };
        let wanted = job.clone();
        let opening = runtime::on_a_thread(move || {
            let claim = Claim::take(&dir, label, &|held| wanted.continues(held), store.as_deref())?;
            let access_file = claim.access_file();
            Ok((Coordinator::start(claim, plan, settings)?, access_file))
        });
        let (coordinator, access_file) = tokio::select! {
            opened = opening => match opened? {
                Ok(opened) => opened,
                Err(error) => return unless_complete(error),
            },
            stop = stops.next() => return Ok(Err(Hosted::Stopped(stop))),
        };
        let server = Server::start(listener, &serving.advertise, coordinator.handle()).await?;
        let access = Access::new(job.fingerprint(), State::Serving(server.credentials.clone()));
        if let Err(error) = access_file.publish(access) {
            return failure(error).map(Err);
        }
        if serving.is_open_to_workers() {
            let addresses = server.credentials.addresses.join(", ");
            tracing::info!("serving {} at {addresses}", job.name);
        }
        if let Some(listener) = metrics {
            tracing::info!("metrics are at http://{}/metrics", listener.local_addr()?);
            tokio::spawn(metrics::serve(listener, coordinator.handle()));
        }
        let has_store_elsewhere = serving.store.is_some();
        Ok(Ok(Self {
            coordinator,
            server,
            access_file,
            has_store_elsewhere,
            job: job.fingerprint(),
        }))
    }

    pub fn handle(&self) -> Handle {
        self.coordinator.handle()
    }

    /// Shows the progress until the job ends, or until `stop` is ready.
    pub async fn serve(
        mut self,
        stop: impl Future<Output = anyhow::Result<Stop>>,
    ) -> anyhow::Result<Hosted> {
        let progress = progress::show(self.handle());
        let stop = tokio::select! {
            biased;
            finish = self.coordinator.finish() => Err(finish),
            stop = stop => Ok(stop),
            never = progress => match never {},
        };
        match stop {
            Err(finish) => self.conclude(finish).await,
            Ok(stop) => self.close(stop).await,
        }
    }

    /// Saves what there is, in the time that there is. Ctrl-C cuts that short.
    async fn close(mut self, stop: anyhow::Result<Stop>) -> anyhow::Result<Hosted> {
        let mut stops = Stops::listen()?;
        self.handle().stop();
        let time = self.closing_time(stop.as_ref().ok().copied());
        let finish = tokio::select! {
            finish = timeout(time, self.coordinator.finish()) => finish.ok(),
            () = stops.until(Stop::Interrupt) => None,
            never = say_why_it_waits() => match never {},
        };
        match finish {
            Some(Ok(Finish { ending: None, claim: _claim, .. })) => self.access_file.withdraw(),
            Some(finish) => return self.conclude(finish).await,
            None if self.has_store_elsewhere => tracing::warn!(
                "there was no time for a last snapshot, so the latest work is only in the store: \
                 resume on this machine to keep it"
            ),
            None => {}
        }
        Ok(Hosted::Stopped(stop?))
    }

    fn closing_time(&self, stop: Option<Stop>) -> Duration {
        match stop {
            Some(Stop::Interrupt) if !self.has_store_elsewhere => QUICK_CLOSING_TIME,
            // The rest is for the requeue.
            Some(Stop::Warning) => slurm::time_left()
                .map_or(CLOSING_TIME, |left| QUICK_CLOSING_TIME.max(left.mul_f64(0.9))),
            Some(Stop::Interrupt | Stop::Terminate) | None => CLOSING_TIME,
        }
    }

    async fn conclude(self, finish: Result<Finish, Error>) -> anyhow::Result<Hosted> {
        let Finish { ending, state, claim: _claim } = match finish {
            Ok(finish) => finish,
            Err(error) => return failure(error),
        };
        let is_complete = ending == Some(Ending::Complete);
        if !is_complete || self.access_file.publish(Access::new(self.job, State::Complete)).is_err()
        {
            self.access_file.withdraw();
        }
        self.server.shut_down(FAREWELL_TIME).await;
        match ending {
            Some(Ending::Complete) => Ok(Hosted::Complete(state.into_results())),
            Some(Ending::SetAside(units)) => {
                units.iter().for_each(|unit| tracing::error!("set aside: {unit}"));
                tracing::error!(
                    "the job is not complete, since these units kept crashing workers. See the \
                     workers' logs; if they lacked memory, give them more. Then run the same \
                     command with --retry-set-aside"
                );
                Ok(Hosted::Failed(ExitCode::from(SET_ASIDE)))
            }
            Some(Ending::Impossible(why)) => {
                tracing::error!("the job cannot go on: {why}");
                Ok(Hosted::Failed(ExitCode::from(SET_ASIDE)))
            }
            None => bail!("the coordinator stopped early"),
        }
    }
}

async fn say_why_it_waits() -> Infallible {
    tokio::time::sleep(2 * QUICK_CLOSING_TIME).await;
    tracing::info!("waiting for the disk to take the last snapshot; Ctrl-C ends that");
    std::future::pending().await
}

fn failure(error: Error) -> anyhow::Result<Hosted> {
    match error {
        Error::Refused(_) => Err(error.into()),
        Error::Disk(_) => {
            tracing::error!("{error}");
            Ok(Hosted::Failed(ExitCode::from(DISK_FAILED)))
        }
    }
}

/// Without `--listen`, takes any port on the first of two addresses that this machine has.
fn listen_for_workers(serving: &Serving) -> anyhow::Result<TcpListener> {
    let [first, second]: [IpAddr; 2] = match serving.listen {
        Some(address) => return listen(address),
        None if serving.is_for_a_cluster => {
            [Ipv6Addr::UNSPECIFIED.into(), Ipv4Addr::UNSPECIFIED.into()]
        }
        // This port is for `status` and `report` on this machine.
        None => [Ipv4Addr::LOCALHOST.into(), Ipv6Addr::LOCALHOST.into()],
    };
    listen((first, 0).into()).or_else(|_| listen((second, 0).into()))
}

fn listen(address: SocketAddr) -> anyhow::Result<TcpListener> {
    service::listen(address).with_context(|| {
        format!("cannot listen on {address} (an address with no port takes any that is free)")
    })
}

/// Tells the user how to go on after a stop.
pub fn say_how_to_resume() {
    let command: Vec<String> = std::env::args_os().map(quoted).collect();
    tracing::warn!("stopped; finished work is kept. To resume, run again: {}", command.join(" "));
}
