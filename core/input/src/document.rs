//! A TOML document as a tree of keys, which remembers where each key came from.

use std::sync::Arc;

use bladewright_api::{Error, ErrorKind, Result};
use bladewright_formats::text::Text;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use toml::de::{DeTable, DeValue};

use crate::key_path::{AtKey, KeyPath};
use crate::tree::{entry, reach, to_json, without_nulls};

/// A document that has been read, and perhaps changed, but not yet checked.
#[derive(Clone, Debug)]
pub struct Document {
    source: Arc<Text>,
    pub keys: Value,
    changes: Vec<Change>,
    /// Each key whose value was taken from another key of the file, with that key.
    copies: Vec<(KeyPath, KeyPath)>,
}

/// A dotted key that was set after reading, and the flag that set it, such as `--set`. The flag is
/// empty in a host that has no command line.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Change(String, String);

impl Document {
    /// A document of keys that have been read from `source` and then had these changes.
    pub fn new(source: Text, keys: Value, changes: Vec<Change>) -> Self {
        Self { source: source.into(), keys, changes, copies: Vec::new() }
    }

    pub fn from_toml(source: Text) -> Result<Self> {
        let table: toml::Table = source.content.parse().map_err(|error: toml::de::Error| {
            source.error(source.line_of(error.span().map_or(0, |span| span.start)), error.message())
        })?;
        let mut document = Self::new(source, Value::Null, Vec::new());
        document.keys = to_json(table.into()).map_err(|error| document.locate(error))?;
        Ok(document)
    }

    /// The file, where there is one.
    pub fn source(&self) -> &Text {
        &self.source
    }

    pub fn changes(&self) -> &[Change] {
        &self.changes
    }

    /// Sets a key for a flag of the command line, which an error in that key then names.
    pub fn change(&mut self, flag: &str, key: &str, value: Value) -> Result<()> {
        let set = self.put(&key.into(), value);
        let set = set.map_err(|error| error.at(format!("{flag} {key}").trim_start()))?;
        self.changes.push(Change(set.dotted(), flag.into()));
        Ok(())
    }

    /// Sets a key to a value that the file has at `origin`, which an error in that key then names.
    pub fn replace(&mut self, key: &str, value: Value, origin: &str) -> Result<()> {
        let set =
            self.put(&key.into(), value).map_err(|error| self.locate(error.at_key(origin)))?;
        self.copies.push((set, origin.into()));
        Ok(())
    }

    /// Sets a key, and gives it with an index for each entry of a list.
    fn put(&mut self, key: &KeyPath, value: Value) -> Result<KeyPath> {
        let (place, indexed) = reach(&mut self.keys, key)?;
        *place = value;
        Ok(indexed)
    }

    /// Whether a dotted key is set.
    pub fn has(&self, key: &str) -> bool {
        let found =
            KeyPath::from(key).parts().iter().try_fold(&self.keys, |here, part| match here {
                Value::Array(list) => list.get(entry(list, part)?),
                _ => here.get(part),
            });
        found.is_some_and(|value| !value.is_null())
    }

    /// Removes those of some keys that are set. An index counts as before any was removed.
    pub fn remove(&mut self, keys: &[impl AsRef<str>]) {
        for key in keys.iter().map(AsRef::as_ref) {
            if self.has(key) {
                // A key that is set can be reached.
                let _ = self.put(&key.into(), Value::Null);
            }
        }
        self.keys = without_nulls(&self.keys);
    }

    /// Puts the file and line of an error's key, or the flag that set it, before the message. An
    /// error without a key is returned as it is.
    pub fn locate(&self, error: Error) -> Error {
        let Some(fault) = error.key.as_ref().filter(|_| error.kind == ErrorKind::Input) else {
            return error;
        };
        if fault.path.is_empty() {
            let has_file = !self.source.path.as_os_str().is_empty();
            return if has_file { self.source.error(1, &fault.cause) } else { error };
        }
        let key = self.as_written(KeyPath(fault.path.clone()));
        let message = format!("{key}: {}", fault.cause);
        let change = self.changes.iter().rfind(|Change(set, _)| key.overlaps(&set.into()));
        match (change, self.offset_of(&key)) {
            (Some(Change(_, flag)), _) => Error::input(format!("{flag} {message}").trim_start()),
            (None, Some(offset)) => self.source.error(self.source.line_of(offset), message),
            (None, None) => Error::input(message),
        }
    }

    /// The key of the file from which a key has its value.
    fn as_written(&self, key: KeyPath) -> KeyPath {
        let origin = self.copies.iter().rev().find_map(|(copy, origin)| {
            if let Some(inner) = key.parts().strip_prefix(copy.parts()) {
                return Some(origin.join(inner));
            }
            // The key is a table of which the copy is a part.
            let inner = copy.parts().strip_prefix(key.parts())?;
            origin.parts().strip_suffix(inner).map(|table| KeyPath(table.into()))
        });
        origin.unwrap_or(key)
    }

    /// Where the key, or the deepest table of it that the file has, is written.
    fn offset_of(&self, key: &KeyPath) -> Option<usize> {
        let root = DeValue::Table(DeTable::parse(&self.source.content).ok()?.into_inner());
        let (mut here, mut offset) = (&root, None);
        for part in key.parts() {
            let next = part.parse::<usize>().ok().and_then(|i| here.get(i));
            let Some(next) = next.or(here.get(part.as_str())) else { break };
            (here, offset) = (next.get_ref(), Some(next.span().start));
        }
        offset
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::parse::parse;

    #[derive(Debug, Deserialize)]
    #[allow(dead_code, reason = "only the errors are read")]
    struct Limits {
        limits: std::collections::HashMap<String, Vec<f64>>,
    }

    fn document() -> Document {
        let text =
            "[limits]\nplain = [1]\n\"Glass UD: 0.9 mm\" = [\n  2,\n  'x',\n]\n[stage]\nplain = []";
        Document::from_toml(Text::new("study.toml", text)).unwrap()
    }

    #[test]
    fn a_key_with_spaces_dots_and_a_colon_is_found_on_its_line() {
        let document = document();
        let error = document.locate(parse::<Limits>(document.keys.clone()).unwrap_err());
        assert!(error.message.starts_with("study.toml:5: limits.Glass UD: 0.9 mm[1]: "), "{error}");
    }

    #[test]
    fn a_message_that_only_looks_like_a_key_is_left_alone() {
        let error = Error::input("limits: a file of this name cannot be read");
        assert_eq!(document().locate(error.clone()), error);
    }

    #[test]
    fn an_error_names_the_flag_or_the_key_that_gave_the_value() {
        let located = |document: &Document| {
            document.locate(Error::input("is wrong").at_key("limits.plain[0]")).message
        };
        let (mut copied, mut set) = (document(), document());
        assert_eq!(located(&set), "study.toml:2: limits.plain[0]: is wrong");
        copied.replace("limits", serde_json::json!({}), "stage").unwrap();
        assert_eq!(located(&copied), "study.toml:8: stage.plain[0]: is wrong");
        set.change("--set", "limits.plain", 1.into()).unwrap();
        assert_eq!(located(&set), "--set limits.plain[0]: is wrong");
    }
}
