//! Progress reports, and the flag that stops long work.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use bladewright_api::{Error, ErrorKind, Result};

/// The state of a long piece of work.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The steps that are done.
    pub done: usize,
    /// How many there will be at most, if that is known.
    pub total: Option<usize>,
    /// What is happening.
    pub message: String,
}

/// Receives the progress of long work, and can stop it. Clones share one stop flag.
#[derive(Clone)]
pub struct Monitor {
    progress: Arc<dyn Fn(&Progress) + Send + Sync>,
    stop: Arc<AtomicBool>,
}

impl Default for Monitor {
    fn default() -> Self {
        Self { progress: Arc::new(|_| {}), stop: Arc::default() }
    }
}

impl Monitor {
    /// A monitor with the same stop flag that hands its progress to `report`.
    #[must_use]
    pub fn reporting_to(&self, report: impl Fn(&Progress) + Send + Sync + 'static) -> Self {
        Self { progress: Arc::new(report), stop: self.stop.clone() }
    }

    /// A monitor for one part of the work, whose name goes before each message.
    #[must_use]
    pub fn for_part(&self, part: &str) -> Self {
        let (whole, part) = (self.clone(), part.to_owned());
        tracing::info!("starting {part}");
        self.reporting_to(move |state| {
            whole.report(state.done, state.total, format!("{part}: {}", state.message));
        })
    }

    /// The flag that, once set, stops the work at its next step.
    pub fn stop_flag(&self) -> Arc<AtomicBool> {
        self.stop.clone()
    }

    /// Reports that `done` of at most `total` steps are done.
    pub fn report(&self, done: usize, total: Option<usize>, message: String) {
        (self.progress)(&Progress { done, total, message });
    }

    /// Fails if the user has asked to stop.
    pub fn check_stop(&self) -> Result<()> {
        match self.stop.load(Ordering::Relaxed) {
            true => Err(Error::new(ErrorKind::Interrupted, "the run was stopped")),
            false => Ok(()),
        }
    }
}
