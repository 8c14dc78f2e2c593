//! What a command produced.

use std::path::PathBuf;

use bladewright_engine as engine;
use pyo3::prelude::*;

use crate::errors::EngineResult;

#[pyclass(frozen, module = "bladewright._native")]
pub struct Run(pub engine::Run);

#[pymethods]
impl Run {
    #[staticmethod]
    fn merge(py: Python<'_>, results: Vec<String>) -> EngineResult<Self> {
        Ok(Self(py.detach(|| engine::Run::merge(&results))?))
    }

    fn plugin_failed(&self) -> bool {
        self.0.plugin_failed
    }

    fn json(&self) -> String {
        self.0.json()
    }

    fn html(&self, py: Python<'_>) -> String {
        py.detach(|| self.0.outcome.html())
    }

    fn summary(&self) -> String {
        self.0.outcome.summary()
    }

    fn files(&self) -> Vec<(String, Vec<u8>)> {
        self.0.files.clone()
    }

    fn write(&self, py: Python<'_>, folder: PathBuf) -> EngineResult<PathBuf> {
        Ok(py.detach(|| self.0.write(&folder))?)
    }
}
