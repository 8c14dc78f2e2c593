//! Simulates a flexible rotor and its controller in the time domain.
//!
//! Make a [`ModalBlade`] from a structural model's modes, put it in a [`Scenario`], and
//! [run](Scenario::run) that with an aerodynamic stepper and a wind to get a [`SimulationRecord`]. The module
//! `equations_of_motion` states what is solved, and how.
//!
//! Units and the blade frame are those of `bladewright-api`. The *coned frame* is the blade frame
//! at zero pitch. The *ground frame* has its origin at the rotor centre, `x` along the mean wind
//! and `z` up.
//!
//! This crate is internal to Bladewright, and may change in any release.

#![doc(hidden)]

mod airloads;
mod blade;
mod checks;
mod controller;
mod equations_of_motion;
mod inertia;
mod oscillator;
mod quasi_steady;
mod record;
mod scenario;
mod section_forces;
#[cfg(test)]
mod tests;
mod time_loop;
mod tower;

pub use blade::{BladeDescription, Equilibrium, ModalBlade};
pub use controller::{ControlOptions, ControllerTuning};
pub use quasi_steady::QuasiSteady;
pub use record::{BladeSeries, Divergence, SimulationRecord};
pub use scenario::{RotorControl, Scenario, Wind};
pub use tower::Tower;
