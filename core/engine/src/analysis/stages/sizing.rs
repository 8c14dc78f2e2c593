//! Sizing of the spar.
//!
//! It is a loop round the other stages: [`size`] runs them on trial sizes until the limits are met.
//! The design is then evaluated with the sizes that were found, and this stage shows them.

use bladewright_api::{Error, ResponseShape, Result, capability};
use bladewright_design::{Design, Responses};
use bladewright_input::AtKey;
use bladewright_report::Outcome;
use bladewright_sizing::{
    BUCKLING_INDEX, BladeSolver, Checks, SizedLayers, Sizing, SizingInputs, SolvedBlade,
    TrialSolver,
};
use std::sync::Arc;

use super::beam::{BeamStage, STATICS};
use super::metrics::MetricsStage;
use super::sections::{SECTIONS, SectionsStage};
use super::strength::{STRENGTH, StrengthStage};
use crate::analysis::stage::{Chapter, Context, Stage};
use crate::analysis::{Analyzer, Evaluation, Need, Scope};

pub(crate) struct SizingStage;

impl Stage for SizingStage {
    type Output = SizedLayers;

    const CHAPTER: Chapter = Chapter::Structure;

    fn needs(_: &Analyzer, _: &Scope) -> Vec<Need> {
        Vec::new()
    }

    /// Its output comes from [`size`], before any stage runs.
    fn run(_: &Context, _: &mut Responses) -> Result<Option<SizedLayers>> {
        Ok(None)
    }

    fn present(_: &Context, sized: &SizedLayers, outcome: &mut Outcome) {
        sized.present(outcome);
    }
}

/// The study's `[sizing]` table, checked and with its defaults filled in.
pub(crate) fn resolve(analyzer: &Analyzer) -> Result<Option<Sizing>> {
    analyzer.study.sizing.as_ref().map(|sizing| sizing.resolve(&inputs(analyzer))).transpose()
}

/// The design with the sizes that meet the limits, and an evaluation that holds those sizes.
pub(crate) fn size<'a>(
    analyzer: &Analyzer,
    design: &Design<'a>,
) -> Result<(Design<'a>, Evaluation)> {
    let Some(sizing) = &analyzer.study.sizing else {
        return Ok((design.clone(), Evaluation::default()));
    };
    let mut responses = Responses::default();
    let layers = sizing.size(&inputs(analyzer), design, &mut responses)?;
    let sized = design.sized(layers.sized_values.clone());
    Ok((sized, Evaluation::default().with::<SizingStage>(Arc::new(layers), responses)))
}

fn inputs(analyzer: &Analyzer) -> SizingInputs<'_> {
    SizingInputs {
        turbine: analyzer.turbine(),
        grid: &analyzer.grid,
        targets: &analyzer.targets,
        cases: analyzer.load_cases(),
        properties: analyzer.properties,
        section_model: &analyzer.models.section,
        has_buckling: buckling(analyzer).is_some(),
        solver: analyzer,
    }
}

/// The metric that gives each section's buckling index from its panels and their loads alone.
fn buckling(analyzer: &Analyzer) -> Option<Need> {
    let shape = analyzer.catalogue.describe(BUCKLING_INDEX)?.shape;
    let need = analyzer.catalogue.need(BUCKLING_INDEX)?;
    let interface = analyzer.models.metrics[need.number_in::<MetricsStage>()?].interface();
    let is_local = interface.needs(capability::PANELS)
        && interface.uses.is_empty()
        && !interface.needs(capability::OPERATION)
        && !interface.needs(capability::BASELINE);
    (is_local && shape == ResponseShape::MaximumBySectionAndLoadCase).then_some(need)
}

impl BladeSolver for Analyzer {
    fn for_trials(&self, design: &Design, checks: Checks) -> Result<TrialSolver<'_>> {
        let scope = Scope::of([SECTIONS, STATICS])
            .and(checks.strength.then_some(STRENGTH))
            .and(buckling(self).filter(|_| checks.buckling));
        let unchanged = Evaluation::independent_of::<SectionsStage>(self, design, &scope)?;
        Ok(Box::new(move |trial, beam| {
            let known = match beam {
                Some(beam) => {
                    unchanged.clone().with::<BeamStage>(beam.clone(), Responses::default())
                }
                None => unchanged.clone(),
            };
            let solved = known.complete(self, trial, &scope)?;
            let (sections, beam) = solved
                .shared::<SectionsStage>()
                .zip(solved.shared::<BeamStage>())
                .ok_or_else(|| Error::input("needs sections and load cases").at_key("sizing"))?;
            let (strength, responses) = (solved.shared::<StrengthStage>(), solved.responses());
            Ok(SolvedBlade { sections, beam, strength, responses })
        }))
    }
}
