//! Showing progress: a bar on a terminal, and log lines elsewhere.

use super::logging;
use crate::render::quantity::{duration, rough_duration};
use crate::standard_error;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use qcolor_coordinator::driver::Handle;
use qcolor_coordinator::status::Status;
use qcolor_jobs::report::counted;
use std::convert::Infallible;
use std::time::Duration;
use tokio::time::sleep;

const REDRAW_EVERY: Duration = Duration::from_millis(250);
/// The time between log lines doubles from the first of these to the second.
const LOG_INTERVALS: (Duration, Duration) = (Duration::from_secs(2), Duration::from_secs(60));
const BAR_STEPS: u64 = 1000;

/// Shows a coordinator's progress until the future is dropped.
pub async fn show(handle: Handle) -> Infallible {
    if logging::is_for_a_person() {
        draw_bar(&handle).await
    } else {
        log_lines(&handle).await
    }
    std::future::pending().await
}

async fn log_lines(handle: &Handle) {
    let (mut interval, longest) = LOG_INTERVALS;
    loop {
        sleep(interval).await;
        interval = longest.min(2 * interval);
        let Some(status) = handle.status().await else { return };
        let (workers, units_done) = (status.workers.len(), status.units.done);
        let share = match status.progress_unknown {
            true => "share done not known".to_owned(),
            false => percent(status.progress),
        };
        tracing::info!(workers, units_done, "{share}, {}", summary(&status));
    }
}

async fn draw_bar(handle: &Handle) {
    sleep(REDRAW_EVERY).await;
    let bar = Bar::new();
    while let Some(status) = handle.status().await {
        // A terminal that was stopped with Ctrl-S would block the job.
        while !standard_error::has_room() {
            sleep(REDRAW_EVERY).await;
        }
        bar.0.set_prefix(match status.progress_unknown {
            true => "unknown".to_owned(),
            false => percent(status.progress),
        });
        bar.0.set_message(summary(&status));
        bar.0.set_position((status.progress * BAR_STEPS as f64) as u64);
        sleep(REDRAW_EVERY).await;
    }
}

struct Bar(ProgressBar);

impl Bar {
    fn new() -> Self {
        let style = ProgressStyle::with_template("[{bar:20}] {prefix:>5} {elapsed} {wide_msg}");
        let style = style.unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> ");
        let bar = ProgressBar::new(BAR_STEPS).with_style(style);
        logging::set_bar(Some(bar.clone()));
        Self(bar)
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        if !standard_error::has_room() {
            self.0.set_draw_target(ProgressDrawTarget::hidden());
        }
        self.0.finish_and_clear();
        logging::set_bar(None);
    }
}

fn summary(status: &Status) -> String {
    let mut parts = Vec::new();
    if status.workers.is_empty() {
        parts.push("waiting for workers".to_owned());
    } else if let Some(seconds) = status.eta_seconds {
        parts.push(format!("about {} left", rough_duration(seconds)));
    }
    if status.progress_unknown {
        parts.push(format!("{} of CPU time used", duration(status.cpu_seconds)));
    }
    if status.classes > 0 {
        parts.push(format!("{} so far", counted(status.classes, "class", "classes")));
    }
    parts.extend(status.note.clone());
    if !status.audits.needs_host_other_than.is_empty() {
        let hosts = status.audits.needs_host_other_than.join(" and ");
        parts.push(format!("an audit needs a worker on another host than {hosts}"));
    }
    if let Some(stage) = status.current_stage() {
        parts.push(format!("{} ({}/{})", stage.name, stage.tasks_done, stage.tasks.unwrap_or(0)));
        if status.progress_unknown && stage.progress > 0.0 {
            parts.push(format!("{} of that stage", percent(stage.progress)));
        }
    }
    parts.join(", ")
}

/// Rounded down, so that only what is complete shows 100%.
pub fn percent(fraction: f64) -> String {
    format!("{:.1}%", (fraction * 1000.0).floor() / 10.0)
}
