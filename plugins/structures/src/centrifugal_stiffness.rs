//! Centrifugal stiffening and spin softening of a linear beam.
//!
//! Both are the second-order change of the potential energy about the undeformed beam, which
//! carries the section force `n` and moment `m` of the centrifugal load. Take a Gauss point with
//! the span `d`, the rotation `θ` and the deformation `(γ, κ)`. Its mass `μ` is at `r` from the
//! axis of rotation `Ω`, and has the inertia tensor `J`. Its energy gains
//!
//! ```text
//! -n·(θ × γ + θ × (θ × d) / 2) - m·(θ × κ) / 2                 from the prestress
//! the second-order part of -(μ |Ω × r|² + Ω·J Ω) / 2           from its own motion
//! ```
//!
//! The usual stiffening by tension is the second term. Keeping all of them makes the result
//! independent of the choice of reference line.

use std::array::from_fn;

use bladewright_api::beam::Spin;
use bladewright_api::math::{Matrix3, add, dot, join, split, subtract};
use bladewright_api::{Error, Real, Result};

use crate::lanes::{Lanes, lanewise_dot, lanewise_superpose};
use crate::loads::{centrifugal, centrifugal_acceleration, is_spinning};
use crate::mixed_products::{Factor, apply, cross, scale};
use crate::timoshenko_element::sweep::Field;
use crate::timoshenko_element::{GaussPoint, Mesh};

const MOST_ITERATIONS: usize = 1000;

/// The loads and the added stiffness of a beam in steady rotation.
pub struct CentrifugalStiffness<T> {
    /// The centrifugal load on each point of the undeformed beam.
    pub loads: Vec<[T; 6]>,
    /// The section forces of that load, with the moments halved.
    pub prestress: Field<T>,
    /// The matrix that maps a position to the centripetal acceleration there.
    centripetal: Matrix3<T>,
    /// For each point, the matrix that maps its rotation to the moment that resists it.
    rotation_stiffness: Vec<Matrix3<T>>,
}

impl<T: Factor<T>> CentrifugalStiffness<T> {
    /// `None` at rest, where every effect and its first derivative vanish.
    pub fn new(mesh: &Mesh<T>, spin: &Spin<T>) -> Option<Self> {
        if !is_spinning(spin) {
            return None;
        }
        let loads: Vec<_> = mesh.points.iter().map(|point| centrifugal(point, spin)).collect();
        let mut prestress = mesh.section_forces(&loads, &[]);
        for forces in prestress.points.iter_mut().chain(&mut prestress.nodes) {
            forces[3..].iter_mut().for_each(|moment| *moment = *moment * 0.5);
        }
        let omega = &spin.velocity;
        let mut centripetal = omega.map(|x| scale(x, omega));
        (0..3).for_each(|i| centripetal[i][i] -= dot(omega, omega));
        let rotation_stiffness = (mesh.points.iter().zip(&prestress.points))
            .map(|(point, forces)| rotation_stiffness(point, &split(forces).0, spin))
            .collect();
        Some(Self { loads, prestress, centripetal, rotation_stiffness })
    }
}

fn rotation_stiffness<T: Factor<T>>(
    point: &GaussPoint<T>,
    force: &[T; 3],
    spin: &Spin<T>,
) -> Matrix3<T> {
    let (body, omega) = (&point.inertia, &spin.velocity);
    let pull =
        scale(body.mass, &centrifugal_acceleration(spin, &add(&point.position, &body.offset)));
    let momentum = apply(&body.tensor, omega);
    // Each pair contributes the Hessian of `-a·θ×(θ×b)/2`.
    let pairs = [(force, &point.span), (&pull, &body.offset), (&momentum, omega)];
    let products: Matrix3<T> =
        from_fn(|i| from_fn(|j| pairs.iter().map(|(a, b)| a[i] * b[j]).sum()));
    let trace = products[0][0] + products[1][1] + products[2][2];
    let half = body.tensor.map(|row| cross(omega, &row));
    let gyric: Matrix3<T> = from_fn(|j| cross(omega, &from_fn::<T, 3, _>(|i| half[i][j])));
    from_fn(|i| {
        from_fn(|j| {
            let entry = -(products[i][j] + products[j][i]) * 0.5 - gyric[i][j];
            if i == j { entry + trace } else { entry }
        })
    })
}

