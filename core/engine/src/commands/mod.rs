//! The commands that every host offers.

mod check;
mod convert;
mod fatigue;
mod rotor;
mod section;
mod simulate;
mod workers;

use std::path::{Path, PathBuf};

use bladewright_api::{Error, Result};

pub use self::convert::ExportFormat;
pub use self::fatigue::FatigueRequest;
pub use self::rotor::RotorSweep;
pub use self::section::SectionRequest;
pub use self::workers::Assignment;
use crate::compare::Comparison;
use crate::jobs::{self, Execution, Plan};
use crate::output::Run;
use crate::runner::Runner;
use crate::study::Input;

impl Runner {
    /// Checks the files, the study and its models. With `gradients`, also compares the derivative of
    /// every response with central differences, over the study's variables or else over a default set.
    pub fn check(&self, input: &Input, gradients: bool) -> Result<Run> {
        check::check(self, input, gradients)
    }

    /// Solves the rotor at every combination of tip speed ratio and pitch.
    pub fn rotor(&self, input: &Input, sweep: &RotorSweep) -> Result<Run> {
        rotor::rotor(self, input, sweep)
    }

    /// Solves one cross-section.
    pub fn section(&self, input: &Input, request: &SectionRequest) -> Result<Run> {
        section::section(self, input, request)
    }

    /// Runs the study's `[simulation]` table, or its defaults, and keeps the time series as files.
    ///
    /// If a run diverges the status is `failed`, a warning gives the time and the cause, and the
    /// series ends there. The timings `wind`, `integration` and `counting` are sums over the runs.
    pub fn simulate(&self, input: &Input) -> Result<Run> {
        simulate::simulate(self, input)
    }

    /// Counts the cycles in a CSV file or in OpenFAST's `.out` or `.outb`. Each channel gives a
    /// response of its name: the range of its 1 Hz equivalent load.
    pub fn fatigue(&self, path: &Path, request: &FatigueRequest) -> Result<Run> {
        self.fatigue_of_cases(&[vec![path.into()]], request)
    }

    /// The same for a life that is made of load cases, which the request weights. Each case lists the
    /// files of its seeds, or patterns such as `ws12_*.outb`.
    pub fn fatigue_of_cases(
        &self,
        cases: &[Vec<PathBuf>],
        request: &FatigueRequest,
    ) -> Result<Run> {
        fatigue::fatigue(&self.monitor, cases, request)
    }

    /// Makes another tool's input files of the input blade. They are among the [`Run::files`].
    pub fn convert(&self, input: &Input, format: &ExportFormat) -> Result<Run> {
        convert::convert(self, input, format)
    }

    /// Optimises the blade. The run holds the optimum as `turbine.yaml`, and a study that analyses it
    /// as `optimum.toml`; a front holds them for each point, under `points/`.
    pub fn optimize(&self, input: &Input) -> Result<Run> {
        self.run_plan(&Plan::optimization(input)?, &Execution::default())
    }

    /// Runs every case of a comparison. The run holds each case's own files under `cases/`.
    pub fn compare(&self, input: &Input, comparison: &Comparison) -> Result<Run> {
        self.run_plan(&Plan::comparison(input, comparison)?, &Execution::default())
    }

    /// Runs a plan's jobs one after another, so that each has every thread and a fair time.
    pub fn run_plan(&self, plan: &Plan, execution: &Execution) -> Result<Run> {
        jobs::run_plan(self, plan, execution)
    }

    /// Runs one job, and gives its result as JSON for [`Run::merge`]. That a job failed is a result
    /// too; only a wrong index or a stop is an error.
    pub fn run_job(&self, plan: &Plan, index: usize) -> Result<String> {
        jobs::run_job(self, plan, index)
    }
}

/// Refuses a command unless a condition on the value of one of its flags holds.
fn require_flag(holds: bool, flag: &str, cause: &str) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::input(cause).at(flag)) }
}
