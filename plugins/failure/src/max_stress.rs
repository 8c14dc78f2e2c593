//! The maximum stress criterion.
//!
//! The index is the largest of `|σ11| / X`, `|σ22| / Y`, `|σ33| / Z` and `|σij| / Sij`. `X`, `Y`
//! and `Z` are the strengths in tension or compression, by the sign of the stress.

use bladewright_api::failure::{Failure, FailureInput, MaterialState};
use bladewright_api::{
    FailureCriterion, Interface, Material, Model, NoOptions, Real, Result, Solution, capability,
};

use crate::allowables::{Allowables, MODES};
use crate::batch::{self, Criterion, PreparedMaterial};

/// The largest ratio of a stress component to its strength.
#[derive(Clone, Copy, Debug)]
pub struct MaxStress;

impl Model for MaxStress {
    const NAME: &'static str = "max-stress";
    const SUMMARY: &'static str = "Each stress component against its own strength";
    type Options = NoOptions;

    fn new(_: NoOptions) -> Result<Self> {
        Ok(Self)
    }

    fn interface(&self) -> Interface {
        Interface::providing(&[capability::TANGENTS])
    }
}

impl FailureCriterion for MaxStress {
    fn solve(&self, input: &FailureInput) -> Result<Solution<'_, Failure>> {
        batch::solve(self, input)
    }
}

impl Criterion for MaxStress {
    type Envelope = Allowables;
    const MODES: &'static [&'static str] = &MODES;

    fn envelope(&self, material: &Material) -> Result<PreparedMaterial<Allowables>> {
        Ok(Allowables::of_stress(material)?.into())
    }

    #[inline]
    fn failure_index<T: Real>(strengths: &Allowables, state: &MaterialState<T>) -> (T, usize) {
        strengths.largest_utilisation(|i| state.stress[i])
    }
}
