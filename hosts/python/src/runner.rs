//! The commands, with the models and the threads that they run on.

use std::path::PathBuf;
use std::sync::atomic::Ordering;

use bladewright_engine::{
    self as engine, DesignProblem, Error, Execution, ExportFormat, FatigueRequest, Plan, Registry,
    RotorSweep, SectionRequest,
};
use pyo3::prelude::*;
use serde::Deserialize;

use crate::callbacks::{PythonModel, PythonWorkers};
use crate::errors::{EngineResult, from_json, to_json};
use crate::problem::Problem;
use crate::run::Run;
use crate::threads::Threads;

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Command {
    Check { gradients: bool },
    Analyze {},
    Rotor(Sweep),
    Section { span: f64, forces: Option<[f64; 6]> },
    Simulate {},
    Convert { to: String, sweep: Option<Sweep> },
}

/// The settings of a rotor sweep that the caller gave. The others keep their defaults.
#[derive(Deserialize)]
struct Sweep {
    tsr: Option<Vec<f64>>,
    pitch: Option<Vec<f64>>,
    wind: Option<f64>,
    #[serde(default)]
    axisymmetric: bool,
}

impl Sweep {
    fn applied_to(self, mut sweep: RotorSweep) -> RotorSweep {
        sweep.tip_speed_ratios = self.tsr.unwrap_or(sweep.tip_speed_ratios);
        sweep.pitches = self.pitch.unwrap_or(sweep.pitches);
        sweep.wind_speed = self.wind.unwrap_or(sweep.wind_speed);
        sweep.axisymmetric = self.axisymmetric;
        sweep
    }
}

/// The arguments of `fatigue`, as [`FatigueRequest`] describes them.
#[derive(Deserialize)]
struct Fatigue {
    slope: f64,
    channels: Vec<String>,
    start: Option<f64>,
    probabilities: Vec<f64>,
    hours: Vec<f64>,
    wind_speeds: Vec<f64>,
    weibull: Option<[f64; 2]>,
    lifetime: Option<f64>,
    cycles: Option<f64>,
}

#[pyclass(frozen, module = "bladewright._native")]
pub struct Runner {
    registry: Registry,
    runner: engine::Runner,
    threads: Threads,
}

#[pymethods]
impl Runner {
    /// If `threads` is zero, there is one thread per core.
    #[new]
    fn new(
        folders: Vec<PathBuf>,
        models: Vec<(Py<PyAny>, PathBuf)>,
        threads: usize,
        progress: Option<Py<PyAny>>,
        workers: Option<Py<PyAny>>,
    ) -> EngineResult<Self> {
        let mut registry = Registry::discover(&folders)?;
        for (model, origin) in models.into_iter().rev() {
            registry.add_service(PythonModel(model), &origin)?;
        }
        let mut runner = engine::Runner::new(registry.clone());
        if let Some(progress) = progress {
            runner = runner.with_progress(move |state| {
                Python::try_attach(|py| {
                    let shown = progress.call1(py, (state.done, state.total, &state.message));
                    shown.map_err(|error| error.write_unraisable(py, None)).ok();
                });
            });
        }
        if let Some(workers) = workers {
            runner = runner.with_workers(PythonWorkers(workers));
        }
        Ok(Self { registry, runner, threads: Threads::new(threads)? })
    }

    fn stop(&self) {
        self.runner.stop_flag().store(true, Ordering::Relaxed);
    }

    fn models(&self) -> EngineResult<String> {
        Ok(to_json(&self.registry.list())?)
    }

    /// Why each plugin file that could not be used was passed over.
    fn broken(&self) -> Vec<String> {
        self.registry.broken().iter().map(Error::to_string).collect()
    }

    fn fatigue(
        &self,
        py: Python<'_>,
        cases: Vec<Vec<PathBuf>>,
        arguments: &str,
    ) -> EngineResult<Run> {
        let given: Fatigue = from_json(arguments)?;
        let mut request = FatigueRequest::new(given.slope);
        (request.channels, request.start) = (given.channels, given.start);
        (request.probabilities, request.hours) = (given.probabilities, given.hours);
        (request.wind_speeds, request.weibull) = (given.wind_speeds, given.weibull);
        (request.lifetime, request.cycles) = (given.lifetime, given.cycles);
        self.threads.run(py, || self.runner.fatigue_of_cases(&cases, &request)).map(Run)
    }

    fn command(&self, py: Python<'_>, study: &str, command: &str) -> EngineResult<Run> {
        let (runner, input, command) = (&self.runner, from_json(study)?, from_json(command)?);
        let work = || match command {
            Command::Check { gradients } => runner.check(&input, gradients),
            Command::Analyze {} => runner.analyze(&input),
            Command::Rotor(sweep) => runner.rotor(&input, &sweep.applied_to(RotorSweep::default())),
            Command::Section { span, forces } => {
                let mut request = SectionRequest::default();
                (request.span, request.forces) = (span, forces);
                runner.section(&input, &request)
            }
            Command::Simulate {} => runner.simulate(&input),
            Command::Convert { to, sweep } => match (to.parse::<ExportFormat>()?, sweep) {
                (format, None) => runner.convert(&input, &format),
                (ExportFormat::Rosco(usual), Some(sweep)) => {
                    runner.convert(&input, &ExportFormat::Rosco(sweep.applied_to(usual)))
                }
                _ => Err(Error::input("`tsr`, `pitch` and `wind` go with `rosco` only")),
            },
        };
        self.threads.run(py, work).map(Run)
    }

    fn run_plan(
        &self,
        py: Python<'_>,
        plan: &str,
        log_folder: Option<PathBuf>,
        resume: bool,
    ) -> EngineResult<Run> {
        let mut execution = Execution::default();
        (execution.log_folder, execution.resume) = (log_folder, resume);
        self.threads.run(py, || self.runner.run_plan(&Plan::from_json(plan)?, &execution)).map(Run)
    }

    fn run_job(&self, py: Python<'_>, plan: &str, index: usize) -> EngineResult<String> {
        self.threads.run(py, || self.runner.run_job(&Plan::from_json(plan)?, index))
    }

    fn problem(&self, py: Python<'_>, study: &str) -> EngineResult<Problem> {
        let make = || DesignProblem::new(&self.runner, &from_json(study)?);
        let problem = self.threads.run(py, make)?;
        Ok(Problem { problem, runner: self.runner.clone(), threads: self.threads.clone() })
    }

    fn assignment(&self, py: Python<'_>, study: &str, context: &str) -> EngineResult<Assignment> {
        let make = || engine::Assignment::new(&self.runner, &from_json(study)?, context);
        Ok(Assignment { assignment: self.threads.run(py, make)?, threads: self.threads.clone() })
    }
}

/// A worker's share of a population or of a simulation.
#[pyclass(frozen, module = "bladewright._native")]
pub struct Assignment {
    assignment: engine::Assignment,
    threads: Threads,
}

#[pymethods]
impl Assignment {
    fn run(&self, py: Python<'_>, task: &str) -> EngineResult<String> {
        self.threads.run(py, || self.assignment.run(task))
    }
}
