//! The directivity of airfoil noise (NASA RP-1218, appendix B), as heard from a turning blade.
//!
//! `Θ` is the angle between the ray to the observer and the chord, pointing downstream. `Φ` is the
//! angle of that ray about the chord, from the span. At the Mach number `M`, the mean square
//! pressure at the distance `r` is that of the emission times `D / r²`, with
//!
//! ```text
//! trailing edge   D = (1 - cos Θ) sin² Φ / ((1 + M cos Θ) (1 + 0.2 M cos Θ)²)
//! leading edge    D = (1 + cos Θ) sin² Φ / (1 + M cos Θ)³
//! dipole          D = sin² Θ sin² Φ / (1 + M cos Θ)⁴
//! ```
//!
//! The pattern of the leading edge is from the OpenFAST aeroacoustics manual.

use std::f64::consts::{PI, TAU};

use bladewright_api::Real;
use bladewright_api::aero::Rotor;
use bladewright_api::math::{apply, dot, rotation};

/// The blade positions over which the sound at the observer is averaged.
const AZIMUTHS: usize = 36;

/// How a source radiates. Each pattern is 1 at right angles to the airfoil.
#[derive(Clone, Copy)]
pub enum Directivity {
    /// Short waves from the trailing edge, strongest towards the leading edge.
    TrailingEdge,
    /// Short waves from the leading edge, strongest towards the trailing edge.
    LeadingEdge,
    /// Waves longer than the chord.
    Dipole,
}

impl Directivity {
    /// The pattern's integral over the unit sphere, for a source at rest, m².
    pub fn area(self) -> f64 {
        match self {
            Self::TrailingEdge | Self::LeadingEdge => 2.0 * PI,
            Self::Dipole => 4.0 * PI / 3.0,
        }
    }
}

/// The observer's position in the blade's frame, at each azimuth of a revolution.
pub struct Observer<T>([[T; 3]; AZIMUTHS]);

impl<T: Real> Observer<T> {
    /// An observer downwind of, to the left of (looking downwind) and above the ground below the hub.
    pub fn new(rotor: &Rotor<T>, [x, y, z]: [T; 3]) -> Self {
        let from_hub = apply(&rotation(1, -rotor.tilt), &[x, y, z - rotor.hub_height]);
        let uncone = rotation(1, rotor.cone);
        Self(std::array::from_fn(|i| {
            let azimuth = T::from(TAU * i as f64 / AZIMUTHS as f64);
            apply(&uncone, &apply(&rotation(0, -azimuth), &from_hub))
        }))
    }

    /// `D / r²` as a mean over a revolution, 1/m², for each [`Directivity`] in order. The airfoil's
    /// chord is turned by `angle` from the plane of rotation.
    pub fn gains(&self, position: &[T; 3], angle: T, mach: T) -> [T; 3] {
        let (sin, cos) = angle.sin_cos();
        let mut sums = [T::ZERO; 3];
        for observer in &self.0 {
            let ray = [0, 1, 2].map(|i| observer[i] - position[i]);
            // Adding one square millimetre avoids a division by zero for a ray along the chord.
            let inverse_square = (dot(&ray, &ray) + 1e-6).recip();
            let normal_squared = (ray[0] * cos - ray[1] * sin).powi(2);
            let cos_theta = (ray[0] * sin + ray[1] * cos) * inverse_square.sqrt();
            let sin_phi_squared = normal_squared / (normal_squared + ray[2] * ray[2] + 1e-6);
            let doppler = (mach * cos_theta + 1.0).recip();
            // Eddies pass the trailing edge at 0.8 of the free stream's speed.
            let convection = (mach * cos_theta * 0.2 + 1.0).powi(-2);
            let edge = sin_phi_squared * inverse_square * doppler;
            sums[0] += edge * (-cos_theta + 1.0) * convection;
            sums[1] += edge * (cos_theta + 1.0) * doppler * doppler;
            sums[2] += normal_squared * (inverse_square * doppler * doppler).powi(2);
        }
        sums.map(|sum| sum / AZIMUTHS as f64)
    }
}
