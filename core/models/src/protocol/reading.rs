//! Reads JSON into records so that a misspelt key is an error, and does not leave a zero.

use bladewright_api::{Error, Result};
use bladewright_input::walk::{Entries, Place, Step, Trail, visit_list};
use serde::de::{DeserializeOwned, Error as _, Visitor};
use serde::{Deserializer, forward_to_deserialize_any};
use serde_json::Value;

/// The keys of each record whose default is never what an author meant.
pub(crate) fn required_keys(record: &str) -> &'static [&'static str] {
    match record {
        "RotorLoads" => &["thrust", "torque", "root_flap_moment"],
        "Flow" => &["angle_of_attack", "relative_speed", "normal_force", "tangential_force"],
        "SectionOutput" => &["stiffness", "mass"],
        "StressPoint" => &["material", "stress"],
        "Mode" => &["frequency", "kind"],
        "Verdict" => &["index"],
        "Optimum" => &["status", "point"],
        _ => &[],
    }
}

/// The record in a value. Unknown keys are refused, and `null` in place of a number is NaN.
pub fn read<T: DeserializeOwned>(value: &Value) -> Result<T> {
    read_record(value, "its message")
}

/// The same, where an error calls the value `subject`.
pub(crate) fn read_record<T: DeserializeOwned>(value: &Value, subject: &str) -> Result<T> {
    let trail = Trail::default();
    T::deserialize(Strict(Place { value, trail: &trail }))
        .map_err(|error| malformed(subject, trail, &error))
}

fn malformed(subject: &str, trail: Trail, error: &serde_json::Error) -> Error {
    let part = |step| match step {
        Step::Index(index) => format!("[{index}]"),
        Step::Key(key) => format!(".{key}"),
    };
    match trail.steps().map(part).collect::<String>().trim_start_matches('.') {
        "" => Error::plugin(format!("{subject} is malformed: {error}")),
        path => Error::plugin(format!("{subject} is malformed: {path}: {error}")),
    }
}

/// The JSON on a line, where the words that Python and C print for non-finite numbers are `null`.
pub(crate) fn parse_line(line: &str) -> serde_json::Result<Value> {
    let line = line.trim_start_matches('\u{feff}');
    serde_json::from_str(line).or_else(|error| {
        let (mut mended, mut quoted) = (String::new(), false);
        for piece in line.split_inclusive('"') {
            let words = ["-Infinity", "Infinity", "NaN", "-nan", "nan", "-inf", "inf"];
            let words = words.iter().filter(|_| !quoted);
            mended += &words.fold(piece.to_owned(), |text, word| text.replace(word, "null"));
            let escapes = piece.bytes().rev().skip(1).take_while(|&byte| byte == b'\\').count();
            quoted ^= escapes % 2 == 0;
        }
        serde_json::from_str(&mended).map_err(|_| error)
    })
}

struct Strict<'a>(Place<'a>);

type Read<T> = serde_json::Result<T>;

impl<'de> Deserializer<'de> for Strict<'de> {
    type Error = serde_json::Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        match self.0.value {
            Value::Null => visitor.visit_unit(),
            Value::Bool(flag) => visitor.visit_bool(*flag),
            Value::Number(number) => number.deserialize_any(visitor),
            Value::String(text) => visitor.visit_str(text),
            Value::Array(list) => visit_list(list, self.0.trail, Strict, visitor),
            Value::Object(keys) => visitor.visit_map(Entries::new(keys, self.0.trail, Strict)),
        }
    }

    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        if self.0.value.is_null() {
            visitor.visit_f64(f64::NAN)
        } else {
            self.0.value.deserialize_f64(visitor)
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        if self.0.value.is_null() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        record: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Read<V::Value> {
        let keys =
            self.0.value.as_object().ok_or_else(|| Self::Error::custom("expected an object"))?;
        if let Some(unknown) = keys.keys().find(|key| !fields.contains(&key.as_str())) {
            return Err(Self::Error::unknown_field(unknown, fields));
        }
        match required_keys(record).iter().find(|&&key| !keys.contains_key(key)) {
            Some(missing) => Err(Self::Error::missing_field(missing)),
            None => visitor.visit_map(Entries::new(keys, self.0.trail, Strict)),
        }
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        name: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Read<V::Value> {
        self.0.value.deserialize_enum(name, variants, visitor)
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 char str string bytes byte_buf unit unit_struct
        newtype_struct seq tuple tuple_struct map identifier ignored_any
    }
}

#[cfg(test)]
mod tests {
    use bladewright_api::aero::AeroOutput;
    use bladewright_api::metric::Column;
    use serde_json::json;

    use super::*;

    #[test]
    fn a_misspelt_or_missing_load_is_named() {
        let error = |loads| read::<AeroOutput>(&json!({ "points": [loads] })).unwrap_err().message;
        assert!(error(json!({ "trust": 1 })).contains("points[0]: unknown field `trust`"));
        assert!(error(json!({ "thrust": 1 })).contains("missing field `torque`"));
    }

    #[test]
    fn non_finite_words_become_nan_but_text_stays() {
        let line = r#"{"name": "a \"NaN\" inflow\\", "values": [NaN, -inf, 2]}"#;
        let column: Column = read(&parse_line(line).unwrap()).unwrap();
        assert_eq!(column.name, r#"a "NaN" inflow\"#);
        assert!(column.values[0].is_nan() && column.values[1].is_nan() && column.values[2] == 2.0);
    }
}
