//! What the test suites share: samples, the reference data, checks of values and derivatives, and
//! the claims that make the validation table.

mod checked;
mod evidence;
pub mod samples;
#[cfg(test)]
mod tests;

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use bladewright_api::data::{Data, numbers, values};
use bladewright_api::{Analysis, Dual, LANES, Result, Solution};
use proptest::test_runner::{Config, RngSeed};

pub use checked::{Checked, assert_all_close, assert_close, relative_error, worst_relative_error};
pub use evidence::{Bound, Claim, Subject};

/// The settings of a property test that tries the same cases in every run.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// A file of the reference data, which is in `BLADEWRIGHT_DATA` or else `../shared/data`.
///
/// A test that calls this is marked `#[ignore = "needs the reference data"]`.
pub fn reference(name: &str) -> PathBuf {
    let beside = || Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/data");
    let path = std::env::var_os("BLADEWRIGHT_DATA").map_or_else(beside, PathBuf::from).join(name);
    assert!(path.exists(), "the reference file {} is missing", path.display());
    path
}

/// One row of a reference table.
pub struct Row(HashMap<String, String>);

impl Row {
    /// The text in a column.
    pub fn text(&self, column: &str) -> &str {
        &self.0[column]
    }

    /// The number in a column.
    pub fn number(&self, column: &str) -> f64 {
        self.text(column).parse().expect("a number")
    }
}

/// The rows of a CSV file of the reference data.
pub fn reference_rows(name: &str) -> Vec<Row> {
    let mut reader = csv::Reader::from_path(reference(name)).expect("a readable file");
    reader.deserialize().map(|row| Row(row.expect("a CSV row"))).non_empty().collect()
}

/// The largest error of a model's tangents against central differences, over all seeded lanes.
///
/// `pick` chooses the outputs to compare, which should be of one magnitude: each lane's error is
/// relative to their largest derivative. The input moves by `step` times its tangents.
pub fn tangent_error<'m, A: Analysis>(
    solve: impl Fn(&A::Input) -> Result<Solution<'m, A>>,
    seeded: &A::DualInput,
    step: f64,
    pick: impl Fn(&A::Output) -> Vec<f64>,
) -> f64 {
    let exact = solve(&values(seeded)).and_then(|s| s.tangents(seeded)).expect("tangents");
    let inputs: Vec<Dual> = numbers(seeded);
    let lanes = (0..LANES).filter(|&lane| inputs.iter().any(|x| x.tangents[lane] != 0.0));
    let errors = lanes.map(|lane| {
        let [ahead, behind] = [step, -step].map(|h| {
            let moved = seeded.map_numbers(&mut |x| x.value + h * x.tangents[lane]);
            pick(&solve(&moved).expect("a solution beside the input").output)
        });
        let tangents = pick(&exact.map_numbers(&mut |x| x.tangents[lane]));
        let differences = || ahead.iter().paired(&behind).map(|(a, b)| (a - b) / (2.0 * step));
        let error = differences().paired(tangents).map(|(found, exact)| found - exact).worst();
        // An output that does not move leaves only rounding in its difference.
        let rounding = 1e-8 * ahead.iter().copied().worst() / step;
        error / [differences().worst(), rounding, f64::MIN_POSITIVE].into_iter().largest()
    });
    errors.worst()
}
