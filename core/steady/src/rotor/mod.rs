//! The rotor in steady wind: how it is run, and the power and loads that follow.

pub mod control;
pub mod doubts;
mod plant;
mod power_curve;
mod stall;

pub use plant::{FlexibleBlade, Plant, Setpoint, aero_input};
pub use power_curve::{CurveExtent, CurvePoint, PowerCurve};
