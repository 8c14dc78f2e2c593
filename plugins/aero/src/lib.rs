//! Blade element momentum models.
//!
//! `rotor` turns a rotor and an operating point into the inflow of each annulus, and sums the
//! loads. `annulus` balances blade forces against momentum, on the lanes of `simd`. `solver` joins
//! the two, for values and for tangents. `unsteady` steps the same annuli through time.
//!
//! Studies use these models by name. The Rust items are for tests, and may change in any release.

#![doc(hidden)]

mod annulus;
mod bem;
mod bemcor;
mod rotor;
mod simd;
mod solver;
mod unsteady;

pub use bem::{Bem, BemOptions};
pub use bemcor::{BemCor, BemCorOptions};

bladewright_abi::export_plugin!(aero: Bem, aero: BemCor);
