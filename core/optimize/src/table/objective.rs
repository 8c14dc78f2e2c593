//! What is minimised.

use std::fmt::Debug;
use std::sync::Arc;

use bladewright_api::Result;
use bladewright_autodiff::Jet;
use bladewright_input::{open_set, require};
use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::desirability::Desirability;
use super::selector::Selector;

/// A response of the design at hand, beside that of the input blade.
pub struct Term {
    pub value: Jet,
    pub initial: f64,
}

impl Term {
    /// The value over the size of the initial one. A response that starts at zero counts as it is.
    fn relative(&self) -> Jet {
        self.value.scaled(if self.initial.abs() > 1e-9 { 1.0 / self.initial.abs() } else { 1.0 })
    }
}

#[typetag::serde(tag = "kind")]
pub trait Goal: Debug + Send + Sync {
    fn responses(&self) -> Vec<&Selector>;

    /// The number to minimise, from the terms of `responses` in their order.
    fn value(&self, terms: &[Term]) -> Jet;

    fn check(&self) -> Result<()> {
        Ok(())
    }

    /// The weight of each of `responses`, if it has any.
    fn weights(&self) -> Vec<f64> {
        Vec::new()
    }

    /// The objective with other weights, if it has any.
    fn reweighted(&self, _weights: &[f64]) -> Option<Objective> {
        None
    }

    /// Itself, if it needs ranges before a run and may hold responses.
    fn desirability(&self) -> Option<&Desirability> {
        None
    }
}

open_set! {
    /// An objective.
    Objective: Goal {
        "weighted-sum" => WeightedSum,
        "ratio" => Ratio,
        "desirability" => Desirability,
    }
}

impl Objective {
    /// Minimises one response times a weight.
    pub fn single(response: Selector, weight: f64) -> Self {
        Self(Arc::new(WeightedSum { terms: [(response, weight)].into() }))
    }
}

/// Minimises a weighted sum of responses, each over the size of its initial value.
#[derive(Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct WeightedSum {
    /// The weight of each response: positive to lower it, negative to raise it.
    #[schemars(with = "IndexMap<String, f64>")]
    terms: IndexMap<Selector, f64>,
}

#[typetag::serde(name = "weighted-sum")]
impl Goal for WeightedSum {
    fn responses(&self) -> Vec<&Selector> {
        self.terms.keys().collect()
    }

    fn value(&self, terms: &[Term]) -> Jet {
        let relative: Vec<Jet> = terms.iter().map(Term::relative).collect();
        Jet::sum(self.terms.values().copied().zip(&relative))
    }

    fn check(&self) -> Result<()> {
        require(
            self.terms.values().any(|&weight| weight != 0.0),
            "optimize.objective.terms",
            "needs a weight that is not zero",
        )
    }

    fn weights(&self) -> Vec<f64> {
        self.terms.values().copied().collect()
    }

    fn reweighted(&self, weights: &[f64]) -> Option<Objective> {
        let terms = self.terms.keys().cloned().zip(weights.iter().copied()).collect();
        Some(Objective(Arc::new(Self { terms })))
    }
}

/// Minimises one response over another, each over its initial value.
#[derive(Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Ratio {
    /// The response to lower, such as `blade_mass`.
    numerator: Selector,
    /// The response to raise, such as `aep`.
    denominator: Selector,
}

#[typetag::serde(name = "ratio")]
impl Goal for Ratio {
    fn responses(&self) -> Vec<&Selector> {
        vec![&self.numerator, &self.denominator]
    }

    fn value(&self, terms: &[Term]) -> Jet {
        terms[0].relative().over(&terms[1].relative())
    }
}
