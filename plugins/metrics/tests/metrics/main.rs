//! Each metric against closed forms, published figures and differences.

mod buckling;
mod cost;
mod fatigue;
mod noise;
mod openfast;
mod spectra;
mod turbine;

use bladewright_api::data::{Data, constants};
use bladewright_api::metric::{MetricInput, MetricOutput};
use bladewright_api::{Dual, Metric, Model, Result};
use bladewright_test_support::{Checked, Subject, tangent_error};
use serde_json::Value;

fn seeded() -> proptest::test_runner::Config {
    bladewright_test_support::seeded(48)
}

fn model<M: Model>(options: Value) -> Result<M> {
    M::new(serde_json::from_value(options).expect("known options"))
}

/// The output, which is checked against the declared responses.
fn run<M: Metric>(options: Value, input: &MetricInput) -> MetricOutput {
    let metric = model::<M>(options).unwrap();
    let output = metric.solve(input).unwrap().output;
    let declared = metric.interface().responses;
    assert!(declared.iter().map(|r| &r.name).eq(output.responses.iter().map(|r| &r.name)));
    assert!(output.responses.iter().all(|r| r.parts.len() == r.places.len()));
    assert!(output.responses.iter().all(|r| !r.values.is_empty()) || !output.notes.is_empty());
    for table in &output.tables {
        assert!(table.columns.iter().all(|c| c.values.len() == table.columns[0].values.len()));
    }
    output
}

fn refusal<M: Metric>(options: Value, input: &MetricInput) -> String {
    model::<M>(options).and_then(|metric| metric.solve(input).map(drop)).unwrap_err().message
}

fn response(output: &MetricOutput, name: &str) -> Option<f64> {
    output.responses.iter().find(|r| r.name == name).unwrap().values.first().copied()
}

fn column<'a>(output: &'a MetricOutput, table: &str, name: &str) -> &'a [f64] {
    let table = output.tables.iter().find(|t| t.name == table).unwrap();
    &table.columns.iter().find(|c| c.name == name).unwrap().values
}

/// Checks every response's tangents along directions that move every number of the input.
fn assert_exact_tangents<M: Metric>(options: Value, input: &MetricInput) {
    let metric = model::<M>(options).unwrap();
    let mut count = 0.0;
    let mut moved: MetricInput<Dual> = input.map_numbers(&mut |&x| {
        count += 1.0;
        Dual::from_fn(x, |lane| x * f64::sin(count * (1.0 + lane as f64)))
    });
    // The blade stretches as one piece, since its first and last stations lie on hub and tip.
    let fixed: MetricInput<Dual> = constants(input);
    let stretch = |x: Dual| x * Dual::seeded(1.0, 0);
    (moved.rotor.hub_radius, moved.rotor.tip[2]) =
        (stretch(fixed.rotor.hub_radius), stretch(fixed.rotor.tip[2]));
    let stations = moved.rotor.stations.iter_mut().map(|s| &mut s.position[2]);
    for radius in stations.chain(moved.sections.iter_mut().map(|s| &mut s.position[2])) {
        *radius = stretch(radius.value.into());
    }
    moved.with_tables = false;
    let claim = Subject::Metrics
        .claim(format!("Derivatives of every response of `{}`", M::NAME), "Central differences")
        .tolerance(1e-6);
    for (i, info) in metric.interface().responses.iter().non_empty().enumerate() {
        let pick = |o: &MetricOutput| [&o.responses[i].values[..], &o.responses[i].parts].concat();
        let error = tangent_error(|input| metric.solve(input), &moved, 1e-6, pick);
        claim.at(&info.name).hold_relative(error);
    }
}
