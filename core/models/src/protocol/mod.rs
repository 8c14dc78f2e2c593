//! Models that are called in JSON: in another process, or in another language.
//!
//! A host implements [`Service`] and gets models from [`providers`]. [`serve`] is the other end.

mod client;
mod number;
mod reading;
mod server;

use bladewright_api::{Error, Result};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;

pub use client::providers;
pub use reading::read;
pub(crate) use reading::{parse_line, read_record, required_keys};
pub use server::{OtherCalls, serve};

/// The version of the protocol. It changes only if a program written for it would break.
pub const VERSION: u32 = 1;

/// The host's answers to an optimiser: given `{"call": "evaluate" or "report", "input": ..}`, the
/// result.
pub type Host<'a> = &'a mut dyn FnMut(Value) -> Result<Value>;

/// Something that answers JSON requests, from any number of threads at once.
pub trait Service: Send + Sync {
    /// The result of a request `{"protocol", "call", "kind", "name", "options", "input"}`.
    ///
    /// `describe` gives a list of `{kind, name, version, summary, options_schema}`, and `create`
    /// gives `{options, interface}`. The other calls are `solve`, `tangents`, `polars`, `minimize`,
    /// `stepper` and `step`; only `minimize` uses `host`, and must pass its errors on.
    fn call(&self, request: Value, host: Host) -> Result<Value>;

    /// A service for one unsteady run alone, which is sent one `stepper` call and then its `step`s.
    fn reserve(&self) -> Result<Box<dyn Service>> {
        Err(Error::plugin("it has no time stepper"))
    }
}

/// One call from the host. Only a time stepper keeps anything between calls.
#[derive(Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub struct Request {
    /// The version of the protocol.
    pub protocol: u32,
    /// The number that the reply repeats.
    pub id: u64,
    /// What is asked: `solve`, `tangents`, `polars`, `minimize`, `stepper`, `step`, and of a program
    /// without a manifest also `describe` and `create`.
    pub call: String,
    /// The kind of the model.
    pub kind: String,
    /// The name of the model.
    pub name: String,
    /// The model's options, with defaults filled in.
    pub options: Value,
    /// The input of the call, as in the schema of the model's kind.
    pub input: Value,
}

/// One line from the program.
#[derive(Serialize, JsonSchema)]
#[serde(untagged)]
pub(crate) enum Message {
    /// The call succeeded.
    Result { id: u64, result: Value },
    /// The call failed.
    Error { id: u64, error: Error },
    /// An optimiser calls `evaluate` or `report`, and then reads a line `{"result": ..}`.
    Call { call: String, input: Value },
}

pub fn json(value: &impl Serialize) -> Result<Value> {
    serde_json::to_value(value).map_err(|error| Error::plugin(error.to_string()))
}

/// The host of a call that must not call back.
pub fn no_host(_: Value) -> Result<Value> {
    Err(Error::plugin("it called the host, which only an optimiser may do"))
}

/// Evaluates `$body` with `$A` as the analysis of a kind, and `$input` and `$output` as its records.
#[macro_export]
macro_rules! for_analysis {
    ($kind:expr, |$A:ident, $input:ident, $output:ident| $body:expr, else $other:expr) => {
        $crate::for_analysis!(@each $kind, $A, $input, $output, $body, $other;
            "aero" aero Aero AeroInput AeroOutput,
            "section" section Section SectionInput SectionOutput,
            "structure" beam Beam BeamInput BeamOutput,
            "failure" failure Failure FailureInput FailureOutput,
            "metric" metric Metrics MetricInput MetricOutput)
    };
    (@each $kind:expr, $A:ident, $input:ident, $output:ident, $body:expr, $other:expr;
        $($word:literal $module:ident $analysis:ident $given:ident $returned:ident),*) => {
        match $kind {
            $($word => {
                #[allow(unused_imports)]
                use bladewright_api::$module::{
                    $analysis as $A, $given as $input, $returned as $output,
                };
                $body
            })*
            _ => $other,
        }
    };
}
