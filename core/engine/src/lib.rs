//! Runs studies: analysis, derivatives and optimisation over any set of models.
//!
//! Open an [`Input`], hand it to a command of a [`Runner`], and [write](Run::write) the [`Run`].

mod analysis;
mod commands;
mod compare;
mod jobs;
mod merging;
mod optimization;
mod output;
mod runner;
mod study;

pub use bladewright_api::{Error, ErrorKind, Result};
pub use bladewright_examples::{EXAMPLES, Example};
pub use bladewright_execution::{Progress, Workers};
pub use bladewright_models::process::Isolation;
pub use bladewright_models::protocol::{Host, Service};
pub use bladewright_models::{ModelInfo, Registry};
pub use bladewright_report::{Column, ModelRecord, Optimization, Outcome, Quantity, Status, Table};
pub use commands::{Assignment, ExportFormat, FatigueRequest, RotorSweep, SectionRequest};
pub use compare::Comparison;
pub use jobs::{Execution, Plan, Shard};
pub use optimization::{DesignProblem, NamedResponse, VariableLabel};
pub use output::Run;
pub use runner::Runner;
pub use study::Input;
#[doc(hidden)]
pub use study::schema as study_schema;
