//! The native module of the `bladewright` Python package. The public interface is written in
//! Python.
//!
//! Records are passed as JSON, and arrays as the bytes of native doubles. Every call that solves
//! releases Python's global interpreter lock (GIL).

#![cfg(feature = "module")]

mod callbacks;
mod errors;
mod problem;
mod run;
mod runner;
mod study;
mod threads;

use pyo3::prelude::*;
// The linker drops a crate that is never named, and its plugins would then not register.
use {
    bladewright_aero as _, bladewright_conceptual_sections as _, bladewright_failure as _,
    bladewright_finite_element as _, bladewright_metrics as _, bladewright_optimizers as _,
    bladewright_polars as _, bladewright_structures as _, bladewright_thin_walled as _,
};

/// Tells the engine the path of this module's file, which Python knows only after importing it.
#[pyfunction]
fn set_host_file(path: std::path::PathBuf) {
    bladewright_engine::Registry::set_host_file(&path);
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<problem::Problem>()?;
    module.add_class::<run::Run>()?;
    module.add_class::<runner::Assignment>()?;
    module.add_class::<runner::Runner>()?;
    module.add_function(wrap_pyfunction!(set_host_file, module)?)?;
    study::register(module)
}
