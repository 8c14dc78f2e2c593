//! Whole studies, run through the engine with every plugin linked in.

use bladewright_engine::{Input, Registry, Run, Runner};
use bladewright_report::{Column, Quantity};
pub use bladewright_test_support::{
    Checked, Claim, Subject, assert_all_close, assert_close, reference, reference_rows,
    worst_relative_error,
};
// A linked plugin registers itself only if its crate is named.
use {
    bladewright_aero as _, bladewright_conceptual_sections as _, bladewright_failure as _,
    bladewright_finite_element as _, bladewright_metrics as _, bladewright_optimizers as _,
    bladewright_polars as _, bladewright_structures as _, bladewright_thin_walled as _,
};

/// IEA 15 MW with 100 variables, without its turbine.
const IEA15_STUDY: &str = include_str!("../cases/iea15-100.toml");

/// The IEA 15 MW turbine in the reference data.
pub const IEA15: &str = "turbines/windio-v2/IEA-15-240-RWT.yaml";

/// A runner with the linked plugins.
pub fn runner() -> Runner {
    Runner::new(Registry::built_in().expect("the linked plugins"))
}

/// An input with some keys set, each as `KEY=VALUE`.
pub fn with(mut input: Input, settings: &[&str]) -> Input {
    for setting in settings {
        let (key, value) = setting.split_once('=').expect("KEY=VALUE");
        input.set(key, value).expect("a key that can be set");
    }
    input
}

/// A study from its text.
pub fn study(text: &str) -> Input {
    Input::from_text(text, "study.toml").expect("valid TOML")
}

/// An embedded example with some keys set.
pub fn example(name: &str, settings: &[&str]) -> Input {
    with(Input::open(format!("example:{name}")).expect("an example"), settings)
}

/// A file under `tests/cases` with some keys set.
pub fn case(file: &str, settings: &[&str]) -> Input {
    let path = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../cases").join(file);
    with(Input::open(path).expect("a file of a case"), settings)
}

/// A file of the reference data with some keys set.
pub fn reference_input(file: &str, settings: &[&str]) -> Input {
    with(Input::open(reference(file)).expect("a reference file"), settings)
}

/// A study from its text, on a turbine of the reference data.
pub fn study_on(text: &str, turbine: &str) -> Input {
    let mut input = study(text);
    input.set_value("turbine", reference(turbine).to_string_lossy().into()).expect("a turbine");
    input
}

/// The IEA 15 MW study of 100 variables, with some keys set.
pub fn iea15_study(settings: &[&str]) -> Input {
    with(study_on(IEA15_STUDY, IEA15), settings)
}

/// Every number of a response. One that is absent or not finite fails the test.
#[track_caller]
pub fn list(run: &Run, name: &str) -> Vec<f64> {
    let values = match run.outcome.responses.get(name) {
        Some(Quantity::Scalar(value)) => vec![*value],
        Some(Quantity::List(values)) => values.clone(),
        Some(Quantity::Matrix(rows)) => rows.concat(),
        _ => panic!("no response `{name}`; warnings: {:?}", run.outcome.warnings),
    };
    finite(name, values)
}

#[track_caller]
fn finite(name: &str, values: Vec<f64>) -> Vec<f64> {
    assert!(!values.is_empty() && values.iter().all(|x| x.is_finite()), "`{name}` is {values:?}");
    values
}

/// A response, or the first entry of a list.
#[track_caller]
pub fn scalar(run: &Run, name: &str) -> f64 {
    list(run, name)[0]
}

/// A response of the input blade, after an optimisation.
#[track_caller]
pub fn initial(run: &Run, name: &str) -> f64 {
    let value = match &run.outcome.initial_responses[name] {
        Quantity::Scalar(value) => *value,
        Quantity::List(values) => values[0],
        other => panic!("`{name}` is {other:?}"),
    };
    finite(name, vec![value])[0]
}

/// A column of numbers. One that is absent or not finite fails the test.
#[track_caller]
pub fn column(run: &Run, table: &str, name: &str) -> Vec<f64> {
    let cells = column_with_gaps(run, table, name).into_iter();
    finite(&format!("{table}.{name}"), cells.map(|cell| cell.unwrap_or(f64::NAN)).collect())
}

/// A column in which some rows have no number.
#[track_caller]
pub fn column_with_gaps(run: &Run, table: &str, name: &str) -> Vec<Option<f64>> {
    match &run.outcome.tables[table][name] {
        Column::Numbers(values) => values.clone(),
        _ => panic!("`{table}.{name}` holds text"),
    }
}

/// A column of text.
#[track_caller]
pub fn labels<'a>(run: &'a Run, table: &str, name: &str) -> &'a [String] {
    match &run.outcome.tables[table][name] {
        Column::Labels(values) => values,
        _ => panic!("`{table}.{name}` holds numbers"),
    }
}

/// Whether some warning holds this text.
pub fn warns(run: &Run, text: &str) -> bool {
    run.outcome.warnings.iter().any(|warning| warning.contains(text))
}

/// The largest error that `check --gradients` finds in the derivatives of any response.
#[track_caller]
pub fn gradient_error(input: &Input) -> f64 {
    let run = runner().check(input, true).unwrap_or_else(|error| panic!("{error}"));
    println!("{:?}", run.outcome.tables["gradients"]);
    column(&run, "gradients", "error").into_iter().worst()
}

/// The claim that derivatives are within 1e-5 of their differences.
#[track_caller]
pub fn exact_derivatives(subject: Subject, case: &str) -> Claim {
    subject.claim(case, "Central differences").tolerance(1e-5)
}

/// Asserts that `check --gradients` finds every derivative within 1e-5 of its difference.
#[track_caller]
pub fn assert_gradients(what: &str, input: &Input) {
    let error = gradient_error(input);
    assert!(error < 1e-5, "{what}: {error:.1e}");
}