impl<C: Real> CentrifugalStiffness<C> {
    /// The part of the section forces that centrifugal stiffening carries, for these deformations
    /// and the `motion` that they add up to. The elastic section forces are those of the loads
    /// minus these.
    pub fn resistance<V: Real>(
        &self,
        mesh: &Mesh<C>,
        deformations: &[[V; 6]],
        motion: &Field<V>,
    ) -> Field<V>
    where
        C: Factor<V>,
    {
        let restoring = |k: usize| {
            let body = &mesh.points[k].inertia;
            let (shift, turn) = split(&motion.points[k]);
            let (stretch, bend) = split(&deformations[k]);
            let (tension, half_moment) = split(&self.prestress.points[k]);
            let centre_shift = subtract(&shift, &cross(&body.offset, &turn));
            let force = scale(body.mass, &apply(&self.centripetal, &centre_shift));
            let of_motion =
                add(&apply(&self.rotation_stiffness[k], &turn), &cross(&body.offset, &force));
            let of_strain = add(&cross(&tension, &stretch), &cross(&half_moment, &bend));
            join(&force, &add(&of_motion, &of_strain))
        };
        let loads: Vec<_> = (0..mesh.points.len()).map(restoring).collect();
        let mut forces = mesh.section_forces(&loads, &[]);
        turn_with_sections(&mut forces.points, &self.prestress.points, &motion.points);
        forces
    }

    /// As [`Self::resistance`], at the nodes.
    pub fn resistance_at_nodes<V: Real>(
        &self,
        mesh: &Mesh<C>,
        deformations: &[[V; 6]],
        motion: &Field<V>,
    ) -> Vec<[V; 6]>
    where
        C: Factor<V>,
    {
        let mut forces = self.resistance(mesh, deformations, motion).nodes;
        turn_with_sections(&mut forces, &self.prestress.nodes, &motion.nodes);
        forces
    }
}

/// Adds the change in the prestress that a turned section sees.
fn turn_with_sections<C: Factor<V>, V: Real>(
    forces: &mut [[V; 6]],
    prestress: &[[C; 6]],
    motion: &[[V; 6]],
) {
    for ((forces, prestress), motion) in forces.iter_mut().zip(prestress).zip(motion) {
        let ((force, half_moment), turn) = (split(prestress), split(motion).1);
        *forces = subtract(forces, &join(&cross(&force, &turn), &cross(&half_moment, &turn)));
    }
}

impl CentrifugalStiffness<f64> {
    /// Solves `S + resistance(S) = demand` for the elastic section forces `S`.
    ///
    /// This is the conjugate gradient method with the compliance as its preconditioner. Rotation
    /// changes only the lowest few modes by much, so the number of steps does not grow with the
    /// mesh.
    pub fn balance<V: Lanes>(
        &self,
        mesh: &Mesh<f64>,
        demand: Vec<[V; 6]>,
        tolerance: f64,
    ) -> Result<Vec<[V; 6]>> {
        let mut forces = vec![[V::ZERO; 6]; demand.len()];
        let mut direction = mesh.deformations(&demand);
        let mut direction_forces = demand.clone();
        let mut residual = demand;
        let mut energy = lanewise_dot(&residual, &direction);
        let target = energy * (tolerance * tolerance);
        for _ in 0..MOST_ITERATIONS {
            // A lane that has converged gets zero energy, and so takes no more steps.
            energy = energy.zip(target, |now, target| if now <= target.abs() { 0.0 } else { now });
            if energy.all(|x| x == 0.0) {
                // The remaining residual causes no deformation, so it is a force in a rigid
                // direction.
                forces.iter_mut().zip(&residual).for_each(|(f, r)| *f = add(f, r));
                return Ok(forces);
            }
            let motion = mesh.displacements(&direction);
            let mut response = self.resistance(mesh, &direction, &motion).points;
            response.iter_mut().zip(&direction_forces).for_each(|(r, f)| *r = add(r, f));
            let ratio = |a: f64, b: f64| if a == 0.0 || b == 0.0 { 0.0 } else { a / b };
            let step = energy.zip(lanewise_dot(&direction, &response), ratio);
            if !step.all(|x| x >= 0.0) {
                return Err(Error::input(
                    "the rotation softens the beam until it is unstable; check that the rotor \
                     speed is in rad/s, and the axial and torsional stiffness",
                ));
            }
            lanewise_superpose(&mut forces, step, &direction_forces);
            lanewise_superpose(&mut residual, -step, &response);
            let mut descent = mesh.deformations(&residual);
            let remaining = lanewise_dot(&residual, &descent);
            let conjugacy = remaining.zip(energy, ratio);
            lanewise_superpose(&mut descent, conjugacy, &direction);
            response.copy_from_slice(&residual);
            lanewise_superpose(&mut response, conjugacy, &direction_forces);
            (direction, direction_forces, energy) = (descent, response, remaining);
        }
        Err(Error::not_converged(
            "the centrifugal stiffening did not settle; check the rotor speed",
        ))
    }
}
