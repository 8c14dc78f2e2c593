//! The load cases in the time domain.

use bladewright_api::{Error, Result, capability};
use bladewright_design::{Design, Responses};
use bladewright_formats::text::Text;
use bladewright_loads::simulation::{
    RunOptions, Simulated, Simulation, SteadyDesign, TurbineSetup, declared_responses,
    show_simulation, simulate,
};
use bladewright_report::Outcome;

use super::control::{CONTROL, ControlStage};
use super::plant::{PLANT, PlantStage};
use super::sections::{SECTIONS, STRESS_POINTS, SectionsStage};
use crate::analysis::catalogue::Declaration;
use crate::analysis::stage::{Context, Stage};
use crate::analysis::{Analyzer, Evaluation, Need, Scope};

pub(crate) struct SimulationStage;

impl Stage for SimulationStage {
    type Output = Simulated;

    fn responses(analyzer: &Analyzer) -> Vec<Declaration> {
        let all = analyzer.study.simulation.iter().flat_map(declared_responses);
        all.map(|info| Declaration { info, need: Need::of::<Self>(), has_members: false }).collect()
    }

    fn needs(analyzer: &Analyzer, _: &Scope) -> Vec<Need> {
        let Some(simulation) = &analyzer.study.simulation else { return Vec::new() };
        let sections = if simulation.counts_damage() { STRESS_POINTS } else { SECTIONS };
        [PLANT, sections].into_iter().chain(simulation.needs_control().then_some(CONTROL)).collect()
    }

    /// A run that diverges fails the design.
    fn run(context: &Context, responses: &mut Responses) -> Result<Option<Simulated>> {
        let Context { analyzer, design, scope, inputs } = context;
        let (with_detail, monitor) = (scope.with_detail, analyzer.monitor.clone());
        let options = RunOptions { with_detail, monitor, ..RunOptions::default() };
        let (simulation, steady) = arguments(analyzer, design, inputs)?;
        let simulated = simulate(simulation, &setup(analyzer), &steady, &options, responses)?;
        if let Some(failure) = simulated.failures().next() {
            return Err(Error::not_converged(failure + "; `simulate` shows its time series"));
        }
        Ok(Some(simulated))
    }

    fn present(Context { analyzer, .. }: &Context, simulated: &Simulated, outcome: &mut Outcome) {
        if let Some(simulation) = &analyzer.study.simulation {
            show_simulation(simulation, &setup(analyzer), simulated, outcome);
        }
    }
}

/// Checks the study's `[simulation]` table and fills it in. A study without one gets the defaults.
pub(crate) fn resolve(analyzer: &mut Analyzer, study: &Text) -> Result<()> {
    let table = analyzer.study.simulation.take().unwrap_or_default();
    let material_factor = analyzer.study.analysis.material_factor;
    let mut simulation = table.resolve(&setup(analyzer), material_factor, study)?;
    if analyzer.study.optimize.is_some() {
        simulation.keep_winds();
    }
    analyzer.study.simulation = Some(simulation);
    analyzer.catalogue = super::catalogue(analyzer);
    Ok(())
}

/// Runs the stages that a simulation of a design starts from.
pub(crate) fn steady_state(analyzer: &Analyzer, design: &Design) -> Result<Evaluation> {
    let scope = Scope::of(SimulationStage::needs(analyzer, &Scope::default()));
    Evaluation::default().complete(analyzer, design, &scope)
}

pub(crate) fn setup(analyzer: &Analyzer) -> TurbineSetup<'_> {
    TurbineSetup {
        turbine: analyzer.turbine(),
        climate: &analyzer.climate,
        control: &analyzer.study.control,
        grid: &analyzer.grid,
        aero: &analyzer.models.aero,
        structure: &analyzer.models.structure,
        has_stresses: analyzer.sections.offers(capability::STRESS_POINTS),
    }
}

/// The study's table, and what it reads of a design's steady state.
pub(crate) fn arguments<'a>(
    analyzer: &'a Analyzer,
    design: &'a Design,
    inputs: &'a Evaluation,
) -> Result<(&'a Simulation, SteadyDesign<'a>)> {
    let both = analyzer.study.simulation.as_ref().zip(inputs.get::<PlantStage>());
    let (simulation, plant) = both.ok_or_else(|| Error::input("a simulation needs airfoils"))?;
    let (regulation, sections) = (inputs.get::<ControlStage>(), inputs.get::<SectionsStage>());
    Ok((simulation, SteadyDesign { design, plant, regulation, sections }))
}
