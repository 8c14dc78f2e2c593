//! Cross-section meshes: BECAS folders, VABS input files and Gmsh files.
//!
//! Coordinates are kept as the file gives them.

mod becas;
mod builder;
mod gmsh;
mod rows;
#[cfg(test)]
mod tests;
mod vabs;

use std::path::Path;
use std::sync::Arc;

use bladewright_api::section::Mesh;
use bladewright_api::{Material, Result};
use bladewright_turbine::layup::Layer;
use bladewright_turbine::{Blade, Curve, MeshedSection, Turbine};

use crate::text::Text;

/// What a mesh file holds.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct MeshFile {
    /// The mesh, with its elements in the file's order. An element's `material` indexes
    /// [`Self::materials`] and its `layer` indexes [`Self::parts`].
    pub mesh: Mesh,
    /// The materials. One that the file names without defining it has moduli of zero.
    pub materials: Vec<Material>,
    /// The named groups of elements.
    pub parts: Vec<Part>,
    /// What the reader assumed or left out, for the user.
    pub notes: Vec<String>,
}

/// A named group of elements of one material.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Part {
    /// The name.
    pub name: String,
    /// The index into [`MeshFile::materials`].
    pub material: usize,
}

/// Whether a path is a BECAS folder or one of its files, a Gmsh file or a VABS input file.
pub(crate) fn is_mesh(path: &Path) -> bool {
    becas::folder_of(path).is_some()
        || has_extension(path, &["msh", "sg", "vabs"])
        || has_extension(path, &["dat", "inp", "txt"])
            && Text::read(path).is_ok_and(|text| vabs::recognises(&text))
}

/// Reads a BECAS folder, a Gmsh file or a VABS input file.
pub fn read(path: &Path) -> Result<MeshFile> {
    if let Some(folder) = becas::folder_of(path).or(path.is_dir().then_some(path)) {
        return becas::read(folder);
    }
    let text = Text::read(path)?;
    if has_extension(path, &["msh"]) || text.content.trim_start().starts_with('$') {
        gmsh::read(&text)
    } else {
        vabs::read(&text)
    }
}

/// Reads a mesh as a prismatic beam of 1 m, with one layer for each part.
pub(crate) fn as_turbine(path: &Path) -> Result<Turbine> {
    let MeshFile { mesh, materials, parts, notes } = read(path)?;
    let layer = |Part { name, material }| Layer {
        name,
        material,
        fibre_angle: Curve::constant(0.0),
        ..Layer::default()
    };
    let blade = Blade {
        length: Curve { span: vec![0.0, 1.0], values: vec![0.0, 1.0] },
        layers: parts.into_iter().map(layer).collect(),
        meshes: vec![MeshedSection { span: 0.0, mesh: Arc::new(mesh) }],
        ..Blade::default()
    };
    let stem = becas::folder_of(path).unwrap_or(path).file_stem();
    let name = stem.map_or("mesh".into(), |stem| stem.to_string_lossy().into_owned());
    Ok(Turbine { name, blades: 1, blade, materials, notes, ..Turbine::default() })
}

fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|own| extensions.iter().any(|e| own.eq_ignore_ascii_case(e)))
}
