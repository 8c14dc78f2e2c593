//! Failure criteria, one in each file. See `docs/failure.md`.
//!
//! Each turns the stress or strain at a point into a failure index and the mode that governs. The
//! index is linear in load: 1 is failure, and at 0.5 the load could double.
//!
//! Stresses `σ` and strains `ε` are in material axes: 1 along the fibre, 2 across it and 3 through
//! the thickness. `X`, `Y` and `Z` are the strengths along those axes, in tension (`t`) or
//! compression (`c`), and `S` are the shear strengths. All strengths are positive numbers.
//!
//! Studies use these models by name. The Rust items are for tests, and may change in any release.

#![doc(hidden)]

mod allowables;
mod batch;
mod hashin;
mod max_strain;
mod max_stress;
mod tsai_wu;
mod von_mises;

pub use allowables::Component;
pub use hashin::Hashin;
pub use max_strain::{MaxStrain, MaxStrainOptions, NormalStrain};
pub use max_stress::MaxStress;
pub use tsai_wu::{TsaiWu, TsaiWuOptions};
pub use von_mises::VonMises;

bladewright_abi::export_plugin!(
    failure: MaxStrain,
    failure: MaxStress,
    failure: TsaiWu,
    failure: Hashin,
    failure: VonMises,
);
