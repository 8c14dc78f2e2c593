//! Classical laminate theory for one ply, and for a wall that carries no hoop force.
//!
//! A wall's axes are `z` along the span and `s` along its tangent, the hoop direction. A ply whose
//! fibres are turned from `z` has the plane-stress stiffness `Q̄ = Tᵀ Q T` in those axes, where `T`
//! turns the wall's strains into the material's, and
//!
//! ```text
//! Q11 = E1 / (1 - ν12² E2 / E1),   Q22 = Q11 E2 / E1,   Q12 = ν12 Q22,   Q66 = G12.
//! ```
//!
//! The laminate's matrices are `(A, B, D) = ∫ Q̄ (1, d, d²) (1 - k d) dd` over the depth `d`. The
//! last factor is the shortening of the inner layers in a wall of curvature `k`. At the depth `n`
//! below the wall's mid-line, the strains are taken as
//!
//! ```text
//! εz = ε + n ε',      εs = constant,      γ = γ0 + 2 n κz
//! ```
//!
//! where `κz` is the section's rate of twist. Two of these are then eliminated: `εs` by the
//! condition that the hoop force is zero, and `γ0` in favour of the shear flow. What remains is a
//! [`WallLaw`].

use std::array::from_fn;

use bladewright_api::math::{Matrix3, apply, transpose};
use bladewright_api::section::Layer;
use bladewright_api::{Material, Real};

/// A layer with its stiffness turned into the axes of the wall.
pub struct Ply<T> {
    /// The index of the layer.
    pub layer: usize,
    pub material: usize,
    pub thickness: T,
    /// False for a layer of no thickness that is included only because its thickness has tangents.
    pub present: bool,
    pub density: f64,
    /// Stress in wall axes per strain in wall axes.
    pub stiffness: Matrix3<T>,
    /// Stress 11, 22 and 12 in material axes per strain in wall axes.
    pub material_stress: Matrix3<T>,
    /// One over the transverse shear modulus along the span and across it.
    pub transverse_compliance: [T; 2],
}

impl<T: Real> Ply<T> {
    /// `None` for a layer whose thickness is zero and has no tangents.
    pub fn new(index: usize, layer: &Layer<T>, materials: &[Material]) -> Option<Self> {
        if layer.thickness.value() == 0.0 && layer.thickness.is_constant() {
            return None;
        }
        let material = &materials[layer.material];
        let ([e1, e2, _], [g12, g13, g23]) = (material.youngs_moduli, material.shear_moduli);
        let nu = material.poisson_ratios[0];
        let plate = 1.0 / (1.0 - nu * nu * e2 / e1);
        let (q11, q12, q22) = (e1 * plate, nu * e2 * plate, e2 * plate);
        let (sin, cos) = layer.fibre_angle.sin_cos();
        let (cc, ss, cs) = (cos * cos, sin * sin, cos * sin);
        // Column j is the strain in material axes under unit strain j of the wall.
        let strains = [[cc, ss, cs * -2.0], [ss, cc, cs * 2.0], [cs, -cs, cc - ss]];
        let stresses = strains.map(|[a, b, c]| [a * q11 + b * q12, a * q12 + b * q22, c * g12]);
        Some(Self {
            layer: index,
            material: layer.material,
            // The derivatives of a web of no thickness would be 0 / 0, so it is given one
            // nanometre.
            thickness: layer.thickness + if layer.thickness.value() == 0.0 { 1e-9 } else { 0.0 },
            present: layer.thickness.value() > 0.0,
            density: material.density,
            stiffness: stresses.map(|stress| apply(&strains, &stress)),
            material_stress: transpose(&stresses),
            transverse_compliance: [cc / g13 + ss / g23, ss / g13 + cc / g23],
        })
    }
}

/// The integrals of `1`, `d` and `d²` from the surface to the depth `d`, over a strip whose length
/// falls as `1 - curvature d`.
pub fn depth_integrals<T: Real>(depth: T, curvature: T) -> [T; 3] {
    let (lost, square) = (curvature * depth, depth * depth);
    [
        depth * (lost * -0.5 + 1.0),
        square * (lost * (-1.0 / 3.0) + 0.5),
        square * depth * (lost * -0.25 + 1.0 / 3.0),
    ]
}

/// The terms of a laminate's A, B and D matrices that a beam needs, and the same moments of its
/// density. Each array holds the moments over the depth, from order 0 up.
#[derive(Clone, Copy, Default)]
pub struct LaminateStiffness<T> {
    axial: [T; 3],
    axial_shear: [T; 3],
    shear: [T; 3],
    axial_hoop: [T; 2],
    hoop_shear: [T; 2],
    hoop: T,
    pub mass: [T; 3],
}

