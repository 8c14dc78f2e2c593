//! Ways to go through results that fail where a value is absent.
//!
//! The usual ways let a fault pass. A fold with `f64::max` skips NaN and gives its starting value
//! for an empty list, `zip` stops at the end of the shorter list, and `all` holds for no items.

use std::vec::IntoIter;

/// Methods of every iterator. Each panics if there are no items, or a number that is not finite.
pub trait Checked: Iterator + Sized {
    /// The same items, of which there must be at least one.
    #[track_caller]
    fn non_empty(self) -> IntoIter<Self::Item> {
        let items: Vec<_> = self.collect();
        assert!(!items.is_empty(), "there is nothing to check");
        items.into_iter()
    }

    /// Each item beside that of another list, which must be as long.
    #[track_caller]
    fn paired<I: IntoIterator>(self, others: I) -> IntoIter<(Self::Item, I::Item)> {
        let (items, others) = (self.non_empty(), others.into_iter().collect::<Vec<_>>());
        assert_eq!(items.len(), others.len(), "the two lists differ in length");
        items.zip(others).non_empty()
    }

    /// The largest magnitude of some errors.
    #[track_caller]
    fn worst(self) -> f64
    where
        Self: Iterator<Item = f64>,
    {
        self.map(f64::abs).largest()
    }

    /// The largest value, by its sign.
    #[track_caller]
    fn largest(self) -> f64
    where
        Self: Iterator<Item = f64>,
    {
        let values = ascending(self);
        values[values.len() - 1]
    }

    /// The smallest value, by its sign.
    #[track_caller]
    fn smallest(self) -> f64
    where
        Self: Iterator<Item = f64>,
    {
        ascending(self)[0]
    }

    /// The middle value, or the higher of the two in the middle.
    #[track_caller]
    fn median(self) -> f64
    where
        Self: Iterator<Item = f64>,
    {
        let values = ascending(self);
        values[values.len() / 2]
    }
}

impl<I: Iterator> Checked for I {}

#[track_caller]
fn ascending(values: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut values: Vec<f64> = values.non_empty().collect();
    if let Some(place) = values.iter().position(|value| !value.is_finite()) {
        panic!("value {} of {} is {}", place + 1, values.len(), values[place]);
    }
    values.sort_by(f64::total_cmp);
    values
}

/// How far a value lies above the expected one, as a share of it. Two zeros agree.
pub fn relative_error(value: f64, expected: f64) -> f64 {
    if value == 0.0 && expected == 0.0 { 0.0 } else { (value - expected) / expected.abs() }
}

/// The largest relative error between two lists.
#[track_caller]
pub fn worst_relative_error(values: &[f64], expected: &[f64]) -> f64 {
    values.iter().paired(expected).map(|(&a, &b)| relative_error(a, b)).worst()
}

/// Asserts that a value is within a relative tolerance of the expected one.
#[track_caller]
pub fn assert_close(what: &str, value: f64, expected: f64, tolerance: f64) {
    let error = relative_error(value, expected).abs();
    assert!(
        error <= tolerance,
        "{what}: {value} is {error:.2e} from {expected}, beyond {tolerance:.1e}"
    );
}

/// Asserts that each value is within a relative tolerance of the expected one.
#[track_caller]
pub fn assert_all_close(what: &str, values: &[f64], expected: &[f64], tolerance: f64) {
    for (&value, &expected) in values.iter().paired(expected) {
        assert_close(what, value, expected, tolerance);
    }
}
