//! The von Mises criterion.
//!
//! The index is the equivalent stress over the lower of the strengths `Xt` and `Xc`:
//!
//! ```text
//! σeq² = ((σ11 - σ22)² + (σ22 - σ33)² + (σ33 - σ11)²) / 2 + 3 (σ23² + σ13² + σ12²)
//! ```

use bladewright_api::failure::{Failure, FailureInput, MaterialState};
use bladewright_api::{
    FailureCriterion, Interface, Material, Model, NoOptions, Real, Result, Solution, capability,
};

use crate::allowables::{Allowables, Component, strengths};
use crate::batch::{self, Criterion, PreparedMaterial};

/// The equivalent stress over the lower of the two strengths along axis 1.
#[derive(Clone, Copy, Debug)]
pub struct VonMises;

impl Model for VonMises {
    const NAME: &'static str = "von-mises";
    const SUMMARY: &'static str = "Equivalent stress against one strength, for isotropic materials";
    type Options = NoOptions;

    fn new(_: NoOptions) -> Result<Self> {
        Ok(Self)
    }

    fn interface(&self) -> Interface {
        Interface::providing(&[capability::TANGENTS])
    }
}

impl FailureCriterion for VonMises {
    fn solve(&self, input: &FailureInput) -> Result<Solution<'_, Failure>> {
        batch::solve(self, input)
    }
}

impl Criterion for VonMises {
    /// One over the strength, 1/Pa.
    type Envelope = f64;
    const MODES: &'static [&'static str] = &["yield"];

    fn envelope(&self, material: &Material) -> Result<PreparedMaterial<f64>> {
        let axial = Allowables::new(&strengths(material), &[Component::Fibre])?;
        let [tension, compression] = axial.inverse[0];
        Ok(PreparedMaterial {
            envelope: axial.any().then(|| tension.max(compression)),
            missing: Vec::new(),
        })
    }

    #[inline]
    fn failure_index<T: Real>(inverse_strength: &f64, state: &MaterialState<T>) -> (T, usize) {
        let [s11, s22, s33, s23, s13, s12] = state.stress;
        let square = |x: T| x * x;
        let normal = square(s11 - s22) + square(s22 - s33) + square(s33 - s11);
        let shear = square(s23) + square(s13) + square(s12);
        ((normal * 0.5 + shear * 3.0).sqrt() * *inverse_strength, 0)
    }
}
