//! Runs every case and seed of a design.
//!
//! Derivatives are forward differences on the same wind. What is stepped is the
//! [`SimulationModel`], along the exact gradients that it carries, so no section is solved and no
//! controller is tuned again.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Instant;

use bladewright_api::{Error, ErrorKind, Result, capability};
use bladewright_autodiff::plain;
use bladewright_design::Responses;
use bladewright_dynamics::{Divergence, SimulationRecord};
use bladewright_execution::{Monitor, WorkerLink, in_parallel};

use super::case_run::CaseRun;
use super::hot_spots::HotSpots;
use super::message::RunMessage;
use super::metrics::RunMetrics;
use super::model::SimulationModel;
use super::options::Simulation;
use super::report::RunDetail;
use super::responses::add_responses;
use super::wind::wind_of_run;
use super::{SteadyDesign, TurbineSetup};

/// A run, by the index of its case and its own index among that case's seeds.
pub type RunId = (usize, u32);

/// What is kept of the runs, and who is told of them.
#[derive(Default)]
pub struct RunOptions<'a> {
    /// Whether the runs are to be shown in a report.
    pub with_detail: bool,
    /// Whether the time series that the study asks for are kept as CSV.
    pub with_series: bool,
    /// Receives progress, and can stop the runs.
    pub monitor: Monitor,
    /// Other processes that do the runs. They give no derivatives.
    pub workers: Option<&'a WorkerLink>,
}

/// One run of the design.
pub(super) struct RunResult {
    /// The name of its case, with the seed if that matters.
    pub name: String,
    pub case: usize,
    pub divergence: Option<Divergence>,
    /// Of the design, and then after a step of each variable. Empty if it diverged.
    pub metrics: Vec<RunMetrics>,
    pub detail: Option<RunDetail>,
    /// The seconds spent in each of [`PHASES`].
    pub seconds: [f64; 3],
}

/// Generating the wind, integrating the motion, and counting cycles.
const PHASES: [&str; 3] = ["wind", "integration", "counting"];

/// Every run of one design.
pub struct Simulated {
    pub(super) runs: Vec<RunResult>,
    pub(super) hot_spots: HotSpots,
    /// The Miner sum of each section and material; empty if there is none.
    pub(super) damage: Vec<f64>,
}

impl Simulated {
    /// When and why each diverged run stopped.
    pub fn failures(&self) -> impl Iterator<Item = String> {
        self.runs.iter().filter_map(|run| {
            let Divergence { time, cause } = run.divergence.as_ref()?;
            let phase = if *time < 0.0 { ", in its run-in" } else { "" };
            Some(format!("the run `{}` diverged at {time:.2} s{phase}: {cause}", run.name))
        })
    }

    /// Takes out the time series that were kept, each with the name of its run.
    pub fn take_series(&mut self) -> impl Iterator<Item = (&str, String)> {
        self.runs.iter_mut().filter_map(|run| Some((&*run.name, run.detail.as_mut()?.csv.take()?)))
    }

    /// The seconds spent in each phase, summed over the runs.
    pub fn timings(&self) -> impl Iterator<Item = (&'static str, f64)> {
        let total = |phase: usize| self.runs.iter().map(|run| run.seconds[phase]).sum();
        PHASES.into_iter().enumerate().map(move |(phase, name)| (name, total(phase)))
    }
}

/// Runs every case. Unless a run diverges, it adds the simulated responses.
pub fn simulate(
    simulation: &Simulation,
    setup: &TurbineSetup,
    steady: &SteadyDesign,
    options: &RunOptions,
    responses: &mut Responses,
) -> Result<Simulated> {
    warn_of_assumptions(simulation, setup, responses);
    let (model, hot_spots) = SimulationModel::new(simulation, setup, steady, responses)?;
    let steps = model.steps(simulation.difference_step);
    let stepped = steps.iter().map(|&step| model.stepped(step));
    let models = [plain(&model)].into_iter().chain(stepped).collect();
    let campaign = Campaign { simulation, setup, options, models, hot_spots };
    let runs = campaign.run_all()?;

    let mut simulated = Simulated { runs, hot_spots: campaign.hot_spots, damage: Vec::new() };
    if simulated.failures().next().is_none() {
        add_responses(simulation, setup, &steps, model.beam.is_some(), &mut simulated, responses);
    }
    Ok(simulated)
}

