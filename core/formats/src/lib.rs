//! Readers and writers of turbine, airfoil and mesh files.
//!
//! This crate is internal to Bladewright, and may change in any release.

#![doc(hidden)]

pub mod airfoil;
pub mod export;
pub mod fields;
mod first_modes;
mod histogram;
pub mod inline;
pub mod mesh;
pub mod number;
pub mod rotor;
mod syntax;
pub mod text;
pub mod windio;
mod workbook;

use std::path::Path;

use bladewright_api::Result;
use bladewright_turbine::Turbine;

pub use histogram::read_histogram;
use text::Text;

/// Reads a turbine from a file in any known format. Call [`Turbine::check`] before using it.
pub fn read_turbine(path: &Path) -> Result<Turbine> {
    let mut turbine = read_partial(path)?;
    rotor::require_complete(&turbine).map_err(|error| error.at(path.display()))?;
    turbine.repair();
    Ok(turbine)
}

/// Reads a turbine without requiring it to be complete, since a study may add the missing keys.
fn read_partial(path: &Path) -> Result<Turbine> {
    if mesh::is_mesh(path) {
        return mesh::as_turbine(path);
    }
    let text = Text::read_table(path, rotor::is_blade_sheet)?;
    if text.sheet_name().is_none() && windio::recognises(&text) {
        return windio::read(&text);
    }
    rotor::read(&text).unwrap_or_else(|| {
        let known =
            "windIO, OpenFAST, HAWC2, QBlade, NuMAD, a planform table, or a BECAS, VABS or Gmsh mesh";
        let unknown = || text.error(1, format!("this is no turbine in a known format: {known}"));
        Err(rotor::planform::refusal(&text).unwrap_or_else(unknown))
    })
}
