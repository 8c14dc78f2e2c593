//! Failure criteria. Each gives an index that is linear in load, and the governing mode.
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