/// Does one run as a worker, for the process that asked for it.
pub fn simulate_one(
    simulation: &Simulation,
    setup: &TurbineSetup,
    steady: &SteadyDesign,
    monitor: &Monitor,
    run: RunId,
) -> Result<RunMessage> {
    if run.0 >= simulation.all_cases.len() {
        return Err(Error::input("the study has no such case"));
    }
    let (model, hot_spots) =
        SimulationModel::new(simulation, setup, steady, &mut Responses::default())?;
    let options = &RunOptions { monitor: monitor.clone(), ..RunOptions::default() };
    let campaign = Campaign { simulation, setup, options, models: vec![plain(&model)], hot_spots };
    let own = campaign.run_models(run, &|_, record| record)?.swap_remove(0);
    Ok(RunMessage::new(own.kept, own.metrics, own.seconds))
}

fn warn_of_assumptions(simulation: &Simulation, setup: &TurbineSetup, responses: &mut Responses) {
    let (name, interface) = (setup.aero.name(), setup.aero.interface());
    if !simulation.is_unsteady(setup.aero) {
        let cause = match simulation.unsteady {
            true => format!("`{name}` has no time stepper"),
            false => "`simulation.unsteady` is off".into(),
        };
        responses.warn(format!(
            "{cause}, so the flow is quasi-steady: no dynamic inflow, dynamic stall or skewed wake"
        ));
        let lacks = [
            (capability::DISTURBANCE, "each blade meets one wind, the mean of its span"),
            (capability::DEFORMATION, "elastic twist and slope do not change the air loads"),
        ];
        for (word, effect) in lacks.into_iter().filter(|lack| !interface.offers(lack.0)) {
            responses.warn(format!("`{name}` takes no {word}, so {effect}"));
        }
    }
    if setup.grid.nodes.is_empty() {
        responses.warn_of_absence(
            &["edge_del", "extreme_tip_deflection"],
            "without a structure the simulated blades are rigid and weightless, so there is no \
             `edge_del` or `extreme_tip_deflection`; the rotor's inertia is \
             `simulation.drivetrain_inertia`, or else typical of its size",
        );
    }
    if let [only] = &simulation.all_cases[..]
        && only.probability == Some(1.0)
    {
        responses.warn(format!(
            "the one case `{}` stands for the whole life; `simulation.preset = \"dlc-1.2\"` \
             covers every wind speed",
            only.name()
        ));
    }
}

/// One model's part of a run.
struct ModelRun<K> {
    /// What is kept of its record.
    kept: K,
    metrics: Option<RunMetrics>,
    seconds: [f64; 3],
}

type Kept = (Option<Divergence>, Option<RunDetail>);

struct Campaign<'a> {
    simulation: &'a Simulation,
    setup: &'a TurbineSetup<'a>,
    options: &'a RunOptions<'a>,
    /// The design, and then the design after a step of each variable.
    models: Vec<SimulationModel<f64>>,
    hot_spots: HotSpots,
}

