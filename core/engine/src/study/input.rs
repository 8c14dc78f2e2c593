//! A study as it is read: from a file, from an example, or made round a turbine's file.

use std::path::{Path, PathBuf};

use bladewright_api::{Error, Result};
use bladewright_examples::Example;
use bladewright_formats::inline::InlineTurbine;
use bladewright_formats::text::Text;
use bladewright_input::{AtKey, Change, Document, parse, read_value, require};
use bladewright_turbine::Turbine;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{FORMAT, Study};

/// The keys of the turbine whose text is a path.
const PATH_KEYS: [&str; 7] =
    ["turbine", "base", "planform", "coordinates", "polars", "elastic", "file"];

/// A study that has been read but not yet checked.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(from = "Portable", into = "Portable")]
pub struct Input {
    pub(crate) document: Document,
}

/// An input as it travels to another process, which may work in another folder.
#[derive(Serialize, Deserialize)]
struct Portable {
    path: PathBuf,
    text: String,
    keys: Value,
    changed: Vec<Change>,
}

impl From<Input> for Portable {
    fn from(input: Input) -> Self {
        let (mut keys, Text { path, content, .. }) = (input.document.keys.clone(), input.source());
        keys["turbine"] = input.portable_turbine();
        let absolute = std::path::absolute(path).ok();
        let is_example = path.to_string_lossy().starts_with("example:");
        let path = absolute.filter(|_| !is_example).unwrap_or_else(|| path.clone());
        Self { path, text: content.clone(), keys, changed: input.document.changes().into() }
    }
}

impl From<Portable> for Input {
    fn from(Portable { path, text, keys, changed }: Portable) -> Self {
        Self { document: Document::new(Text::new(path, &text), keys, changed) }
    }
}

impl Input {
    /// Opens a study file, a turbine or mesh in any format that we read, or `example:NAME`.
    pub fn open(input: impl AsRef<Path>) -> Result<Self> {
        let path = input.as_ref();
        if let Some(name) = path.to_str().filter(|name| name.starts_with("example:")) {
            return Self::from_toml(Text::new(name, Example::find(name)?.study));
        }
        if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml")) {
            return Self::from_toml(Text::read(path)?);
        }
        let keys = json!({ "turbine": path.to_string_lossy() });
        Ok(Self { document: Document::new(Text::new("", ""), keys, Vec::new()) })
    }

    /// A study from its text. Relative paths in it start from the folder of `path`.
    pub fn from_text(text: &str, path: impl Into<PathBuf>) -> Result<Self> {
        Self::from_toml(Text::new(path, text))
    }

    fn from_toml(source: Text) -> Result<Self> {
        Document::from_toml(source).map(|document| Self { document })
    }

    /// Sets a dotted key to a TOML value or a bare word. An entry of a list is picked by its index
    /// or its name, and `+` adds one.
    pub fn set(&mut self, key: &str, value: &str) -> Result<()> {
        self.set_value(key, read_value(key, value)?)
    }

    /// Sets a dotted key to a value.
    pub fn set_value(&mut self, key: &str, value: Value) -> Result<()> {
        self.change("--set", key, value)
    }

    /// The same for another flag, which an error in the key then names. A host without a command
    /// line gives an empty one.
    #[doc(hidden)]
    pub fn change(&mut self, flag: &str, key: &str, value: Value) -> Result<()> {
        self.document.change(flag, key.trim(), absolute_turbine(key.trim(), value))
    }

    /// The study's own file, where there is one.
    pub(crate) fn source(&self) -> &Text {
        self.document.source()
    }

    /// Puts the file and line of an error's key, or the flag that set it, before the message.
    pub(crate) fn locate(&self, error: Error) -> Error {
        self.document.locate(error)
    }

    /// The files that the study itself names as its turbine, and its own.
    pub(crate) fn files(&self) -> Vec<PathBuf> {
        let mut files = vec![self.source().path.clone()];
        self.rebase(&mut self.document.keys["turbine"].clone(), "turbine", &mut files);
        files
    }

    /// The `turbine` key with absolute paths, so that a study in another folder can hold it.
    pub(crate) fn portable_turbine(&self) -> Value {
        let mut turbine = self.document.keys["turbine"].clone();
        self.rebase(&mut turbine, "turbine", &mut Vec::new());
        turbine
    }

    fn rebase(&self, value: &mut Value, key: &str, files: &mut Vec<PathBuf>) {
        match value {
            Value::Object(table) => {
                table.iter_mut().for_each(|(key, item)| self.rebase(item, key, files))
            }
            Value::Array(list) => list.iter_mut().for_each(|item| self.rebase(item, key, files)),
            Value::String(file) if PATH_KEYS.contains(&key) => {
                if let Some(path) = std::path::absolute(self.source().resolve(file))
                    .ok()
                    .filter(|path| path.exists())
                {
                    *file = path.to_string_lossy().into();
                    files.push(path);
                }
            }
            _ => {}
        }
    }

    pub(crate) fn study(&self) -> Result<Study> {
        let format = self.document.keys.get("format").map_or(Some(1), Value::as_u64);
        require(format.is_some_and(|n| n > 0), "format", "must be a whole number, such as 1")?;
        let cause =
            format!("this release reads study format {FORMAT}; a newer one needs a newer release");
        require(format <= Some(FORMAT.into()), "format", &cause)?;
        parse(self.document.keys.clone())
    }

    /// Reads the turbine that the study names or describes.
    pub(crate) fn read_turbine(&self) -> Result<Turbine> {
        match &self.document.keys["turbine"] {
            Value::String(file) => bladewright_formats::read_turbine(&self.source().resolve(file)),
            table => parse::<InlineTurbine>(table.clone())
                .map_err(|error| error.at_key("turbine"))?
                .build(self.source()),
        }
    }
}

/// A turbine's path on the command line starts from the working folder, not from the study's.
pub(crate) fn absolute_turbine(key: &str, value: Value) -> Value {
    let path = value.as_str().filter(|_| key == "turbine").map(std::path::absolute);
    path.and_then(|path| path.ok()).map_or(value, |path| path.to_string_lossy().into())
}
