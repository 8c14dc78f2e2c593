//! Load cases, steady and in the time domain, and the fatigue that they cause.
//!
//! This crate is internal to Bladewright, and may change in any release.

#![doc(hidden)]

pub mod simulation;
pub mod steady;
