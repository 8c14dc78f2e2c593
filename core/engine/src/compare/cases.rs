//! The cases of a comparison: their order, their names, and which evaluate each other's optima.

use bladewright_api::{Error, Result};
use bladewright_optimize::MAX_RUNS;
use serde::{Deserialize, Serialize};

use super::Comparison;
use super::values::{ABSENT, labels, split_at_commas};

/// Every combination of the values. The last key changes fastest.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Cases {
    pub(super) keys: Vec<VariedKey>,
    pub(super) optimized: bool,
    pub(super) reference: usize,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct VariedKey {
    pub key: String,
    labels: Vec<String>,
}

impl VariedKey {
    pub fn is_under(&self, table: &str) -> bool {
        self.key.split('.').next() == Some(table)
    }

    /// Whether it changes how a given blade is evaluated, rather than which blade comes out.
    fn is_model(&self) -> bool {
        !self.is_under("optimize") && !self.is_under("turbine")
    }

    /// A value's label, with the key's last word where it would say nothing alone.
    fn name(&self, choice: usize) -> String {
        let label = &self.labels[choice];
        let is_word = |part: &&str| part.starts_with(char::is_alphabetic);
        let word = self.key.rsplit('.').find(is_word).unwrap_or_default();
        match label.as_str() {
            ABSENT if self.key.rsplit('.').next() == Some(word) => format!("no {word}"),
            ABSENT => "without".into(),
            text if is_word(&text) && !["true", "false"].contains(&text) => text.into(),
            text => format!("{word} {text}"),
        }
    }
}

/// The index of each key's value in a case, given how many values each has.
pub(super) fn choices(
    counts: impl DoubleEndedIterator<Item = usize>,
    mut case: usize,
) -> Vec<usize> {
    let mut choices = Vec::new();
    for count in counts.rev() {
        choices.insert(0, case % count);
        case /= count;
    }
    choices
}

impl Cases {
    pub(super) fn new(comparison: &Comparison) -> Result<Self> {
        let keys = comparison.varied.iter();
        let keys =
            keys.map(|(key, values)| VariedKey { key: key.clone(), labels: labels(key, values) });
        let mut cases = Self { keys: keys.collect(), optimized: comparison.optimize, reference: 0 };
        if !(2..=MAX_RUNS).contains(&cases.count()) {
            return Err(Error::input(format!(
                "a comparison needs 2 to {MAX_RUNS} cases, as in --vary models.aero=bem,bemcor"
            )));
        }
        if let Some(reference) = &comparison.reference {
            cases.reference = cases.find(reference).map_err(|e| e.at("--reference"))?;
        }
        Ok(cases)
    }

    pub fn count(&self) -> usize {
        self.keys.iter().fold(1, |count: usize, key| count.saturating_mul(key.labels.len()))
    }

    fn chosen(&self, case: usize) -> impl Iterator<Item = (&VariedKey, usize)> {
        self.keys.iter().zip(choices(self.keys.iter().map(|key| key.labels.len()), case))
    }

    /// Each key of a case with the label of its value.
    pub(super) fn values(&self, case: usize) -> impl Iterator<Item = (&str, &str)> {
        self.chosen(case).map(|(key, choice)| (key.key.as_str(), key.labels[choice].as_str()))
    }

    /// The values of some keys in a case, leaving out keys that have only one.
    fn words(&self, case: usize, among: fn(&VariedKey) -> bool) -> String {
        let chosen = self.chosen(case).filter(|(key, _)| key.labels.len() > 1 && among(key));
        chosen.map(|(key, choice)| key.name(choice)).collect::<Vec<_>>().join(", ")
    }

    /// Its number and values, such as `2 (bem, slp)`.
    pub fn name(&self, case: usize) -> String {
        format!("{} ({})", case + 1, self.words(case, |_| true))
    }

    /// The values of a case that decide how a blade is evaluated.
    pub(super) fn models_of(&self, case: usize) -> String {
        self.words(case, VariedKey::is_model)
    }

    /// The values of a case that decide which turbine it starts from.
    pub fn turbine_of(&self, case: usize) -> String {
        self.words(case, |key| key.is_under("turbine"))
    }

    /// The cases that differ from this one only in their models, itself included; none if it is alone.
    pub fn evaluated_by(&self, case: usize) -> Vec<usize> {
        let problem = |case| self.chosen(case).filter(|(key, _)| !key.is_model()).map(|key| key.1);
        let alike: Vec<_> =
            (0..self.count()).filter(|&other| problem(other).eq(problem(case))).collect();
        if alike.len() > 1 { alike } else { Vec::new() }
    }

    /// The case of this number, or else the first with these values, each bare or as `KEY=VALUE`.
    fn find(&self, wanted: &str) -> Result<usize> {
        if let Some(number) = wanted.trim().parse().ok().filter(|n| (1..=self.count()).contains(n))
        {
            return Ok(number - 1);
        }
        let pieces = split_at_commas(wanted)?;
        let has = |case, piece: &str| {
            self.values(case)
                .any(|(key, label)| piece == label || piece == format!("{key}={label}"))
        };
        (0..self.count()).find(|&case| pieces.iter().all(|piece| has(case, piece))).ok_or_else(
            || {
                let values =
                    self.keys.iter().map(|key| format!("\n{}: {}", key.key, key.labels.join(", ")));
                Error::input(format!(
                    "no case is `{wanted}`; give a number from 1 to {}, or values of{}",
                    self.count(),
                    values.collect::<String>()
                ))
            },
        )
    }
}
