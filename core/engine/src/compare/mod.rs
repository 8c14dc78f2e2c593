//! `compare`: every combination of some keys' values, analysed or optimised.

mod cases;
mod reevaluation;
mod tables;
mod values;

use bladewright_api::{Error, Result};
use bladewright_input::KeyPath;
use serde::{Deserialize, Serialize};
use serde_json::Value;

pub(crate) use self::cases::Cases;
use crate::study::{Input, absolute_turbine};

/// What a comparison varies, and what it does with each case.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Comparison {
    /// Whether each case is optimised rather than analysed.
    pub optimize: bool,
    /// The case that differences are taken from: its number from 1, or some of its values with
    /// commas between. The default is the first.
    pub reference: Option<String>,
    varied: Vec<(String, Vec<Value>)>,
    /// Whether errors name a key without its flag, for a host that has no command line.
    #[doc(hidden)]
    #[serde(default)]
    pub without_flags: bool,
}

impl Comparison {
    /// Varies a dotted key over TOML values or bare words with commas between. The word `absent`
    /// leaves the key out.
    pub fn vary(&mut self, key: &str, values: &str) -> Result<()> {
        let values = values::split(key, values).map_err(|e| self.at(key, e))?;
        self.vary_over(key, values)
    }

    /// Varies a dotted key over values. A null leaves the key out.
    pub fn vary_over(&mut self, key: &str, values: Vec<Value>) -> Result<()> {
        let key = KeyPath::from(key.trim()).dotted();
        let repeated = (1..values.len()).any(|i| values[..i].contains(&values[i]));
        let fault = match () {
            () if key.is_empty() => "needs a key",
            () if values.is_empty() => "needs a value",
            () if repeated => "lists a value twice",
            () if self.varied.iter().any(|known| known.0 == key) => "is given twice",
            () => {
                let values = values.into_iter().map(|value| absolute_turbine(&key, value));
                self.varied.push((key.clone(), values.collect()));
                return Ok(());
            }
        };
        Err(self.at(&key, Error::input(fault)))
    }

    fn flag(&self) -> &'static str {
        if self.without_flags { "" } else { "--vary" }
    }

    fn at(&self, key: &str, error: Error) -> Error {
        error.at(format!("{} {key}", self.flag()).trim_start())
    }

    pub(crate) fn varied(&self) -> &[(String, Vec<Value>)] {
        &self.varied
    }

    pub(crate) fn cases(&self) -> Result<Cases> {
        Cases::new(self)
    }

    /// The study of one case.
    pub(crate) fn input(&self, study: &Input, case: usize) -> Result<Input> {
        let choices = cases::choices(self.varied.iter().map(|key| key.1.len()), case);
        let (mut input, mut absent) = (study.clone(), Vec::new());
        for ((key, values), choice) in self.varied.iter().zip(choices) {
            match &values[choice] {
                Value::Null => absent.push(key),
                value => input.change(self.flag(), key, value.clone())?,
            }
        }
        input.document.remove(&absent);
        Ok(input)
    }
}
