//! The boundary layer at the trailing edge of a NACA 0012 (RP-1218, section 3).
//!
//! Each thickness is its value at zero angle of attack, a fit in `x = log Re`, times a fit in `α`:
//!
//! ```text
//! log(δ0 / c)  = 1.892 - 0.9045 x + 0.0596 x²      tripped; 1.6569 first if untripped
//! log(δ0* / c) = 3.411 - 1.5397 x + 0.1059 x²      tripped; 3.0187 first if untripped
//! δ0* / c      = 0.0601 Re^(-0.114)                tripped, below Re = 3e5
//! log(δp / δ0)   = -0.04175 α + 0.00106 α²
//! log(δp* / δ0*) = -0.0432 α + 0.00113 α²
//! ```
//!
//! On the suction side, `log(δs* / δ0*)` is three straight lines in `α`.

use std::f64::consts::LN_10;

use bladewright_api::Real;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::noise::strip::Strip;
use crate::smooth::piecewise;

/// How the boundary layer becomes turbulent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Transition {
    /// By heavy roughness at the leading edge.
    Tripped,
    /// By itself.
    Untripped,
}

/// The boundary layers of both sides. Lengths are in metres.
pub struct BoundaryLayer<T> {
    /// The magnitude of the angle of attack, deg.
    pub angle: T,
    pub pressure_thickness: T,
    pub pressure_displacement: T,
    pub suction_displacement: T,
}

/// The magnitude of the angle of attack in degrees. It is rounded off at zero, and limited to 27
/// degrees, because beyond the measurements the fits grow without bound.
pub fn angle<T: Real>(strip: &Strip<T>) -> T {
    let signed = strip.angle_of_attack * 1f64.to_degrees();
    let size = piecewise!(signed; -signed, (0.0, 0.5), signed);
    piecewise!(size; size, (27.0, 2.0), T::from(27.0))
}

impl<T: Real> BoundaryLayer<T> {
    pub fn new(strip: &Strip<T>, transition: Transition) -> Self {
        let (angle, x) = (angle(strip), strip.reynolds().log10());
        // Logarithms: of the thicknesses over the chord at zero lift, and of their growth with angle.
        let (thickness, displacement) = (x * (x * 0.0596 - 0.9045), x * (x * 0.1059 - 1.5397));
        let line = |slope: f64, factor: f64| angle * slope + factor.log10();
        let (thickness, displacement, suction) = match transition {
            Transition::Tripped => (
                thickness + 1.892,
                piecewise!(x; x * -0.114 + 0.0601f64.log10(), (3e5f64.log10(), 0.02), displacement + 3.411),
                piecewise!(angle; line(0.0679, 1.0), (5.0, 0.75), line(0.1516, 0.381), (12.5, 0.75), line(0.0258, 14.296)),
            ),
            Transition::Untripped => (
                thickness + 1.6569,
                displacement + 3.0187,
                piecewise!(angle; line(0.0679, 1.0), (7.5, 0.75), line(0.3066, 0.0162), (12.5, 0.75), line(0.0258, 52.42)),
            ),
        };
        let length = |logarithm: T| strip.chord * (logarithm * LN_10).exp();
        Self {
            angle,
            pressure_thickness: length(thickness + angle * (angle * 0.00106 - 0.04175)),
            pressure_displacement: length(displacement + angle * (angle * 0.00113 - 0.0432)),
            suction_displacement: length(displacement + suction),
        }
    }
}
