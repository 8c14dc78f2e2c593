//! The inputs and outputs of a time-domain simulation: [`wind`] fields, time [`series`] files,
//! power [`spectrum`] estimates and [`rainflow`] counting.
//!
//! This crate is internal to Bladewright, and may change in any release.

#![doc(hidden)]

mod binary;
pub mod rainflow;
pub mod series;
pub mod spectrum;
pub mod wind;
