//! The stiffness of a panel by classical laminate theory.
//!
//! With the plane-stress stiffness `Q` at the depth `z`, the forces `N` and moments `M` per width
//! follow from the strain `ε` at `z = 0` and the curvature `κ`:
//!
//! ```text
//! N = A ε + B κ,      M = B ε + D κ,      (A, B, D) = ∫ Q (1, z, z²) dz
//! ```
//!
//! A panel's bending stiffness is `D - B A⁻¹ B`. That is its stiffness when it is free to stretch,
//! and it does not depend on where `z` is zero.

use std::array::from_fn;

use crate::Real;
use crate::math::{Matrix3, invert_definite, multiply};
use crate::section::{Lamina, Panel};

impl<T: Real> Panel<T> {
    /// A panel with the membrane, bending and transverse shear stiffness of some laminae, which are
    /// listed by depth. It also returns the depth of the neutral surface for bending along the
    /// span. It is `None` if the laminae have no stiffness.
    pub fn laminated(laminae: &[Lamina<T>]) -> Option<(Self, T)> {
        let [a, b, d] = [1, 2, 3].map(|order| moment(laminae, order));
        let relief = multiply(&b, &multiply(&invert_definite(&a)?, &b));
        let neutral = [0, 1].map(|axis| b[axis][axis] / a[axis][axis]);
        let panel = Self {
            membrane_stiffness: a,
            bending_stiffness: from_fn(|i| from_fn(|j| d[i][j] - relief[i][j])),
            shear_stiffness: from_fn(|axis| transverse_shear(laminae, axis, neutral[axis])),
            ..Self::default()
        };
        Some((panel, neutral[0]))
    }
}

/// The matrix `A`, `B` or `D`, for the order 1, 2 or 3.
fn moment<T: Real>(laminae: &[Lamina<T>], order: i32) -> Matrix3<T> {
    let mut sum = Matrix3::<T>::default();
    for Lamina { faces: [top, bottom], stiffness, .. } in laminae {
        let weight = (bottom.powi(order) - top.powi(order)) / f64::from(order);
        let terms = sum.as_flattened_mut().iter_mut().zip(stiffness.as_flattened());
        terms.for_each(|(sum, &q)| *sum += q * weight);
    }
    sum
}

/// The transverse shear stiffness in cylindrical bending along one axis.
///
/// With `z` measured from the neutral surface, equilibrium gives a shear stress in proportion to
/// `S(z) = ∫ Q z dz`, taken from the surface. Its energy gives the stiffness
/// `(∫ Q z² dz)² / ∫ S² / G dz`. That is `5 G t / 6` for one ply, and `G d² / c` for thin faces a
/// distance `d` apart on a core of thickness `c`.
fn transverse_shear<T: Real>(laminae: &[Lamina<T>], axis: usize, neutral: T) -> T {
    let (mut bending, mut energy, mut stress) = (T::ZERO, T::ZERO, T::ZERO);
    for lamina in laminae {
        let modulus = lamina.stiffness[axis][axis];
        let [top, bottom] = lamina.faces.map(|depth| depth - neutral);
        let at = |z: T| stress + modulus * (z * z - top * top) * 0.5;
        let (u, v, w) = (stress, at((top + bottom) * 0.5), at(bottom));
        // The exact mean square of the parabola through these three values.
        let square = ((u * u + w * w + v * (u + w)) * 4.0 + v * v * 16.0 - u * w * 2.0) / 30.0;
        energy += square * (bottom - top) / lamina.transverse_moduli[axis];
        bending += modulus * (bottom.powi(3) - top.powi(3)) / 3.0;
        stress = w;
    }
    bending * bending / energy
}
