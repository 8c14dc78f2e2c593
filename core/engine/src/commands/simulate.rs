//! `simulate`: the time-domain load cases of the input blade.

use std::sync::Arc;

use bladewright_api::Result;
use bladewright_design::{Design, Responses};
use bladewright_loads::simulation::{self as loads, RunId, RunMessage, RunOptions};
use bladewright_report::Status;

use crate::analysis::stages::geometry::GeometryStage;
use crate::analysis::stages::simulation::{self, SimulationStage, arguments, setup, steady_state};
use crate::analysis::{Analyzer, Evaluation, present};
use crate::output::Run;
use crate::runner::{Runner, Topic};
use crate::study::Input;

pub(super) fn simulate(runner: &Runner, input: &Input) -> Result<Run> {
    runner.run("simulate", input, |analyzer, run| {
        give_simulation(analyzer, input)?;
        let (design, mut responses) = (Design::input(), Responses::default());
        let solved = steady_state(analyzer, &design)?;
        let (table, steady) = arguments(analyzer, &design, &solved)?;
        let workers = runner.workers(analyzer, Topic::Runs)?;
        let options = RunOptions {
            with_detail: true,
            with_series: true,
            monitor: runner.monitor.clone(),
            workers: workers.as_ref(),
        };
        let mut simulated =
            loads::simulate(table, &setup(analyzer), &steady, &options, &mut responses)?;

        for failure in simulated.failures() {
            run.outcome.status = Status::Failed;
            run.outcome.warn(failure);
        }
        for (name, text) in simulated.take_series() {
            run.attach(&format!("series/{name}.csv"), text);
        }
        run.outcome.timings.extend(simulated.timings().map(|(phase, time)| (phase.into(), time)));
        // The result shows the planform and the runs, but not the steady state that they start from.
        let shown = Evaluation::default()
            .with::<GeometryStage>(Arc::new(analyzer.geometry.clone()), Responses::default())
            .with::<SimulationStage>(Arc::new(simulated), responses);
        present(analyzer, &design, &shown, &mut run.outcome);
        Ok(())
    })
}

/// Gives a study without a `[simulation]` table the default one.
pub(super) fn give_simulation(analyzer: &mut Analyzer, input: &Input) -> Result<()> {
    match analyzer.study.simulation {
        Some(_) => Ok(()),
        None => simulation::resolve(analyzer, input.source()),
    }
}

/// A worker's part of `simulate`: one run.
pub(super) fn simulate_one(runner: &Runner, analyzer: &Analyzer, run: RunId) -> Result<RunMessage> {
    let design = Design::input();
    let solved = steady_state(analyzer, &design)?;
    let (table, steady) = arguments(analyzer, &design, &solved)?;
    loads::simulate_one(table, &setup(analyzer), &steady, &runner.monitor, run)
}
