//! The shapes and polars of the design's airfoils.

use bladewright_api::Result;
use bladewright_design::Responses;
use bladewright_report::Outcome;
use bladewright_steady::geometry::Geometry;
use bladewright_steady::report::show_planform;
use std::sync::Arc;

use crate::analysis::stage::{Chapter, Context, Stage};
use crate::analysis::{Analyzer, Need, Scope};

pub(crate) struct GeometryStage;

pub(crate) const GEOMETRY: Need = Need::of::<GeometryStage>();

impl Stage for GeometryStage {
    /// It is the input blade's, unless variables choose the airfoils.
    type Output = Arc<Geometry>;

    const CHAPTER: Chapter = Chapter::Planform;

    fn needs(_: &Analyzer, _: &Scope) -> Vec<Need> {
        Vec::new()
    }

    fn run(context: &Context, _: &mut Responses) -> Result<Option<Self::Output>> {
        let Analyzer { study, grid, properties, geometry, .. } = context.analyzer;
        Ok(Some(match context.design.with_airfoils(&geometry.turbine) {
            Some(turbine) => Arc::new(Geometry::new(turbine, &study.polars, grid, *properties)?),
            None => geometry.clone(),
        }))
    }

    fn present(context: &Context, _: &Self::Output, outcome: &mut Outcome) {
        show_planform(context.analyzer.turbine(), context.design, outcome);
    }
}