impl<T: Real> LaminateStiffness<T> {
    /// Adds a ply, given its share of the [`depth_integrals`].
    #[inline]
    pub fn add(&mut self, ply: &Ply<T>, moments: &[T; 3]) {
        let q = &ply.stiffness;
        for k in 0..3 {
            self.axial[k] += q[0][0] * moments[k];
            self.shear[k] += q[2][2] * moments[k];
            self.mass[k] += moments[k] * ply.density;
        }
        self.hoop += q[1][1] * moments[0];
        for k in 0..2 {
            self.axial_hoop[k] += q[0][1] * moments[k];
        }
        if q[0][2] != T::ZERO || q[1][2] != T::ZERO {
            for k in 0..3 {
                self.axial_shear[k] += q[0][2] * moments[k];
            }
            for k in 0..2 {
                self.hoop_shear[k] += q[1][2] * moments[k];
            }
        }
    }

    /// Eliminates the hoop strain and the shear strain of the mid-line. `floor` is a negligible
    /// stiffness, N/m, that keeps the result finite for a wall without material.
    pub fn law(&self, curvature: T, floor: f64) -> WallLaw<T> {
        let depth = self.shear[1] / (self.shear[0] + floor);
        let first = |m: &[T]| m[1] - m[0] * depth;
        let second = |m: &[T; 3]| m[2] - (m[1] + first(m)) * depth;
        // The strains are in the order of `WallLaw`, then the shear strain of the mid-line.
        let with_hoop = [
            self.axial_hoop[0],
            first(&self.axial_hoop),
            first(&self.hoop_shear),
            self.hoop_shear[0],
        ];
        let hoop_flexibility = -(self.hoop + floor).recip();
        let hoop = with_hoop.map(|term| term * hoop_flexibility);
        let without_hoop = |term: T, i: usize, j: usize| term + with_hoop[i] * hoop[j];
        let axial_shear = first(&self.axial_shear);
        let with_shear = [
            without_hoop(self.axial_shear[0], 0, 3),
            without_hoop(axial_shear, 1, 3),
            without_hoop(first(&self.shear), 2, 3),
        ];
        let flexibility = (without_hoop(self.shear[0], 3, 3) + floor).recip();
        let coupling = with_shear.map(|term| term * flexibility);
        let without_flow =
            |term: T, i: usize, j: usize| without_hoop(term, i, j) - with_shear[i] * coupling[j];
        WallLaw {
            depth,
            shortening: T::ONE - curvature * depth,
            axial: [
                without_flow(self.axial[0], 0, 0),
                without_flow(first(&self.axial), 0, 1),
                without_flow(second(&self.axial), 1, 1),
            ],
            axial_twist: [
                without_flow(axial_shear, 0, 2),
                without_flow(second(&self.axial_shear), 1, 2),
            ],
            twist: without_flow(second(&self.shear), 2, 2),
            coupling,
            flexibility,
            hoop,
        }
    }
}

/// The constitutive law of a wall, in terms of its shear flow and three strains. These are the
/// axial strain of the mid-line, the gradient of that strain with depth, and the gradient of the
/// shear strain with depth, which is twice the rate of twist.
///
/// The stiffnesses hold at zero shear flow, and are per length of the outer face.
#[derive(Clone, Copy)]
pub struct WallLaw<T> {
    /// The depth of the mid-line, where the shear stiffness has its centre.
    pub depth: T,
    /// The length of the mid-line over that of the outer face.
    pub shortening: T,
    /// The moments of the axial stiffness about the mid-line.
    pub axial: [T; 3],
    /// The stiffness between the first two strains and the third.
    pub axial_twist: [T; 2],
    /// The stiffness of the third strain.
    pub twist: T,
    /// At zero shear flow, the mid-line's shear strain is minus this per unit of each of the three
    /// strains.
    pub coupling: [T; 3],
    /// Shear strain per shear force on a unit length of the outer face.
    pub flexibility: T,
    /// The hoop strain per each of the three strains, and per shear strain.
    pub hoop: [T; 4],
}

impl<T: Real> WallLaw<T> {
    /// The shear strain of the mid-line per each of the three strains, and per shear flow.
    pub fn shear(&self) -> [T; 4] {
        from_fn(|k| if k < 3 { -self.coupling[k] } else { self.flexibility * self.shortening })
    }
}
