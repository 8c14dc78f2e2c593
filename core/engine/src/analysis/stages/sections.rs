//! The cross-sections, and the blade's mass and other integrals of them.

use bladewright_api::ResponseShape::Number;
use bladewright_api::Result;
use bladewright_design::Responses;
use bladewright_report::Outcome;
use bladewright_steady::blade::integrals::{MATERIAL_MASS, add_integrals};
use bladewright_steady::blade::sections::{SectionOutputs, Sections};
use bladewright_steady::options::Properties;
use bladewright_steady::report::show_sections;

use super::geometry::{GEOMETRY, GeometryStage};
use crate::analysis::catalogue::{Declaration, declare};
use crate::analysis::stage::{Chapter, Context, Stage};
use crate::analysis::{Analyzer, Need, Scope};

pub(crate) struct SectionsStage;

pub(crate) const SECTIONS: Need = Need::of::<SectionsStage>();
pub(crate) const STRESS_POINTS: Need = Need::part::<SectionsStage>("stress points");
pub(crate) const PANELS: Need = Need::part::<SectionsStage>("panels");

impl Stage for SectionsStage {
    type Output = Sections;

    const CHAPTER: Chapter = Chapter::Structure;
    // The root searches of a rigid rotor's control are serial, and would leave threads idle.
    const OVERLAPS: bool = true;

    fn responses(_: &Analyzer) -> Vec<Declaration> {
        #[rustfmt::skip]
        let mut all = declare(SECTIONS, &[
            ("blade_length", "m", Number, "Arc length of the reference axis"),
            ("surface_area", "m²", Number, "Outer surface of one blade"),
            ("blade_mass", "kg", Number, "Mass of one blade"),
            ("bend_twist_coupling", "", Number, "Mean flap-twist coupling factor, positive towards feather"),
        ]);
        let masses = declare(SECTIONS, &[(MATERIAL_MASS, "kg", Number, "Mass of {} in one blade")]);
        all.extend(masses.into_iter().map(|own| Declaration { has_members: true, ..own }));
        all
    }

    fn needs(_: &Analyzer, _: &Scope) -> Vec<Need> {
        vec![GEOMETRY]
    }

    fn run(context: &Context, responses: &mut Responses) -> Result<Option<Sections>> {
        let Context { analyzer, design, scope, inputs } = context;
        let has_structure = analyzer.properties != Properties::None;
        let Some(geometry) = inputs.get::<GeometryStage>().filter(|_| has_structure) else {
            return Ok(None);
        };
        let outputs = SectionOutputs {
            stress_points: scope.has(STRESS_POINTS),
            panels: scope.has(PANELS),
            drawing: scope.with_detail,
        };
        let sections = analyzer.sections.solve(geometry, design, outputs)?;
        add_integrals(analyzer.turbine(), &sections, responses);
        Ok(Some(sections))
    }

    fn present(context: &Context, sections: &Sections, outcome: &mut Outcome) {
        show_sections(context.analyzer.turbine(), &context.analyzer.grid, sections, outcome);
    }
}
