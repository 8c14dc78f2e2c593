//! Studies and plans, which Python holds as their JSON.

use std::path::PathBuf;

use bladewright_engine::{Comparison, EXAMPLES, Input, Plan};
use pyo3::prelude::*;
use serde_json::Value;

use crate::errors::{EngineResult, from_json, to_json};

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(examples, module)?)?;
    module.add_function(wrap_pyfunction!(open_study, module)?)?;
    module.add_function(wrap_pyfunction!(read_study, module)?)?;
    module.add_function(wrap_pyfunction!(set_key, module)?)?;
    module.add_function(wrap_pyfunction!(plan_optimization, module)?)?;
    module.add_function(wrap_pyfunction!(plan_comparison, module)?)
}

#[pyfunction]
fn examples() -> Vec<(&'static str, &'static str)> {
    EXAMPLES.iter().map(|example| (example.name, example.summary)).collect()
}

#[pyfunction]
fn open_study(path: PathBuf) -> EngineResult<String> {
    Ok(to_json(&Input::open(path)?)?)
}

#[pyfunction]
fn read_study(text: &str, path: PathBuf) -> EngineResult<String> {
    Ok(to_json(&Input::from_text(text, path)?)?)
}

#[pyfunction]
fn set_key(study: &str, key: &str, value: &str) -> EngineResult<String> {
    let mut input: Input = from_json(study)?;
    // Python has no flag for an error to name.
    input.change("", key, from_json(value)?)?;
    Ok(to_json(&input)?)
}

/// A plan, and the names of its jobs.
#[pyfunction]
fn plan_optimization(study: &str) -> EngineResult<(String, Vec<String>)> {
    let plan = Plan::optimization(&from_json(study)?)?;
    Ok((plan.to_json()?, plan.jobs()))
}

#[pyfunction]
fn plan_comparison(
    study: &str,
    varied: &str,
    optimize: bool,
    reference: Option<String>,
) -> EngineResult<(String, Vec<String>)> {
    let mut comparison = Comparison::default();
    (comparison.optimize, comparison.reference) = (optimize, reference);
    comparison.without_flags = true;
    for (key, values) in from_json::<Vec<(String, Vec<Value>)>>(varied)? {
        comparison.vary_over(&key, values)?;
    }
    let plan = Plan::comparison(&from_json(study)?, &comparison)?;
    Ok((plan.to_json()?, plan.jobs()))
}
