//! Python functions in the roles of models and of workers. They report a failure as a reply.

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

/// The reply that `call` gets from Python. The GIL is held for no longer than that.
fn reply<T: for<'a> Deserialize<'a>>(
    call: impl for<'py> FnOnce(Python<'py>) -> PyResult<Bound<'py, PyAny>>,
) -> Result<Reply<T>> {
    let text = attached(|py| call(py)?.extract::<String>())?;
    serde_json::from_str(&text)
        .map_err(|error| Error::plugin(format!("its reply is malformed: {error}")))
}

fn attached<T>(call: impl for<'py> FnOnce(Python<'py>) -> PyResult<T>) -> Result<T> {
    Python::try_attach(|py| call(py).map_err(|error| Error::plugin(error.to_string())))
        .unwrap_or_else(|| Err(Error::plugin("Python has shut down")))
}

/// Given a request, the function returns a generator of replies, which is sent the host's answers.
pub struct PythonModel(pub Py<PyAny>);

impl Service for PythonModel {
    fn call(&self, request: Value, host: Host) -> Result<Value> {
        let request = to_json(&request)?;
        let replies = attached(|py| self.0.call1(py, (request,)))?;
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

/// The function takes a briefing and a list of errands.
pub struct PythonWorkers(pub Py<PyAny>);

impl Workers for PythonWorkers {
    fn run(&self, briefing: &str, errands: Vec<String>) -> Result<Vec<String>> {
        match reply(|py| self.0.bind(py).call1((briefing, errands)))? {
            Reply::Result(answers) => Ok(answers),
            Reply::Error(error) => Err(error),
            Reply::Ask(_) => Err(Error::plugin("only an optimiser may call the host")),
        }
    }
}
