//! Runs studies: analysis, derivatives and optimisation over any set of models.
//!
//! Open an [`Input`], hand it to a command of a [`Runner`], and [write](Run::write) the [`Run`].

mod analysis;
mod commands;
mod compare;
mod control;
mod convert;
mod design;
mod fatigue;
mod jet;
mod jobs;
mod models;
mod optimize;
mod output;
mod present;
mod simulation;
mod site;
mod sizing;
mod study;

pub use bladewright_api::{Error, ErrorKind, Result};
pub use bladewright_kit::process::Isolation;
pub use bladewright_kit::protocol::{Host, Service};
pub use bladewright_report::{Column, ModelRecord, Optimization, Outcome, Quantity, Status, Table};
pub use commands::{Assignment, Progress, RotorSweep, Runner, SectionRequest, Workers};
pub use compare::Comparison;
pub use convert::ExportFormat;
pub use fatigue::FatigueRequest;
pub use jobs::{Execution, Plan, Shard};
pub use models::{ModelInfo, Registry};
pub use optimize::{DesignProblem, NamedResponse, VariableLabel};
pub use output::Run;
#[doc(hidden)]
pub use study::schema as study_schema;
pub use study::{EXAMPLES, Example, Input};

/// Radians per degree.
const DEGREE: f64 = std::f64::consts::PI / 180.0;
/// Rad/s per rpm.
const RPM: f64 = std::f64::consts::PI / 30.0;
