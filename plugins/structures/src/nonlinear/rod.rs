//! The geometrically exact beam of Reissner and Simo: strains are small, but rotations are not.
//!
//! A section at the arc length `s` has moved to `x` and turned by the rotation matrix `R`. With the
//! undeformed tangent `t`, the compliance `C`, and the loads per length `f` and `m`,
//!
//! ```text
//! (γ, κ) = C (Rᵀ N, Rᵀ M)                            strain and curvature
//! dx/ds = R (t + γ)        dR/ds = R [κ×]            the shape, from the root outwards
//! dN/ds + f = 0            dM/ds + dx/ds × N + m = 0      equilibrium on that shape
//! ```
//!
//! The section force `N` and moment `M` are in the blade frame. The elastic forces `Rᵀ N` and
//! `Rᵀ M` and the deformations are in material axes, which turn with the section and coincide with
//! the blade frame before it deflects.

use bladewright_api::beam::{BeamLoads, Deflection};
use bladewright_api::math::{Matrix3, add, join, split};
use bladewright_api::{Real, make};

use super::rotation::Rotation;
use crate::lanes::Lanes;
use crate::loads::{applied, centrifugal_acceleration, is_spinning, work};
use crate::mixed_products::{Factor, apply, cross, resolve, scale, vector};
use crate::timoshenko_element::Mesh;
use crate::timoshenko_element::sweep::{Field, GAUSS_SPACING, collocate, sum_inwards};

/// A beam under one load case.
pub struct Rod<'a, C, V> {
    mesh: &'a Mesh<C>,
    case: &'a BeamLoads<V>,
    applied: Vec<[V; 6]>,
}

/// The displacement and the rotation of a section.
struct Pose<V> {
    shift: [V; 3],
    rotation: Rotation<V>,
}

/// The deflected beam.
struct Shape<V> {
    points: Vec<Pose<V>>,
    nodes: Vec<Pose<V>>,
    /// `R - I` at each point. Leaving out the identity keeps the digits of a small rotation.
    excess: Vec<Matrix3<V>>,
    /// The deformed span of each point.
    spans: Vec<[V; 3]>,
}

impl<'a, C: Factor<V>, V: Lanes> Rod<'a, C, V> {
    pub fn new(mesh: &'a Mesh<C>, case: &'a BeamLoads<V>) -> Self {
        Self { mesh, case, applied: applied(mesh, case) }
    }

    /// The section forces that balance the loads on the shape that these elastic forces give.
    /// At equilibrium the two are equal.
    pub fn demand(&self, elastic: &[[V; 6]]) -> Vec<[V; 6]> {
        let shape = self.shape(elastic);
        let mut forces = self.section_forces(&shape, &self.loads(&shape)).points;
        forces.iter_mut().zip(&shape.excess).for_each(|(f, excess)| *f = to_material(excess, f));
        forces
    }

    pub fn deflection(&self, elastic: &[[V; 6]]) -> Deflection<V> {
        let shape = self.shape(elastic);
        let loads = self.loads(&shape);
        let spatial = self.section_forces(&shape, &loads).nodes;
        let forces = (spatial.iter().zip(&shape.nodes).zip(&self.mesh.frames))
            .map(|((f, pose), frame)| resolve(frame, &to_material(&pose.rotation.excess(), f)))
            .collect();
        let [points, nodes] = [&shape.points, &shape.nodes]
            .map(|poses| poses.iter().map(|p| join(&p.shift, &p.rotation.to_vector())).collect());
        let motion = Field { points, nodes };
        let compliance = work(&loads, &self.case.concentrated, &motion);
        make!(Deflection { displacements: motion.nodes, forces, compliance })
    }

