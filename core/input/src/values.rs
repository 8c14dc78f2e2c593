//! Values that a study may give once or as a list.

use bladewright_api::Result;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::checks::require;

/// One number for all, or one each.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(untagged, expecting = "expected a number, or a list of numbers")]
pub enum Numbers {
    One(f64),
    Each(Vec<f64>),
}

impl Numbers {
    /// The `count` numbers, where `key` names them in an error.
    pub fn spread(&self, count: usize, key: &str) -> Result<Vec<f64>> {
        match self {
            Self::One(value) => Ok(vec![*value; count]),
            Self::Each(values) => {
                let cause = format!("has {} numbers; give one, or {count}", values.len());
                require(values.len() == count, key, &cause).map(|()| values.clone())
            }
        }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(untagged, expecting = "expected a name, or a list of names")]
pub enum Names {
    One(String),
    Many(Vec<String>),
}

impl Names {
    pub fn as_slice(&self) -> &[String] {
        match self {
            Self::One(name) => std::slice::from_ref(name),
            Self::Many(names) => names,
        }
    }
}
