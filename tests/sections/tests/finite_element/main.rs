//! The finite-element section against other codes, published cases and closed forms.

mod blades;
mod layups;
mod meshes;
mod published;
mod refusals;
mod shapes;
mod stresses;
mod tangents;

use bladewright_api::math::Matrix6;
use bladewright_api::section::{SectionInput, SectionOutput};
use bladewright_api::{CrossSection, Model, make};
use bladewright_finite_element::{FiniteElement, Options};
use bladewright_test_support::{Checked, Claim, Subject};

/// Where VABS's order (axial, two shears, twist, two bendings) is found in ours.
const VABS_ORDER: [usize; 6] = [2, 0, 1, 5, 3, 4];

fn refined(refinement: usize) -> FiniteElement {
    FiniteElement::new(make!(Options { refinement })).unwrap()
}

fn solve(input: &SectionInput) -> SectionOutput {
    refined(1).solve(input).unwrap().output
}

fn in_vabs_order(matrix: &Matrix6) -> Matrix6 {
    VABS_ORDER.map(|i| VABS_ORDER.map(|j| matrix[i][j]))
}

/// Each entry over the geometric mean of the two diagonal terms of `scale` that it joins.
fn scaled(matrix: &Matrix6, scale: &Matrix6) -> Vec<f64> {
    (0..36)
        .map(|k| (k / 6, k % 6))
        .map(|(i, j)| matrix[i][j] / (scale[i][i] * scale[j][j]).sqrt())
        .collect()
}

/// The largest difference between two matrices, scaled by the diagonal of the second.
fn scaled_error(matrix: &Matrix6, expected: &Matrix6) -> f64 {
    let pairs = scaled(matrix, expected).into_iter().paired(scaled(expected, expected));
    pairs.map(|(a, b)| a - b).worst()
}

#[track_caller]
fn claim(case: impl Into<String>, reference: &str) -> Claim {
    Subject::FiniteElements.claim(case, reference)
}

#[track_caller]
fn assert_below(what: &str, error: f64, limit: f64) {
    assert!(error < limit, "{what}: {error:.2e} is beyond {limit:.1e}");
}
