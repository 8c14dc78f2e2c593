//! Cross-sections given by a few sizes, for conceptual design.
//!
//! A size or a material that the options leave out is derived from the turbine's layup.
//!
//! Studies use these models by name. The Rust items are for tests, and may change in any release.

#![doc(hidden)]

mod beam;
mod ellipse;
mod layup;
mod material;
mod rounding;
mod sandwich;
mod sector;
mod size;

pub use ellipse::{Ellipse, EllipseOptions};
pub use sector::Sector;

bladewright_abi::export_plugin!(section: Ellipse, section: Sector);
