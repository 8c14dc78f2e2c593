//! The few dense kernels that the subproblems spend their time in.

use bladewright_api::math::slice_dot;

/// Adds `factor` times `term` to `sum`, over the shorter of the two. A factor of zero is skipped,
/// which saves most of the work when few constraints are active.
pub(crate) fn add_unless_zero(sum: &mut [f64], factor: f64, term: &[f64]) {
    if factor != 0.0 {
        for (sum, term) in sum.iter_mut().zip(term) {
            *sum += factor * term;
        }
    }
}

/// The Euclidean length.
pub(crate) fn slice_norm(a: &[f64]) -> f64 {
    slice_dot(a, a).sqrt()
}

pub(crate) fn largest_magnitude(a: &[f64]) -> f64 {
    a.iter().fold(0.0, |largest, x| x.abs().max(largest))
}

/// A symmetric matrix, held as the rows of its lower triangle.
pub(crate) struct Symmetric(Vec<Vec<f64>>);

impl Symmetric {
    pub fn diagonal(diagonal: &[f64]) -> Self {
        let row = |(i, &entry): (usize, &f64)| {
            let mut row = vec![0.0; i + 1];
            row[i] = entry;
            row
        };
        Self(diagonal.iter().enumerate().map(row).collect())
    }

    pub fn at(&self, i: usize, j: usize) -> f64 {
        self.0[i.max(j)][i.min(j)]
    }

    /// Adds `factor` v v' for each term.
    pub fn add_outer_products(&mut self, terms: &[(f64, Vec<f64>)]) {
        for (i, row) in self.0.iter_mut().enumerate() {
            for (factor, v) in terms {
                add_unless_zero(row, factor * v[i], v);
            }
        }
    }

    /// The product v' A v.
    pub fn quadratic_form(&self, v: &[f64]) -> f64 {
        let term =
            |(i, row): (usize, &Vec<f64>)| v[i] * (2.0 * slice_dot(&row[..i], v) + row[i] * v[i]);
        self.0.iter().enumerate().map(term).sum()
    }
}
