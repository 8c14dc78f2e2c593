//! What sizing needs of a study, and how it has a blade solved.

use std::sync::Arc;

use bladewright_api::Result;
use bladewright_design::{Design, Responses, TargetInfo};
use bladewright_loads::steady::LoadCase;
use bladewright_models::Model;
use bladewright_steady::blade::beam::SolvedBeam;
use bladewright_steady::blade::sections::Sections;
use bladewright_steady::blade::strength::Strength;
use bladewright_steady::grid::Grid;
use bladewright_steady::options::Properties;
use bladewright_turbine::Turbine;

/// The response of a metric that sizing limits.
pub const BUCKLING_INDEX: &str = "buckling_index";

pub struct SizingInputs<'a> {
    pub turbine: &'a Turbine,
    pub grid: &'a Grid,
    pub targets: &'a [TargetInfo],
    pub cases: &'a [LoadCase],
    pub properties: Properties,
    pub section_model: &'a Model,
    /// Whether a metric gives the buckling index of each section under each load case, from that
    /// section's panels and forces alone.
    pub has_buckling: bool,
    pub solver: &'a dyn BladeSolver,
}

/// The checks that are made of a blade, besides its deflection.
#[derive(Clone, Copy, Debug, Default)]
pub struct Checks {
    pub strength: bool,
    pub buckling: bool,
}

/// A blade under the load cases.
pub struct SolvedBlade {
    pub sections: Arc<Sections>,
    pub beam: Arc<SolvedBeam>,
    pub strength: Option<Arc<Strength>>,
    pub responses: Responses,
}

/// Solves a design. If it is given a beam, it keeps that one's section forces and deflections.
pub type TrialSolver<'a> =
    Box<dyn Fn(&Design, Option<&Arc<SolvedBeam>>) -> Result<SolvedBlade> + 'a>;

/// Solves blades with the sizes that they are given.
pub trait BladeSolver: Sync {
    /// A solver for designs that differ from `design` in their sections alone. All that does not
    /// depend on the sections is computed once, such as the loads on a rigid rotor.
    fn for_trials(&self, design: &Design, checks: Checks) -> Result<TrialSolver<'_>>;

    fn solve(&self, design: &Design, checks: Checks) -> Result<SolvedBlade> {
        self.for_trials(design, checks)?(design, None)
    }
}
