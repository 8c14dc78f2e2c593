//! A sandwich wall: two equal faces on a fill, which is a core or a spar cap.
//!
//! The wall is symmetric, so laminate theory gives no coupling of stretching and bending. With the
//! plane-stress stiffness `Q` at the distance `z` from the middle, and the transverse shear modulus
//! `G`,
//!
//! ```text
//! A = ∫ Q dz,      D = ∫ Q z² dz,      transverse shear stiffness = D² / ∫ (∫ Q z dz)² / G dz.
//! ```

use bladewright_api::math::Matrix3;
use bladewright_api::section::Panel;
use bladewright_api::{Real, make};

use crate::material::{Mixture, Properties};

/// A thickness of one material or mixture.
#[derive(Clone, Default)]
pub struct Sheet<T> {
    pub thickness: T,
    pub mix: Mixture<T>,
}

#[derive(Clone, Default)]
pub struct Sandwich<T> {
    /// Each of the two faces.
    pub face: Sheet<T>,
    pub fill: Sheet<T>,
}

impl<T: Real> Sandwich<T> {
    pub fn solid(fill: Sheet<T>) -> Self {
        Self { face: Sheet::default(), fill }
    }

    pub fn thickness(&self) -> T {
        self.face.thickness * 2.0 + self.fill.thickness
    }

    pub fn scaled(mut self, factor: T) -> Self {
        self.face.thickness *= factor;
        self.fill.thickness *= factor;
        self
    }

    /// The integral of a property through the thickness.
    pub fn through(&self, property: impl Fn(&Properties<T>) -> T) -> T {
        property(&self.face.mix.mean) * self.face.thickness * 2.0
            + property(&self.fill.mix.mean) * self.fill.thickness
    }

    /// The second moment of a property about the middle.
    fn second_moment(&self, property: impl Fn(&Properties<T>) -> T) -> T {
        let (all, fill) = (self.thickness().powi(3), self.fill.thickness.powi(3));
        (property(&self.face.mix.mean) * (all - fill) + property(&self.fill.mix.mean) * fill) / 12.0
    }

    /// A strip of this wall, given its mean axial and shear strain per section force.
    pub fn panel(&self, name: &str, width: T, curvature: T, strains: [[T; 6]; 2]) -> Panel<T> {
        let (axial, shear) = (self.through(|p| p.modulus), self.through(|p| p.shear));
        let membrane = [0, 1, 2].map(|k| self.through(|p| p.plate[k]));
        let bending = [0, 1, 2].map(|k| self.second_moment(|p| p.plate[k]));
        make!(Panel {
            name: name.into(),
            width,
            curvature,
            membrane_stiffness: orthotropic(membrane, shear),
            bending_stiffness: orthotropic(bending, self.second_moment(|p| p.shear)),
            shear_stiffness: [0, 2].map(|k| bending[k].powi(2) / self.transverse_energy(k)),
            line_loads: [
                strains[0].map(|e| e * axial),
                [T::ZERO; 6],
                strains[1].map(|g| g * shear)
            ],
        })
    }

    /// The integral of the squared transverse shear stress over its modulus, under a unit gradient
    /// of curvature. `stiffness` is the index in [`Properties::plate`] for the direction of
    /// bending.
    fn transverse_energy(&self, stiffness: usize) -> T {
        let (mut height, mut stress, mut energy) = (self.thickness() * 0.5, T::ZERO, T::ZERO);
        for (sheet, part) in [(&self.face, 1.0), (&self.fill, 0.5)] {
            let (depth, properties) = (sheet.thickness * part, &sheet.mix.mean);
            let at = |d: T| stress + properties.plate[stiffness] * d * (height - d * 0.5);
            let (u, v, w) = (stress, at(depth * 0.5), at(depth));
            // The exact mean square of the parabola through these three values.
            let square = ((u * u + w * w + v * (u + w)) * 4.0 + v * v * 16.0 - u * w * 2.0) / 30.0;
            energy += square * depth * properties.transverse_compliance * 2.0;
            (height, stress) = (height - depth, w);
        }
        energy
    }
}

fn orthotropic<T: Real>([along, across_along, across]: [T; 3], shear: T) -> Matrix3<T> {
    [[along, across_along, T::ZERO], [across_along, across, T::ZERO], [T::ZERO, T::ZERO, shear]]
}
