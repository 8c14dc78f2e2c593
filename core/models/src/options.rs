//! Finds the misspelt key or choice among options that a model has refused.
//!
//! A model words its refusal as it likes. Its schema says the same as data, from which the host can
//! name the key, and so its line, and suggest the word that was meant.

use bladewright_api::Error;
use bladewright_input::{AtKey, KeyPath, unknown_word};
use serde_json::Value;

/// The deepest chain of references and alternatives that is followed, as a schema may loop.
const MAX_DEPTH: usize = 16;

/// The first key or choice of `options` that their JSON Schema does not know.
pub(crate) fn find_misspelling(options: &Value, schema: &Value) -> Option<Error> {
    check(options, schema, schema)
}

fn check(value: &Value, schema: &Value, root: &Value) -> Option<Error> {
    let forms = alternatives(schema, root, MAX_DEPTH);
    let of_type = |name| forms.iter().copied().filter(move |form| allows_type(form, name));
    let inside = |key: String, error: Error| error.at_key(KeyPath::default().key(key));
    match value {
        Value::String(word) => {
            let choices: Option<Vec<_>> = of_type("string").map(choices).collect();
            let known = choices?.concat();
            let is_unknown = !known.is_empty() && !known.contains(&word.as_str());
            is_unknown.then(|| Error::input(unknown_word("choice", word, &known)))
        }
        Value::Array(list) => {
            let items = &only(of_type("array"))?["items"];
            let mut list = list.iter().enumerate();
            list.find_map(|(i, item)| Some(inside(i.to_string(), check(item, items, root)?)))
        }
        Value::Object(table) => {
            let form = only(of_type("object"))?;
            let (properties, others) = (&form["properties"], &form["additionalProperties"]);
            table.iter().find_map(|(key, item)| {
                let error = match properties.get(key) {
                    None if *others == false => {
                        let known = properties.as_object().into_iter().flat_map(|all| all.keys());
                        let known: Vec<&str> = known.map(String::as_str).collect();
                        Error::input(unknown_word("key", key, &known))
                    }
                    own => check(item, own.unwrap_or(others), root)?,
                };
                Some(inside(key.clone(), error))
            })
        }
        _ => None,
    }
}

/// The forms that a schema allows, with its references followed.
fn alternatives<'a>(schema: &'a Value, root: &'a Value, depth: usize) -> Vec<&'a Value> {
    let target = schema["$ref"].as_str().and_then(|to| root.pointer(to.strip_prefix('#')?));
    let listed = ["anyOf", "oneOf"].into_iter().filter_map(|key| schema[key].as_array()).flatten();
    let inner: Vec<&Value> = target.into_iter().chain(listed).collect();
    match depth.checked_sub(1).filter(|_| !inner.is_empty()) {
        Some(depth) => inner.into_iter().flat_map(|form| alternatives(form, root, depth)).collect(),
        None => vec![schema],
    }
}

fn allows_type(form: &Value, name: &str) -> bool {
    match &form["type"] {
        Value::Array(types) => types.iter().any(|own| own == name),
        own => own.is_null() || own == name,
    }
}

/// The words that a form allows; `None` if it takes any.
fn choices(form: &Value) -> Option<Vec<&str>> {
    let words = form["enum"].as_array().map(|all| all.iter().filter_map(Value::as_str).collect());
    words.or_else(|| Some(vec![form["const"].as_str()?]))
}

/// The one form that fits. Among several it is not clear which was meant.
fn only<'a>(mut forms: impl Iterator<Item = &'a Value>) -> Option<&'a Value> {
    forms.next().filter(|_| forms.next().is_none())
}

#[cfg(test)]
mod tests {
    use schemars::JsonSchema;
    use serde_json::json;

    use super::*;

    #[derive(JsonSchema)]
    #[serde(deny_unknown_fields)]
    #[allow(dead_code, reason = "it only shapes the schema")]
    struct Options {
        label: Option<String>,
        correction: Option<Correction>,
        inner: Vec<Options>,
    }

    #[derive(JsonSchema)]
    #[allow(dead_code, reason = "it only shapes the schema")]
    enum Correction {
        /// One.
        Buhl,
        /// Another.
        Madsen,
    }

    fn message(options: Value) -> Option<String> {
        find_misspelling(&options, &schemars::schema_for!(Options).into()).map(|e| e.message)
    }

    #[test]
    fn a_misspelt_key_or_choice_is_named_at_any_depth() {
        assert_eq!(message(json!({ "label": "any", "correction": "Buhl", "inner": [{}] })), None);
        let key = message(json!({ "inner": [{}, { "lable": 1 }] })).unwrap();
        assert!(key.starts_with("inner[1].lable: unknown key `lable`; did you mean `label`?"));
        let choice = message(json!({ "correction": "Madson" })).unwrap();
        assert!(choice.starts_with("correction: unknown choice `Madson`; did you mean `Madsen`?"));
    }
}
