//! An element's share of the matrices of `warping`. Its material is uniform, so each entry is a
//! modulus times an integral of two shape functions or their derivatives.

use std::array::from_fn;

use bladewright_api::math::{Matrix3, Matrix6, dot};

use super::{COMPONENT, Forces, Geometry, MAX_NODES, resultants};

/// Three terms for each node: its shape function's slope along x, that along y, and the function.
const TERMS: usize = 3 * MAX_NODES;

/// Integrals over one element.
pub struct Products {
    /// The integral of each term times each term.
    pairs: [[f64; TERMS]; TERMS],
    /// The integral of each term times 1, x and y.
    moments: [[f64; 3]; TERMS],
    nodes: [[f64; 2]; MAX_NODES],
    count: usize,
}

impl Products {
    pub fn new(geometry: &Geometry<f64>) -> Self {
        let Geometry { nodes, count, .. } = *geometry;
        let (mut pairs, mut moments) = ([[0.0; TERMS]; TERMS], [[0.0; 3]; TERMS]);
        for (area, sample) in geometry.integration_points() {
            let (gradients, [x, y]) = (sample.gradients(), sample.position);
            let mut terms = [0.0; TERMS];
            for (node, &[dx, dy]) in gradients.iter().enumerate() {
                terms[3 * node..][..3].copy_from_slice(&[dx, dy, sample.function(node)]);
            }
            for i in 0..3 * count {
                let weighted = area * terms[i];
                (0..TERMS).for_each(|j| pairs[i][j] += weighted * terms[j]);
                (0..3).for_each(|k| moments[i][k] += weighted * [1.0, x, y][k]);
            }
        }
        Self { pairs, moments, nodes, count }
    }

    /// For the nodes `i` and `j`, the blocks of Giavotto's matrices `E` and `C - Cᵀ`: the force
    /// at `i` per warping at `j`, and the load at `i` per rate of warping at `j`.
    #[inline]
    pub fn blocks(&self, stiffness: &Matrix6, i: usize, j: usize) -> [Matrix3; 2] {
        let pairs = [0, 1, 2].map(|p| &self.pairs[3 * i + p][3 * j..][..3]);
        let term = |a: usize, b: usize, p: usize, q: usize| {
            pairs[p][q] * stiffness[COMPONENT[p][a]][COMPONENT[q][b]]
        };
        let (mut in_plane, mut coupling) = ([[0.0; 3]; 3], [[0.0; 3]; 3]);
        for a in 0..3 {
            for b in 0..3 {
                for p in 0..2 {
                    in_plane[a][b] += term(a, b, p, 0) + term(a, b, p, 1);
                    coupling[a][b] += term(a, b, 2, p) - term(a, b, p, 2);
                }
            }
        }
        [in_plane, coupling]
    }

    /// The forces of unit extension, curvatures and twist without warping, stored as the first four
    /// states. They are the element's share of Giavotto's matrices `R`, `L` and `A`.
    pub fn rigid_forces(&self, stiffness: &Matrix6) -> Forces<f64> {
        // Each stress component of each state, as its factors of 1, x and y.
        let stress = stiffness.map(|[_, _, zz, yz, xz, _]| {
            [[zz, 0.0, 0.0], [0.0, 0.0, zz], [0.0, -zz, 0.0], [0.0, yz, -xz]]
        });
        let zero = [[[0.0; 6]; 3]; MAX_NODES];
        let mut sum = Forces { internal: zero, traction: zero, resultants: [[0.0; 6]; 6] };
        for (node, &position) in self.nodes[..self.count].iter().enumerate() {
            for state in 0..4 {
                let work = |term: usize, axis: usize| {
                    dot(&self.moments[3 * node + term], &stress[COMPONENT[term][axis]][state])
                };
                let traction = from_fn(|axis| work(2, axis));
                for axis in 0..3 {
                    sum.internal[node][axis][state] = work(0, axis) + work(1, axis);
                    sum.traction[node][axis][state] = traction[axis];
                }
                let resultants = resultants(position, traction);
                (0..6).for_each(|k| sum.resultants[k][state] += resultants[k]);
            }
        }
        sum
    }
}
