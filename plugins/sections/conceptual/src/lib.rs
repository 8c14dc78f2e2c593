//! Cross-sections given by a few sizes, for conceptual design. See `docs/sections.md`.
//!
//! `ellipse` and `sector` each lay out their walls, and `section_matrices` sums those to stiffness
//! and mass. A size or a material that the options leave out is derived from the turbine's layup by
//! `layup`.
//!
//! Studies use these models by name. The Rust items are for tests, and may change in any release.

#![doc(hidden)]

mod ellipse;
mod layup;
mod material;
mod rounding;
mod sandwich;
mod section_matrices;
mod sector;
mod size;

pub use ellipse::{Ellipse, EllipseOptions};
pub use sector::Sector;

bladewright_abi::export_plugin!(section: Ellipse, section: Sector);
