//! The examples that repeat published studies, against the papers' figures and trends.

mod bemcor;
mod bladeopt;
mod dtu_bend_twist;
mod low_fatigue;
mod sandwich;
mod urban;
mod windpact;

use std::path::{Path, PathBuf};

use bladewright_engine::{Input, Run};
use bladewright_report::Status;
use bladewright_study_tests::{initial, runner, scalar, with};

/// An example's file, with some keys set.
fn published(name: &str, settings: &[&str]) -> Input {
    with(Input::open(repository(&format!("docs/examples/{name}.toml"))).unwrap(), settings)
}

/// The optimum of an example, with some keys set.
#[track_caller]
fn optimum_of(name: &str, settings: &[&str]) -> Run {
    let run = runner().optimize(&published(name, settings)).unwrap();
    assert_eq!(run.outcome.status, Status::Converged, "{name} with {settings:?}");
    run
}

/// The message with which a study is refused.
#[track_caller]
fn refusal(name: &str, settings: &[&str]) -> String {
    match runner().check(&published(name, settings), false) {
        Ok(_) => panic!("{name} was accepted with {settings:?}"),
        Err(error) => error.to_string(),
    }
}

/// A file of the repository.
fn repository(file: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(file)
}

/// Optimises, and asserts that the run converges on a feasible design.
#[track_caller]
fn optimum(input: &Input) -> Run {
    let run = runner().optimize(input).unwrap();
    assert_eq!(run.outcome.status, Status::Converged, "{:?}", run.outcome.warnings);
    assert!(run.outcome.optimization.as_ref().unwrap().max_violation < 1e-6);
    run
}

/// A response of an optimum over that of the input blade.
#[track_caller]
fn ratio(run: &Run, name: &str) -> f64 {
    scalar(run, name) / initial(run, name)
}

/// Simulates the input blade and the optimum as it is written, with the same keys set.
fn simulate_both(input: &Input, optimum: &Run, settings: &[&str]) -> [Run; 2] {
    let folder = tempfile::tempdir().unwrap();
    optimum.write(folder.path()).unwrap();
    let written = Input::open(folder.path().join("optimum.toml")).unwrap();
    [input.clone(), written].map(|blade| {
        let run = runner().simulate(&with(blade, settings)).unwrap();
        assert_eq!(run.outcome.status, Status::Ok, "{:?}", run.outcome.warnings);
        run
    })
}

/// A response of the second run over that of the first.
#[track_caller]
fn change([before, after]: &[Run; 2], name: &str) -> f64 {
    let change = scalar(after, name) / scalar(before, name);
    println!("{name}: {:+.2} %", 100.0 * (change - 1.0));
    change
}
