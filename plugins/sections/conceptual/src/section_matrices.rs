//! Sums the pieces of a section to its stiffness and mass matrices, and recovers their strains.
//!
//! Plane sections stay plane, so the axial strain at `(x, y)` is `ε + κx y - κy x`. In transverse
//! shear, a wall with the direction `t` takes the part `t·γ` of one shear angle `γ`. With
//! `v = (1, y, -x)`,
//!
//! ```text
//! extension and bending     ∫ E v vᵀ dA             the mass has the density in place of E
//! transverse shear          S = Σ G A t tᵀ
//! torque per shear angle    m = Σ G A (x ty - y tx) t
//! torsion                   GJ + m·S⁻¹ m
//! ```
//!
//! `m` places the shear centre. `GJ` is the stiffness about that centre of the one closed cell that
//! carries torsion, and each model supplies it.

use std::array::from_fn;

use bladewright_api::math::{Matrix3, Matrix6, apply, dot, invert_definite};
use bladewright_api::section::{Patch, SectionOutput, StressPoint};
use bladewright_api::{Error, Material, Real, Result, make};

use crate::material::Mixture;

pub type Point<T> = [T; 2];

/// The integrals over a piece of the products of `1`, `y` and `-x`.
#[derive(Clone, Copy, Default)]
pub struct Moments<T>(Matrix3<T>);

impl<T: Real> Moments<T> {
    /// A piece with this area, and these integrals of `x²`, `x y` and `y²` about its centre.
    pub fn new([x, y]: Point<T>, area: T, [xx, xy, yy]: [T; 3]) -> Self {
        let (sx, sy) = (-area * x, area * y);
        let product = sx * y - xy;
        Self([[area, sy, sx], [sy, sy * y + yy, product], [sx, product, xx - sx * x]])
    }

    /// A rectangle whose length lies along a direction, per unit of its area.
    pub fn rectangle(centre: Point<T>, [tx, ty]: Point<T>, length: T, thickness: T) -> Self {
        let [along, across] = [length, thickness].map(|side| side * side / 12.0);
        let (xx, yy) = (tx * tx, ty * ty);
        let own = [along * xx + across * yy, (along - across) * tx * ty, along * yy + across * xx];
        Self::new(centre, T::ONE, own)
    }

    pub fn times(self, factor: T) -> Self {
        Self(self.0.map(|row| row.map(|term| term * factor)))
    }

    pub fn add(&mut self, other: &Self, weight: T) {
        let terms = self.0.as_flattened_mut().iter_mut().zip(other.0.as_flattened());
        terms.for_each(|(sum, &term)| *sum += term * weight);
    }
}

/// The running sums over the pieces of a section.
pub struct SectionSums<T> {
    axial: Moments<T>,
    mass: Moments<T>,
    material_masses: Vec<T>,
    /// The two shear forces and the torque, per unit of each of the two shear angles.
    shear: [[T; 2]; 3],
    /// GJ about the shear centre.
    pub torsion: T,
}

impl<T: Real> SectionSums<T> {
    pub fn new(materials: usize) -> Self {
        Self {
            axial: Moments::default(),
            mass: Moments::default(),
            material_masses: vec![T::ZERO; materials],
            shear: Default::default(),
            torsion: T::ZERO,
        }
    }

    /// Adds the mass and the axial and bending stiffness of a piece.
    pub fn add(&mut self, moments: &Moments<T>, mix: &Mixture<T>) {
        self.axial.add(moments, mix.mean.modulus);
        self.mass.add(moments, mix.mean.density);
        for (share, ply) in &mix.plies {
            self.material_masses[ply.material] += moments.0[0][0] * *share * ply.properties.density;
        }
    }

    /// Adds the shear stiffness `G A` of a wall that runs through a point in a direction.
    pub fn add_shear(&mut self, [x, y]: Point<T>, [tx, ty]: Point<T>, stiffness: T) {
        for (row, lever) in self.shear.iter_mut().zip([tx, ty, x * ty - y * tx]) {
            let force = lever * stiffness;
            *row = [row[0] + force * tx, row[1] + force * ty];
        }
    }

