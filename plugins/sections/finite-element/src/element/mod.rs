//! One element: its strain, its nodal forces and its matrices.
//!
//! With the warping `w`, interpolated from the nodes, and the section's extension `ε`, curvatures
//! `κx` and `κy` and rate of twist `κz`, the strain at `(x, y)` is
//!
//! ```text
//! εxx = ∂wx/∂x           εyy = ∂wy/∂y           γxy = ∂wx/∂y + ∂wy/∂x
//! εzz = ε + y κx - x κy + ∂wz/∂z
//! γxz = -y κz + ∂wz/∂x + ∂wx/∂z                 γyz = x κz + ∂wz/∂y + ∂wy/∂z
//! ```
//!
//! Strain and stress in section axes are ordered xx, yy, zz, yz, xz, xy.
//!
//! A state is the solution for one unit section force. The six states are always computed side by
//! side, in the order of the section forces.

mod ply;
mod products;
mod shape;

use std::array::from_fn;
use std::ops::{Mul, Neg};

use bladewright_api::Real;
use bladewright_api::math::{Matrix6, multiply};

pub use ply::{Ply, SolidMaterial};
pub use products::Products;
use shape::Sample;
pub use shape::{MAX_NODES, Shape};

/// The strain component of each pair of axes.
const COMPONENT: [[usize; 3]; 3] = [[0, 5, 4], [5, 1, 3], [4, 3, 2]];

/// A vector at a node, in each of the six states.
pub type Nodal<T> = [[T; 6]; 3];

/// The derivative along the beam of a quantity in the two shear states, given its six states.
///
/// A shear force makes the bending moment grow: `dMx/dz = Ty` and `dMy/dz = -Tx`. So the derivative
/// of a shear state is a bending state. The other four states are uniform along the beam.
#[inline]
pub fn rate<T: Copy + Neg<Output = T>>(states: &[T; 6]) -> [T; 2] {
    [-states[4], states[3]]
}

/// The section forces of a force at a point.
#[inline]
fn resultants<T: Real>([x, y]: [T; 2], [fx, fy, fz]: [T; 3]) -> [T; 6] {
    [fx, fy, fz, y * fz, -x * fz, x * fy - y * fx]
}

/// The deformation of an element in the six states.
pub struct Deformation<T> {
    pub warping: [Nodal<T>; MAX_NODES],
    /// The section's extension, two curvatures and rate of twist. Its shear strains are part of
    /// the warping.
    pub section_strains: [[T; 6]; 4],
}

/// The nodal forces and the section forces of an element's stress, in the six states.
pub struct Forces<T> {
    /// The nodal forces of the stress that acts within the section's plane.
    pub internal: [Nodal<T>; MAX_NODES],
    /// The nodal forces of the traction on the cut face.
    pub traction: [Nodal<T>; MAX_NODES],
    /// The section forces.
    pub resultants: Matrix6<T>,
}

/// An element with its material.
#[derive(Clone, Debug)]
pub struct Element<T> {
    pub shape: Shape,
    pub nodes: Vec<usize>,
    /// The cosine and sine of the plane angle.
    pub direction: [T; 2],
    /// The element's own ply, and then any thin layers that share its area and its strain.
    pub plies: Vec<Ply<T>>,
    /// The layer, or the region, that results name.
    pub region: usize,
    /// The natural coordinates of the point where stress is recovered, if the element has one.
    pub probe: Option<[f64; 2]>,
}

impl<T: Real> Element<T> {
    /// Stress per strain in section axes.
    pub fn stiffness(&self, solids: &[SolidMaterial]) -> Matrix6<T> {
        let mut sum = [[T::ZERO; 6]; 6];
        for ply in &self.plies {
            let own = ply.stiffness(solids, self.direction);
            for (total, &term) in sum.as_flattened_mut().iter_mut().zip(own.as_flattened()) {
                *total += term * ply.share;
            }
        }
        sum
    }

    /// Stress in the axes of its own ply, for each column of strain in section axes.
    pub fn stress(&self, solids: &[SolidMaterial], strain: &Matrix6<T>) -> Matrix6<T> {
        let ply = &self.plies[0];
        ply.stress(solids, &multiply(&ply.strain_rotation(self.direction), strain))
    }
}

impl<T> Element<T> {
    /// The element's geometry, given the positions of all nodes of the grid.
    pub fn geometry<P: Real>(&self, positions: &[[P; 2]]) -> Geometry<P> {
        let nodes = from_fn(|i| self.nodes.get(i).map_or([P::ZERO; 2], |&node| positions[node]));
        Geometry { shape: self.shape, nodes, count: self.nodes.len() }
    }
}