impl Campaign<'_> {
    fn run_all(&self) -> Result<Vec<RunResult>> {
        let cases = self.simulation.all_cases.iter().enumerate();
        let runs: Vec<RunId> = cases
            .flat_map(|(i, case)| (0..case.seeds.unwrap_or(1)).map(move |repeat| (i, repeat)))
            .collect();
        if let Some(workers) = self.options.workers {
            return self.run_on_workers(workers, &runs);
        }
        let count = AtomicUsize::new(0);
        let report = || {
            let done = count.fetch_add(1, Ordering::Relaxed);
            self.options.monitor.report(done, Some(runs.len()), "simulating".into());
        };
        report();
        in_parallel(runs.len(), &|i| {
            let each =
                self.run_models(runs[i], &|model, record| self.keep(model, record, runs[i]))?;
            report();
            Ok(self.gather(runs[i], each))
        })
    }

    fn run_on_workers(&self, workers: &WorkerLink, runs: &[RunId]) -> Result<Vec<RunResult>> {
        let answers: Vec<RunMessage> = workers.send(runs)?;
        let result = |(answer, &run): (RunMessage, &RunId)| {
            let (record, metrics, seconds) = answer.open();
            self.gather(run, vec![ModelRun { kept: self.keep(0, record, run), metrics, seconds }])
        };
        Ok(answers.into_iter().zip(runs).map(result).collect())
    }

    fn seed(&self, repeat: u32) -> u32 {
        self.simulation.first_seed.wrapping_add(repeat)
    }

    fn name(&self, (case, repeat): RunId) -> String {
        let case = &self.simulation.all_cases[case];
        match case.is_seeded() {
            true => format!("{}_seed{}", case.name(), self.seed(repeat)),
            false => case.name().into(),
        }
    }

    /// Runs each model in one wind. `keep` is given the model's index and its record.
    fn run_models<K: Send>(
        &self,
        run: RunId,
        keep: &(dyn Fn(usize, SimulationRecord) -> K + Sync),
    ) -> Result<Vec<ModelRun<K>>> {
        let (Self { simulation, setup, options, .. }, (case, repeat)) = (self, run);
        // An error in a key is given that key's line instead.
        let at_run =
            |error: Error| match error.key.is_some() || error.kind == ErrorKind::Interrupted {
                true => error,
                false => error.at(format!("the run `{}`", self.name(run))),
            };
        let check_stop = || options.monitor.check_stop();
        check_stop()?;
        let clock = Instant::now();
        let wind = wind_of_run(simulation, setup, case, self.seed(repeat)).map_err(at_run)?;
        let generating = clock.elapsed().as_secs_f64();

        in_parallel(self.models.len(), &|i| {
            let (model, clock) = (&self.models[i], Instant::now());
            let record = CaseRun { simulation, setup, model, case }.run(&wind, &check_stop)?;
            let integrating = clock.elapsed().as_secs_f64();
            let metrics = (record.divergence.is_none()).then(|| {
                RunMetrics::new(&record, simulation.slope, &self.hot_spots, &model.stresses)
            });
            let counting = clock.elapsed().as_secs_f64() - integrating;
            let seconds = [if i == 0 { generating } else { 0.0 }, integrating, counting];
            Ok(ModelRun { kept: keep(i, record), metrics, seconds })
        })
        .map_err(at_run)
    }

    fn keep(&self, model: usize, record: SimulationRecord, (_, repeat): RunId) -> Kept {
        let detail = (model == 0 && self.options.with_detail).then(|| {
            let is_written = self.options.with_series
                && (record.divergence.is_some() || self.simulation.series.includes(repeat));
            RunDetail::new(&record, self.setup.control.drivetrain_efficiency(), is_written)
        });
        (record.divergence, detail)
    }

    fn gather(&self, run: RunId, models: Vec<ModelRun<Kept>>) -> RunResult {
        let (name, case, seconds) = (self.name(run), run.0, [0.0; 3]);
        let mut result =
            RunResult { name, case, divergence: None, metrics: vec![], detail: None, seconds };
        for ModelRun { kept: (divergence, detail), metrics, seconds } in models {
            result.divergence = result.divergence.or(divergence);
            result.metrics.extend(metrics);
            result.detail = result.detail.or(detail);
            result.seconds.iter_mut().zip(seconds).for_each(|(sum, own)| *sum += own);
        }
        result
    }
}
