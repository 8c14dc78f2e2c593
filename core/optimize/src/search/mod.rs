//! The search for an optimum.

mod minimize;
mod optimum;
mod problem;
mod ranges;
mod starts;

use std::collections::HashMap;

use bladewright_api::Result;
use bladewright_execution::{Monitor, WorkerLink};
use bladewright_models::Registry;
use serde_json::Value;

pub use self::minimize::{FEASIBLE, SearchResult};
pub use self::optimum::{Ending, Reevaluation, StageOptimum, Start, Variant, find_optimum};
pub use self::problem::ScaledProblem;
use self::ranges::Extreme;
pub use self::ranges::find_ranges;
pub use self::starts::rank;
use crate::evaluator::DesignEvaluator;
use crate::log::Log;

/// Connects to workers that evaluate points of the study with these keys.
type Connect<'a> = &'a (dyn Fn(Value) -> Result<Option<WorkerLink>> + Sync);

/// What a search runs on.
#[derive(Clone)]
pub struct SearchContext<'a> {
    pub evaluator: &'a dyn DesignEvaluator,
    pub registry: &'a Registry,
    pub monitor: Monitor,
    pub workers: Connect<'a>,
}

/// What the jobs of one command share, and which of them is running.
#[derive(Default)]
pub struct JobState {
    pub log: Option<Log>,
    /// The job that is running, and its stage, counted from 0.
    pub index: usize,
    pub stage: usize,
    /// The seconds of work that this job took over from the log or from another job.
    pub reused: f64,
    extremes: HashMap<String, Extreme>,
}

impl JobState {
    /// The name of the running stage in a log.
    pub fn place(&self) -> String {
        format!("job {}, stage {}", self.index + 1, self.stage + 1)
    }
}