/// An element's place in the section.
pub struct Geometry<T> {
    shape: Shape,
    nodes: [[T; 2]; MAX_NODES],
    count: usize,
}

impl<T: Real> Geometry<T> {
    /// The geometry at a point in natural coordinates.
    pub fn sample(&self, natural: [f64; 2]) -> Sample<T> {
        Sample::new(&self.nodes[..self.count], &self.shape.functions(natural))
    }

    /// The integration points, each with the area that it stands for.
    pub fn integration_points(&self) -> impl Iterator<Item = (T, Sample<T>)> {
        self.shape.quadrature().iter().map(|(functions, weight)| {
            let sample = Sample::new(&self.nodes[..self.count], functions);
            (sample.jacobian.abs() * *weight, sample)
        })
    }

    pub fn area(&self) -> T {
        self.integration_points().map(|(area, _)| area).sum()
    }

    /// Whether the element has an area and does not fold over itself.
    pub fn is_sound(&self) -> bool {
        let reach =
            |node: &[T; 2]| (0..2).map(|k| (node[k] - self.nodes[0][k]).value().powi(2)).sum();
        let least = 1e-13 * self.nodes[..self.count].iter().map(reach).fold(0.0, f64::max);
        let mut jacobians =
            self.integration_points().map(|(_, sample)| sample.jacobian.value()).peekable();
        let sense = jacobians.peek().map_or(0.0, |first| first.signum());
        jacobians.all(|jacobian| jacobian * sense > least)
    }

    /// The strain (rows) of each state at a point.
    #[inline]
    pub fn strain<W>(&self, sample: &Sample<T>, deformation: &Deformation<W>) -> Matrix6<T>
    where
        W: Real,
        T: Mul<W, Output = T> + From<W>,
    {
        let gradients = sample.gradients();
        let mut strain = [[T::ZERO; 6]; 6];
        for (node, warping) in deformation.warping[..self.count].iter().enumerate() {
            for (axis, states) in warping.iter().enumerate() {
                for along in 0..2 {
                    let (row, slope) =
                        (&mut strain[COMPONENT[along][axis]], gradients[node][along]);
                    (0..6).for_each(|state| row[state] += slope * states[state]);
                }
                for (state, rate) in rate(states).into_iter().enumerate() {
                    strain[COMPONENT[2][axis]][state] += T::from(rate * sample.function(node));
                }
            }
        }
        let ([x, y], [extension, bend_x, bend_y, twist]) =
            (sample.position, &deformation.section_strains);
        for state in 0..6 {
            strain[2][state] += T::from(extension[state]) + y * bend_x[state] - x * bend_y[state];
            strain[3][state] += x * twist[state];
            strain[4][state] -= y * twist[state];
        }
        strain
    }

    /// Integrates the stress of a deformation.
    pub fn forces(&self, stiffness: &Matrix6<T>, deformation: &Deformation<f64>) -> Forces<T> {
        let zero = [[[T::ZERO; 6]; 3]; MAX_NODES];
        let mut sum = Forces { internal: zero, traction: zero, resultants: [[T::ZERO; 6]; 6] };
        for (area, sample) in self.integration_points() {
            let (strain, gradients) = (self.strain(&sample, deformation), sample.gradients());
            let mut force = [[T::ZERO; 6]; 6];
            for (force, moduli) in force.iter_mut().zip(stiffness) {
                // Most moduli are zero while the fibres run along the beam.
                for (&modulus, strain) in moduli.iter().zip(&strain).filter(|(m, _)| **m != T::ZERO)
                {
                    let weighted = modulus * area;
                    (0..6).for_each(|state| force[state] += weighted * strain[state]);
                }
            }
            for (node, &[dx, dy]) in gradients[..self.count].iter().enumerate() {
                for (axis, [on_x, on_y, on_z]) in COMPONENT.into_iter().enumerate() {
                    for state in 0..6 {
                        sum.internal[node][axis][state] +=
                            dx * force[on_x][state] + dy * force[on_y][state];
                        sum.traction[node][axis][state] +=
                            force[on_z][state] * sample.function(node);
                    }
                }
            }
            for state in 0..6 {
                let resultants = resultants(
                    sample.position,
                    [force[4][state], force[3][state], force[2][state]],
                );
                (0..6).for_each(|k| sum.resultants[k][state] += resultants[k]);
            }
        }
        sum
    }
}
