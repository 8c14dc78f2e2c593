//! The failure indices under the load cases.

use bladewright_api::ResponseShape::Maximum;
use bladewright_api::{Result, capability};
use bladewright_design::Responses;
use bladewright_report::Outcome;
use bladewright_steady::blade::strength::{Strength, StrengthCheck};
use bladewright_steady::report::show_strength;

use super::beam::{BeamStage, STATICS};
use super::sections::{STRESS_POINTS, SectionsStage};
use crate::analysis::catalogue::{Declaration, declare};
use crate::analysis::stage::{Chapter, Context, Stage};
use crate::analysis::{Analyzer, Need, Scope};

pub(crate) struct StrengthStage;

pub(crate) const STRENGTH: Need = Need::of::<StrengthStage>();

impl Stage for StrengthStage {
    type Output = Strength;

    const CHAPTER: Chapter = Chapter::Structure;

    fn responses(_: &Analyzer) -> Vec<Declaration> {
        let meaning = "Largest failure index, with safety factors; 1 is failure";
        declare(STRENGTH, &[("failure_index", "", Maximum, meaning)])
    }

    fn needs(_: &Analyzer, _: &Scope) -> Vec<Need> {
        vec![STRESS_POINTS, STATICS]
    }

    fn run(context: &Context, responses: &mut Responses) -> Result<Option<Strength>> {
        let Context { analyzer, design, scope, inputs } = context;
        let (sections, beam) = (inputs.get::<SectionsStage>(), inputs.get::<BeamStage>());
        let Some((sections, beam)) = sections.zip(beam) else { return Ok(None) };
        if beam.cases.is_empty() || !analyzer.sections.offers(capability::STRESS_POINTS) {
            let cause = match beam.cases.is_empty() {
                true => "there is no load case",
                false => "the sections give no stresses",
            };
            let text = format!("`failure_index` is not evaluated: {cause}");
            responses.warn_of_absence(&["failure_index"], text);
            return Ok(None);
        }
        let check = StrengthCheck {
            models: &analyzer.models,
            grid: &analyzer.grid,
            design,
            cases: &beam.cases,
            material_factor: analyzer.study.analysis.material_factor,
            with_detail: scope.with_detail,
        };
        check.failure_indices(sections, responses).map(Some)
    }

    fn present(
        Context { analyzer, inputs, .. }: &Context,
        strength: &Strength,
        outcome: &mut Outcome,
    ) {
        if let Some((sections, beam)) = inputs.get::<SectionsStage>().zip(inputs.get::<BeamStage>())
        {
            show_strength(&analyzer.grid, sections, &beam.cases, strength, outcome);
        }
    }
}
