//! Integrates the beam equations in two sweeps along the beam.
//!
//! A cantilever is statically determinate. Loads are summed from the tip inwards to give the
//! section forces, and deformations are summed from the root outwards to give the displacements.
//!
//! Both sums use two-point Gauss collocation, which is of fourth order at the nodes. With this rule
//! each sweep is the exact transpose of the other, so the beam's flexibility is symmetric.

use bladewright_api::Real;
use bladewright_api::math::{add, join, split};

use super::Mesh;
use crate::mixed_products::{Factor, apply, cross, vector};

/// `1 / √3`.
pub const GAUSS_SPACING: f64 = 0.577_350_269_189_625_8;
pub const GAUSS_POINTS: [f64; 2] = [0.5 - 0.5 * GAUSS_SPACING, 0.5 + 0.5 * GAUSS_SPACING];

/// A force and moment, or a displacement and rotation, along the beam.
#[derive(Clone, Default)]
pub struct Field<V> {
    pub points: Vec<[V; 6]>,
    /// May be empty in a field of loads.
    pub nodes: Vec<[V; 6]>,
}

/// Integrates across one element. It adds the increments of the two Gauss points, in the order of
/// the sweep, to `sum`, and returns the value of the integral at each of those points.
#[inline(always)]
pub fn collocate<V: Real>(sum: &mut [V; 3], first: &[V; 3], second: &[V; 3]) -> [[V; 3]; 2] {
    let half: [V; 3] = vector(|i| (first[i] + second[i]) * 0.5);
    let middle = add(sum, &half);
    *sum = add(&middle, &half);
    [
        vector(|i| middle[i] - second[i] * GAUSS_SPACING),
        vector(|i| middle[i] + first[i] * GAUSS_SPACING),
    ]
}

/// The section forces that balance loads at the points and nodes. `lever(k, force)` is the moment
/// of that force over the span of point `k`: `span × force`.
#[inline(always)]
pub fn sum_inwards<V: Real>(
    starts: &[usize],
    at_points: &[[V; 6]],
    at_nodes: &[[V; 6]],
    lever: impl Fn(usize, &[V; 3]) -> [V; 3],
) -> Field<V> {
    let mut points = vec![[V::ZERO; 6]; at_points.len()];
    let mut nodes = vec![[V::ZERO; 6]; starts.len()];
    let (mut force, mut moment) = ([V::ZERO; 3], [V::ZERO; 3]);
    let mut k = at_points.len();
    for (node, &start) in starts.iter().enumerate().rev() {
        while k > start {
            k -= 2;
            let (inner, outer) = (split(&at_points[k]), split(&at_points[k + 1]));
            let forces = collocate(&mut force, &outer.0, &inner.0);
            let moments = collocate(
                &mut moment,
                &add(&outer.1, &lever(k + 1, &forces[0])),
                &add(&inner.1, &lever(k, &forces[1])),
            );
            points[k + 1] = join(&forces[0], &moments[0]);
            points[k] = join(&forces[1], &moments[1]);
        }
        if let Some(load) = at_nodes.get(node).map(split) {
            (force, moment) = (add(&force, &load.0), add(&moment, &load.1));
        }
        nodes[node] = join(&force, &moment);
    }
    Field { points, nodes }
}

impl<C: Real> Mesh<C> {
    /// The section forces that balance these loads on the undeformed beam.
    pub fn section_forces<V: Real>(&self, at_points: &[[V; 6]], at_nodes: &[[V; 6]]) -> Field<V>
    where
        C: Factor<V>,
    {
        sum_inwards(&self.starts, at_points, at_nodes, |k, force| {
            cross(&self.points[k].span, force)
        })
    }

    /// The deformation of each point under its elastic section forces.
    pub fn deformations<V: Real>(&self, forces: &[[V; 6]]) -> Vec<[V; 6]>
    where
        C: Factor<V>,
    {
        self.points.iter().zip(forces).map(|(point, f)| apply(&point.compliance, f)).collect()
    }

    /// The small displacements and rotations that these deformations add up to.
    pub fn displacements<V: Real>(&self, deformations: &[[V; 6]]) -> Field<V>
    where
        C: Factor<V>,
    {
        let mut points = Vec::with_capacity(self.points.len());
        let mut nodes = Vec::with_capacity(self.starts.len());
        let (mut shift, mut turn) = ([V::ZERO; 3], [V::ZERO; 3]);
        for &start in &self.starts {
            for k in (points.len()..start).step_by(2) {
                let (inner, outer) = (split(&deformations[k]), split(&deformations[k + 1]));
                let turns = collocate(&mut turn, &inner.1, &outer.1);
                let back = self.points[k].span.map(|x| -x);
                let shifts = collocate(
                    &mut shift,
                    &add(&inner.0, &cross(&back, &turns[0])),
                    &add(&outer.0, &cross(&back, &turns[1])),
                );
                points.extend([join(&shifts[0], &turns[0]), join(&shifts[1], &turns[1])]);
            }
            nodes.push(join(&shift, &turn));
        }
        Field { points, nodes }
    }
}
