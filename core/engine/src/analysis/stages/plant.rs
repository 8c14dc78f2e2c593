//! The rotor with the models that solve it: rigid, or coupled to the beam.

use bladewright_api::ResponseShape::Number;
use bladewright_api::Result;
use bladewright_design::Responses;
use bladewright_steady::blade::beam::unloaded_beam;
use bladewright_steady::rotor::{FlexibleBlade, Plant, aero_input};

use super::rotor::{ROTOR, RotorStage};
use super::sections::{SECTIONS, SectionsStage};
use crate::analysis::catalogue::{Declaration, declare};
use crate::analysis::stage::{Chapter, Context, Stage};
use crate::analysis::{Analyzer, Need, Scope};

pub(crate) struct PlantStage;

pub(crate) const PLANT: Need = Need::of::<PlantStage>();

impl Stage for PlantStage {
    type Output = Plant;

    const CHAPTER: Chapter = Chapter::RotorSize;

    #[rustfmt::skip]
    fn responses(_: &Analyzer) -> Vec<Declaration> {
        declare(PLANT, &[
            ("rotor_radius", "m", Number, "Tip radius times the cosine of the cone angle"),
            ("rotor_area", "m²", Number, "Reference area of Cp and Ct, from rotor_radius"),
        ])
    }

    fn needs(analyzer: &Analyzer, _: &Scope) -> Vec<Need> {
        if analyzer.study.analysis.coupled { vec![ROTOR, SECTIONS] } else { vec![ROTOR] }
    }

    fn run(context: &Context, responses: &mut Responses) -> Result<Option<Plant>> {
        let Context { analyzer: Analyzer { models, climate, grid, .. }, design, inputs, .. } =
            context;
        let Some(rotor) = inputs.get::<RotorStage>() else { return Ok(None) };
        let aero = aero_input(&models.aero, rotor.clone(), &climate.air, grid, design);
        let flexible = inputs.get::<SectionsStage>().map(|sections| FlexibleBlade {
            model: models.structure.clone(),
            beam: unloaded_beam(&models.structure, sections, grid, design),
            grid: grid.clone(),
        });
        let plant = Plant::new(models.aero.clone(), aero, flexible, climate.site.shear, design);
        responses.add_number("rotor_radius", plant.radius());
        responses.add_number("rotor_area", plant.area());
        Ok(Some(plant))
    }
}
