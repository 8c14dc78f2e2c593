//! Wind, series, spectra and rainflow counts against closed forms and other programs.
//!
//! The time stepper of `bem` meets OpenFAST's runs here, since a plugin has no readers for them.

mod counting;
mod series;
mod turbulence;
mod unsteady_airfoil;
mod unsteady_rotor;
mod wind;

use std::path::PathBuf;
use std::process::Command;

use bladewright_test_support::Checked;
use tempfile::TempDir;

fn write(folder: &TempDir, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
    let path = folder.path().join(name);
    std::fs::write(&path, content).unwrap();
    path
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

fn range(values: &[f64]) -> f64 {
    values.iter().copied().largest() - values.iter().copied().smallest()
}

/// The rows of numbers that a Python script prints, given the variable `series`.
fn python(script: &str, series: &[&[f64]]) -> Vec<Vec<f64>> {
    let folder = TempDir::new().unwrap();
    let input = write(&folder, "series.json", format!("{series:?}"));
    let program = std::env::var_os("BLADEWRIGHT_PYTHON").unwrap_or("python3".into());
    let script = format!("import json, sys\nseries = json.load(open(sys.argv[1]))\n{script}");
    let output = Command::new(program).args(["-c", &script]).arg(input).output().expect("Python");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let row = |line: &str| line.split_whitespace().map(|word| word.parse().unwrap()).collect();
    String::from_utf8(output.stdout).unwrap().lines().map(row).collect()
}
