//! A study's optimisation as functions of a vector.

use bladewright_engine::{self as engine, DesignProblem, Error, NamedResponse};
use pyo3::prelude::*;
use serde_json::json;

use crate::errors::{EngineResult, to_json};
use crate::run::Run;
use crate::threads::Threads;

/// A response's unit, whether it is a list, its values, and their gradients row by row.
type PackedResponse = (String, bool, Vec<u8>, Vec<u8>);

#[pyclass(frozen, module = "bladewright._native")]
pub struct Problem {
    pub problem: DesignProblem,
    pub runner: engine::Runner,
    pub threads: Threads,
}

#[pymethods]
impl Problem {
    fn describe(&self) -> EngineResult<String> {
        Ok(to_json(&json!({
            "problem": self.problem.problem(),
            "variables": self.problem.variable_labels(),
            "constraints": self.problem.constraint_labels(),
            "responses": self.problem.response_names(),
        }))?)
    }

    /// The objective followed by the constraints, and their gradients row by row.
    fn evaluate(
        &self,
        py: Python<'_>,
        point: Vec<f64>,
        with_gradients: bool,
    ) -> EngineResult<(Vec<u8>, Vec<u8>)> {
        let solved = self.threads.run(py, || self.problem.evaluate(&point, with_gradients))?;
        if let Some(failure) = solved.failure {
            return Err(Error::not_converged(failure).at("the design cannot be evaluated").into());
        }
        let values = [&solved.objective].into_iter().chain(&solved.constraints);
        Ok((bytes(values), bytes(solved.gradient.iter().chain(solved.jacobian.iter().flatten()))))
    }

    fn responses(
        &self,
        py: Python<'_>,
        point: Vec<f64>,
        names: Vec<String>,
        with_gradients: bool,
    ) -> EngineResult<Vec<PackedResponse>> {
        let all =
            self.threads.run(py, || self.problem.responses(&point, &names, with_gradients))?;
        let pack = |NamedResponse { unit, is_list, values, gradients, .. }| {
            (unit, is_list, bytes(values.iter()), bytes(gradients.iter().flatten()))
        };
        Ok(all.into_iter().map(pack).collect())
    }

    fn result(&self, py: Python<'_>, point: Vec<f64>) -> EngineResult<Run> {
        self.threads.run(py, || self.problem.result(&self.runner, &point)).map(Run)
    }
}

fn bytes<'a>(numbers: impl Iterator<Item = &'a f64>) -> Vec<u8> {
    numbers.flat_map(|number| number.to_ne_bytes()).collect()
}
