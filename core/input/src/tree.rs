//! A tree of keys: reaching into it by a dotted key, and converting it from and to TOML.

use bladewright_api::{Error, Result};
use serde_json::{Value, json};

use crate::key_path::{AtKey, KeyPath};

/// The most levels of a key, which is what the TOML parser allows too.
const MAX_DEPTH: usize = 80;

/// A TOML value or a bare word, for a key.
pub fn read_value(key: &str, text: &str) -> Result<Value> {
    to_json(text.trim().parse().unwrap_or_else(|_| toml::Value::from(text.trim())))
        .map_err(|error| error.at_key(key))
}

/// The index of an entry that is given by that, by its name, or by the response or target in it.
pub(crate) fn entry(list: &[Value], part: &str) -> Option<usize> {
    let is_named = |item: &Value| {
        item == part || ["name", "response", "target"].iter().any(|key| item[key] == part)
    };
    part.parse().ok().or_else(|| list.iter().position(is_named))
}

/// Sets a dotted key, making tables on the way.
pub fn set_key(root: &mut Value, key: &str, value: Value) -> Result<()> {
    reach(root, &key.into()).map(|(place, _)| *place = value)
}

/// The place of a key, which is made if need be, and the key with an index for each list's entry.
pub(crate) fn reach<'a>(root: &'a mut Value, key: &KeyPath) -> Result<(&'a mut Value, KeyPath)> {
    let (mut here, mut parent, mut indexed) = (root, "", Vec::new());
    if key.parts().len() > MAX_DEPTH {
        return Err(Error::input(format!("the key has more than the limit of {MAX_DEPTH} levels")));
    }
    for part in key.parts().iter().map(String::as_str) {
        // An option of something that is written as one word turns the word into a table.
        if let Some(word) = here.as_str() {
            let tag = match parent {
                "turbine" => "base",
                "strategy" | "objective" | "curve" => "kind",
                _ => "name",
            };
            *here = json!({ tag: word });
        } else if here.is_null() {
            *here = if part == "+" { json!([]) } else { json!({}) };
        }
        here = match here {
            Value::Object(table) => {
                indexed.push(part.to_owned());
                table.entry(part).or_insert(Value::Null)
            }
            Value::Array(list) => {
                let count = list.len();
                list.extend((part == "+").then_some(Value::Null));
                let index = if part == "+" { Some(count) } else { entry(list, part) };
                indexed.extend(index.map(|index| index.to_string()));
                index.and_then(|i| list.get_mut(i)).ok_or_else(|| {
                    let cause = format!("`{parent}` has no entry `{part}` among its {count}");
                    Error::input(cause + "; `+` adds one")
                })?
            }
            _ => return Err(Error::input(format!("`{parent}` is a value, not a table"))),
        };
        parent = part;
    }
    Ok((here, KeyPath(indexed)))
}

pub(crate) fn without_nulls(value: &Value) -> Value {
    match value {
        Value::Array(list) => {
            list.iter().filter(|item| !item.is_null()).map(without_nulls).collect()
        }
        Value::Object(table) => {
            let present = table.iter().filter(|(_, item)| !item.is_null());
            Value::Object(present.map(|(key, item)| (key.clone(), without_nulls(item))).collect())
        }
        other => other.clone(),
    }
}

pub(crate) fn to_json(value: toml::Value) -> Result<Value> {
    let inside = |part: String, item| {
        to_json(item).map_err(|error| error.at_key(KeyPath::default().key(part)))
    };
    Ok(match value {
        toml::Value::String(text) => text.into(),
        toml::Value::Integer(number) => number.into(),
        toml::Value::Boolean(flag) => flag.into(),
        toml::Value::Datetime(date) => date.to_string().into(),
        toml::Value::Float(number) if number.is_finite() => number.into(),
        toml::Value::Float(_) => return Err(Error::input("must be a finite number")),
        toml::Value::Array(list) => {
            let items = list.into_iter().enumerate();
            items.map(|(i, item)| inside(i.to_string(), item)).collect::<Result<_>>()?
        }
        toml::Value::Table(table) => {
            let entry = |(name, item): (String, _)| Ok((name.clone(), inside(name, item)?));
            Value::Object(table.into_iter().map(entry).collect::<Result<_>>()?)
        }
    })
}

/// The text of a study. Absent keys are left out, since TOML has no null.
pub fn to_toml(keys: &Value) -> Result<String> {
    toml::to_string(&without_nulls(keys))
        .map_err(|error| Error::input(format!("the study cannot be written as TOML: {error}")))
}
