//! The loads on the blade in each steady load case.

use bladewright_api::Result;
use bladewright_design::Responses;
use bladewright_loads::steady::{Conditions, blade_loads};
use bladewright_steady::blade::beam::BladeLoads;
use bladewright_steady::options::Properties;
use bladewright_steady::rotor::PowerCurve;

use super::control::{CONTROL, ControlStage};
use super::plant::{PLANT, PlantStage};
use super::power_curve::{PowerCurveStage, UNLESS_RATED};
use crate::analysis::stage::{Context, Stage};
use crate::analysis::{Analyzer, Need, Scope};

pub(crate) struct LoadCasesStage;

pub(crate) const LOADS: Need = Need::of::<LoadCasesStage>();

impl Stage for LoadCasesStage {
    type Output = Vec<BladeLoads>;

    fn needs(analyzer: &Analyzer, _: &Scope) -> Vec<Need> {
        match analyzer.load_cases().iter().any(|case| case.needs_control()) {
            true => vec![PLANT, CONTROL, UNLESS_RATED],
            false => vec![PLANT],
        }
    }

    fn run(context: &Context, _: &mut Responses) -> Result<Option<Self::Output>> {
        let Context { analyzer, inputs, .. } = context;
        if analyzer.properties == Properties::None {
            return Ok(None);
        }
        let (plant, regulation) = (inputs.get::<PlantStage>(), inputs.get::<ControlStage>());
        let of_most_power = || inputs.get::<PowerCurveStage>().map(PowerCurve::rated_wind);
        let rated = regulation.and_then(|own| own.rated_wind.clone()).or_else(of_most_power);
        let conditions = Conditions { grid: &analyzer.grid, plant, control: regulation.zip(rated) };
        blade_loads(analyzer.load_cases(), &conditions).map(Some)
    }
}
