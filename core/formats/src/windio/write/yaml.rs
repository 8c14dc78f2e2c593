//! Writes YAML in the style of windIO files, with lists of numbers in brackets. Numbers and words
//! are spelt so that YAML 1.1 and 1.2 parsers read them alike.

use serde_json::Value;

/// Long lists are broken after this many characters.
const LINE: usize = 100;

pub(super) fn to_string(document: &Value) -> String {
    let mut text = String::new();
    block(document, 0, &mut text);
    text.trim_start().to_string() + "\n"
}

/// Writes what follows a key's colon or an item's dash.
fn block(value: &Value, indent: usize, text: &mut String) {
    let margin = format!("\n{:indent$}", "");
    match value {
        Value::Object(map) if !map.is_empty() => {
            for (key, value) in map {
                // The first key of a list's item shares the line of its dash.
                *text += if text.ends_with(" -") { " " } else { &margin };
                *text += &(word(key) + ":");
                block(value, indent + 2, text);
            }
        }
        Value::Array(items) if items.iter().any(|item| item.is_array() || item.is_object()) => {
            for item in items {
                *text += &format!("{margin}-");
                block(item, indent + 2, text);
            }
        }
        Value::Array(items) => {
            *text += " [";
            let mut line_start = text.len();
            for (i, item) in items.iter().enumerate() {
                if i > 0 && text.len() - line_start > LINE {
                    *text += &format!(",{margin}");
                    line_start = text.len();
                } else if i > 0 {
                    *text += ", ";
                }
                *text += &scalar(item);
            }
            *text += "]";
        }
        _ => *text += &format!(" {}", scalar(value)),
    }
}

fn scalar(value: &Value) -> String {
    let plain = value.to_string();
    match (value, plain.split_once('e')) {
        (Value::String(text), _) => word(text),
        // YAML 1.1 needs a point and a signed exponent.
        (Value::Number(_), Some((digits, exponent))) => {
            let point = if digits.contains('.') { "" } else { ".0" };
            let sign = if exponent.starts_with(['-', '+']) { "" } else { "+" };
            format!("{digits}{point}e{sign}{exponent}")
        }
        _ => plain,
    }
}

fn word(text: &str) -> String {
    let reserved = ["true", "false", "yes", "no", "on", "off", "null", "inf", "infinity", "nan"];
    let is_plain = text.starts_with(|c: char| c.is_ascii_alphabetic())
        && text.chars().all(|c| c.is_ascii_alphanumeric() || "_-.".contains(c))
        && !reserved.iter().any(|word| word.eq_ignore_ascii_case(text));
    if is_plain {
        return text.into();
    }
    let escape = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        '\n' => "\\n".into(),
        _ if c.is_control() || "\u{a0}\u{2028}\u{2029}\u{feff}\u{fffe}\u{ffff}".contains(c) => {
            format!("\\u{:04x}", u32::from(c))
        }
        _ => c.into(),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}
