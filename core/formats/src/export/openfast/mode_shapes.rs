//! Computes the mode shapes that ElastoDyn needs, by the Rayleigh-Ritz method.
//!
//! ElastoDyn describes a mode as `Σ c_i x^i` for `i` from 2 to 6, where `x` is the fraction of the
//! blade's length. For an Euler-Bernoulli cantilever with the mass per length `m` and the bending
//! stiffness `EI`, the coefficients `c` solve
//!
//! ```text
//! K c = ω² M c,   M_ij = ∫ m x^i x^j dx + m_tip,   K_ij = ∫ EI (x^i)'' (x^j)'' dx
//! ```
//!
//! Inverse iteration finds the first mode. For the second, each step also removes the part along
//! the first. A mode is scaled to 1 at the tip.

use std::array::from_fn;

use bladewright_api::math::{apply, dot, invert_definite, linear};
use bladewright_api::{Error, Result};

/// The coefficients of the second to the sixth power of the span, which sum to one.
pub type Polynomial = [f64; 5];

/// The number of intervals of the midpoint rule.
const STRIPS: u32 = 2000;
/// The steps of inverse iteration. Each divides the error by the squared ratio of two neighbouring
/// frequencies, which is three or more.
const ITERATIONS: usize = 100;

/// The two lowest bending modes of a cantilever at rest, whose properties vary linearly between
/// fractions of its length. `tip` is the mass at its tip over its length.
pub fn lowest_modes(
    fractions: &[f64],
    mass: &[f64],
    tip: f64,
    bending: &[f64],
) -> Result<[Polynomial; 2]> {
    // The sums are `STRIPS` times the integrals.
    let (mut inertia, mut stiffness) = ([[tip * f64::from(STRIPS); 5]; 5], [[0.0; 5]; 5]);
    for x in (0..STRIPS).map(|strip| (f64::from(strip) + 0.5) / f64::from(STRIPS)) {
        let shapes: Polynomial = from_fn(|i| x.powi(i as i32 + 2));
        let curvatures: Polynomial = from_fn(|i| ((i + 2) * (i + 1)) as f64 * x.powi(i as i32));
        let (mass, bending) = (linear(fractions, mass, x), linear(fractions, bending, x));
        for (i, j) in (0..5).flat_map(|i| (0..5).map(move |j| (i, j))) {
            inertia[i][j] += mass * shapes[i] * shapes[j];
            stiffness[i][j] += bending * curvatures[i] * curvatures[j];
        }
    }
    let no_modes = || Error::input("the blade has no bending modes; does it have mass?");
    let flexibility = invert_definite(&stiffness).ok_or_else(no_modes)?;
    let mode = |lower: Option<Polynomial>| {
        let mut shape = [1.0, 0.0, 0.0, 0.0, 0.0];
        for _ in 0..ITERATIONS {
            shape = apply(&flexibility, &apply(&inertia, &shape));
            if let Some(lower) = lower {
                let momentum = apply(&inertia, &lower);
                let share = dot(&momentum, &shape) / dot(&momentum, &lower);
                shape = from_fn(|i| shape[i] - share * lower[i]);
            }
            let tip: f64 = shape.iter().sum();
            shape = shape.map(|coefficient| coefficient / tip);
        }
        shape.iter().all(|x| x.is_finite()).then_some(shape).ok_or_else(no_modes)
    };
    let first = mode(None)?;
    Ok([first, mode(Some(first))?])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_uniform_cantilever_has_the_classical_shapes() {
        let modes = lowest_modes(&[0.0, 1.0], &[300.0; 2], 0.0, &[2e9; 2]).unwrap();
        for (mode, root) in modes.iter().zip([1.875_104_07_f64, 4.694_091_13]) {
            let ratio = (root.cosh() + root.cos()) / (root.sinh() + root.sin());
            let exact = |b: f64| b.cosh() - b.cos() - ratio * (b.sinh() - b.sin());
            for x in [0.2_f64, 0.5, 0.8, 1.0] {
                let own: f64 = (2..).zip(mode).map(|(power, c)| c * x.powi(power)).sum();
                assert!((own - exact(root * x) / exact(root)).abs() < 2e-3, "{root} at {x}");
            }
        }
    }
}
