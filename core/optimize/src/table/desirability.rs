//! The desirability objective (Perfiliev, Lappeenranta, 2013, section 3.1.2).
//!
//! A response `y` has the desirability `d = (y - y_worst) / (y_best - y_worst)`. With the weights
//! `w`, the objective is `-Π d^(|w| / Σ|w|)`.

use std::sync::Arc;

use bladewright_api::{Error, Result};
use bladewright_autodiff::Jet;
use bladewright_design::Responses;
use bladewright_input::{AtKey, require};
use bladewright_report::{Content, Outcome};
use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::constraint::Constraint;
use super::objective::{Goal, Objective, Term};
use super::selector::Selector;

/// Below this a desirability tapers off instead of reaching zero, where it would have no slope.
const TAPER: f64 = 0.01;

/// Maximises the weighted geometric mean of desirabilities, each of which runs from 0 at the worst
/// value of a response to 1 at the best. The objective is minus that mean.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Desirability {
    /// For each response a weight, positive to lower it and negative to raise it, or "hold".
    #[schemars(with = "IndexMap<String, Wish>")]
    terms: IndexMap<Selector, Wish>,
    /// How far a held response may move either way, over the size of its initial value.
    #[serde(default = "usual_band")]
    band: f64,
    /// The lowest and highest value of a response. Any other's are found by two optimisations.
    #[serde(default)]
    #[schemars(with = "IndexMap<String, [f64; 2]>")]
    pub ranges: IndexMap<Selector, [f64; 2]>,
}

fn usual_band() -> f64 {
    0.005
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(untagged, expecting = "expected a weight, or \"hold\"")]
enum Wish {
    Weight(f64),
    Hold(Hold),
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
enum Hold {
    Hold,
}

impl Desirability {
    fn weighted(&self) -> impl Iterator<Item = (&Selector, f64)> {
        self.terms.iter().filter_map(|(response, wish)| match *wish {
            Wish::Weight(weight) => Some((response, weight)),
            Wish::Hold(_) => None,
        })
    }

    pub fn held(&self) -> impl Iterator<Item = &Selector> {
        self.terms.iter().filter(|term| matches!(term.1, Wish::Hold(_))).map(|term| term.0)
    }

    /// The responses that count, and have no range yet.
    pub fn unranged(&self) -> Vec<Selector> {
        let open = self.weighted().filter(|term| term.1 != 0.0);
        open.map(|term| term.0.clone()).filter(|name| !self.ranges.contains_key(name)).collect()
    }

    /// The band round each held response's initial value.
    pub fn bands(&self, initial: &Responses) -> Result<Vec<Constraint>> {
        let band = |response: &Selector| {
            let value = response.value(initial)?.value;
            let room = self.band * value.abs();
            Ok(Constraint::between(response.clone(), value - room, value + room))
        };
        self.held().map(band).collect()
    }

    /// The desirability of a value; none for a term that does not count.
    fn of(&self, response: &Selector, weight: f64, value: &Jet) -> Option<Jet> {
        let [low, high] = *self.ranges.get(response).filter(|_| weight != 0.0)?;
        let (worst, best) = if weight > 0.0 { (high, low) } else { (low, high) };
        let linear = value.shifted(-worst).scaled(1.0 / (best - worst));
        if linear.value >= TAPER {
            return Some(linear);
        }
        let share = TAPER / (2.0 * TAPER - linear.value);
        Some(Jet::chain(TAPER * share, [(share * share, &linear)]))
    }