    /// The matrices and masses, and the strains per section force.
    pub fn solve(
        self,
        regions: &[&str],
        own: &[Material],
    ) -> Result<(SectionOutput<T>, Strains<T>)> {
        let no_stiffness =
            || Error::input("the section has no stiffness; its walls need some thickness");
        let shear = invert_definite(&[self.shear[0], self.shear[1]]).ok_or_else(no_stiffness)?;
        let axial = invert_definite(&self.axial.0).ok_or_else(no_stiffness)?;
        if !(self.torsion.value() > 0.0 && self.torsion.value().is_finite()) {
            return Err(no_stiffness());
        }
        let levers = apply(&shear, &self.shear[2]);
        let [mut stiffness, mut mass] = [&self.axial, &self.mass].map(axial_block);
        for i in 0..2 {
            stiffness[i][..2].copy_from_slice(&self.shear[i]);
            (stiffness[i][5], stiffness[5][i]) = (self.shear[2][i], self.shear[2][i]);
            mass[i][i] = mass[2][2];
            (mass[i][5], mass[5][i]) = (-mass[2][i + 3], -mass[2][i + 3]);
        }
        stiffness[5][5] = self.torsion + dot(&levers, &self.shear[2]);
        mass[5][5] = mass[3][3] + mass[4][4];
        let output = make!(SectionOutput {
            stiffness,
            mass,
            material_masses: self.material_masses,
            regions: regions.iter().map(ToString::to_string).collect(),
            materials: own.to_vec(),
        });
        Ok((output, Strains { axial, shear, levers }))
    }
}

fn axial_block<T: Real>(moments: &Moments<T>) -> Matrix6<T> {
    let mut matrix = [[T::ZERO; 6]; 6];
    (0..3).for_each(|i| matrix[i + 2][2..5].copy_from_slice(&moments.0[i]));
    matrix
}

/// A place in a wall.
#[derive(Clone, Copy)]
pub struct Site<T> {
    pub position: Point<T>,
    /// The direction of the wall, or zero in a piece that carries no shear.
    pub tangent: Point<T>,
    /// The shear strain along `tangent` per torque about the shear centre.
    pub per_torque: T,
}

/// The section's compliance, from which the strain at any place follows.
pub struct Strains<T> {
    axial: Matrix3<T>,
    shear: [[T; 2]; 2],
    /// The torque of each unit shear force through the shear centre.
    levers: [T; 2],
}

impl<T: Real> Strains<T> {
    /// The axial and the shear strain per section force.
    pub fn at(&self, site: &Site<T>) -> [[T; 6]; 2] {
        let [x, y] = site.position;
        let [a, b, c] = apply(&self.axial, &[T::ONE, y, -x]);
        let direct = apply(&self.shear, &site.tangent);
        let [u, v] = from_fn(|k| direct[k] - self.levers[k] * site.per_torque);
        let zero = T::ZERO;
        [[zero, zero, a, b, c, zero], [u, v, zero, zero, zero, site.per_torque]]
    }

    /// A point for each material of a mixture at each site.
    pub fn points(
        &self,
        region: usize,
        mix: &Mixture<T>,
        sites: &[Site<T>],
    ) -> Vec<StressPoint<T>> {
        let (plies, mut points) = (mix.present(), Vec::new());
        for site in sites {
            let [axial, shear] = self.at(site);
            for ply in &plies {
                let mut stress = [[T::ZERO; 6]; 6];
                for (k, row) in [0, 1, 5].into_iter().enumerate() {
                    stress[row] = from_fn(|j| match j {
                        2..5 => ply.stress[0][k] * axial[j],
                        _ => ply.stress[1][k] * shear[j],
                    });
                }
                let (position, material) = (site.position, ply.material);
                points.push(make!(StressPoint { position, region, material, stress }));
            }
        }
        points
    }
}

/// A polygon of the drawing, in the colour of a mixture's main material.
pub fn patch<T: Real>(
    region: usize,
    mix: &Mixture<T>,
    corners: impl IntoIterator<Item = Point<T>>,
) -> Option<Patch> {
    let corners = corners.into_iter().map(|corner| corner.map(T::value)).collect();
    Some(make!(Patch { corners, material: mix.main_material()?, region }))
}
