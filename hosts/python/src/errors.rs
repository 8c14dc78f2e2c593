//! Converts the engine's errors to Python's exceptions, and JSON errors to the engine's.

use bladewright_engine::{Error, ErrorKind, Result};
use pyo3::{PyErr, import_exception};
use serde::Serialize;
use serde::de::DeserializeOwned;

import_exception!(bladewright.errors, InputError);
import_exception!(bladewright.errors, Interrupted);
import_exception!(bladewright.errors, NotConvergedError);
import_exception!(bladewright.errors, PluginError);

/// The result of a function that Python calls.
pub type EngineResult<T> = std::result::Result<T, EngineError>;

/// An error of the engine, which PyO3 raises as the Python exception of its kind.
pub struct EngineError(Error);

impl From<Error> for EngineError {
    fn from(error: Error) -> Self {
        Self(error)
    }
}

impl From<EngineError> for PyErr {
    fn from(EngineError(error): EngineError) -> Self {
        let message = error.message;
        match error.kind {
            ErrorKind::Input => InputError::new_err(message),
            ErrorKind::NotConverged => NotConvergedError::new_err(message),
            ErrorKind::Interrupted => Interrupted::new_err(message),
            _ => PluginError::new_err(message),
        }
    }
}

pub fn from_json<T: DeserializeOwned>(text: &str) -> Result<T> {
    serde_json::from_str(text).map_err(|error| Error::input(error.to_string()))
}

pub fn to_json(value: &impl Serialize) -> Result<String> {
    serde_json::to_string(value).map_err(|error| Error::input(error.to_string()))
}
