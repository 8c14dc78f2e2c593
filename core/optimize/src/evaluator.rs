//! What an optimisation needs of the analysis.

use bladewright_api::{ResponseInfo, Result};
use bladewright_design::{Design, Responses, TargetInfo};
use serde_json::Value;

/// A study that can evaluate designs.
pub trait DesignEvaluator: Sync {
    /// What variables can act on.
    fn targets(&self) -> &[TargetInfo];

    /// The names of the responses that it may give, for an error to list.
    fn response_names(&self) -> Vec<&str>;

    /// The declaration of a response, if it may give one of this name.
    fn describe(&self, name: &str) -> Option<ResponseInfo>;

    /// Computes at least the `wanted` responses, with gradients if the design has any.
    fn evaluate(&self, design: &Design, wanted: &[String]) -> Result<Responses>;

    /// Computes every response.
    fn evaluate_all(&self, design: &Design) -> Result<Responses>;

    /// The study's keys, with every default filled in.
    fn filled_keys(&self) -> Result<Value>;
}
