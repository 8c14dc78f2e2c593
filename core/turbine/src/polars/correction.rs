//! Corrects two-dimensional lift for the delay of stall on a rotating blade.
//!
//! The lift moves towards its attached-flow line by a factor `f`:
//!
//! ```text
//! Cl_3D = Cl + g(α) f (Cl_α (α - α0) - Cl)
//!
//! Snel:                  f = 3 (c / r)²
//! Du and Selig (1998):   f = (1.6 (c / r) / 0.1267 · (1 - p) / (1 + p) - 1) / Cl_α
//!                        p = (c / r)^(R / (Λ r)),   Λ = λ / √(1 + λ²)
//! ```
//!
//! `c` is the chord, `r` the local radius, `R` the tip radius and `λ` the tip speed ratio. `Cl_α`
//! is the lift slope and `α0` the zero-lift angle. Du and Selig's three constants are 1, and their
//! factor is divided by the airfoil's own lift slope, as in NREL's AirfoilPrep.
//!
//! The limits are our own. `f` is kept from 0 to 1, `c / r` counts as at most 1 in `p`, and the
//! change of lift is at most `max_lift_change`. The weight `g` is 1 up to 25 deg of `|α|` and falls
//! linearly to 0 at 45 deg. Drag and moment are not corrected.

use bladewright_api::{Error, Result};

use super::rows::CoefficientTable;
use super::{Correction, PolarOptions};
use crate::Turbine;

/// Sections this thick or thicker are nearly cylinders. They have no attached flow to correct
/// towards.
const MAX_THICKNESS: f64 = 0.7;

/// The correction at one position on the blade.
pub struct RotationalCorrection {
    factor: CorrectionFactor,
    max_change: f64,
}

/// The factor `f`.
enum CorrectionFactor {
    /// The same for every table.
    Fixed(f64),
    /// This number divided by the table's lift slope.
    OverLiftSlope(f64),
}

impl RotationalCorrection {
    /// The correction at a span of the input blade, if there is one.
    pub fn at(turbine: &Turbine, span: f64, options: &PolarOptions) -> Result<Option<Self>> {
        let blade = &turbine.blade;
        let [radius, tip] = [span, 1.0].map(|span| turbine.hub_radius + blade.length.at(span));
        if radius <= 0.0 || blade.thickness.at(span) >= MAX_THICKNESS {
            return Ok(None);
        }
        let chord_over_radius = blade.chord.at(span) / radius;
        let factor = match options.correction {
            Correction::None => return Ok(None),
            Correction::Snel => {
                CorrectionFactor::Fixed(3.0 * chord_over_radius * chord_over_radius)
            }
            Correction::DuSelig => {
                let given = options.tip_speed_ratio.or(turbine.operation.tip_speed_ratio);
                let speed_ratio = given.filter(|x| *x > 0.0).ok_or_else(|| {
                    Error::input("the `du-selig` correction needs polars.tip_speed_ratio, as the turbine gives none")
                })?;
                // This is `p` in the formula above.
                let power = chord_over_radius
                    .min(1.0)
                    .powf(speed_ratio.hypot(1.0) / speed_ratio * tip / radius);
                CorrectionFactor::OverLiftSlope(
                    1.6 * chord_over_radius / 0.1267 * (1.0 - power) / (1.0 + power) - 1.0,
                )
            }
        };
        Ok(Some(Self { factor, max_change: options.max_lift_change }))
    }

    /// Corrects a table's lift. Returns false, and changes nothing, if it has no attached-flow
    /// line.
    pub fn correct(&self, rows: &mut CoefficientTable) -> bool {
        let Some(line) = rows.lift_line() else { return false };
        let factor = match self.factor {
            CorrectionFactor::Fixed(factor) => factor,
            CorrectionFactor::OverLiftSlope(numerator) => numerator / line.slope,
        };
        for (&angle, [lift, ..]) in rows.angles.iter().zip(&mut rows.values) {
            let change = factor.clamp(0.0, 1.0) * (line.at(angle) - *lift);
            let fade = ((45.0 - angle.abs().to_degrees()) / 20.0).clamp(0.0, 1.0);
            *lift += fade * change.clamp(-self.max_change, self.max_change);
        }
        true
    }
}
