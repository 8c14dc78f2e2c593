//! The design's rotor, as the aerodynamic model takes it.

use bladewright_api::Result;
use bladewright_api::aero::Rotor;
use bladewright_autodiff::Jet;
use bladewright_design::Responses;

use super::geometry::{GEOMETRY, GeometryStage};
use crate::analysis::stage::{Context, Stage};
use crate::analysis::{Analyzer, Need, Scope};

pub(crate) struct RotorStage;

pub(crate) const ROTOR: Need = Need::of::<RotorStage>();

impl Stage for RotorStage {
    type Output = Rotor<Jet>;

    fn needs(_: &Analyzer, _: &Scope) -> Vec<Need> {
        vec![GEOMETRY]
    }

    fn run(context: &Context, _: &mut Responses) -> Result<Option<Self::Output>> {
        let Context { analyzer, design, inputs, .. } = context;
        let geometry = inputs.get::<GeometryStage>().filter(|_| analyzer.has_rotor());
        geometry.map(|geometry| geometry.rotor(&analyzer.grid, design)).transpose()
    }
}
