//! How objectives and constraints name a response.

use std::fmt;

use bladewright_api::{Error, Response, Result};
use bladewright_autodiff::Jet;
use bladewright_design::Responses;
use bladewright_report::{Outcome, Quantity};
use bladewright_turbine::suggestion;
use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::evaluator::DesignEvaluator;

/// A response's name. One entry of a list is picked as in `flap_frequencies[0]`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(try_from = "String", into = "String")]
pub struct Selector {
    pub name: String,
    pub entry: Option<usize>,
}

impl TryFrom<String> for Selector {
    type Error = String;

    fn try_from(text: String) -> std::result::Result<Self, String> {
        let Some((name, entry)) = text.strip_suffix(']').and_then(|open| open.rsplit_once('['))
        else {
            return Ok(Self { name: text, entry: None });
        };
        let entry = entry
            .trim()
            .parse()
            .map_err(|_| format!("in `{text}`, the entry must be a number from 0"))?;
        Ok(Self { name: name.into(), entry: Some(entry) })
    }
}

impl From<Selector> for String {
    fn from(selector: Selector) -> Self {
        selector.to_string()
    }
}

impl fmt::Display for Selector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)?;
        self.entry.map_or(Ok(()), |entry| write!(f, "[{entry}]"))
    }
}

impl Selector {
    /// Every single number among a result's responses.
    pub fn all(outcome: &Outcome) -> Vec<Self> {
        let entries = |(name, quantity): (&String, &Quantity)| {
            let entries = match quantity {
                Quantity::Scalar(_) => vec![None],
                Quantity::List(list) => (0..list.len()).map(Some).collect(),
                _ => Vec::new(),
            };
            entries.into_iter().map(|entry| Self { name: name.clone(), entry }).collect::<Vec<_>>()
        };
        outcome.responses.iter().flat_map(entries).collect()
    }

    /// Its number among a result's responses; NaN, which a table stores as absent, if it has none.
    pub fn read(&self, responses: &IndexMap<String, Quantity>) -> f64 {
        match (responses.get(&self.name), self.entry.unwrap_or(0)) {
            (Some(Quantity::Scalar(value)), 0) => *value,
            (Some(Quantity::List(list)), entry) => list.get(entry).copied().unwrap_or(f64::NAN),
            _ => f64::NAN,
        }
    }

    pub fn unit(&self, outcome: &Outcome) -> String {
        outcome.units.get(&self.name).cloned().unwrap_or_default()
    }

    /// Refuses a name that no model of the study declares.
    pub fn check(&self, evaluator: &dyn DesignEvaluator) -> Result<()> {
        if evaluator.describe(&self.name).is_some() {
            return Ok(());
        }
        let names = evaluator.response_names();
        Err(Error::input(format!(
            "there is no response `{}`{}\nresponses: {}; others come from `models.metrics`",
            self.name,
            suggestion(&self.name, names.iter().copied()),
            names.join(", ")
        )))
    }

    pub fn response<'a>(&self, responses: &'a Responses) -> Result<&'a Response<Jet>> {
        responses.get(&self.name).ok_or_else(|| {
            let reasons = responses.why_absent(&self.name);
            Error::input(format!("`{}` cannot be computed for this turbine{reasons}", self.name))
        })
    }

    /// The chosen entry, or else all.
    pub fn values<'a>(&self, responses: &'a Responses) -> Result<&'a [Jet]> {
        let all = &self.response(responses)?.values;
        let missing = || {
            Error::input(format!(
                "there is no `{self}`: the list has {} entries, counted from 0",
                all.len()
            ))
        };
        self.entry.map_or(Some(&all[..]), |entry| all.get(entry..=entry)).ok_or_else(missing)
    }

    /// The one number that it names.
    pub fn value<'a>(&self, responses: &'a Responses) -> Result<&'a Jet> {
        match self.values(responses)? {
            [one] => Ok(one),
            _ => {
                Err(Error::input(format!("`{self}` is a list; pick one entry, as in `{self}[0]`")))
            }
        }
    }
}
