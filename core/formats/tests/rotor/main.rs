//! The readers of airfoil, OpenFAST, HAWC2 and CSV files.

mod airfoils;
mod extension;
mod hawc2;
mod hawc2_published;
mod limits;
mod models;
mod openfast;
mod openfast_export;
mod planforms;
mod qblade;
mod qblade_structure;
mod reference;

use std::path::Path;

use bladewright_api::Result;
use bladewright_formats::rotor;
use bladewright_formats::text::Text;
use bladewright_turbine::Turbine;
use tempfile::TempDir;

/// A temporary folder with files of these names and contents.
fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, content) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, content).unwrap();
    }
    folder
}

fn read(path: &Path) -> Result<Turbine> {
    rotor::read(&Text::read(path)?).expect("a known format")
}

#[track_caller]
fn assert_near(value: f64, expected: f64, tolerance: f64) {
    assert!(
        (value - expected).abs() <= tolerance,
        "{value} is not within {tolerance} of {expected}"
    );
}
