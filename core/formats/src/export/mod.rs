//! Other tools' input files, written from an analysed turbine.
//!
//! File names are fixed, so nothing that a user has named becomes part of a path.

mod becas;
mod geometry;
mod hawc2;
mod matrices;
mod openfast;
mod rosco;
mod stl;
mod surface;
mod text_file;
mod vtk;

use std::sync::Arc;

use bladewright_api::section::Patch;
use bladewright_api::{Material, Result};
use bladewright_turbine::polars::PolarSet;
use bladewright_turbine::{Curve, Turbine};

pub use self::becas::becas;
pub use self::hawc2::hawc2;
pub use self::matrices::with_middle_rows;
pub use self::openfast::openfast;
pub use self::rosco::{Performance, rosco};
pub use self::stl::stl;
pub use self::vtk::vtk;

/// A turbine as it was analysed.
#[derive(Clone, Debug, Default)]
pub struct AnalysedTurbine {
    /// The checked turbine. Its `stations` are those of the analysis, and its `elastic` table runs
    /// from span 0 to 1 or is empty.
    pub turbine: Turbine,
    /// Its polars, if it has airfoils.
    pub polars: Option<PolarSet>,
    /// The sections that a model has solved, by ascending span.
    pub sections: Vec<SolvedSection>,
    /// The spans of the beam's nodes.
    pub nodes: Vec<f64>,
    /// Deflections and mode shapes by name: the displacement and rotation of each node.
    pub motions: Vec<(String, Vec<[f64; 6]>)>,
    /// Results along the span, by name.
    pub results: Vec<(String, Curve)>,
}

/// A section that a model has solved.
#[derive(Clone, Debug, Default)]
pub struct SolvedSection {
    /// The span.
    pub span: f64,
    /// The mass per length, kg/m.
    pub mass: f64,
    /// The model's drawing.
    pub patches: Arc<Vec<Patch>>,
    /// The materials that the patches refer to.
    pub materials: Arc<Vec<Material>>,
    /// The stress points at which a failure criterion was evaluated.
    pub failure: Vec<FailurePoint>,
}

/// A stress point with its failure index.
#[derive(Clone, Copy, Debug)]
pub struct FailurePoint {
    /// The position in the section, m.
    pub position: [f64; 2],
    /// The region, as in a [`Patch`].
    pub region: usize,
    /// The largest failure index of any load case.
    pub index: f64,
}

/// The files of one format.
#[derive(Clone, Debug, Default)]
pub struct Export {
    /// Each file's relative path and content.
    pub files: Vec<(String, Vec<u8>)>,
    /// What the format cannot hold, and what was assumed.
    pub notes: Vec<String>,
}

impl Export {
    fn add(&mut self, name: impl Into<String>, content: impl Into<Vec<u8>>) {
        self.files.push((name.into(), content.into()));
    }

    fn note(&mut self, note: impl Into<String>) {
        self.notes.push(note.into());
    }
}

/// `turbine.yaml`, with the beam's 6x6 tables and the polars as they are used.
pub fn windio(source: &AnalysedTurbine) -> Result<Export> {
    let mut export = Export::default();
    export.add("turbine.yaml", crate::windio::write(&source.with_used_polars())?);
    Ok(export)
}

/// The air's density and dynamic viscosity. The defaults are those of the standard atmosphere.
fn air(turbine: &Turbine) -> [f64; 2] {
    let given = &turbine.environment;
    [given.air_density.unwrap_or(1.225), given.air_viscosity.unwrap_or(1.79e-5)]
}

impl AnalysedTurbine {
    fn with_used_polars(&self) -> Turbine {
        self.polars.as_ref().map_or_else(|| self.turbine.clone(), |set| set.exported(&self.turbine))
    }

    /// The title of a polar file. Our readers recognise from it whether the polars are corrected.
    fn polar_title(&self) -> &'static str {
        let turbine = self.with_used_polars();
        match turbine.blade.airfoils.iter().any(|place| turbine.airfoils[place.airfoil].corrected) {
            true => "Polars by Bladewright, corrected for rotation",
            false => "Polars by Bladewright, as given",
        }
    }
}
