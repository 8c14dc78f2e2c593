//! The blade's mass, lumped at its nodes, and the mass integrals in the equations of motion.
//!
//! In the formulas, `r` is the position from the rotor centre, `u` a mode's displacement there, and
//! `e` the unit vector along the shaft. Integrals over the mass `dm` are sums over the lumped
//! masses.

use std::array::from_fn;

use bladewright_api::beam::BeamNode;
use bladewright_api::math::{
    Matrix3, Vector3, add, add_scaled, apply, cross, dot, join, multiply, norm, scale, split,
    subtract, transpose,
};

/// The rigid piece of the blade that one beam node represents, in the blade frame.
pub struct LumpedMass {
    pub position: Vector3,
    /// The section's axes, by rows.
    pub axes: Matrix3,
    pub length: f64,
    /// The fraction of that length which lies outboard of the node.
    pub outer_share: f64,
    pub mass: f64,
    /// The vector from the node to the centre of mass.
    pub offset: Vector3,
    /// The inertia tensor about the centre of mass.
    pub tensor: Matrix3,
}

impl LumpedMass {
    /// Lumps the node's mass matrix over the lengths inboard and outboard of it. `frame` holds the
    /// section's axes as columns.
    pub fn new(node: &BeamNode, frame: Matrix3, [inner, outer]: [f64; 2]) -> Self {
        let length = inner + outer;
        let (matrix, mass) = (&node.mass, node.mass[0][0]);
        let moment = [matrix[1][5], matrix[2][3], 0.0];
        let offset = if mass > 0.0 { scale(mass.recip(), &moment) } else { [0.0; 3] };
        // The parallel-axis theorem moves the inertia from the node to the centre of mass.
        let central: Matrix3 = from_fn(|i| {
            from_fn(|j| {
                let shift = moment[i] * offset[j] - f64::from(i == j) * dot(&moment, &offset);
                (matrix[3 + i][3 + j] + shift) * length
            })
        });
        let axes = transpose(&frame);
        Self {
            position: node.position,
            length,
            outer_share: outer / length.max(f64::MIN_POSITIVE),
            mass: mass * length,
            offset: apply(&frame, &offset),
            tensor: multiply(&multiply(&frame, &central), &axes),
            axes,
        }
    }

    pub fn centre(&self) -> Vector3 {
        add(&self.position, &self.offset)
    }

    /// The displacement and rotation of the centre of mass, from those of the node.
    pub fn at_centre(&self, motion: &[f64; 6]) -> [f64; 6] {
        let (shift, turn) = split(motion);
        join(&add(&shift, &cross(&turn, &self.offset)), &turn)
    }
}

/// The mass integrals of one mode:
///
/// ```text
/// P = ∫ u dm                        weight
/// C = ∫ u·(r - (r·e) e) dm          centrifugal load
/// L = e·∫ r × u dm                  coupling with the rotor's acceleration
/// ```
#[derive(Default)]
pub struct Participation {
    /// `P`. Its scalar product with the acceleration of gravity is the modal force of the weight.
    pub momentum: Vector3,
    /// `∫ u rᵀ dm`, from which `C` and `L` follow for any direction of the shaft.
    moments: Matrix3,
}

impl Participation {
    pub fn new(masses: &[LumpedMass], shape: &[[f64; 6]]) -> Self {
        let mut sums = Self::default();
        for (body, motion) in masses.iter().zip(shape) {
            let (shift, centre) = (body.at_centre(motion), body.centre());
            sums.momentum = add_scaled(&sums.momentum, body.mass, &split(&shift).0);
            let half_trace = 0.5 * (0..3).map(|k| body.tensor[k][k]).sum::<f64>();
            for b in 0..3 {
                // A column of the second moments of the body about its own centre.
                let spread = from_fn(|a| f64::from(a == b) * half_trace - body.tensor[a][b]);
                let turned = cross(&split(motion).1, &spread);
                for a in 0..3 {
                    sums.moments[a][b] += body.mass * shift[a] * centre[b] + turned[a];
                }
            }
        }
        sums
    }

    /// `C`: the centrifugal modal force per squared rotor speed, about the unit vector `shaft`.
    pub fn centrifugal(&self, shaft: &Vector3) -> f64 {
        let m = &self.moments;
        m[0][0] + m[1][1] + m[2][2] - dot(shaft, &apply(m, shaft))
    }

    /// `L`: the angular momentum about the shaft per unit of modal velocity.
    pub fn angular_momentum(&self, shaft: &Vector3) -> f64 {
        let m = &self.moments;
        dot(shaft, &[m[2][1] - m[1][2], m[0][2] - m[2][0], m[1][0] - m[0][1]])
    }
}

/// The mass integrals through which rotation and gravity couple the modes `i` and `j`:
///
/// ```text
/// G    = 2 ∫ u_i × u_j dm
/// K(w) = |w|² ∫ T (du_i/ds)·(du_j/ds) ds - ∫ (w × u_i)·(w × u_j) dm
/// H    = ∫ M (du_i/ds)·(du_j/ds) ds
/// ```
///
/// `w` is the angular velocity and `s` the length along the blade. `M = ∫ dm` and `T = ∫ z dm` are
/// taken over the blade outboard of `s`, so `|w|² T` is the centrifugal tension. The two terms of
/// `K` are centrifugal stiffening and spin softening.
#[derive(Default)]
pub struct Coupling {
    /// `G`: the Coriolis force on mode `i`, per angular velocity and per velocity of mode `j`.
    pub coriolis: Vector3,
    /// `H`: the stiffness per acceleration of gravity towards the tip.
    pub gravity_stiffness: f64,
    /// The matrix of `K`, which is a quadratic form in the angular velocity.
    spin: Matrix3,
}

impl Coupling {
    pub fn new(masses: &[LumpedMass], first: &[[f64; 6]], second: &[[f64; 6]]) -> Self {
        let mut sums = Self::default();
        let (mut outer_mass, mut tension) = (0.0, 0.0);
        for (k, body) in masses.iter().enumerate().rev() {
            let [a, b] = [first, second].map(|shape| split(&body.at_centre(&shape[k])).0);
            sums.coriolis = add_scaled(&sums.coriolis, 2.0 * body.mass, &cross(&a, &b));
            let mut diagonal = -body.mass * dot(&a, &b);

            outer_mass += body.mass;
            tension += body.mass * body.position[2];
            let inner = k.saturating_sub(1);
            let length = norm(&subtract(&body.position, &masses[inner].position));
            if length > 0.0 {
                let rise = |shape: &[[f64; 6]]| split(&subtract(&shape[k], &shape[inner])).0;
                let slopes = dot(&rise(first), &rise(second)) / length;
                sums.gravity_stiffness += outer_mass * slopes;
                diagonal += tension * slopes;
            }
            for i in 0..3 {
                sums.spin[i] = add_scaled(&sums.spin[i], body.mass * a[i], &b);
                sums.spin[i][i] += diagonal;
            }
        }
        sums
    }

    /// `K`: the stiffness that a rotation with the angular velocity `spin` adds.
    #[inline]
    pub fn stiffness(&self, spin: &Vector3) -> f64 {
        dot(spin, &apply(&self.spin, spin))
    }
}
