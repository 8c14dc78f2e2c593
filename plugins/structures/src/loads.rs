//! Applied, gravity and centrifugal loads at the Gauss points.
//!
//! A point of mass `m` and inertia tensor `J`, whose centre of mass is at `r` from the axis of
//! rotation `Ω`, carries the force `m (g + (Ω × r) × Ω)` there, and the propeller moment
//! `(J Ω) × Ω`. Moments are then taken about the reference line.

use bladewright_api::Real;
use bladewright_api::beam::{BeamLoads, Spin};
use bladewright_api::math::{add, dot, join, subtract};

use crate::mixed_products::{Factor, apply, between, cross, scale};
use crate::timoshenko_element::sweep::Field;
use crate::timoshenko_element::{GaussPoint, Mesh, fractions};

pub fn is_spinning<T: Real>(spin: &Spin<T>) -> bool {
    spin.velocity.iter().any(|x| x.value() != 0.0)
}

/// The distributed load times the length that each Gauss point stands for.
pub fn applied<C: Factor<V>, V: Real>(mesh: &Mesh<C>, case: &BeamLoads<V>) -> Vec<[V; 6]> {
    let mut loads = vec![[V::ZERO; 6]; mesh.points.len()];
    for (ends, starts) in case.distributed.windows(2).zip(mesh.starts.windows(2)) {
        for (k, fraction) in (starts[0]..).zip(fractions(starts[1] - starts[0])) {
            loads[k] = scale(mesh.points[k].length, &between(&ends[0], &ends[1], fraction));
        }
    }
    loads
}

/// The centrifugal acceleration at a position.
#[inline]
pub fn centrifugal_acceleration<T: Factor<T>>(spin: &Spin<T>, position: &[T; 3]) -> [T; 3] {
    let velocity = cross(&spin.velocity, &subtract(position, &spin.centre));
    cross(&velocity, &spin.velocity)
}

/// The centrifugal force and moment on a point of the undeformed beam.
pub fn centrifugal<T: Factor<T>>(point: &GaussPoint<T>, spin: &Spin<T>) -> [T; 6] {
    let body = &point.inertia;
    let acceleration = centrifugal_acceleration(spin, &add(&point.position, &body.offset));
    let force = scale(body.mass, &acceleration);
    let propeller = cross(&apply(&body.tensor, &spin.velocity), &spin.velocity);
    join(&force, &add(&cross(&body.offset, &force), &propeller))
}

/// The weight of a point of the undeformed beam, and its moment.
pub fn weight<C: Factor<V>, V: Real>(point: &GaussPoint<C>, gravity: &[V; 3]) -> [V; 6] {
    let force = scale(point.inertia.mass, gravity);
    join(&force, &cross(&point.inertia.offset, &force))
}

/// The work of loads over displacements.
pub fn work<V: Real>(at_points: &[[V; 6]], at_nodes: &[[V; 6]], motion: &Field<V>) -> V {
    let pairs = at_points.iter().zip(&motion.points).chain(at_nodes.iter().zip(&motion.nodes));
    pairs.map(|(load, displacement)| dot(load, displacement)).sum()
}
