//! What every command runs on, and what they all do before and after their own work.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Instant;

use bladewright_api::Result;
use bladewright_design::Design;
use bladewright_execution::{Monitor, Progress, WorkerLink, Workers};
use bladewright_formats::text::files_read_by;
use bladewright_input::to_toml;
use bladewright_models::{Registry, Role};
use bladewright_optimize::turbine_digest;
use bladewright_report::Outcome;
use bladewright_steady::options::Properties;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::analysis::{Analyzer, present, show_assumptions};
use crate::output::{FILLED_STUDY, Run};
use crate::study::Input;

/// Runs commands with a set of installed models. Work is spread over rayon's current thread pool.
#[derive(Clone)]
pub struct Runner {
    pub(crate) registry: Registry,
    pub(crate) monitor: Monitor,
    workers: Option<Arc<dyn Workers>>,
}

/// What workers are told before their errands, so that they can check that they have the same study.
#[derive(Serialize, Deserialize)]
pub(crate) struct Briefing {
    pub release: String,
    /// The digest of the turbine.
    pub turbine: String,
    pub topic: Topic,
}

/// What the errands are about.
#[derive(Serialize, Deserialize)]
pub(crate) enum Topic {
    /// Points of the optimisation that a study with these keys states.
    Points(Value),
    /// The runs of `simulate`.
    Runs,
}

impl Runner {
    /// A runner that reports no progress.
    pub fn new(registry: Registry) -> Self {
        Self { registry, monitor: Monitor::default(), workers: None }
    }

    /// Calls `report` as long work goes on.
    #[must_use]
    pub fn with_progress(self, report: impl Fn(&Progress) + Send + Sync + 'static) -> Self {
        Self { monitor: self.monitor.reporting_to(report), ..self }
    }

    /// Has `workers` do the runs of `simulate`, and the batches of points that an optimiser asks
    /// for, except on a front and after the first stage. The results are the same.
    #[must_use]
    pub fn with_workers(self, workers: impl Workers + 'static) -> Self {
        Self { workers: Some(Arc::new(workers)), ..self }
    }

    /// A flag that, once set, stops long work at its next step.
    pub fn stop_flag(&self) -> Arc<AtomicBool> {
        self.monitor.stop_flag()
    }

    /// Evaluates the input blade.
    pub fn analyze(&self, input: &Input) -> Result<Run> {
        self.run("analyze", input, |analyzer, run| {
            let design = Design::input();
            let evaluation = analyzer.solve(&design, &analyzer.report_scope())?;
            present(analyzer, &design, &evaluation, &mut run.outcome);
            Ok(())
        })
    }

    /// A runner whose progress names a part of the work.
    pub(crate) fn for_part(&self, part: &str) -> Self {
        Self { monitor: self.monitor.for_part(part), ..self.clone() }
    }

    /// The workers, if there are any, briefed on a study.
    pub(crate) fn workers(&self, analyzer: &Analyzer, topic: Topic) -> Result<Option<WorkerLink>> {
        let Some(workers) = self.workers.clone() else { return Ok(None) };
        let release = env!("CARGO_PKG_VERSION").into();
        let briefing = Briefing { release, turbine: turbine_digest(analyzer.turbine()), topic };
        WorkerLink::new(workers, &briefing).map(Some)
    }

    /// Reads and checks a study, does a command's `work` on it, and adds what every result has.
    pub(crate) fn run(
        &self,
        command: &str,
        input: &Input,
        work: impl FnOnce(&mut Analyzer, &mut Run) -> Result<()>,
    ) -> Result<Run> {
        self.run_for(command, input, work).map(|(run, ())| run)
    }

    /// The same, for work that gives something besides.
    pub(crate) fn run_for<T>(
        &self,
        command: &str,
        input: &Input,
        work: impl FnOnce(&mut Analyzer, &mut Run) -> Result<T>,
    ) -> Result<(Run, T)> {
        let start = Instant::now();
        let (mut analyzer, mut run) = self.read(command, input)?;
        let read = start.elapsed().as_secs_f64();
        tracing::info!("read the study in {read:.3} s");

        let found = work(&mut analyzer, &mut run).map_err(|error| input.locate(error))?;
        let solve = start.elapsed().as_secs_f64() - read;
        run.outcome.timings.extend([("read".into(), read), ("solve".into(), solve)]);

        let mut keys = analyzer.study.keys()?;
        show_assumptions(&analyzer, &input.document.keys, &keys, &mut run.outcome);
        keys["turbine"] = input.portable_turbine();
        run.attach(FILLED_STUDY, to_toml(&keys)?);
        Ok((run, found))
    }

    /// The checked study, and a run that holds its warnings and names its models and files.
    fn read(&self, command: &str, input: &Input) -> Result<(Analyzer, Run)> {
        let check = if command == "rotor" { Analyzer::of_rotor } else { Analyzer::new };
        let (analyzer, companions) = files_read_by(|| check(input, &self.registry));
        let analyzer = analyzer?;
        let mut run = Run::of(Outcome::new(command, analyzer.study.title.as_deref().unwrap_or("")));
        run.inputs = [input.files(), companions].concat();
        analyzer.warnings.iter().for_each(|warning| run.outcome.warn(warning));

        let is_used = |role| match role {
            Role::Aero => analyzer.has_rotor(),
            Role::Section | Role::Failure(_) => analyzer.properties.are_solved(),
            Role::Structure => analyzer.properties != Properties::None,
            Role::Metric(_) => true,
        };
        for (_, key, model) in analyzer.models.all().into_iter().filter(|entry| is_used(entry.0)) {
            run.outcome.models.insert(key, model.record());
        }
        for model in &analyzer.polar_models {
            run.outcome.models.insert(format!("polars.{}", model.name()), model.record());
        }
        Ok((analyzer, run))
    }
}
