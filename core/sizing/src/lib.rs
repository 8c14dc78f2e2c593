//! Sizes the spar inside an analysis: the `[sizing]` table.
//!
//! A method of sizing states a problem: a spar with one unknown size at each section, the checks
//! that are made of a trial blade, and the limits on them. The problem is then solved in continuous
//! sizes or in whole plies. The caller solves each trial blade, through [`BladeSolver`].
//!
//! This crate is internal to Bladewright, and may change in any release.

#![doc(hidden)]

mod continuous;
mod inputs;
mod methods;
mod plies;
mod problem;
mod sized;
mod spar;
mod utilisation;

pub use inputs::{BUCKLING_INDEX, BladeSolver, Checks, SizingInputs, SolvedBlade, TrialSolver};
pub use methods::Sizing;
pub use sized::SizedLayers;
