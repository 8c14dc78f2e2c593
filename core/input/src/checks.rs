//! Checks of a key's value.

use std::ops::RangeInclusive;

use bladewright_api::{Error, Result};

use crate::key_path::AtKey;

/// Refuses the study unless a condition on one of its keys holds.
pub fn require(holds: bool, key: &str, cause: &str) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::input(cause).at_key(key)) }
}

/// Refuses a value outside its range. A key that is not set passes.
pub fn require_within(key: &str, value: Option<f64>, range: RangeInclusive<f64>) -> Result<()> {
    let Some(value) = value else { return Ok(()) };
    let cause = format!("is {value}, and must lie between {} and {}", range.start(), range.end());
    require(range.contains(&value), key, &cause)
}

/// Refuses a range that does not ascend within the blade.
pub fn require_span([start, end]: [f64; 2], key: &str) -> Result<()> {
    let cause = "must be two ascending span fractions, from 0 at the root to 1 at the tip";
    require(0.0 <= start && start < end && end <= 1.0, key, cause)
}

/// Whether numbers ascend strictly.
pub fn ascending(values: &[f64]) -> bool {
    values.is_sorted_by(|a, b| a < b)
}
