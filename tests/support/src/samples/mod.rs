//! Small made-up files in each format that is read.

mod binary;
mod mesh;
mod openfast;
mod qblade;
mod rotor;
mod workbook;

pub use binary::*;
pub use mesh::*;
pub use openfast::*;
pub use qblade::*;
pub use rotor::*;
pub use workbook::*;

/// A 20 m blade in windIO version 1.
pub const WINDIO_1: &str = include_str!("small-v1.yaml");
