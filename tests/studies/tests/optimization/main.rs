//! Optimisation of whole studies: variables, stages, objectives, fronts, comparisons and jobs.

mod comparison;
mod desirability;
mod fronts;
mod jobs;
mod optimizers;
mod pitfalls;
mod resuming;
mod stages;
mod variables;

use bladewright_engine::{Comparison, Input, Run};
use bladewright_report::{Optimization, Outcome, Status};
use bladewright_study_tests::{Checked, example, list, runner, study, with};

const ROTOR: &str = include_str!("../../cases/small-rotor.toml");
/// Differential evolution, cut short.
const EVOLUTION: &str = "{ name = 'differential-evolution', population = 8, max_iterations = 4 }";

/// The small rotor, which has no structure.
fn rotor(settings: &[&str]) -> Input {
    with(study(ROTOR), settings)
}

/// NREL 5 MW on a coarse grid, with three variables for each of chord, twist and spar caps.
fn blade(settings: &[&str]) -> Input {
    let coarse = [
        "analysis={ stations = 10, sections = 8 }",
        "optimize.variables.0.points=3",
        "optimize.variables.1.points=3",
        "optimize.variables.2.points=3",
    ];
    with(example("nrel5mw", &coarse), settings)
}

#[track_caller]
fn optimize(input: &Input) -> Run {
    runner().optimize(input).unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
fn converged(input: &Input) -> Run {
    let run = optimize(input);
    let Outcome { status, optimization, warnings, .. } = &run.outcome;
    assert_eq!(*status, Status::Converged, "{optimization:?} {warnings:?}");
    run
}

#[track_caller]
fn assert_refused(input: &Input, parts: &[&str]) {
    let message = runner().optimize(input).map(drop).expect_err("a refusal").message;
    assert!(parts.iter().all(|part| message.contains(part)), "{parts:?} not in: {message}");
}

fn effort(run: &Run) -> &Optimization {
    run.outcome.optimization.as_ref().expect("an optimisation")
}

fn comparison(varied: &[&str], optimize: bool) -> Comparison {
    let mut comparison = Comparison::default();
    comparison.optimize = optimize;
    for (key, values) in varied.iter().filter_map(|text| text.split_once('=')) {
        comparison.vary(key, values).unwrap();
    }
    comparison
}

/// The result of a stage, a point or a case.
fn nested(run: &Run, folder: &str) -> Run {
    let file = run.files.iter().find(|file| file.0 == format!("{folder}/result.json"));
    let mut inner = run.clone();
    inner.outcome = serde_json::from_slice(&file.expect("a nested result").1).unwrap();
    inner
}

/// Asserts that analysing the written optimum in a subfolder gives its responses.
#[track_caller]
fn assert_reloads(run: &Run, folder: &str) {
    let error = reloading_error(run, folder);
    assert!(error <= 1e-6, "a response changed by {error:e}");
}

/// Writes a run, analyses the optimum in a subfolder, and gives the largest change of a response.
#[track_caller]
fn reloading_error(run: &Run, folder: &str) -> f64 {
    let written = tempfile::tempdir().unwrap();
    let study = run.write(written.path()).unwrap().join(folder).join("optimum.toml");
    let again = runner().analyze(&Input::open(study).unwrap()).unwrap();
    let optimum = if folder.is_empty() { run.clone() } else { nested(run, folder) };
    let names = optimum.outcome.responses.keys();
    let pairs = names.flat_map(|name| list(&again, name).into_iter().paired(list(&optimum, name)));
    // A response that is zero by symmetry holds only rounding.
    let sizeable = pairs.filter(|(value, expected)| value.abs() > 1e-9 || expected.abs() > 1e-9);
    sizeable.map(|(value, expected)| value / expected - 1.0).worst()
}

/// Asserts that two runs are the same to the last bit, times aside.
#[track_caller]
fn assert_same(run: &Run, expected: &Run) {
    assert_eq!(differences(run, expected), Vec::<String>::new());
}

/// The parts of two runs that differ in any bit, times aside.
#[track_caller]
fn differences(run: &Run, expected: &Run) -> Vec<String> {
    let timeless = |run: &Run| {
        let mut outcome = run.outcome.clone();
        outcome.timings.clear();
        outcome.tables.values_mut().for_each(|table| drop(table.shift_remove("time")));
        outcome
    };
    let (ours, theirs) = (timeless(run), timeless(expected));
    assert_eq!((&ours.responses, &ours.warnings), (&theirs.responses, &theirs.warnings));
    let files = run.files.iter().paired(&expected.files).filter(|(ours, theirs)| {
        let is_timed = ours.0.ends_with("result.json") || ours.0.ends_with("report.html");
        ours.0 != theirs.0 || (!is_timed && ours.1 != theirs.1)
    });
    let tables = (ours != theirs).then(|| "the tables or the figures".into());
    files.map(|(ours, _)| ours.0.clone()).chain(tables).collect()
}
