//! The values of a varied key: read from one line of text, and named in few words.

use bladewright_api::{Error, Result};
use bladewright_input::read_value;
use serde_json::Value;

/// The word for a key that a case leaves out.
pub(super) const ABSENT: &str = "absent";
const LONGEST_LABEL: usize = 32;

/// Splits at the commas that are outside quotes, tables and lists.
pub(super) fn split_at_commas(text: &str) -> Result<Vec<&str>> {
    let (mut pieces, mut start) = (Vec::new(), 0);
    let (mut depth, mut quote, mut escaped) = (0, None, false);
    for (i, letter) in text.char_indices() {
        match (quote, letter) {
            _ if std::mem::take(&mut escaped) => {}
            (Some('"'), '\\') => escaped = true,
            (Some(open), _) => quote = Some(open).filter(|&open| open != letter),
            // Within a bare word, such as a path, a quote is only a letter.
            (None, '"' | '\'') if depth > 0 || text[start..i].trim().is_empty() => {
                quote = Some(letter);
            }
            (None, '[' | '{') => depth += 1,
            (None, ']' | '}') => depth -= 1,
            (None, ',') if depth == 0 => {
                pieces.push(text[start..i].trim());
                start = i + 1;
            }
            _ => {}
        }
    }
    pieces.push(text[start..].trim());
    match depth == 0 && quote.is_none() {
        true => Ok(pieces),
        false => Err(Error::input(
            "a bracket or quote is not closed; put the whole in quotes for the shell",
        )),
    }
}

pub(super) fn split(key: &str, text: &str) -> Result<Vec<Value>> {
    let value = |piece: &str| match (piece, read_value(key, piece)?) {
        ("", _) => Err(Error::input(format!("a value is empty; `{ABSENT}` leaves the key out"))),
        (ABSENT, _) => Ok(Value::Null),
        (_, Value::String(_)) if piece.starts_with(['[', '{']) => {
            Err(Error::input(format!("`{piece}` is not valid TOML; words in it need quotes")))
        }
        (_, value) => Ok(value),
    };
    split_at_commas(text)?.into_iter().map(value).collect()
}

/// A short and distinct name for each value.
pub(super) fn labels(key: &str, values: &[Value]) -> Vec<String> {
    let is_distinct =
        |labels: &Vec<String>| (1..labels.len()).all(|i| !labels[..i].contains(&labels[i]));
    let by = |label: &dyn Fn(&Value) -> String| values.iter().map(label).collect::<Vec<_>>();
    let brief = |value: &Value| match value {
        Value::String(path) if key == "turbine" => {
            std::path::Path::new(path).file_name().unwrap_or_default().to_string_lossy().into()
        }
        Value::Object(table) if table.get("name").is_some_and(Value::is_string) => {
            words(&table["name"])
        }
        _ => shortened(words(value)),
    };
    let differing = |value: &Value| shortened(words(&without_common(value, values)));
    let numbered = || (1..).zip(by(&brief)).map(|(i, label)| format!("{label} #{i}")).collect();
    let named = by(&brief);
    let is_whole = !named.iter().any(|label| label.ends_with('…'));
    let tries = [Some(named).filter(|_| is_whole), Some(by(&differing))];
    tries.into_iter().flatten().find(is_distinct).unwrap_or_else(numbered)
}

/// A table without the keys on which all values agree.
fn without_common(value: &Value, all: &[Value]) -> Value {
    let Value::Object(table) = value else { return value.clone() };
    let mut own = table.clone();
    own.retain(|key, item| all.iter().any(|other| other.get(key) != Some(item)));
    if own.is_empty() { value.clone() } else { own.into() }
}

/// A value without TOML's punctuation, and without the keys that only introduce a name.
fn words(value: &Value) -> String {
    let entry = |(key, item): (&String, &Value)| match key.as_str() {
        "name" | "kind" | "response" | "target" | "terms" => words(item),
        _ => format!("{key} {}", words(item)),
    };
    match value {
        Value::Null => ABSENT.into(),
        Value::String(text) => text.clone(),
        Value::Array(list) => {
            format!("[{}]", list.iter().map(words).collect::<Vec<_>>().join(", "))
        }
        Value::Object(table) if table.is_empty() => "{}".into(),
        Value::Object(table) => table.iter().map(entry).collect::<Vec<_>>().join(" "),
        other => other.to_string(),
    }
}

fn shortened(text: String) -> String {
    match text.chars().count() > LONGEST_LABEL {
        true => text.chars().take(LONGEST_LABEL - 1).chain(['…']).collect(),
        false => text,
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn commas_within_values_do_not_split_them() {
        let text =
            r#"bem, { name = "a,\"]", x = [1, 2] },[0.5, 1],'b,c',absent,"absent",o'neil.yaml"#;
        let expected = json!(["bem", { "name": "a,\"]", "x": [1, 2] }, [0.5, 1], "b,c", null, "absent", "o'neil.yaml"]);
        assert_eq!(Value::from(split("key", text).unwrap()), expected);
        for bad in ["a,,b", "a,", "[1,2", "{name=bem}", "\"open", "nan"] {
            assert!(split("key", bad).is_err(), "{bad}");
        }
    }

    #[test]
    fn labels_are_short_and_distinct() {
        let of = |text| labels("key", &split("key", text).unwrap());
        assert_eq!(of("sqp,{name='slp',move_limit=0.1}"), ["sqp", "slp"]);
        assert_eq!(of("{name='de',seed=1},{name='de',seed=2}"), ["seed 1", "seed 2"]);
        assert_eq!(of("absent,{response='noise',max=99}"), ["absent", "noise max 99"]);
        assert_eq!(of("1,'1'"), ["1 #1", "1 #2"]);
    }
}
