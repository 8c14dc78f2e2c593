//! `convert`: round trips, the faults that exports are known for, and properties of the writers.

mod files;
mod hawc2;
mod pitfalls;
mod properties;
mod round_trips;

use bladewright_engine::{Input, RotorSweep, Run};
use bladewright_study_tests::{worst_relative_error as difference, *};
use tempfile::TempDir;

/// The NREL 5 MW example with prebend.
fn bent(settings: &[&str]) -> Input {
    let prebend =
        "turbine.prebend={ span = [0.0, 0.3, 0.7, 1.0], values = [0.0, -0.1, -1.4, -3.5] }";
    with(example("nrel5mw", &[prebend]), settings)
}

fn convert(input: &Input, format: &str) -> Run {
    runner().convert(input, &format.parse().unwrap()).unwrap_or_else(|e| panic!("{format}: {e}"))
}

/// A folder with the files of a format.
fn converted(input: &Input, format: &str) -> TempDir {
    let folder = TempDir::new().unwrap();
    assert_eq!(convert(input, format).write(folder.path()).unwrap(), folder.path());
    folder
}

fn open(folder: &TempDir, file: &str, settings: &[&str]) -> Input {
    with(Input::open(folder.path().join(file)).unwrap(), settings)
}

fn text<'a>(run: &'a Run, name: &str) -> &'a str {
    let file = run.files.iter().find(|file| file.0 == name).unwrap_or_else(|| panic!("no {name}"));
    std::str::from_utf8(&file.1).unwrap()
}

/// The lines that hold exactly this many numbers and nothing else.
fn rows(text: &str, width: usize) -> Vec<Vec<f64>> {
    let numbers = |line: &str| line.split_whitespace().map(|word| word.parse().ok()).collect();
    text.lines().filter_map(numbers).filter(|row: &Vec<f64>| row.len() == width).collect()
}

/// Cp below, at and above the design tip speed ratio.
fn power_coefficients(input: &Input) -> Vec<f64> {
    let mut sweep = RotorSweep::default();
    (sweep.tip_speed_ratios, sweep.pitches) = (vec![5.0, 8.0, 10.0], vec![0.0]);
    column(&runner().rotor(input, &sweep).unwrap(), "rotor", "cp")
}
