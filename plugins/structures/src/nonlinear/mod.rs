//! Large static deflections of the geometrically exact beam.
//!
//! The unknowns are the elastic section forces `S` at the Gauss points. They give a deflected
//! shape, and the loads on that shape give section forces `demand(S)` (see `rod`). Equilibrium is
//! the fixed point `S = demand(S)`, which Anderson's method finds. Large loads are applied in
//! steps.

mod fixed_point;
mod rod;
mod rotation;

use std::array::from_fn;

use bladewright_api::beam::{BeamLoads, Deflection};
use bladewright_api::data::{constants, values};
use bladewright_api::math::{add, dot, norm, split, subtract};
use bladewright_api::{Dual, Error, Real, Result};

use crate::analysis::Statics;
use crate::mixed_products::{Factor, scale, vector};
use crate::timoshenko_element::Mesh;
use crate::tolerance::{TANGENT_TOLERANCE, TOLERANCE};
use fixed_point::FixedPoint;
use rod::Rod;

/// The most that one load step may bend and twist the beam, summed along it, rad. A longer step
/// could end on another branch of equilibrium.
const STEP_ROTATION: f64 = 1.0;
const MOST_STEPS: usize = 300;
/// The most that one element may turn, rad. Beyond it the mesh no longer describes the shape.
const ELEMENT_ROTATION: f64 = 1.0;

const LAST_STEP: FixedPoint = FixedPoint { tolerance: TOLERANCE, memory: 12, most_iterations: 120 };
const EARLY_STEP: FixedPoint = FixedPoint { tolerance: 1e-7, ..LAST_STEP };
const TANGENTS: FixedPoint =
    FixedPoint { tolerance: TANGENT_TOLERANCE, memory: 80, most_iterations: 240 };

/// One solved load case.
pub struct LargeDeflection {
    /// The elastic section forces at the points.
    forces: Vec<[f64; 6]>,
    weights: Weights,
}

impl Statics for LargeDeflection {
    fn solve(mesh: &Mesh<f64>, case: &BeamLoads) -> Result<(Self, Deflection)> {
        let (rod, weights) = (Rod::new(mesh, case), Weights::new(mesh));
        let forces = step_loads(mesh, &rod, &weights)?;
        let deflection = rod.deflection(&forces);
        Ok((Self { forces, weights }, deflection))
    }

    fn load_tangents(&self, mesh: &Mesh<f64>, case: &BeamLoads<Dual>) -> Result<Deflection<Dual>> {
        self.differentiate(mesh, &Rod::new(mesh, case), case)
    }

    fn tangents(
        &self,
        solved: &Mesh<f64>,
        mesh: &Mesh<Dual>,
        case: &BeamLoads<Dual>,
    ) -> Result<Deflection<Dual>> {
        self.differentiate(solved, &Rod::new(mesh, case), case)
    }
}

impl LargeDeflection {
    /// The deflection with its tangents. By the implicit function theorem, the tangents of the
    /// forces are the fixed point of the map linearised at the solution.
    fn differentiate<C: Factor<Dual>>(
        &self,
        solved: &Mesh<f64>,
        rod: &Rod<C, Dual>,
        case: &BeamLoads<Dual>,
    ) -> Result<Deflection<Dual>> {
        let forces: Vec<[Dual; 6]> = constants(&self.forces);
        let moved = |change: &[[Dual; 6]]| -> Vec<_> {
            self.weights.remove(change).iter().zip(&forces).map(|(a, b)| add(a, b)).collect()
        };
        let variation = |mut demand: Vec<[Dual; 6]>| {
            demand.iter_mut().flatten().for_each(|x| x.value = 0.0);
            self.weights.apply(demand, 1.0)
        };
        let direct = variation(rod.demand(&forces));
        let fixed_loads = constants(&values(case));
        let fixed_loads = Rod::new(solved, &fixed_loads);
        let linearised = |change: &[[Dual; 6]]| {
            let mut image = variation(fixed_loads.demand(&moved(change)));
            image.iter_mut().zip(&direct).for_each(|(a, b)| *a = add(a, b));
            image
        };
        let change = TANGENTS.solve(direct.clone(), linearised).ok_or_else(|| {
            Error::not_converged("the deflection has no derivative: the beam is about to buckle")
        })?;
        Ok(rod.deflection(&moved(&change)))
    }
}

