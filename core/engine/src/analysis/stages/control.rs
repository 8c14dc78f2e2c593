//! The rated wind speed, and the rotor speed and pitch at any wind.

use bladewright_api::Result;
use bladewright_design::Responses;
use bladewright_steady::rotor::control::Regulation;

use super::plant::{PLANT, PlantStage};
use crate::analysis::stage::{Context, Stage};
use crate::analysis::{Analyzer, Need, Scope};

pub(crate) struct ControlStage;

pub(crate) const CONTROL: Need = Need::of::<ControlStage>();

impl Stage for ControlStage {
    type Output = Regulation;

    fn needs(_: &Analyzer, _: &Scope) -> Vec<Need> {
        vec![PLANT]
    }

    fn run(context: &Context, responses: &mut Responses) -> Result<Option<Regulation>> {
        let Context { analyzer: Analyzer { study, climate, .. }, design, inputs, .. } = context;
        let Some(plant) = inputs.get::<PlantStage>() else { return Ok(None) };
        let regulation = study.control.regulate(&climate.wind, plant, design)?;
        plant.add_warnings(responses);
        Ok(Some(regulation))
    }
}
