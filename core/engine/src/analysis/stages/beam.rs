//! The section forces and deflections under the load cases, and the modes at rest.

use bladewright_api::ResponseShape::{List, Maximum, Number};
use bladewright_api::Result;
use bladewright_design::Responses;
use bladewright_report::Outcome;
use bladewright_steady::blade::beam::{
    SolvedBeam, add_frequencies, add_tip_motion, solve_beam, unloaded_beam,
};
use bladewright_steady::report::show_beam;

use super::load_cases::{LOADS, LoadCasesStage};
use super::sections::{SECTIONS, SectionsStage};
use crate::analysis::catalogue::{Declaration, declare};
use crate::analysis::stage::{Chapter, Context, Stage};
use crate::analysis::{Analyzer, Need, Scope};

pub(crate) struct BeamStage;

pub(crate) const STATICS: Need = Need::part::<BeamStage>("statics");
pub(crate) const MODES: Need = Need::part::<BeamStage>("modes");

impl Stage for BeamStage {
    type Output = SolvedBeam;

    const CHAPTER: Chapter = Chapter::Structure;

    #[rustfmt::skip]
    fn responses(_: &Analyzer) -> Vec<Declaration> {
        let mut all = declare(STATICS, &[
            ("tip_deflection", "m", Maximum, "Largest flapwise tip deflection, unfactored, parked cases aside"),
            ("tip_twist", "deg", Number, "Elastic tip twist in the first load case, positive towards feather"),
            ("compliance", "J", Number, "Work of the loads, summed over the load cases"),
        ]);
        all.extend(declare(MODES, &[
            ("flap_frequencies", "Hz", List, "Flapwise natural frequencies at rest"),
            ("edge_frequencies", "Hz", List, "Edgewise natural frequencies at rest"),
            ("torsion_frequencies", "Hz", List, "Torsional natural frequencies at rest"),
        ]));
        all
    }

    fn needs(_: &Analyzer, scope: &Scope) -> Vec<Need> {
        if scope.has(STATICS) { vec![SECTIONS, LOADS] } else { vec![SECTIONS] }
    }

    fn run(context: &Context, responses: &mut Responses) -> Result<Option<SolvedBeam>> {
        let Context { analyzer, design, scope, inputs } = context;
        let Some(sections) = inputs.get::<SectionsStage>() else { return Ok(None) };
        let cases = inputs.get::<LoadCasesStage>().map_or(&[][..], Vec::as_slice);
        let mode_counts = if scope.has(MODES) { analyzer.study.analysis.modes } else { [0; 3] };
        let model = &analyzer.models.structure;
        let unloaded = unloaded_beam(model, sections, &analyzer.grid, design);
        let beam = solve_beam(model, unloaded, cases, mode_counts, responses)?;
        if scope.has(STATICS) {
            add_tip_motion(model, sections, &beam, responses)?;
        }
        add_frequencies(&beam, mode_counts, responses);
        Ok(Some(beam))
    }

    fn present(context: &Context, beam: &SolvedBeam, outcome: &mut Outcome) {
        if let Some(sections) = context.inputs.get::<SectionsStage>() {
            show_beam(sections, beam, outcome);
        }
    }
}