    /// Tables each term of the final design.
    pub fn present(&self, outcome: &mut Outcome) {
        for (response, weight) in self.weighted() {
            let value = response.read(&outcome.responses);
            let [low, high] = self.ranges.get(response).copied().unwrap_or([f64::NAN; 2]);
            let desirability = self.of(response, weight, &value.into());
            let unit = response.unit(outcome);
            outcome
                .table("desirability")
                .labels("response", [response.to_string()])
                .numbers("weight", "", [weight])
                .numbers("lowest", "", [low])
                .numbers("value", "", [value])
                .numbers("highest", "", [high])
                .labels("unit", [unit])
                .numbers("desirability", "", [desirability.map_or(f64::NAN, |d| d.value)]);
        }
        outcome.show("Summary", "Desirability", Content::Listing("desirability".into()));
    }
}

#[typetag::serde(name = "desirability")]
impl Goal for Desirability {
    fn responses(&self) -> Vec<&Selector> {
        self.weighted().map(|term| term.0).collect()
    }

    fn value(&self, terms: &[Term]) -> Jet {
        let total: f64 = self.weighted().map(|term| term.1.abs()).sum();
        let factors = self.weighted().zip(terms).filter_map(|((response, weight), term)| {
            Some((weight.abs() / total, self.of(response, weight, &term.value)?))
        });
        let factors: Vec<(f64, Jet)> = factors.collect();
        let mean: f64 = factors.iter().map(|(share, d)| d.value.powf(*share)).product();
        Jet::chain(-mean, factors.iter().map(|(share, d)| (-mean * share / d.value, d)))
    }

    fn check(&self) -> Result<()> {
        let key = |name: &str| format!("optimize.objective.{name}");
        let counts = self.weighted().any(|term| term.1 != 0.0);
        require(counts, &key("terms"), "needs a weight that is not zero")?;
        require(self.band >= 0.0, &key("band"), "must not be negative")?;
        for (response, [low, high]) in &self.ranges {
            let fault = match self.terms.contains_key(response) {
                false => "is not one of the `terms`",
                true if low >= high => "needs its lowest value first, then a higher one",
                true => continue,
            };
            return Err(Error::input(format!("`{response}` {fault}")).at_key(key("ranges")));
        }
        Ok(())
    }

    fn weights(&self) -> Vec<f64> {
        self.weighted().map(|term| term.1).collect()
    }

    fn reweighted(&self, weights: &[f64]) -> Option<Objective> {
        let mut changed = self.clone();
        let weighted = changed.terms.values_mut().filter(|wish| matches!(wish, Wish::Weight(_)));
        weighted.zip(weights).for_each(|(wish, &weight)| *wish = Wish::Weight(weight));
        Some(Objective(Arc::new(changed)))
    }

    fn desirability(&self) -> Option<&Desirability> {
        Some(self)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn objective_at(values: [f64; 2]) -> Jet {
        let goal: Desirability = serde_json::from_value(serde_json::json!({
            "terms": { "gain": -3.0, "held": "hold", "cost": 1.0 },
            "ranges": { "gain": [2.0, 6.0], "cost": [10.0, 20.0] },
        }))
        .unwrap();
        goal.value(&[0, 1].map(|i| Term { value: Jet::variable(values[i], i), initial: 1.0 }))
    }

    #[test]
    fn it_is_the_weighted_geometric_mean() {
        let expected = (0.5_f64.powi(3) * 0.8).powf(0.25);
        assert!((objective_at([4.0, 12.0]).value + expected).abs() < 1e-15);
    }

    #[test]
    fn its_slopes_match_differences_and_lead_back_from_beyond_the_worst() {
        for [gain, cost] in [[4.0, 12.0], [2.04, 19.9], [1.0, 25.0], [7.0, 9.0]] {
            let slopes = objective_at([gain, cost]).gradient(2);
            for (slope, [a, b]) in slopes.iter().zip([[1e-8, 0.0], [0.0, 1e-8]]) {
                let rise = objective_at([gain + a, cost + b]).value
                    - objective_at([gain - a, cost - b]).value;
                assert!((rise / 2e-8 / slope - 1.0).abs() < 1e-5, "at {gain}, {cost}");
            }
            assert!(slopes[0] < 0.0 && slopes[1] > 0.0);
        }
    }
}
