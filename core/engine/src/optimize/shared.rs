//! What the optimisations of one command share.

use std::collections::HashMap;

use super::log::Log;
use super::ranges::Extreme;

#[derive(Default)]
pub(crate) struct Shared {
    pub log: Option<Log>,
    /// The job that is running, and its stage.
    pub job: usize,
    pub(super) stage: usize,
    /// The seconds of work that this job took over from the log or from another job.
    pub reused: f64,
    pub(super) extremes: HashMap<String, Extreme>,
}

impl Shared {
    /// The name of the running stage in a log.
    pub(super) fn place(&self) -> String {
        format!("job {}, stage {}", self.job + 1, self.stage + 1)
    }
}
