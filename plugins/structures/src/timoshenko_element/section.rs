//! The compliance and the inertia of a section between two nodes.
//!
//! At the fraction `x` of the way from a node of stiffness `K0` to one of stiffness `K1`,
//!
//! ```text
//! linear:    K = (1 - x) K0 + x K1
//! tapered:   K = (2/3) ((1 - x) K0 + x K1) + (1/3) ((1 - x) K0⁻¹ + x K1⁻¹)⁻¹
//! ```
//!
//! and the compliance is `K⁻¹`. The mass matrix is always interpolated linearly.

use std::array::from_fn;

use bladewright_api::math::{Matrix3, Matrix6, apply, dot, invert_definite, multiply};
use bladewright_api::{Real, impl_data};

use super::Theory;
use crate::mixed_products::between;
use crate::options::StiffnessInterpolation;

/// A node's stiffness matrix and its inverse.
pub struct Elasticity<T> {
    stiffness: Matrix6<T>,
    compliance: Matrix6<T>,
}

impl<T: Real> Elasticity<T> {
    pub fn new(given: &Matrix6<T>) -> Option<Self> {
        let stiffness = from_fn(|i| from_fn(|j| (given[i][j] + given[j][i]) * 0.5));
        Some(Self { compliance: invert_definite(&stiffness)?, stiffness })
    }

    /// The compliance at a fraction of the way to the next node, in the section frame.
    pub fn compliance_towards(
        &self,
        next: &Self,
        fraction: f64,
        rule: StiffnessInterpolation,
        theory: Theory,
    ) -> Option<Matrix6<T>> {
        let mut stiffness = blend(&self.stiffness, &next.stiffness, fraction);
        if rule == StiffnessInterpolation::Tapered {
            // Two parts of the arithmetic mean and one of the harmonic mean follow the cube of a
            // linear size to second order. Both means are independent of the reference point, and
            // a tip of almost no stiffness cannot soften the whole interval.
            let harmonic = invert_definite(&blend(&self.compliance, &next.compliance, fraction))?;
            stiffness = blend(&stiffness, &harmonic, 1.0 / 3.0);
        }
        let mut compliance = invert_definite(&stiffness)?;
        if theory == Theory::Bernoulli {
            // Subtracting the inverse of the stiffness's shear block removes the shear deformation,
            // and leaves the shear centre where it is.
            let shear: [[T; 2]; 2] = invert_definite(&from_fn(|i| from_fn(|j| stiffness[i][j])))?;
            for (i, j) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
                compliance[i][j] -= shear[i][j];
            }
        }
        Some(compliance)
    }
}

pub fn blend<T: Real>(a: &Matrix6<T>, b: &Matrix6<T>, fraction: f64) -> Matrix6<T> {
    from_fn(|i| between(&a[i], &b[i], fraction))
}

/// Restates a symmetric matrix of the section frame in the blade frame, for a length of beam.
pub fn to_blade_frame<T: Real>(matrix: &Matrix6<T>, frame: &Matrix3<T>, length: T) -> Matrix6<T> {
    let scaled = frame.map(|row| row.map(|x| x * length));
    let mut turned = [[T::ZERO; 6]; 6];
    for (top, left) in [(0, 0), (0, 3), (3, 3)] {
        let block: Matrix3<T> = from_fn(|i| from_fn(|j| matrix[top + i][left + j]));
        let half = multiply(&scaled, &block);
        for i in 0..3 {
            for j in (0..3).filter(|j| left + j >= top + i) {
                let entry = dot(&half[i], &frame[j]);
                (turned[top + i][left + j], turned[left + j][top + i]) = (entry, entry);
            }
        }
    }
    turned
}

/// A length of beam as a rigid body, in the blade frame.
#[derive(Clone)]
pub struct Inertia<T> {
    /// kg.
    pub mass: T,
    /// From the reference line to the centre of mass, m.
    pub offset: [T; 3],
    /// About the centre of mass, kg m².
    pub tensor: Matrix3<T>,
    /// The Cholesky factor `L` of the rotary inertia that the modes use. Its columns belong to
    /// edgewise bending, flapwise bending and twist. For `bernoulli` the first two are zero.
    pub rotary_root: Matrix3<T>,
}
impl_data!(Inertia { mass, offset, tensor, rotary_root });

impl<T: Real> Inertia<T> {
    pub fn new(matrix: &Matrix6<T>, frame: &Matrix3<T>, length: T, theory: Theory) -> Self {
        let mass = matrix[0][0];
        let moment = [matrix[1][5], matrix[2][3], T::ZERO];
        let offset = if mass.value() > 0.0 { moment.map(|s| s / mass) } else { [T::ZERO; 3] };
        let polar = dot(&moment, &offset);
        let central: Matrix3<T> = from_fn(|i| {
            from_fn(|j| {
                let shifted = matrix[3 + i][3 + j] + moment[i] * offset[j];
                (if i == j { shifted - polar } else { shifted }) * length
            })
        });
        let first = if theory == Theory::Bernoulli { 2 } else { 0 };
        let root = semidefinite_root(central, first, 1e-12 * polar.value() * length.value());
        let half = multiply(frame, &central);
        Self {
            mass: mass * length,
            offset: apply(frame, &offset),
            tensor: half.map(|row| apply(frame, &row)),
            rotary_root: multiply(frame, &root),
        }
    }
}

/// The Cholesky factor from the column `first` on. A pivot within `rounding` of zero, or below it,
/// gives an empty column: a table without rotary inertia describes a line of point masses.
fn semidefinite_root<T: Real>(mut a: Matrix3<T>, first: usize, rounding: f64) -> Matrix3<T> {
    let least: [f64; 3] = from_fn(|k| rounding + 1e-12 * a[k][k].value().abs());
    let mut root = [[T::ZERO; 3]; 3];
    for k in first..3 {
        if a[k][k].value() > least[k] {
            let inverse = a[k][k].sqrt().recip();
            for i in k..3 {
                root[i][k] = a[i][k] * inverse;
                for j in k + 1..=i {
                    a[i][j] -= root[i][k] * root[j][k];
                }
            }
        }
    }
    root
}
