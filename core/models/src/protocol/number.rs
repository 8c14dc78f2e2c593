//! A dual number as JSON.

use bladewright_api::data::{Data, Scalar};
use bladewright_api::{Dual, LANES, Real};
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::Value;

/// A plain number if it is constant, else a list of its value and its tangents.
#[derive(Clone, Copy, Default)]
pub(super) struct Number(Dual);

impl Scalar for Number {}

pub(super) fn written<D: Data<Dual>>(data: &D) -> D::With<Number> {
    data.map_numbers(&mut |&x| Number(x))
}

pub(super) fn duals<D: Data<Number>>(data: &D) -> D::With<Dual> {
    data.map_numbers(&mut |x| x.0)
}

impl Serialize for Number {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0.is_constant() {
            true => serializer.serialize_f64(self.0.value),
            false => serializer.collect_seq(std::iter::once(self.0.value).chain(self.0.tangents)),
        }
    }
}

impl<'de> Deserialize<'de> for Number {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let wrong = || D::Error::custom(format!("expected a number, or a list of {}", LANES + 1));
        let number = |x: &Value| x.as_f64().or(x.is_null().then_some(f64::NAN)).ok_or_else(wrong);
        Ok(Self(match Value::deserialize(deserializer)? {
            Value::Array(list) if list.len() == LANES + 1 => {
                let list = list.iter().map(number).collect::<Result<Vec<_>, _>>()?;
                Dual::from_fn(list[0], |lane| list[lane + 1])
            }
            other => number(&other)?.into(),
        }))
    }
}
