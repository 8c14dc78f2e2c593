//! Blade element momentum (BEM) models: `bem` and `bemcor`. See `docs/aerodynamics.md`.
//!
//! - `annulus` balances the blade's forces against the momentum of the wake, one ring of the rotor
//!   at a time. Start with `annulus/plain_residual.rs`, which states the equations.
//! - `wake_corrections` couples the rings through the wake's rotation and expansion, for `bemcor`.
//! - `rotor` finds the geometry and the inflow of each ring, and sums the rings' loads.
//! - `solver` joins these for a batch of operating points, and differentiates the result.
//! - `unsteady` steps the same rings through time, with dynamic inflow and dynamic stall.
//! - `simd` is the arithmetic that solves several rings at once.
//!
//! Studies use these models by name. The Rust items are for tests, and may change in any release.

#![doc(hidden)]

mod annulus;
mod bem;
mod bemcor;
mod rotor;
mod settings;
mod simd;
mod smooth_limit;
mod solver;
mod unsteady;
mod wake_corrections;

pub use bem::{Bem, BemOptions};
pub use bemcor::{BemCor, BemCorOptions};

bladewright_abi::export_plugin!(aero: Bem, aero: BemCor);
