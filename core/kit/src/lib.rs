//! The plugin author's kit: scaffolds and conformance checks.
//!
//! This crate is internal to Bladewright, and may change in any release.

pub mod check;
mod scaffold;

pub use bladewright_models::contract::KINDS;
pub use scaffold::scaffold;
