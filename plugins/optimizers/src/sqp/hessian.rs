//! A quasi-Newton estimate of the Hessian of the Lagrangian.
//!
//! The curvatures of a blade's variables differ by many orders of magnitude, and BFGS would need
//! about one iteration per variable to learn that. But responses are nearly powers of the sizes, so
//! a variable's curvature is in proportion to its derivatives, as the method of moving asymptotes
//! assumes. The size of those derivatives is called the variable's influence here.
//!
//! The estimate `H` is therefore rebuilt at each iteration. It starts as a diagonal in proportion
//! to the influences. Each recent step `s`, with the change `y` of the Lagrangian's gradient along
//! it, then makes a BFGS update with the damping of Powell (1978):
//!
//! ```text
//! H ← H + r rᵀ / (r·s) - (H s) (H s)ᵀ / (s·H s),      r = θ y + (1 - θ) H s
//! θ = 1 if y·s ≥ 0.2 s·H s, else 0.8 s·H s / (s·H s - y·s)
//! ```

use bladewright_api::math::slice_dot;

use std::collections::VecDeque;

use crate::dense::{Symmetric, add_unless_zero, largest_magnitude};
use crate::problem::Gradients;

/// The number of secants kept.
const MEMORY: usize = 50;
/// The share of a variable's influence that carries over to the next iteration. A derivative passes
/// through zero at an optimum, but the curvature does not.
const RETENTION: f64 = 0.9;
/// The least influence assumed, over the largest.
const LEAST_INFLUENCE: f64 = 1e-4;
/// The least share of the expected curvature that one secant can leave (Powell, 1978).
const DAMPING: f64 = 0.2;

/// A step and the change in the Lagrangian's gradient along it.
struct Secant {
    step: Vec<f64>,
    change: Vec<f64>,
}

/// What the steps so far have shown of the curvature.
pub(super) struct Curvature {
    secants: VecDeque<Secant>,
    /// For each variable, the summed magnitudes of the terms of the Lagrangian's slope.
    influence: Vec<f64>,
}

impl Curvature {
    pub fn new(gradients: &Gradients) -> Self {
        Self { secants: VecDeque::new(), influence: influence(gradients, &[]) }
    }

    /// Adds a step, given the gradients at both of its ends.
    pub fn update(
        &mut self,
        step: Vec<f64>,
        from: &Gradients,
        to: &Gradients,
        multipliers: &[f64],
    ) {
        for (old, new) in self.influence.iter_mut().zip(influence(to, multipliers)) {
            *old = new.max(RETENTION * *old);
        }
        let mut change = to.of_lagrangian(multipliers);
        add_unless_zero(&mut change, -1.0, &from.of_lagrangian(multipliers));
        if self.secants.len() == MEMORY {
            self.secants.pop_front();
        }
        self.secants.push_back(Secant { step, change });
    }

    /// The positive definite estimate, by damped BFGS updates of the diagonal.
    pub fn hessian(&self) -> Symmetric {
        let diagonal = self.diagonal();
        let mut terms: Vec<(f64, Vec<f64>)> = Vec::new();
        for Secant { step, change } in &self.secants {
            let mut expected: Vec<f64> = diagonal.iter().zip(step).map(|(d, s)| d * s).collect();
            let undamped = slice_dot(&expected, step);
            for (factor, v) in &terms {
                add_unless_zero(&mut expected, factor * slice_dot(v, step), v);
            }
            let (assumed, measured) = (slice_dot(&expected, step), slice_dot(change, step));
            // Many steps along one flat direction would damp its curvature down to rounding error.
            if assumed <= 1e-8 * undamped && measured <= assumed || assumed <= 0.0 {
                continue;
            }
            let share = if measured < DAMPING * assumed {
                (1.0 - DAMPING) * assumed / (assumed - measured)
            } else {
                1.0
            };
            let blend = |(change, expected)| share * change + (1.0 - share) * expected;
            let damped: Vec<f64> = change.iter().zip(&expected).map(blend).collect();
            terms.push((1.0 / slice_dot(&damped, step), damped));
            terms.push((-1.0 / assumed, expected));
        }
        let mut hessian = Symmetric::diagonal(&diagonal);
        hessian.add_outer_products(&terms);
        hessian
    }

    /// The influences, times the geometric mean of the scale factors that the secants suggest.
    fn diagonal(&self) -> Vec<f64> {
        let least = LEAST_INFLUENCE * largest_magnitude(&self.influence).max(1e-4);
        let shape: Vec<f64> = self.influence.iter().map(|influence| influence.max(least)).collect();
        let log_size = |Secant { step, change }: &Secant| {
            let steps: f64 = step.iter().zip(&shape).map(|(s, w)| s * s * w).sum();
            let changes: f64 = change.iter().zip(&shape).map(|(y, w)| y * y / w).sum();
            (changes / steps.max(f64::MIN_POSITIVE)).sqrt().clamp(1e-3, 1e4).ln()
        };
        let mean =
            self.secants.iter().map(log_size).sum::<f64>() / self.secants.len().max(1) as f64;
        shape.iter().map(|influence| mean.exp() * influence).collect()
    }
}

fn influence(gradients: &Gradients, multipliers: &[f64]) -> Vec<f64> {
    let mut sums: Vec<f64> = gradients.gradient.iter().map(|slope| slope.abs()).collect();
    for (row, multiplier) in gradients.jacobian.iter().zip(multipliers).filter(|(_, m)| **m != 0.0)
    {
        sums.iter_mut().zip(row).for_each(|(sum, slope)| *sum += (multiplier * slope).abs());
    }
    sums
}
