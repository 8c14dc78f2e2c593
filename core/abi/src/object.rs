//! The calls that cross the boundary, seen from safe code on either side. Not part of the plugin SDK:
//! hosts implement [`Object`] to serve models that live in another process or language.

#![allow(missing_docs)]

use abi_stable::std_types::RVec;
use bladewright_api::wire::{Wire, decode, encode};
use bladewright_api::{Error, Interface, Result};
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use serde_json::Value;

/// The names of the calls.
pub mod method {
    pub const DESCRIBE: &str = "describe";
    pub const CREATE: &str = "create";
    pub const SOLVE: &str = "solve";
    pub const TANGENTS: &str = "tangents";
    pub const STEPPER: &str = "stepper";
    pub const STEP: &str = "step";
    pub const POLARS: &str = "polars";
    pub const MINIMIZE: &str = "minimize";
    pub const EVALUATE: &str = "evaluate";
    pub const REPORT: &str = "report";
    pub const CHECK_STOP: &str = "check_stop";
}

/// The calls that an object can make back to its caller while it works.
pub type Callback<'a> = &'a mut dyn FnMut(&str, &[u64]) -> Result<Reply>;

/// Something that answers calls across the boundary: a library's root, a model, a solution or a
/// stepper.
pub trait Object: Send + Sync {
    fn call(&self, method: &str, request: &[u64], callback: Callback) -> Result<Reply>;

    /// Makes a call that needs no callback.
    fn ask(&self, method: &str, request: &[u64]) -> Result<Reply> {
        self.call(method, request, &mut |method, _| Err(unknown(method)))
    }
}

/// The answer to a call, and the object that it made, if any.
pub struct Reply {
    pub words: RVec<u64>,
    pub object: Option<Box<dyn Object>>,
}

impl Reply {
    pub fn new(value: &impl Wire) -> Self {
        Self { words: encode(value).into(), object: None }
    }

    pub fn json(value: &impl Serialize) -> Result<Self> {
        Ok(Self { words: to_json(value)?.into(), object: None })
    }

    pub fn with(self, object: impl Object + 'static) -> Self {
        Self { object: Some(Box::new(object)), ..self }
    }

    pub fn value<W: Wire>(&self) -> Result<W> {
        decode(&self.words)
    }
}

pub fn unknown(method: &str) -> Error {
    Error::plugin(format!("the call `{method}` is not supported"))
}

pub fn to_json(value: &impl Serialize) -> Result<Vec<u64>> {
    let text = serde_json::to_string(value).map_err(|error| Error::plugin(error.to_string()))?;
    Ok(encode(&text))
}

pub fn from_json<T: DeserializeOwned>(words: &[u64]) -> Result<T> {
    serde_json::from_str(&decode::<String>(words)?)
        .map_err(|error| Error::plugin(format!("a description is malformed: {error}")))
}

/// The description of one model of a library.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Descriptor {
    /// `aero`, `polar`, `section`, `structure`, `failure`, `metric` or `optimizer`.
    pub kind: String,
    /// The name that a study uses.
    pub name: String,
    /// The model's version.
    pub version: String,
    /// One line on what it does.
    pub summary: String,
    /// The JSON Schema of its options.
    pub options_schema: Value,
}

/// The request of the `create` call.
#[derive(Serialize, Deserialize)]
pub struct Create {
    pub kind: String,
    pub name: String,
    pub options: Value,
}

/// The answer to the `create` call.
#[derive(Serialize, Deserialize)]
pub struct Created {
    /// The options with every default filled in.
    pub options: Value,
    pub interface: Interface,
}
