//! Beam models of a blade: `timoshenko`, `bernoulli` and `nonlinear`. See `docs/beams.md`.
//!
//! All three work with compliances and section forces rather than with a stiffness matrix. Their
//! cost is therefore linear in the number of nodes, and a nearly rigid direction loses no digits.
//!
//! - `timoshenko_element` has the mesh and the beam equations that every model uses.
//! - `linear` and `nonlinear` solve static load cases, for small and for large deflections.
//! - `centrifugal_stiffness` adds the effects of rotation to the linear beam.
//! - `modes` finds the natural frequencies and mode shapes.
//!
//! Studies use these models by name. The Rust items are for tests, and may change in any release.

#![doc(hidden)]

mod analysis;
mod centrifugal_stiffness;
mod check;
mod lanes;
mod linear;
mod loads;
mod mixed_products;
mod modes;
mod nonlinear;
mod options;
mod timoshenko_element;
mod tolerance;

use bladewright_api::beam::{Beam, BeamInput};
use bladewright_api::capability::{LARGE_DEFLECTION, TANGENTS};
use bladewright_api::{Interface, Model, Result, Solution, StructuralModel};

use linear::Linear;
use nonlinear::LargeDeflection;
pub use options::{BeamOptions, StiffnessInterpolation};
use timoshenko_element::Theory;

/// The linear anisotropic beam with shear deformation and rotary inertia.
#[derive(Clone, Debug, Default)]
pub struct Timoshenko(BeamOptions);

impl Model for Timoshenko {
    const NAME: &'static str = "timoshenko";
    const SUMMARY: &'static str = "Linear anisotropic beam with shear deformation";
    type Options = BeamOptions;

    fn new(options: BeamOptions) -> Result<Self> {
        options.checked().map(Self)
    }

    fn interface(&self) -> Interface {
        Interface::providing(&[TANGENTS])
    }
}

impl StructuralModel for Timoshenko {
    fn solve(&self, input: &BeamInput) -> Result<Solution<'_, Beam>> {
        analysis::solve::<Linear>(input, self.0, Theory::Timoshenko)
    }
}

/// The linear anisotropic beam without shear deformation or the rotary inertia of bending.
#[derive(Clone, Debug, Default)]
pub struct Bernoulli(BeamOptions);

impl Model for Bernoulli {
    const NAME: &'static str = "bernoulli";
    const SUMMARY: &'static str = "Linear anisotropic beam without shear deformation";
    type Options = BeamOptions;

    fn new(options: BeamOptions) -> Result<Self> {
        options.checked().map(Self)
    }

    fn interface(&self) -> Interface {
        Interface::providing(&[TANGENTS])
    }
}

impl StructuralModel for Bernoulli {
    fn solve(&self, input: &BeamInput) -> Result<Solution<'_, Beam>> {
        analysis::solve::<Linear>(input, self.0, Theory::Bernoulli)
    }
}

/// The geometrically exact anisotropic beam. Its modes are those of [`Timoshenko`].
#[derive(Clone, Debug, Default)]
pub struct Nonlinear(BeamOptions);

impl Model for Nonlinear {
    const NAME: &'static str = "nonlinear";
    const SUMMARY: &'static str = "Geometrically exact anisotropic beam for large deflections";
    type Options = BeamOptions;

    fn new(options: BeamOptions) -> Result<Self> {
        options.checked().map(Self)
    }

    fn interface(&self) -> Interface {
        Interface::providing(&[TANGENTS, LARGE_DEFLECTION])
    }
}

impl StructuralModel for Nonlinear {
    fn solve(&self, input: &BeamInput) -> Result<Solution<'_, Beam>> {
        analysis::solve::<LargeDeflection>(input, self.0, Theory::Timoshenko)
    }
}

bladewright_abi::export_plugin!(structure: Timoshenko, structure: Bernoulli, structure: Nonlinear);
