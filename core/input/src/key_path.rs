//! The way from the top of a document to one key, and errors that carry it.

use std::fmt;

use bladewright_api::{Error, KeyFault, make};

/// The keys and list indices that lead to a value. It is shown as in `load_cases[0].yaw`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct KeyPath(pub(crate) Vec<String>);

impl KeyPath {
    pub fn parts(&self) -> &[String] {
        &self.0
    }

    /// The path of one key of this table. The key may itself hold dots.
    #[must_use]
    pub fn key(&self, key: impl ToString) -> Self {
        self.join(&[key.to_string()])
    }

    #[must_use]
    pub(crate) fn join(&self, inner: &[String]) -> Self {
        Self([&self.0, inner].concat())
    }

    /// The path with dots alone, as in `load_cases.0.yaw`.
    pub fn dotted(&self) -> String {
        self.0.join(".")
    }

    /// Whether one of the two paths lies within the other.
    pub(crate) fn overlaps(&self, other: &Self) -> bool {
        self.0.starts_with(&other.0) || other.0.starts_with(&self.0)
    }
}

/// Reads a path that is written with dots, with indices in brackets or between dots.
impl From<&str> for KeyPath {
    fn from(text: &str) -> Self {
        Self(text.replace('[', ".").replace(']', "").split('.').map(Into::into).collect())
    }
}

impl From<&String> for KeyPath {
    fn from(text: &String) -> Self {
        text.as_str().into()
    }
}

impl From<String> for KeyPath {
    fn from(text: String) -> Self {
        text.as_str().into()
    }
}

impl fmt::Display for KeyPath {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().enumerate().try_for_each(|(i, part)| match part.parse::<usize>() {
            Ok(index) => write!(f, "[{index}]"),
            Err(_) if i == 0 => f.write_str(part),
            Err(_) => write!(f, ".{part}"),
        })
    }
}

/// Gives an error the key that is at fault.
pub trait AtKey {
    /// Names the key. If the error has a key already, that one lies within this one.
    #[must_use]
    fn at_key(self, key: impl Into<KeyPath>) -> Self;
}

impl AtKey for Error {
    fn at_key(self, key: impl Into<KeyPath>) -> Self {
        let (path, cause) = match self.key {
            Some(inner) => (key.into().join(&inner.path), inner.cause),
            None => (key.into(), self.message),
        };
        let message = if path.0.is_empty() { cause.clone() } else { format!("{path}: {cause}") };
        let mut error = Self::new(self.kind, message);
        error.key = Some(make!(KeyFault { path: path.0, cause }));
        error
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_nest_and_a_cause_is_never_taken_for_one() {
        let error = Error::input("a: b").at_key("points[2].span").at_key("load_cases.0");
        assert_eq!(error.message, "load_cases[0].points[2].span: a: b");
        let fault = error.key.unwrap();
        assert_eq!(fault.path, ["load_cases", "0", "points", "2", "span"]);
        assert_eq!(fault.cause, "a: b");
    }
}
