//! A tree of keys: reaching into it by a dotted key, and converting it from and to TOML.

use bladewright_api::{Error, Result};
use serde_json::{Value, json};

use super::require;

/// The most levels of a key, which is what the TOML parser allows too.
const MAX_DEPTH: usize = 80;

/// A key with `a.0` for `a[0]`.
pub(crate) fn dotted(key: &str) -> String {
    key.replace('[', ".").replace(']', "")
}

/// A key with `a[0]` for `a.0`.
pub(super) fn bracketed(key: &str) -> String {
    let join = |whole: String, part: &str| match part.parse::<usize>() {
        Ok(index) => format!("{whole}[{index}]"),
        Err(_) if whole.is_empty() => part.into(),
        Err(_) => format!("{whole}.{part}"),
    };
    key.split('.').fold(String::new(), join)
}

/// A TOML value or a bare word, for a key.
pub(crate) fn read_value(key: &str, text: &str) -> Result<Value> {
    to_json(text.trim().parse().unwrap_or_else(|_| toml::Value::from(text.trim())), key)
}

/// A turbine's path on the command line starts from the working folder, not from the study's.
pub(crate) fn absolute_turbine(key: &str, value: Value) -> Value {
    let path = value.as_str().filter(|_| key == "turbine").map(std::path::absolute);
    path.and_then(|path| path.ok()).map_or(value, |path| path.to_string_lossy().into())
}

/// The index of an entry that is given by that, by its name, or by the response or target in it.
pub(super) fn entry(list: &[Value], part: &str) -> Option<usize> {
    let is_named = |item: &Value| {
        item == part || ["name", "response", "target"].iter().any(|key| item[key] == part)
    };
    part.parse().ok().or_else(|| list.iter().position(is_named))
}

/// Sets a dotted key, making tables on the way.
pub(crate) fn set_key(root: &mut Value, key: &str, value: Value) -> Result<()> {
    reach(root, key).map(|(place, _)| *place = value)
}

/// The place of a key, which is made if need be, and the key with an index for each list's entry.
pub(super) fn reach<'a>(root: &'a mut Value, key: &str) -> Result<(&'a mut Value, String)> {
    let (mut here, mut parent, mut indexed) = (root, "", Vec::new());
    let key = dotted(key);
    if key.split('.').count() > MAX_DEPTH {
        return Err(Error::input(format!("the key has more than the limit of {MAX_DEPTH} levels")));
    }
    for part in key.split('.') {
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
    Ok((here, indexed.join(".")))
}

pub(super) fn without_nulls(value: &Value) -> Value {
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

pub(super) fn to_json(value: toml::Value, key: &str) -> Result<Value> {
    let inside = |part: &str| if key.is_empty() { part.into() } else { format!("{key}.{part}") };
    Ok(match value {
        toml::Value::String(text) => text.into(),
        toml::Value::Integer(number) => number.into(),
        toml::Value::Boolean(flag) => flag.into(),
        toml::Value::Datetime(date) => date.to_string().into(),
        toml::Value::Float(number) => {
            require(number.is_finite(), key, "must be a finite number")?;
            number.into()
        }
        toml::Value::Array(list) => {
            let items = list.into_iter().enumerate();
            items.map(|(i, item)| to_json(item, &inside(&i.to_string()))).collect::<Result<_>>()?
        }
        toml::Value::Table(table) => {
            let entry =
                |(name, item): (String, _)| Ok((name.clone(), to_json(item, &inside(&name))?));
            Value::Object(table.into_iter().map(entry).collect::<Result<_>>()?)
        }
    })
}

/// The text of a study. Absent keys are left out, since TOML has no null.
pub(crate) fn to_toml(keys: &Value) -> Result<String> {
    toml::to_string(&without_nulls(keys))
        .map_err(|error| Error::input(format!("the study cannot be written as TOML: {error}")))
}
