//! The commands that every host offers.

mod analyze;
mod check;
mod rotor;
mod section;
mod workers;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use bladewright_api::{Error, ErrorKind, Result};
use bladewright_formats::text::files_read_by;
use bladewright_report::Outcome;

pub use rotor::RotorSweep;
pub use section::SectionRequest;
pub use workers::{Assignment, Workers};
pub(crate) use workers::{Crew, Topic};

use crate::analysis::Analyzer;
use crate::models::{Registry, Role};
use crate::output::Run;
use crate::study::{Input, Properties, to_toml};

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

/// Runs commands with a set of installed models. Work is spread over rayon's current thread pool.
#[derive(Clone)]
pub struct Runner {
    pub(crate) registry: Registry,
    progress: Arc<dyn Fn(&Progress) + Send + Sync>,
    stop: Arc<AtomicBool>,
    pub(crate) workers: Option<Arc<dyn Workers>>,
}

impl Runner {
    /// A runner that reports no progress.
    pub fn new(registry: Registry) -> Self {
        Self { registry, progress: Arc::new(|_| {}), stop: Arc::default(), workers: None }
    }

    /// Calls `report` as long work goes on.
    #[must_use]
    pub fn with_progress(self, report: impl Fn(&Progress) + Send + Sync + 'static) -> Self {
        Self { progress: Arc::new(report), ..self }
    }

    /// Has `workers` do the runs of `simulate`, and the batches of points that an optimiser asks
    /// for, except on a front and after the first stage. The results are the same.
    #[must_use]
    pub fn with_workers(self, workers: impl Workers + 'static) -> Self {
        Self { workers: Some(Arc::new(workers)), ..self }
    }

    /// A flag that, once set, stops long work at its next step.
    pub fn stop_flag(&self) -> Arc<AtomicBool> {
        self.stop.clone()
    }

    pub(crate) fn report(&self, done: usize, total: Option<usize>, message: String) {
        (self.progress)(&Progress { done, total, message });
    }

    /// Fails if the user has asked to stop.
    pub(crate) fn go_on(&self) -> Result<()> {
        match self.stop.load(Ordering::Relaxed) {
            true => Err(Error::new(ErrorKind::Interrupted, "the run was stopped")),
            false => Ok(()),
        }
    }

    /// Reads and checks a study, does a command's `work` on it, and adds what every result has.
    pub(crate) fn run(
        &self,
        command: &str,
        input: &Input,
        work: impl FnOnce(&mut Analyzer, &mut Run) -> Result<()>,
    ) -> Result<Run> {
        let start = Instant::now();
        let (analyzer, companions) = files_read_by(|| Analyzer::new(input, &self.registry));
        let mut analyzer = analyzer?;
        let title = analyzer.study.title.clone().unwrap_or_default();
        let mut run = Run::of(Outcome::new(command, &title));
        run.inputs = [input.files(), companions].concat();
        analyzer.notes.iter().for_each(|note| run.outcome.warn(note));
        analyzer.record_models(&mut run.outcome);
        let read = start.elapsed().as_secs_f64();
        tracing::info!("read the study in {read:.3} s");

        work(&mut analyzer, &mut run).map_err(|error| input.locate(error))?;
        let solve = start.elapsed().as_secs_f64() - read;
        run.outcome.timings.extend([("read".into(), read), ("solve".into(), solve)]);

        let mut keys = analyzer.filled_keys()?;
        keys["turbine"] = input.portable_turbine();
        run.attach("filled-study.toml", to_toml(&keys)?);
        Ok(run)
    }
}

impl Analyzer {
    /// The study with every default filled in.
    pub(crate) fn filled_keys(&self) -> Result<serde_json::Value> {
        serde_json::to_value(&self.study).map_err(|error| Error::input(error.to_string()))
    }

    fn record_models(&self, outcome: &mut Outcome) {
        let solves_sections = matches!(self.properties, Properties::Layup | Properties::Meshes);
        let is_used = |role| match role {
            Role::Aero => self.has_rotor(),
            Role::Section | Role::Failure(_) => solves_sections,
            Role::Structure => self.properties != Properties::None,
            Role::Metric(_) => true,
        };
        for (_, key, model) in self.models.all().into_iter().filter(|entry| is_used(entry.0)) {
            model.record(&key, outcome);
        }
        for model in &self.polar_models {
            model.record(&format!("polars.{}", model.name()), outcome);
        }
    }
}
