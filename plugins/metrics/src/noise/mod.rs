//! Aerodynamic noise: the metrics `lowson` and `bpm`.
//!
//! A noise model gives the spectra that one `strip` of the blade emits. `directivity` says how much
//! of each reaches the observer, and `rotor` adds up the strips. Both models use `inflow` for the
//! noise of atmospheric turbulence.

mod bands;
mod bpm;
mod conditions;
mod directivity;
mod inflow;
mod lowson;
mod rotor;
mod strip;
mod tables;

pub use bpm::Bpm;
pub use lowson::Lowson;
