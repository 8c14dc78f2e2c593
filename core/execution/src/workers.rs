//! Work that is sent to other processes as JSON.

use std::sync::Arc;

use bladewright_api::{Error, Result};
use serde::Serialize;
use serde::de::DeserializeOwned;

/// Carries errands to other processes, for `Runner::with_workers`.
pub trait Workers: Send + Sync {
    /// What `Assignment::run` answers to each errand, in their order. Many calls may share one
    /// `briefing`, so a worker does well to keep the assignment that it made from it.
    fn run(&self, briefing: &str, errands: Vec<String>) -> Result<Vec<String>>;
}

/// Workers, together with the briefing that describes one search or simulation to them.
pub struct WorkerLink {
    workers: Arc<dyn Workers>,
    briefing: String,
}

impl WorkerLink {
    /// A link that sends `briefing` with every batch of errands.
    pub fn new(workers: Arc<dyn Workers>, briefing: &impl Serialize) -> Result<Self> {
        Ok(Self { workers, briefing: write_message(briefing)? })
    }

    /// The answer to each errand, or the error of the first that failed.
    pub fn send<A: DeserializeOwned>(&self, errands: &[impl Serialize]) -> Result<Vec<A>> {
        let texts = errands.iter().map(write_message).collect::<Result<_>>()?;
        let answers = self.workers.run(&self.briefing, texts)?;
        if answers.len() != errands.len() {
            let (given, due) = (answers.len(), errands.len());
            return Err(Error::plugin(format!("the workers gave {given} of {due} answers")));
        }
        answers.iter().map(|answer| read_message::<Result<A>>(answer)?).collect()
    }
}

/// The text of a briefing, an errand or an answer.
pub fn write_message(value: &impl Serialize) -> Result<String> {
    serde_json::to_string(value).map_err(|error| Error::input(error.to_string()))
}

/// Reads what [`write_message`] wrote.
pub fn read_message<T: DeserializeOwned>(text: &str) -> Result<T> {
    serde_json::from_str(text).map_err(|error| {
        Error::input(format!("this is not a workers' message of this release: {error}"))
    })
}