    fn shape(&self, elastic: &[[V; 6]]) -> Shape<V> {
        let count = elastic.len();
        let mut shape = Shape {
            points: Vec::with_capacity(count),
            nodes: Vec::with_capacity(self.mesh.starts.len()),
            excess: Vec::with_capacity(count),
            spans: Vec::with_capacity(count),
        };
        let (mut shift, mut rotation) = ([V::ZERO; 3], Rotation::NONE);
        for &start in &self.mesh.starts {
            for k in (shape.points.len()..start).step_by(2) {
                let [inner, outer] =
                    [k, k + 1].map(|k| split(&apply(&self.mesh.points[k].compliance, &elastic[k])));
                let mut turn = [V::ZERO; 3];
                let turns = collocate(&mut turn, &inner.1, &outer.1);
                let rotations = [rotation.then(&turns[0]), rotation.then(&turns[1])];
                // Rotations do not commute. This term of the Magnus expansion keeps the method of
                // fourth order.
                let commutator = cross(&inner.1, &outer.1);
                rotation = rotation.then(&vector(|i| turn[i] + commutator[i] * GAUSS_SPACING));
                let span = self.mesh.points[k].span.map(C::lift);
                let mut growth = |rotation: &Rotation<V>, stretch: &[V; 3]| {
                    let excess = rotation.excess();
                    let growth = add(stretch, &apply(&excess, &add(&span, stretch)));
                    shape.excess.push(excess);
                    shape.spans.push(add(&span, &growth));
                    growth
                };
                let growths = [growth(&rotations[0], &inner.0), growth(&rotations[1], &outer.0)];
                let shifts = collocate(&mut shift, &growths[0], &growths[1]);
                shape
                    .points
                    .extend([0, 1].map(|i| Pose { shift: shifts[i], rotation: rotations[i] }));
            }
            shape.nodes.push(Pose { shift, rotation });
        }
        shape
    }

    /// The loads on the points. Weight and centrifugal load act at the deflected centre of mass.
    fn loads(&self, shape: &Shape<V>) -> Vec<[V; 6]> {
        let spin = Some(&self.case.spin).filter(|spin| is_spinning(spin));
        let load = |k: usize| {
            let (point, excess) = (&self.mesh.points[k], &shape.excess[k]);
            let body = &point.inertia;
            let offset: [V; 3] = vector(|i| {
                (0..3)
                    .fold(body.offset[i].lift(), |sum, j| sum + body.offset[j].times(excess[i][j]))
            });
            let (mut acceleration, mut propeller) = (self.case.gravity, [V::ZERO; 3]);
            if let Some(spin) = spin {
                let position = add(&point.position.map(C::lift), &shape.points[k].shift);
                let outwards = centrifugal_acceleration(spin, &add(&position, &offset));
                acceleration = add(&acceleration, &outwards);
                let momentum = apply(&body.tensor, &turn_back(excess, &spin.velocity));
                let momentum = add(&momentum, &apply(excess, &momentum));
                propeller = cross(&momentum, &spin.velocity);
            }
            let force = scale(body.mass, &acceleration);
            add(&self.applied[k], &join(&force, &add(&cross(&offset, &force), &propeller)))
        };
        (0..self.applied.len()).map(load).collect()
    }

    /// The section forces that balance the loads on this shape, in the blade frame.
    fn section_forces(&self, shape: &Shape<V>, loads: &[[V; 6]]) -> Field<V> {
        let lever = |k: usize, force: &[V; 3]| cross(&shape.spans[k], force);
        sum_inwards(&self.mesh.starts, loads, &self.case.concentrated, lever)
    }
}

/// `Rᵀ v`, given `R - I`.
#[inline(always)]
fn turn_back<V: Real>(excess: &Matrix3<V>, v: &[V; 3]) -> [V; 3] {
    vector(|i| v[i] + excess[0][i] * v[0] + excess[1][i] * v[1] + excess[2][i] * v[2])
}

#[inline(always)]
fn to_material<V: Real>(excess: &Matrix3<V>, forces: &[V; 6]) -> [V; 6] {
    let (force, moment) = split(forces);
    join(&turn_back(excess, &force), &turn_back(excess, &moment))
}
