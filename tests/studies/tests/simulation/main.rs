//! Time-domain runs against static solutions, closed forms and OpenFAST.

mod fatigue;
mod motion;
mod runs;
mod steady;

use bladewright_engine::{Input, Run};
use bladewright_study_tests::*;

/// The NREL 5 MW example on a coarse beam and a coarse wind grid, with these cases and settings.
fn small(cases: &str, settings: &[&str]) -> Input {
    let cases = format!("simulation.cases=[{cases}]");
    let coarse = ["analysis.sections=16", "simulation.turbulence.points=5", &cases];
    with(example("nrel5mw", &coarse), settings)
}

#[track_caller]
fn simulate(input: &Input) -> Run {
    runner().simulate(input).unwrap_or_else(|error| panic!("{error}"))
}

/// The `mean`, `deviation`, `min` or `max` of a channel in each run.
fn statistic(run: &Run, channel: &str, name: &str) -> Vec<f64> {
    let rows = labels(run, "statistics", "channel").iter().paired(column_with_gaps(
        run,
        "statistics",
        name,
    ));
    rows.filter(|row| row.0 == channel).map(|row| row.1.expect(channel)).non_empty().collect()
}
