//! Lets the engine call Python functions as models and as workers. They return a failure in their
//! reply instead of raising it.

use bladewright_engine::{Error, Host, Result, Service, Workers};
use pyo3::prelude::*;
use serde::Deserialize;
use serde_json::Value;

use crate::errors::to_json;

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Reply<T> {
    Result(T),
    Error(Error),
    /// An optimiser's call to the host.
    Ask(Value),
}

/// Calls Python and parses its JSON reply. The GIL is held only during the call.
fn reply<T: for<'a> Deserialize<'a>>(
    call: impl for<'py> FnOnce(Python<'py>) -> PyResult<Bound<'py, PyAny>>,
) -> Result<Reply<T>> {
    let text = with_gil(|py| call(py)?.extract::<String>())?;
    serde_json::from_str(&text)
        .map_err(|error| Error::plugin(format!("its reply is malformed: {error}")))
}

fn with_gil<T>(call: impl for<'py> FnOnce(Python<'py>) -> PyResult<T>) -> Result<T> {
    Python::try_attach(|py| call(py).map_err(|error| Error::plugin(error.to_string())))
        .unwrap_or_else(|| Err(Error::plugin("Python has shut down")))
}

/// A model that is written in Python. The function takes a request and returns a generator of
/// replies. If a reply is a call to the host, the host's answer is sent into the generator.
pub struct PythonModel(pub Py<PyAny>);

impl Service for PythonModel {
    fn call(&self, request: Value, host: Host) -> Result<Value> {
        let request = to_json(&request)?;
        let replies = with_gil(|py| self.0.call1(py, (request,)))?;
        let mut answer: Option<String> = None;
        loop {
            match reply(|py| replies.bind(py).call_method1("send", (answer.take(),)))? {
                Reply::Result(result) => return Ok(result),
                Reply::Error(error) => return Err(error),
                Reply::Ask(question) => answer = Some(to_json(&host(question)?)?),
            }
        }
    }
}

/// A Python function that runs tasks on workers. It takes the data that all tasks share, and the
/// tasks.
pub struct PythonWorkers(pub Py<PyAny>);

impl Workers for PythonWorkers {
    fn run(&self, context: &str, tasks: Vec<String>) -> Result<Vec<String>> {
        match reply(|py| self.0.bind(py).call1((context, tasks)))? {
            Reply::Result(answers) => Ok(answers),
            Reply::Error(error) => Err(error),
            Reply::Ask(_) => Err(Error::plugin("only an optimiser may call the host")),
        }
    }
}
