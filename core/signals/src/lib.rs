//! What a time-domain run takes in and gives out: [`wind`] fields, [`series`] files, their
//! [`spectrum`] and their [`rainflow`] count.
//!
//! This crate is internal to Bladewright, and may change in any release.

#![doc(hidden)]

mod binary;
pub mod rainflow;
pub mod series;
pub mod spectrum;
pub mod wind;
