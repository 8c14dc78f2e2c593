//! Reads a tree of keys into typed tables, with errors in a study's words.

use std::fmt;

use bladewright_api::{Error, Result};
use bladewright_turbine::suggestion;
use serde::de::value::MapAccessDeserializer;
use serde::de::{self, DeserializeOwned, Deserializer, IntoDeserializer, Unexpected, Visitor};
use serde_json::Value;

use crate::key_path::{AtKey, KeyPath};
use crate::walk::{Entries, Place, Step, Trail, visit_list};

/// The name under which an open set asks for its table. Its one field is the default `kind`.
pub(crate) const OPEN_SET: &str = "$open set";

/// Reads a part of a study. An error carries the key at fault, from the top of that part.
pub fn parse<T: DeserializeOwned>(value: Value) -> Result<T> {
    let trail = Trail::default();
    T::deserialize(Node(Place { value: &value, trail: &trail }))
        .map_err(|refusal| refusal.at(trail))
}

/// Says that a key or a choice is not known, suggests the nearest known one, and lists them all.
pub fn unknown_word(what: &str, wrong: &str, known: &[&str]) -> String {
    let hint = suggestion(wrong, known.iter().copied());
    let known = if known.is_empty() { "none".into() } else { known.join(", ") };
    format!("unknown {what} `{wrong}`{hint}\nknown here: {known}")
}

/// Why a value was refused. `serde` builds it through these functions, so the wording is ours.
#[derive(Debug)]
struct Refusal(String);

impl Refusal {
    fn at(self, trail: Trail) -> Error {
        let part = |step| match step {
            Step::Index(index) => index.to_string(),
            Step::Key(key) => key,
        };
        Error::input(self.0).at_key(KeyPath(trail.steps().map(part).collect()))
    }

    fn not_a_word(value: &Value) -> Self {
        de::Error::invalid_type(Unexpected::Other(&value.to_string()), &"a word")
    }
}

impl de::Error for Refusal {
    fn custom<T: fmt::Display>(cause: T) -> Self {
        Self(cause.to_string())
    }

    fn unknown_variant(choice: &str, known: &'static [&'static str]) -> Self {
        Self(unknown_word("choice", choice, known))
    }

    fn unknown_field(key: &str, known: &'static [&'static str]) -> Self {
        Self(unknown_word("key", key, known))
    }

    fn missing_field(key: &'static str) -> Self {
        Self(format!("missing key `{key}`"))
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Refusal {}

/// A value that is read with [`Refusal`] as its error.
struct Node<'a>(Place<'a>);

type Read<T> = std::result::Result<T, Refusal>;

impl<'de> Deserializer<'de> for Node<'_> {
    type Error = Refusal;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        match self.0.value {
            Value::Null => visitor.visit_unit(),
            Value::Bool(flag) => visitor.visit_bool(*flag),
            Value::Number(number) => match (number.as_u64(), number.as_i64()) {
                (Some(count), _) => visitor.visit_u64(count),
                (_, Some(whole)) => visitor.visit_i64(whole),
                _ => visitor.visit_f64(number.as_f64().unwrap_or(f64::NAN)),
            },
            Value::String(text) => visitor.visit_str(text),
            Value::Array(list) => visit_list(list, self.0.trail, Node, visitor),
            Value::Object(table) => visitor.visit_map(Entries::new(table, self.0.trail, Node)),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        if self.0.value.is_null() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Read<V::Value> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Read<V::Value> {
        match self.0.value {
            Value::String(word) => visitor.visit_enum(word.as_str().into_deserializer()),
            Value::Object(table) if table.len() == 1 => visitor
                .visit_enum(MapAccessDeserializer::new(Entries::new(table, self.0.trail, Node))),
            other => Err(Refusal::not_a_word(other)),
        }
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Read<V::Value> {
        let (OPEN_SET, [default_kind]) = (name, fields) else {
            return self.deserialize_any(visitor);
        };
        // With `kind` first `typetag` buffers nothing, so an error keeps the key that it belongs to.
        let mut table = serde_json::Map::from_iter([("kind".into(), (*default_kind).into())]);
        match self.0.value {
            Value::Object(keys) => table.extend(keys.clone()),
            word => table["kind"] = word.clone(),
        }
        visitor.visit_map(Entries::new(&table, self.0.trail, Node))
    }

    /// A number is no key and no choice, though `serde` would take it for the index of one.
    fn deserialize_identifier<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        match self.0.value {
            Value::String(word) => visitor.visit_str(word),
            other => Err(Refusal::not_a_word(other)),
        }
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf unit unit_struct
        seq tuple tuple_struct map ignored_any
    }
}
