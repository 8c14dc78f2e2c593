//! Objectives, constraints, searches, starts and their log, over anything that evaluates a design.
//!
//! Nothing here knows of rotors or beams. A [`DesignEvaluator`] turns a design into responses, and
//! [`find_optimum`] has an optimiser plugin minimise what the [`Optimize`] table states of them.
//!
//! This crate is internal to Bladewright, and may change in any release.

#![doc(hidden)]

mod digest;
mod evaluator;
mod log;
mod report;
mod search;
mod table;

pub use digest::{fingerprint, lasting_digest, turbine_digest};
pub use evaluator::DesignEvaluator;
pub use log::Log;
pub use report::{show_optimum, show_unsimulated};
pub use search::{
    Ending, FEASIBLE, JobState, Reevaluation, ScaledProblem, SearchContext, SearchResult,
    StageOptimum, Start, Variant, find_optimum, find_ranges, rank,
};
pub use table::{FrontSetting, MAX_RUNS, Optimize, Selector};
