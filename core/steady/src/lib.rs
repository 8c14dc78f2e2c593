//! The rotor and the blade in a steady state: power curve, sections, beam and strength.
//!
//! Each part is a function of explicit inputs. Those inputs are jets, so every result carries its
//! gradient with respect to the design variables.
//!
//! This crate is internal to Bladewright, and may change in any release.

#![doc(hidden)]

pub mod aeroelastic;
pub mod blade;
pub mod geometry;
pub mod grid;
pub mod options;
pub mod report;
pub mod rotor;
pub mod site;
pub mod targets;
pub mod units;
