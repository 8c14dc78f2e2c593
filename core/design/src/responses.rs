//! What an analysis says of a design.

use bladewright_api::{Response, make};
use bladewright_autodiff::{Jet, largest};
use indexmap::IndexMap;

/// The responses of one design in the units of a result file, and the warnings that go with them.
#[derive(Clone, Debug, Default)]
pub struct Responses {
    by_name: IndexMap<String, Response<Jet>>,
    warnings: Vec<Warning>,
}

#[derive(Clone, Debug)]
struct Warning {
    text: String,
    /// The responses whose absence it explains.
    absent: Vec<String>,
}

impl Responses {
    /// Adds a response, unless it has no value.
    pub fn add(&mut self, response: Response<Jet>) {
        if !response.values.is_empty() {
            self.by_name.insert(response.name.clone(), response);
        }
    }

    pub fn add_number(&mut self, name: &str, value: Jet) {
        self.add(Response::scalar(name, value));
    }

    pub fn add_list(&mut self, name: &str, values: Vec<Jet>) {
        self.add(make!(Response { name: name.into(), values }));
    }

    /// Adds the largest of some parts. `places` names each part, or is empty.
    pub fn add_maximum(&mut self, name: &str, parts: Vec<Jet>, places: Vec<String>) {
        let values = Vec::from_iter(largest(&parts));
        self.add(make!(Response { name: name.into(), values, parts, places }));
    }

    pub fn warn(&mut self, text: impl Into<String>) {
        self.warn_of_absence(&[], text);
    }

    /// Says why some responses could not be computed.
    pub fn warn_of_absence(&mut self, absent: &[&str], text: impl Into<String>) {
        let absent = absent.iter().map(ToString::to_string).collect();
        self.warnings.push(Warning { text: text.into(), absent });
    }

    /// Appends the responses and warnings of another part of the analysis.
    pub fn extend(&mut self, other: &Self) {
        other.all().for_each(|response| self.add(response.clone()));
        self.warnings.extend_from_slice(&other.warnings);
    }

    pub fn get(&self, name: &str) -> Option<&Response<Jet>> {
        self.by_name.get(name)
    }

    /// Every response, in the order in which they were added.
    pub fn all(&self) -> impl ExactSizeIterator<Item = &Response<Jet>> {
        self.by_name.values()
    }

    pub fn warnings(&self) -> impl Iterator<Item = &str> {
        self.warnings_except(&[])
    }

    /// The warnings but those that explain the absence of one of these responses.
    pub fn warnings_except(&self, absent: &[&str]) -> impl Iterator<Item = &str> {
        let is_shown = |own: &&Warning| !own.absent.iter().any(|name| absent.contains(&&**name));
        self.warnings.iter().filter(is_shown).map(|warning| warning.text.as_str())
    }

    /// The reasons why a response is absent, each after a semicolon, for the end of a message.
    pub fn why_absent(&self, name: &str) -> String {
        let reasons = self.warnings.iter().filter(|own| own.absent.iter().any(|own| own == name));
        reasons.map(|warning| format!("; {}", warning.text)).collect()
    }
}
