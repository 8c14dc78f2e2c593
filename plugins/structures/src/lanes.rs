//! Arithmetic that treats the value and each tangent of a dual number as independent numbers,
//! called lanes. One run of an iterative solver then solves a linear system for every tangent at
//! once.

use bladewright_api::{Dual, Real};

use crate::mixed_products::Factor;

/// A number whose lanes can be combined and tested one by one.
pub trait Lanes: Real + Factor<Self> {
    /// Combines two numbers lane by lane.
    fn zip(self, other: Self, f: impl Fn(f64, f64) -> f64) -> Self;
    /// Whether a test holds in every lane.
    fn all(self, test: impl Fn(f64) -> bool) -> bool;
}

impl Lanes for f64 {
    #[inline(always)]
    fn zip(self, other: Self, f: impl Fn(f64, f64) -> f64) -> Self {
        f(self, other)
    }

    fn all(self, test: impl Fn(f64) -> bool) -> bool {
        test(self)
    }
}

impl Lanes for Dual {
    #[inline(always)]
    fn zip(self, other: Self, f: impl Fn(f64, f64) -> f64) -> Self {
        Self::from_fn(f(self.value, other.value), |k| f(self.tangents[k], other.tangents[k]))
    }

    fn all(self, test: impl Fn(f64) -> bool) -> bool {
        test(self.value) && self.tangents.into_iter().all(test)
    }
}

/// The scalar product of two fields, lane by lane.
pub fn lanewise_dot<V: Lanes>(a: &[[V; 6]], b: &[[V; 6]]) -> V {
    let mut sums = [V::ZERO; 6];
    for (a, b) in a.iter().zip(b) {
        for i in 0..6 {
            sums[i] += a[i].zip(b[i], |a, b| a * b);
        }
    }
    sums.into_iter().sum()
}

/// Adds a multiple of one field to another, lane by lane.
pub fn lanewise_superpose<V: Lanes>(sum: &mut [[V; 6]], factor: V, term: &[[V; 6]]) {
    for (sum, term) in sum.as_flattened_mut().iter_mut().zip(term.as_flattened()) {
        *sum += factor.zip(*term, |a, b| a * b);
    }
}