/// Raises the loads from zero in steps that stay on one branch, and returns the elastic forces.
fn step_loads(mesh: &Mesh<f64>, rod: &Rod<f64, f64>, weights: &Weights) -> Result<Vec<[f64; 6]>> {
    let map = |state: &[[f64; 6]], level| weights.apply(rod.demand(&weights.remove(state)), level);
    let bends = |state: &[[f64; 6]]| -> Vec<f64> {
        mesh.deformations(&weights.remove(state)).iter().map(|d| norm(&split(d).1)).collect()
    };
    let mut state = vec![[0.0; 6]; mesh.points.len()];
    // The rate of change of the forces with the load level, which predicts the next step. It starts
    // as that of the linear beam.
    let mut slope = map(&state, 1.0);
    let (mut level, mut step) = (0.0, 1.0_f64);
    for _ in 0..MOST_STEPS {
        step = step.min(0.9 * STEP_ROTATION / bends(&slope).iter().sum::<f64>());
        let (next, solver) =
            if level + step < 1.0 { (level + step, EARLY_STEP) } else { (1.0, LAST_STEP) };
        step = next - level;
        let guess = state.iter().zip(&slope).map(|(x, s)| add(x, &scale(step, s))).collect();
        let found = solver.solve(guess, |state| map(state, next)).filter(|found| {
            let change = difference(found, &state);
            let push = difference(&map(&state, next), &state);
            bends(&change).iter().sum::<f64>() <= STEP_ROTATION
                && !bends_against_load(&change, &push)
        });
        let Some(found) = found else {
            step *= 0.5;
            if level + step == level {
                break;
            }
            continue;
        };
        if bends(&found).iter().any(|&bend| 2.0 * bend > ELEMENT_ROTATION) {
            return Err(Error::not_converged(format!(
                "at {:.1} % of the load, one element bends by more than {:.0} deg; check the loads \
                 and the stiffness near the tip, or raise min_elements",
                100.0 * next,
                ELEMENT_ROTATION.to_degrees()
            )));
        }
        if next == 1.0 {
            return Ok(weights.remove(&found));
        }
        slope = difference(&found, &state).iter().map(|x| scale(step.recip(), x)).collect();
        (state, level, step) = (found, next, 2.0 * step);
    }
    Err(Error::not_converged(format!(
        "no equilibrium was found beyond {:.1} % of the load; the beam may buckle there",
        100.0 * level
    )))
}

fn difference(a: &[[f64; 6]], b: &[[f64; 6]]) -> Vec<[f64; 6]> {
    a.iter().zip(b).map(|(a, b)| subtract(a, b)).collect()
}

/// Whether the beam bent against the moments that pushed it, as on the unstable branch of a column.
fn bends_against_load(change: &[[f64; 6]], push: &[[f64; 6]]) -> bool {
    let product = |a: &[[f64; 6]], b: &[[f64; 6]]| -> f64 {
        a.iter().zip(b).map(|(a, b)| dot(&split(a).1, &split(b).1)).sum()
    };
    product(change, push) < -0.3 * (product(change, change) * product(push, push)).sqrt()
}

/// Scales each section force by the square root of its compliance, so that the square of the result
/// is an energy. Forces and moments can then share one norm.
struct Weights(Vec<[f64; 6]>);

impl Weights {
    fn new(mesh: &Mesh<f64>) -> Self {
        Self(mesh.points.iter().map(|point| from_fn(|i| point.compliance[i][i].sqrt())).collect())
    }

    fn apply<V: Real>(&self, mut forces: Vec<[V; 6]>, level: f64) -> Vec<[V; 6]> {
        let pairs = forces.as_flattened_mut().iter_mut().zip(self.0.as_flattened());
        pairs.for_each(|(force, weight)| *force = *force * (weight * level));
        forces
    }

    fn remove<V: Real>(&self, state: &[[V; 6]]) -> Vec<[V; 6]> {
        state.iter().zip(&self.0).map(|(x, weight)| vector(|i| x[i] / weight[i])).collect()
    }
}
